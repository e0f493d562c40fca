//! Conditions on the text after a token, where one letter does not decide them.

use alloc::vec::Vec;

use super::Alphabet;
use super::exact::{BLOCK, Offset};
use super::index::LexerIndex;
use crate::collections::PairMap;
use crate::tables::HelperId;

pub(super) struct Lookahead<'job> {
    index: &'job LexerIndex,
    alphabet: &'job Alphabet,
    input: &'job str,
    /// The state that a condition comes to in the end, from the start of a block. Without this, each
    /// token before a long stretch of text that decides it would read all of that again.
    outcomes: PairMap<Offset, HelperId, HelperId>,
    checkpoints: Vec<(Offset, HelperId)>,
    /// How many more bytes may be read before it is worth remembering outcomes.
    spare: usize,
}

impl<'job> Lookahead<'job> {
    pub(super) fn new(index: &'job LexerIndex, alphabet: &'job Alphabet, input: &'job str) -> Self {
        Self { index, alphabet, input, outcomes: PairMap::default(), checkpoints: Vec::new(), spare: input.len() }
    }

    /// Whether the text from `position` on meets the condition `state`.
    pub(super) fn holds(&mut self, mut state: HelperId, mut position: usize) -> bool {
        let start = position;
        let mut block_end = if self.spare > 0 { usize::MAX } else { (position / BLOCK + 1) * BLOCK };
        // The end of the input decides every condition.
        while state != HelperId::DEAD && !self.index.helper_accepts[state.index()] {
            let (letter, length) = self.alphabet.letter_at(self.input, position);
            (state, position) = (self.index.step_helper(state, letter), position + length);
            if let Some(exits) = self.index.helper_exits[state.index()] {
                position = exits.find(self.input, position, block_end);
            }
            if position >= block_end {
                block_end += BLOCK;
                match self.outcomes.get((Offset::new(position), state)) {
                    Some(outcome) => state = outcome,
                    None => self.checkpoints.push((Offset::new(position), state)),
                }
            }
        }
        self.spare = self.spare.saturating_sub(position - start);
        // What was decided within a block is as quick to decide again.
        self.checkpoints.pop();
        while let Some(checkpoint) = self.checkpoints.pop() {
            self.outcomes.insert(checkpoint, state);
        }
        state != HelperId::DEAD
    }
}
