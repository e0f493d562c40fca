//! The fast path's scanner.
//!
//! It reads as far as any token of its mode goes, and never looks back. A mode may hold more tokens
//! than the parser can accept, so the answer is a guess; the LR table acts only on guesses that the
//! exact lexer would confirm.

use alloc::vec::Vec;

use super::{Alphabet, Lexicon};
use crate::tables::{Kind, Move, ScannerState};

/// A scanned token.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Lexeme {
    pub(crate) kind: Kind,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Lexeme {
    /// Leaves the text from `position` on to the Earley engine.
    pub(crate) fn doubtful(position: usize) -> Self {
        Self { kind: Kind::DOUBT, start: position, end: position }
    }
}

/// Reads one token. Generated code implements this with the hot states as code.
pub trait Scanner: Copy {
    /// Whether tokens may also come from layout or a stream. If not, the main loop has no code for them.
    const MAY_BE_SUPPLIED: bool = false;

    /// Whether the LR table may be so large that its rows are decoded one by one.
    const MAY_BE_LARGE: bool = false;

    /// Whether it leaves the input from `position` on to the Earley engine.
    #[doc(hidden)]
    fn stops_before(self, _position: usize) -> bool {
        false
    }

    /// Runs the automaton from the state `mode` at `start`. Returns a kind and where it stopped.
    fn scan(self, scanning: &Scanning<'_>, mode: u32, start: usize) -> (u32, usize);
}

/// The scanner with no code of its own.
#[derive(Clone, Copy)]
pub(crate) struct TableScanner {
    end: usize,
}

impl TableScanner {
    pub(crate) const WHOLE: Self = Self::until(usize::MAX);

    /// Leaves the input from `end` on to the Earley engine.
    pub(crate) const fn until(end: usize) -> Self {
        Self { end }
    }
}

impl Scanner for TableScanner {
    const MAY_BE_SUPPLIED: bool = true;
    const MAY_BE_LARGE: bool = true;

    fn stops_before(self, position: usize) -> bool {
        position >= self.end
    }

    #[inline(always)]
    fn scan(self, scanning: &Scanning<'_>, mode: u32, start: usize) -> (u32, usize) {
        if start < self.end { scanning.resume(mode, start) } else { (Kind::DOUBT.0, start) }
    }
}

/// A row for each state, with a cell for each letter.
///
/// ```text
///  31                                1   0
/// | the offset of the next state's row | 1 |   take the letter
/// | a kind                             | 0 |   stop before it
/// ```
pub(super) struct ScanTable {
    cells: Vec<u32>,
    kinds: Vec<Kind>,
    width: usize,
}

impl ScanTable {
    pub(super) fn new(states: &[ScannerState], width: usize) -> Self {
        let mut table = Self { cells: Vec::with_capacity(states.len() * width), kinds: Vec::new(), width };
        for state in states {
            table.kinds.push(state.kind);
            for &(next, count) in &state.moves.0 {
                let cell = match next {
                    Move::Next(state) => (state.0 * width as u32) << 1 | 1,
                    Move::Stop(kind) => kind.0 << 1,
                };
                table.cells.resize(table.cells.len() + count as usize, cell);
            }
        }
        table
    }
}

/// An input, with the automaton that scans it.
pub struct Scanning<'job> {
    input: &'job str,
    alphabet: &'job Alphabet,
    table: &'job ScanTable,
}

impl<'job> Scanning<'job> {
    /// How far the scanner may read in vain. Past this the exact lexer, which remembers its
    /// failures, takes over, so that lexing stays linear.
    pub(crate) const LONGEST_RESCAN: usize = 64;

    pub(crate) fn new(lexicon: &'job Lexicon, input: &'job str) -> Self {
        Self { input, alphabet: &lexicon.alphabet, table: &lexicon.scanner }
    }

    /// The input.
    #[inline(always)]
    pub fn bytes(&self) -> &'job [u8] {
        self.input.as_bytes()
    }

    /// Runs the automaton from `state` at `position`, by its table.
    #[inline]
    pub fn resume(&self, state: u32, mut position: usize) -> (u32, usize) {
        let cells = self.table.cells.as_slice();
        let mut row = state as usize * self.table.width;
        loop {
            let (letter, length) = self.alphabet.letter_at(self.input, position);
            let cell = cells[row + letter.index()];
            if cell & 1 == 0 {
                return (cell >> 1, position);
            }
            position += length;
            row = cell as usize >> 1;
            // Within a run the lookups do not wait for each other.
            loop {
                let (letter, length) = self.alphabet.letter_at(self.input, position);
                if cells[row + letter.index()] != cell {
                    break;
                }
                position += length;
            }
        }
    }

    /// Runs the automaton from `state` at `position` until it comes round to `home`, and returns
    /// that position. If it stops first, the error is what [`Scanner::scan`] returns.
    pub fn detour(&self, state: u32, home: u32, mut position: usize) -> Result<usize, (u32, usize)> {
        let (mut row, home) = (state as usize * self.table.width, home as usize * self.table.width);
        while row != home {
            let (letter, length) = self.alphabet.letter_at(self.input, position);
            let cell = self.table.cells[row + letter.index()];
            if cell & 1 == 0 {
                return Err((cell >> 1, position));
            }
            (row, position) = (cell as usize >> 1, position + length);
        }
        Ok(position)
    }

    /// The next token that is not plainly skipped text.
    #[inline(always)]
    pub(crate) fn next(&self, scanner: impl Scanner, mode: u32, mut start: usize) -> Lexeme {
        loop {
            let (kind, end) = scanner.scan(self, mode, start);
            if kind != Kind::SKIP.0 {
                return Lexeme { kind: Kind(kind), start, end };
            }
            start = end;
        }
    }

    /// The last token that the scanner passed, if it stopped shortly after one.
    #[inline]
    pub(crate) fn back_up(&self, mode: u32, lexeme: Lexeme) -> Option<Lexeme> {
        if lexeme.kind == Kind::NONE { self.last_passed(mode, lexeme) } else { None }
    }

    fn last_passed(&self, mode: u32, lexeme: Lexeme) -> Option<Lexeme> {
        let (mut state, mut position) = (mode as usize, lexeme.start);
        let mut passed = None;
        while position < lexeme.end {
            let (letter, length) = self.alphabet.letter_at(self.input, position);
            state = (self.table.cells[state * self.table.width + letter.index()] as usize >> 1) / self.table.width;
            position += length;
            if self.table.kinds[state] != Kind::NONE {
                passed = Some(Lexeme { kind: self.table.kinds[state], start: lexeme.start, end: position });
            }
        }
        passed.filter(|passed| passed.kind != Kind::DOUBT && lexeme.end - passed.end <= Self::LONGEST_RESCAN)
    }
}
