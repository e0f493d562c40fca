//! Automata whose edges are classes, so that they can be a part of another pattern.

use std::sync::Arc;

use super::{Alphabet, Class, Construct, Pattern, determinize};
use crate::diagnostic::Diagnostic;
use crate::options::Limits;

/// A deterministic automaton that starts in state 0.
#[derive(Clone, Debug)]
pub(crate) struct ClassAutomaton {
    pub(crate) states: Vec<ClassState>,
}

#[derive(Clone, Debug)]
pub(crate) struct ClassState {
    pub(crate) accepting: bool,
    pub(crate) edges: Vec<(Class, usize)>,
}

impl ClassAutomaton {
    pub(crate) fn matches(&self, text: &str) -> bool {
        let step = |state: usize, character: char| {
            let holds = |class: &Class| class.iter().any(|range| (range.start()..=range.end()).contains(&character));
            self.states[state].edges.iter().find(|(class, _)| holds(class)).map(|&(_, next)| next)
        };
        text.chars().try_fold(0, step).is_some_and(|state| self.states[state].accepting)
    }

    /// As a row of classes where it can be, so that it is seen to be one character or a fixed word.
    /// Messages call it `name`.
    pub(crate) fn into_pattern(self, name: &str) -> Arc<Pattern> {
        let mut state = &self.states[0];
        let mut classes = Vec::new();
        while let ([(class, next)], false) = (state.edges.as_slice(), state.accepting)
            && classes.len() < self.states.len()
        {
            classes.push(Pattern::class(class.clone()).named(name));
            state = &self.states[*next];
        }
        if state.edges.is_empty() && state.accepting && !classes.is_empty() {
            return Pattern::concatenation(classes);
        }
        Pattern::new(Construct::Automaton(self, name.to_owned()))
    }

    pub(super) fn has_loop(&self) -> bool {
        let successors: Vec<Vec<usize>> =
            self.states.iter().map(|state| state.edges.iter().map(|&(_, next)| next).collect()).collect();
        let components = crate::graph::Components::new(&successors);
        (0..self.states.len()).any(|state| components.is_on_cycle(state))
    }
}

/// The minimal automaton of the strings that match `base` and not `excluded`. Both must be regular.
/// An error has no place yet.
pub(crate) fn class_automaton(
    base: &Pattern,
    excluded: Option<&Pattern>,
    limits: Limits,
) -> Result<ClassAutomaton, Diagnostic> {
    let patterns: Vec<&Pattern> = [base].into_iter().chain(excluded).collect();
    let alphabet = Alphabet::new(&patterns, &[]);
    let mut automaton = determinize(&patterns, &alphabet, limits)?;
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
