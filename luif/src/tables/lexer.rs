//! The automaton of the exact lexer.

use alloc::vec::Vec;

use super::{HelperId, Letter, LexerState, Runs, Symbol};

/// An automaton for all regular terminals at once.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lexer {
    /// The first code point of each stretch of characters, in order, with its letter.
    pub alphabet: Vec<(u32, Letter)>,
    /// The number of letters.
    pub letter_count: u32,
    /// The states, from [`LexerState::DEAD`] on.
    pub states: Vec<TokenState>,
    /// Whether a leading U+FEFF is a byte-order mark: true unless the grammar names it.
    pub skips_byte_order_mark: bool,
    /// The automata of conditions and openings, if there are any, from [`HelperId::DEAD`] on.
    pub helpers: Vec<HelperState>,
}

impl Lexer {
    /// The stretches of the alphabet, from the one that holds `character` on.
    #[inline]
    pub fn stretches_from(&self, character: char) -> &[(u32, Letter)] {
        &self.alphabet[self.alphabet.partition_point(|&(first, _)| first <= u32::from(character)) - 1..]
    }

    /// The letter of `character`.
    #[inline]
    pub fn letter_of(&self, character: char) -> Letter {
        self.stretches_from(character)[0].1
    }
}

/// A state of a condition or an opening. A condition holds once it accepts, and the end of the input decides it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HelperState {
    /// The next state for each letter.
    pub next: Runs<HelperId>,
    /// Whether the text so far matches.
    pub accepts: bool,
}

/// A state of the exact lexer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TokenState {
    /// The next state for each letter.
    pub next: Runs<LexerState>,
    /// The terminals that can end here, in order.
    pub accepts: Vec<Symbol>,
    /// The custom tokens, and those with closings, whose openings can end here, in order.
    pub opens: Vec<Symbol>,
    /// Those of either that end here only if the text after meets a condition.
    pub conditions: Vec<(Symbol, HelperId)>,
}
