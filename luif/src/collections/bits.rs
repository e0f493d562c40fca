//! Sets of small numbers, side by side in one allocation.

use alloc::vec;
use alloc::vec::Vec;

/// Rows of bits, all of one width.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BitMatrix {
    words: Vec<u64>,
    words_per_row: usize,
}

/// One row of a [`BitMatrix`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BitRow<'matrix>(&'matrix [u64]);

impl BitMatrix {
    /// `rows` empty sets of numbers below `columns`.
    pub fn new(rows: usize, columns: usize) -> Self {
        let words_per_row = columns.div_ceil(64).max(1);
        Self { words: vec![0; rows * words_per_row], words_per_row }
    }

    /// A row.
    #[inline]
    pub fn row(&self, row: usize) -> BitRow<'_> {
        BitRow(&self.words[row * self.words_per_row..][..self.words_per_row])
    }

    /// Whether a row holds `column`.
    #[inline]
    pub fn contains(&self, row: usize, column: usize) -> bool {
        self.words[row * self.words_per_row + column / 64] >> (column % 64) & 1 != 0
    }

    /// Adds `column` to a row, and says whether it is new there.
    #[inline]
    pub fn insert(&mut self, row: usize, column: usize) -> bool {
        let word = &mut self.words[row * self.words_per_row + column / 64];
        let before = *word;
        *word |= 1 << (column % 64);
        *word != before
    }

    /// Takes `other` out of a row.
    pub fn subtract(&mut self, row: usize, other: BitRow<'_>) {
        let words = &mut self.words[row * self.words_per_row..][..self.words_per_row];
        for (word, other) in words.iter_mut().zip(other.0) {
            *word &= !other;
        }
    }

    /// Adds each of `columns` to a row.
    pub fn extend(&mut self, row: usize, columns: impl IntoIterator<Item = usize>) {
        for column in columns {
            self.insert(row, column);
        }
    }

    /// Adds `other`, cut to this matrix's width, to a row.
    #[inline]
    pub fn add(&mut self, row: usize, other: BitRow<'_>) {
        let words = &mut self.words[row * self.words_per_row..][..self.words_per_row];
        for (word, other) in words.iter_mut().zip(other.0) {
            *word |= other;
        }
    }

    /// Replaces a row with one of the same width.
    pub fn assign(&mut self, row: usize, other: BitRow<'_>) {
        self.words[row * self.words_per_row..][..self.words_per_row].copy_from_slice(other.0);
    }

    /// Adds row `source` to row `target`, and says whether that grew.
    pub fn merge(&mut self, target: usize, source: usize) -> bool {
        self.combine(target, source, |target, source| target | source)
    }

    /// Keeps in row `target` only what row `source` holds, and says whether it shrank.
    pub fn intersect(&mut self, target: usize, source: usize) -> bool {
        self.combine(target, source, |target, source| target & source)
    }

    fn combine(&mut self, target: usize, source: usize, operation: impl Fn(u64, u64) -> u64) -> bool {
        let mut changed = false;
        for offset in 0..self.words_per_row {
            let source = self.words[source * self.words_per_row + offset];
            let word = &mut self.words[target * self.words_per_row + offset];
            changed |= operation(*word, source) != *word;
            *word = operation(*word, source);
        }
        changed
    }

    /// Grows each row by the rows that flow into it, directly or not. `flows[a]` lists the rows
    /// that must include row `a`.
    pub fn propagate(&mut self, flows: &[Vec<u32>]) {
        let mut queued = vec![true; flows.len()];
        let mut round: Vec<usize> = (0..flows.len()).collect();
        let mut next_round = Vec::new();
        while let Some(source) = round.pop() {
            queued[source] = false;
            for &target in &flows[source] {
                let target = target as usize;
                if self.merge(target, source) && !core::mem::replace(&mut queued[target], true) {
                    next_round.push(target);
                }
            }
            if round.is_empty() {
                core::mem::swap(&mut round, &mut next_round);
            }
        }
    }

    /// Appends a copy of a row of the same width.
    #[inline]
    pub(crate) fn push(&mut self, row: BitRow<'_>) {
        // A loop beats a call to `memcpy` on rows of a word or two.
        for &word in row.0 {
            self.words.push(word);
        }
    }

    pub(crate) fn truncate(&mut self, rows: usize) {
        self.words.truncate(rows * self.words_per_row);
    }

    pub(crate) fn bytes(&self) -> usize {
        self.words.len() * 8
    }
}

impl BitRow<'_> {
    /// Whether the row holds `column`.
    #[inline]
    pub fn contains(self, column: usize) -> bool {
        self.0[column / 64] >> (column % 64) & 1 != 0
    }

    /// Whether the rows have a member in common, within the narrower one's width.
    #[inline]
    pub fn intersects(self, other: BitRow<'_>) -> bool {
        match (self.0, other.0) {
            ([own], [other]) => own & other != 0,
            _ => self.0.iter().zip(other.0).any(|(left, right)| left & right != 0),
        }
    }

    /// The members, in order.
    pub fn iter(self) -> impl Iterator<Item = usize> {
        self.0.iter().enumerate().flat_map(|(index, &word)| {
            let rests = core::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests.take_while(|&rest| rest != 0).map(move |rest| index * 64 + rest.trailing_zeros() as usize)
        })
    }
}
