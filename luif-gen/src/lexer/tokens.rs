//! The automaton of a grammar's terminals.

use std::sync::Arc;

use luif::__internal::{Lexer, LexerState, Supplier, Symbol, Terminal as StoredTerminal, TokenState};

use crate::diagnostic::Diagnostic;
use crate::lower::{Origin, Spellings, Terminal};
use crate::options::Limits;
use crate::pattern::{Alphabet, Automaton, Class, Construct, Pattern, determinize, only_character};

pub(crate) struct Lexing {
    pub(crate) terminals: Vec<StoredTerminal>,
    pub(crate) lexer: Lexer,
    /// The lexer's automaton, in which a recursive terminal accepts the ways that it can start.
    pub(crate) automaton: Automaton,
}

pub(crate) fn build(terminals: &[Terminal], spellings: &Spellings, limits: Limits) -> Result<Lexing, Diagnostic> {
    let regular_part = |terminal: &Terminal| match terminal.pattern.regular {
        true => Arc::clone(&terminal.pattern),
        false => opening(&terminal.pattern, spellings),
    };
    let owned: Vec<Arc<Pattern>> = terminals.iter().map(regular_part).collect();
    let patterns: Vec<&Pattern> = owned.iter().map(Arc::as_ref).collect();
    let alphabet = Alphabet::new(&patterns, &terminals.iter().map(|terminal| &terminal.boundary).collect::<Vec<_>>());
    let automaton = determinize(&patterns, &alphabet, limits).map_err(|error| {
        match patterns.iter().position(|pattern| determinize(&[pattern], &alphabet, limits).is_err()) {
            Some(culprit) => error.label(terminals[culprit].place, "this token alone is too large"),
            None => error.label(terminals[terminals.len() - 1].place, "the tokens are too large together"),
        }
    })?;
    let automaton = automaton.minimized();

    let is_unspelled =
        |terminal: &Terminal| terminal.is_marker || matches!(terminal.supplier, Supplier::Layout | Supplier::Stream);
    let mut matches_text: Vec<bool> = terminals.iter().map(is_unspelled).collect();
    automaton
        .states
        .iter()
        .flat_map(|state| &state.accepts)
        .for_each(|&terminal| matches_text[terminal as usize] = true);
    if let Some((terminal, _)) = terminals.iter().zip(matches_text).skip(1).find(|&(_, matches)| !matches) {
        return Err(
            Diagnostic::error(format!("the token {} can never match any text", terminal.display)).at(terminal.place)
        );
    }

    let states = automaton.states.iter().map(|state| {
        let regular = state.accepts.iter().map(|&id| Symbol(id)).filter(|id| terminals[id.index()].pattern.regular);
        let (opens, accepts) = regular.partition(|id| terminals[id.index()].supplier == Supplier::Matcher);
        TokenState { next: state.next.iter().map(|&target| LexerState(target)).collect(), accepts, opens }
    });
    let mut recursive_starts = 0..;
    let stored = terminals.iter().map(|terminal| StoredTerminal {
        name: terminal.name.clone(),
        display: terminal.display.clone(),
        skipped: terminal.skipped,
        priority: terminal.priority,
        spelling: if let Origin::Literal(text) = &terminal.origin {
            Some(text.clone())
        } else {
            terminal.pattern.fixed_spelling().filter(|_| terminal.supplier == Supplier::Lexer)
        },
        is_operator: false,
        supplier: terminal.supplier,
        can_be_empty: terminal.pattern.mentions_end() || is_unspelled(terminal),
        unbounded: terminal.pattern.is_unbounded() || terminal.supplier == Supplier::Matcher,
        boundary: alphabet.letters(&terminal.boundary),
        recursive_start: if terminal.pattern.regular { None } else { recursive_starts.next() },
        adjacent_copy_of: terminal.adjacent_copy_of.map(|original| Symbol(original.0)),
        has_guard: false,
        has_listener: false,
        is_marker: terminal.is_marker,
    });
    let lexer = Lexer {
        letter_count: alphabet.classes.len() as u32,
        states: states.collect(),
        skips_byte_order_mark: !names_byte_order_mark(&patterns),
        alphabet: alphabet.stretches.clone(),
    };
    Ok(Lexing { terminals: stored.collect(), lexer, automaton })
}

fn names_byte_order_mark(patterns: &[&Pattern]) -> bool {
    let mut named = false;
    Pattern::for_each_part(patterns, |part| named |= part.as_class().and_then(only_character) == Some('\u{feff}'));
    named
}

/// A short pattern that every match of a recursive one starts with.
fn opening<'pattern>(mut pattern: &'pattern Pattern, spellings: &'pattern Spellings) -> Arc<Pattern> {
    if let Construct::Recursion(rule, _) = pattern.construct {
        pattern = spellings.body(rule);
    }
    // Telling `(*` from `(` keeps every parenthesis on the fast path.
    if let Construct::Concatenation(parts) = &pattern.construct
        && let Some(first) = parts.first().filter(|first| first.regular && !first.nullable && !first.is_unbounded())
    {
        let rest = parts[1..].iter().take_while(|part| part.as_class().is_some());
        return Pattern::concatenation([first].into_iter().chain(rest).cloned().collect());
    }
    Pattern::class(first_characters(pattern, spellings))
}

/// The characters that a match can start with.
pub(crate) fn first_characters<'pattern>(pattern: &'pattern Pattern, spellings: &'pattern Spellings) -> Class {
    let mut first = Class::empty();
    let mut seen = std::collections::HashSet::new();
    let mut pending = vec![pattern];
    while let Some(pattern) = pending.pop() {
        if !seen.insert(std::ptr::from_ref(pattern)) {
            continue;
        }
        match &pattern.construct {
            Construct::Class(class, _) => first.union(class),
            Construct::End => {}
            Construct::Concatenation(parts) => {
                let optional = parts.iter().take_while(|part| part.nullable).count();
                pending.extend(parts.iter().take(optional + 1).map(Arc::as_ref));
            }
            Construct::Choice(parts) => pending.extend(parts.iter().map(Arc::as_ref)),
            Construct::Repetition(item, _) => pending.push(item),
            Construct::Automaton(automaton, _) => {
                automaton.states[0].edges.iter().for_each(|(class, _)| first.union(class))
            }
            Construct::Recursion(rule, _) => pending.push(spellings.body(*rule)),
        }
    }
    first
}
