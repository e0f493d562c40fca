//! From characters to letters.

use alloc::vec::Vec;

use crate::tables::{Letter, Lexer};

/// The letter of each character.
pub(crate) struct Alphabet {
    ascii: [Letter; 128],
    /// The stretches that reach past ASCII.
    beyond: Vec<(u32, Letter)>,
}

impl Alphabet {
    pub(super) fn new(lexer: &Lexer) -> Self {
        let ascii = core::array::from_fn(|code| lexer.letter_of(char::from(code as u8)));
        Self { ascii, beyond: lexer.stretches_from('\u{80}').to_vec() }
    }

    /// The letter at `position`, and its length in bytes.
    #[inline(always)]
    pub(crate) fn letter_at(&self, input: &str, position: usize) -> (Letter, usize) {
        match input.as_bytes().get(position) {
            Some(&byte) if byte < 128 => (self.ascii[usize::from(byte)], 1),
            Some(&byte) if self.beyond.len() == 1 => (self.beyond[0].1, byte.leading_ones() as usize),
            Some(_) => self.letter_beyond_ascii(&input[position..]),
            None => (Letter::END, 0),
        }
    }

    fn letter_beyond_ascii(&self, rest: &str) -> (Letter, usize) {
        let Some(character) = rest.chars().next() else { return (Letter::END, 0) };
        let stretch = self.beyond.partition_point(|&(first, _)| first <= u32::from(character)) - 1;
        (self.beyond[stretch].1, character.len_utf8())
    }
}
