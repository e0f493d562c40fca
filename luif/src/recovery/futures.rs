//! Telling when a repair has come to the same state as one that was tried before, and so gets as far.
//!
//! Inserting `+` or `*` makes no difference once the statement has ended. Sets are compared by a hash of
//! their items, in which an origin counts as its own hash. A collision could only pick a worse repair.

use alloc::vec::Vec;

use crate::collections::PairMap;
use crate::earley::{Chart, ChartParser, Serial, SetId};
use crate::index_type;
use crate::lex::Bookmark;

index_type!(HashPart);
index_type!(StateId);

pub(super) struct Futures {
    /// The first set that a repair can change. Each before it is known by its number.
    first: SetId,
    hashes: Vec<(Serial, u64)>,
    by_hash: PairMap<HashPart, HashPart, StateId>,
    states: Vec<Bookmark>,
    /// Where parsing stops after each state. Those of the repair under trial have none yet.
    reaches: Vec<usize>,
}

#[inline]
fn mix(first: u64, second: u64) -> u64 {
    let product = u128::from(first ^ 0x9e37_79b9_7f4a_7c15) * u128::from(second ^ 0xbf58_476d_1ce4_e5b9);
    (product >> 64) as u64 ^ product as u64
}

impl Futures {
    #[inline]
    pub(super) fn new(first: SetId) -> Self {
        Self { first, hashes: Vec::new(), by_hash: PairMap::default(), states: Vec::new(), reaches: Vec::new() }
    }

    /// Where parsing stops from the parser's state at `position`, if that has been met before.
    #[inline]
    pub(super) fn recall(&mut self, parser: &mut ChartParser<'_>, position: usize) -> Option<usize> {
        let hash = mix(self.hash_of_last_set(&parser.chart), position as u64);
        let (key, bookmark) = ((HashPart(hash as u32), HashPart((hash >> 32) as u32)), parser.feed.bookmark());
        let Some(known) = self.by_hash.get(key) else {
            self.by_hash.insert(key, StateId::new(self.states.len()));
            self.states.push(bookmark);
            return None;
        };
        self.reaches
            .get(known.index())
            .copied()
            .filter(|_| parser.feed.are_alike(&self.states[known.index()], &bookmark))
    }

    /// Says where parsing has stopped, after the states that were new.
    #[inline]
    pub(super) fn conclude(&mut self, reach: usize) {
        self.reaches.resize(self.states.len(), reach);
    }

    #[inline]
    fn hash_of_last_set(&mut self, chart: &Chart<'_>) -> u64 {
        let (first, count) = (self.first.index(), chart.last_set().index() + 1 - self.first.index());
        self.hashes.truncate(count);
        while self.hashes.last().is_some_and(|it| it.0 != chart.serial_of(SetId::new(first + self.hashes.len() - 1))) {
            self.hashes.pop();
        }
        for set in (first + self.hashes.len()..first + count).map(SetId::new) {
            let mut hash: u64 = 0;
            for entry in chart.entries_of(set).map(|id| chart.derivations.entry(id)).filter(|entry| !entry.is_node()) {
                let origin = self.hashes.get(entry.origin.index().wrapping_sub(first));
                hash =
                    hash.wrapping_add(mix(entry.family.dot.0.into(), origin.map_or(entry.origin.0.into(), |it| it.1)));
            }
            self.hashes.push((chart.serial_of(set), hash));
        }
        self.hashes[count - 1].1
    }
}
