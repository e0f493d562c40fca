//! Telling which sets accept the same rest of the input.
//!
//! Two sets do if they have the same items, from origins of which that is true in turn. The converse
//! fails, but two readings of a statement at least come together at its end.
//!
//! The depth of a right recursion makes no difference to what can follow, so an item in one is known by
//! the top of its Leo chain. Without that, the readings of `S ::= '+' S | '++' S` would never come together.

use alloc::vec::Vec;

use crate::collections::PairMap;
use crate::earley::{Chart, Dot, SetId};
use crate::index_type;
use crate::lr::Frame;
use crate::tables::Symbol;

index_type!(HashPart);

/// An item, and what its completion completes in the end.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Prospect {
    dot: Dot,
    symbol: Symbol,
    origin: SetId,
}

#[derive(Default)]
pub(super) struct Futures {
    /// The first of the sets that are looked at. Each before it is a class of its own.
    first: SetId,
    /// For each set, the first with the same future.
    classes: Vec<SetId>,
    by_hash: PairMap<HashPart, HashPart, SetId>,
    items: [Vec<Prospect>; 2],
}

impl Futures {
    /// Starts again with the sets that will follow the last.
    pub(super) fn restart(&mut self, chart: &Chart<'_>) {
        self.first = SetId(chart.last_set().0 + 1);
        self.classes.clear();
        self.by_hash.clear();
    }

    /// The first set with the same future as the last, which has just been closed.
    pub(super) fn classify(&mut self, chart: &mut Chart<'_>, stack: &[Frame]) -> SetId {
        let last = chart.last_set();
        debug_assert_eq!(last.index(), self.first.index() + self.classes.len(), "every new set is classified");
        self.list_items(chart, stack, last, 0);
        let mut hash: u64 = 0;
        for &Prospect { dot, symbol, origin } in &self.items[0] {
            hash = (hash.rotate_left(23) ^ (u64::from(dot.0 ^ symbol.0 << 16) << 32 | u64::from(origin.0)))
                .wrapping_mul(0x9e37_79b9_7f4a_7c15);
        }
        let key = (HashPart(hash as u32), HashPart((hash >> 32) as u32));
        let mut class = last;
        match self.by_hash.get(key) {
            Some(other) => {
                self.list_items(chart, stack, other, 1);
                if self.items[0] == self.items[1] {
                    class = other;
                }
            }
            None => self.by_hash.insert(key, last),
        }
        self.classes.push(class);
        class
    }

    fn list_items(&mut self, chart: &mut Chart<'_>, stack: &[Frame], set: SetId, side: usize) {
        let items = &mut self.items[side];
        items.clear();
        for id in chart.entries_of(set) {
            let entry = *chart.derivations.entry(id);
            if !entry.is_node() {
                let dot = entry.family.dot;
                let (symbol, origin) = chart.top_of_chain(stack, chart.index.dot(dot).left, entry.origin);
                let class = self.classes.get(origin.index().wrapping_sub(self.first.index()));
                items.push(Prospect { dot, symbol, origin: class.copied().unwrap_or(origin) });
            }
        }
        items.sort_unstable();
        items.dedup();
    }
}
