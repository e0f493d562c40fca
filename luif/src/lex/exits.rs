//! Passing quickly over text that leaves an automaton in its state, as the inside of a comment does.

use super::run_until;
use crate::tables::{Letter, Lexer};

/// The only bytes that can lead out of a state. They are ASCII.
#[derive(Clone, Copy)]
pub(super) struct Exits([u8; 3]);

impl Exits {
    /// Those of a state that has few, given the letters that it stays in.
    pub(super) fn new(lexer: &Lexer, stays: impl Fn(Letter) -> bool) -> Option<Self> {
        if !lexer.stretches_from('\u{80}').iter().all(|&(_, letter)| stays(letter)) {
            return None;
        }
        let mut exits = (0..128).filter(|&byte| !stays(lexer.letter_of(char::from(byte))));
        let first = exits.next()?;
        let few = [first, exits.next().unwrap_or(first), exits.next().unwrap_or(first)];
        exits.next().is_none().then_some(Self(few))
    }

    /// The first exit from `position` on, or else the first character that does not start before `limit`.
    #[inline]
    pub(super) fn find(self, input: &str, position: usize, limit: usize) -> usize {
        let mut end = run_until(&input.as_bytes()[..limit.min(input.len())], position, self.0.map(|byte| (byte, byte)));
        while !input.is_char_boundary(end) {
            end += 1;
        }
        end
    }
}
