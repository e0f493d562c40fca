//! Which terminals are in a text, found in a time that does not depend on how many there are.
//!
//! This is a plain trie because it grows with each declaration, where an automaton would be built anew.

use std::collections::{HashMap, HashSet};

use crate::index::index_type;

index_type!(
    /// A piece of a terminal: a node of the trie.
    FragmentId
);

/// Terminals are cut to this length, which bounds the search from each byte of a text.
const LONGEST: usize = 32;
const EMPTY: FragmentId = FragmentId(0);

#[derive(Default)]
pub(super) struct Fragments(HashMap<(FragmentId, u8), FragmentId>);

impl Fragments {
    /// The pieces that a text has if it has `terminal`.
    pub(super) fn add(&mut self, terminal: &str) -> Vec<FragmentId> {
        let mut grow = |node, &byte| {
            let fresh = FragmentId(self.0.len() + 1);
            *self.0.entry((node, byte)).or_insert(fresh)
        };
        terminal.as_bytes().chunks(LONGEST).map(|piece| piece.iter().fold(EMPTY, &mut grow)).collect()
    }

    pub(super) fn found_in(&self, text: &str) -> HashSet<FragmentId> {
        let walk = |start: usize| {
            text.as_bytes()[start..].iter().scan(EMPTY, |node, &byte| {
                *node = *self.0.get(&(*node, byte))?;
                Some(*node)
            })
        };
        (0..text.len()).flat_map(walk).collect()
    }

    pub(super) fn all(&self) -> HashSet<FragmentId> {
        self.0.values().copied().collect()
    }
}
