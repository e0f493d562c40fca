//! The exact lexer's part in custom tokens: finding an opening, and checking what the function says.

use alloc::format;
use alloc::string::String;

use super::exact::ExactLexer;
use super::{Candidate, Match};
use crate::Span;
use crate::tables::{LexerState, Symbol};

/// A custom token that has plainly started, and is not whole.
pub(crate) struct Fault {
    pub(crate) terminal: Symbol,
    pub(crate) opening: Span,
    /// Where it goes wrong.
    pub(crate) position: usize,
    /// Why, unless it is that the input ends.
    pub(crate) reason: Option<String>,
}

impl ExactLexer<'_> {
    /// The end of the custom token `terminal` at `start`, if it is there. It may leave a fault instead.
    pub(crate) fn match_custom(&mut self, terminal: Symbol, start: usize) -> Option<usize> {
        let opening = self.opening(terminal, start)?;
        let (input, token) = (self.input, self.tables.terminals[terminal.index()].name.as_str());
        let outcome = match &mut self.hooks {
            Some(hooks) => hooks.attempt(self.tables.original(terminal), Candidate { input, opening, token }),
            None => {
                Match::Malformed(0, format!("`{token}` is a custom token, and this parser does not have its function"))
            }
        };
        let within = |offset: usize| opening.end().checked_add(offset).filter(|&end| input.is_char_boundary(end));
        let (position, reason) = match outcome {
            Match::No => return None,
            Match::Unterminated => (input.len(), None),
            Match::Malformed(offset, reason) => (within(offset).unwrap_or(opening.end()), Some(reason)),
            Match::Through(offset) if within(offset).is_some() => return within(offset),
            Match::Through(offset) => (
                opening.end(),
                Some(format!("the function of `{token}` gave the offset {offset}, where no character starts")),
            ),
        };
        self.fault = Some(Fault { terminal, opening, position, reason });
        None
    }

    fn opening(&mut self, terminal: Symbol, start: usize) -> Option<Span> {
        let (mut state, mut position, mut opening) = (LexerState::START, start, None);
        loop {
            let (letter, length) = self.alphabet.letter_at(self.input, position);
            state = self.index.step(state, letter);
            if length == 0 || !self.index.alive.contains(state.index(), terminal.index()) {
                return opening;
            }
            position += length;
            if self.tables.lexer.states[state.index()].opens.contains(&terminal)
                && self.meets_condition(state, terminal, position)
            {
                opening = Some(Span::within_limit(start, position));
            }
        }
    }
}
