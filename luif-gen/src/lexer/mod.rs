//! The lexer's automata.
//!
//! They run over *letters*, the sets of characters that a grammar never tells apart, rather than
//! over bytes. A Unicode class is then a few columns of a table, not hundreds of UTF-8 states.

mod alphabet;
mod determinize;
mod keywords;
mod minimize;
mod tokens;

pub(crate) use determinize::Automaton;
pub(crate) use keywords::{apply_keywords, continuing_characters};
pub(crate) use minimize::equivalence_classes;
pub(crate) use tokens::{build, first_characters};

use crate::diagnostic::Diagnostic;
use crate::options::Limits;
use crate::pattern::{Class, ClassAutomaton, ClassState, Pattern};
use alphabet::Alphabet;

/// The automaton of the strings that match `base` and not `excluded`. Both must be regular.
/// An error has no place yet.
pub(crate) fn class_automaton(
    base: &Pattern,
    excluded: Option<&Pattern>,
    limits: Limits,
) -> Result<ClassAutomaton, Diagnostic> {
    let patterns: Vec<&Pattern> = [base].into_iter().chain(excluded).collect();
    let alphabet = Alphabet::new(&patterns, &[]);
    let mut automaton = determinize::determinize(&patterns, &alphabet, limits)?;
    for state in &mut automaton.states {
        state.accepts.truncate(usize::from(state.accepts == [0]));
    }
    let states = automaton.minimized().states.into_iter().skip(1).map(|state| {
        let mut edges: Vec<(Class, usize)> = Vec::new();
        for (letter, &target) in state.next.iter().enumerate().filter(|&(letter, &target)| letter > 0 && target > 0) {
            match edges.iter_mut().find(|(_, known)| *known == target as usize - 1) {
                Some((class, _)) => class.union(&alphabet.classes[letter]),
                None => edges.push((alphabet.classes[letter].clone(), target as usize - 1)),
            }
        }
        ClassState { accepting: !state.accepts.is_empty(), edges }
    });
    Ok(ClassAutomaton { states: states.collect() })
}
