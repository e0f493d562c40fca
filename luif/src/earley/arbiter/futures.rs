//! Telling which sets accept the same rest of the input.
//!
//! Two sets do if they have the same items, from origins of which that is true in turn. The converse
//! fails, but two readings of a statement at least come together at its end.

use alloc::vec::Vec;

use crate::collections::PairMap;
use crate::earley::{Chart, Dot, SetId};
use crate::index_type;

index_type!(HashPart);

#[derive(Default)]
pub(super) struct Futures {
    /// The first of the sets that are looked at. Each before it is a class of its own.
    first: SetId,
    /// For each set, the first with the same future.
    classes: Vec<SetId>,
    by_hash: PairMap<HashPart, HashPart, SetId>,
    items: [Vec<(Dot, SetId)>; 2],
}

impl Futures {
    /// Starts again with the sets that will follow the last.
    pub(super) fn restart(&mut self, chart: &Chart<'_>) {
        self.first = SetId(chart.last_set().0 + 1);
        self.classes.clear();
        self.by_hash.clear();
    }

    /// The first set with the same future as the last, which has just been closed.
    pub(super) fn classify(&mut self, chart: &Chart<'_>) -> SetId {
        let last = chart.last_set();
        debug_assert_eq!(last.index(), self.first.index() + self.classes.len(), "every new set is classified");
        self.list_items(chart, last, 0);
        let mut hash: u64 = 0;
        for &(dot, origin) in &self.items[0] {
            hash = (hash.rotate_left(23) ^ (u64::from(dot.0) << 32 | u64::from(origin.0)))
                .wrapping_mul(0x9e37_79b9_7f4a_7c15);
        }
        let key = (HashPart(hash as u32), HashPart((hash >> 32) as u32));
        let mut class = last;
        match self.by_hash.get(key) {
            Some(other) => {
                self.list_items(chart, other, 1);
                if self.items[0] == self.items[1] {
                    class = other;
                }
            }
            None => self.by_hash.insert(key, last),
        }
        self.classes.push(class);
        class
    }

    fn list_items(&mut self, chart: &Chart<'_>, set: SetId, side: usize) {
        let items = &mut self.items[side];
        items.clear();
        for entry in chart.entries_of(set).map(|id| chart.derivations.entry(id)).filter(|entry| !entry.is_node()) {
            let place = entry.origin.index().wrapping_sub(self.first.index());
            items.push((entry.family.dot, self.classes.get(place).copied().unwrap_or(entry.origin)));
        }
        items.sort_unstable();
        items.dedup();
    }
}
