//! The strict option: finding the outermost, leftmost place where an input has two readings.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::chart::Chart;
use super::derivations::{EntryId, SetId};
use crate::Error;
use crate::lr::Frame;
use crate::tables::Tables;

/// An entry, and the node that it is or belongs to.
#[derive(Clone, Copy)]
struct Place {
    entry: EntryId,
    end: SetId,
    node: EntryId,
    node_end: SetId,
}

impl<'machine> Chart<'machine> {
    /// Fails if the input, which the chart has accepted, has more than one tree.
    pub(crate) fn check_unambiguous(&mut self, stack: &[Frame], input: &str) -> Result<(), Error> {
        let Some(place) = self.first_ambiguity() else { return Ok(()) };
        let span = self.span_between(stack, self.derivations.entry(place.node).origin, place.node_end);
        Err(Error::ambiguous(input, span, &self.readings(place.entry).1))
    }

    fn first_ambiguity(&mut self) -> Option<Place> {
        let end = self.last_set();
        let mut pending = Vec::from_iter(self.root().map(|entry| Place { entry, end, node: entry, node_end: end }));
        // Only empty derivations can be reached twice.
        let mut seen_empty = vec![false; self.index.empty_derivations.entries.len()];
        while let Some(place) = pending.pop() {
            if seen_empty.get_mut(place.entry.index()).is_some_and(|seen| core::mem::replace(seen, true)) {
                continue;
            }
            self.unfold(place.entry);
            let entry = *self.derivations.entry(place.entry);
            if entry.has_several_families() {
                return Some(place);
            }
            if let Some(last) = entry.family.last.entry() {
                pending.push(Place { entry: last, end: place.end, node: last, node_end: place.end });
            }
            if let Some(prefix) = entry.family.prefix.entry() {
                let end = self.start_of(entry.family.last).unwrap_or(place.end);
                pending.push(Place { entry: prefix, end, ..place });
            }
        }
        None
    }

    /// The rule of an entry with several derivations, and how they differ.
    pub(crate) fn readings(&self, entry: EntryId) -> (&'machine str, String) {
        let tables: &'machine Tables = &self.machine.tables;
        let production = |dot| &tables.productions[self.index.dot(dot).production.index()];
        let rule = &tables.rules[production(self.derivations.entry(entry).family.dot).rule as usize].name;
        let (mut first, mut last) = (u32::MAX, 0);
        for family in self.derivations.families(entry) {
            (first, last) =
                (first.min(production(family.dot).alternative), last.max(production(family.dot).alternative));
        }
        let readings = match first {
            0 => format!("`{rule}` matches it in more than one way"),
            _ if first == last => format!("alternative {first} of `{rule}` matches it in more than one way"),
            _ => format!("alternatives {first} and {last} of `{rule}` both match it"),
        };
        (rule, readings)
    }
}
