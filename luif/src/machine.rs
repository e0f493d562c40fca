//! A grammar's tables, loaded and ready to parse with.

use alloc::boxed::Box;
use alloc::vec::Vec;

use once_cell::race::OnceBox;

use crate::Options;
use crate::fast::FastPath;
use crate::general::Index;
use crate::job::Job;
use crate::tables::{Letter, Lexer, Tables};

/// A loaded grammar. Start rules are named by their place in [`Tables::starts`].
pub struct Machine {
    pub(crate) tables: Tables,
    pub(crate) alphabet: Alphabet,
    pub(crate) fast: FastPath,
    pub(crate) recursive: Option<Box<Machine>>,
    /// Built on first use: most programs never leave the fast path.
    index: OnceBox<Index>,
}

impl Machine {
    /// Loads `tables`.
    pub fn new(mut tables: Tables) -> Self {
        let alphabet = Alphabet::new(&tables.lexer);
        let fast = tables.fast.take();
        let fast = FastPath::new(&tables, fast);
        let recursive = tables.recursive.take().map(|recursive| Box::new(Self::new(*recursive)));
        Self { tables, alphabet, fast, recursive, index: OnceBox::new() }
    }

    /// A call of the parser for the start rule number `start`.
    #[inline]
    pub fn job<'job>(&'job self, start: usize, input: &'job str, options: &Options) -> Job<'job> {
        Job::new(self, start, input, options)
    }

    pub(crate) fn index(&self) -> &Index {
        self.index.get_or_init(|| Box::new(Index::new(&self.tables)))
    }

    /// Where the text of `input` starts: after its byte-order mark, if it has one.
    pub(crate) fn text_start(&self, input: &str) -> usize {
        const MARK: char = '\u{feff}';
        if self.tables.lexer.skips_byte_order_mark && input.starts_with(MARK) { MARK.len_utf8() } else { 0 }
    }
}

/// The letter of each character.
pub(crate) struct Alphabet {
    ascii: [Letter; 128],
    /// The stretches that reach past ASCII.
    beyond: Vec<(u32, Letter)>,
}

impl Alphabet {
    fn new(lexer: &Lexer) -> Self {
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
