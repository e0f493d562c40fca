//! The strict option: finding the outermost, leftmost place where an input has two readings.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::chart::Chart;
use super::forest::{EntryId, Family, SetId};
use crate::frames::Frame;
use crate::{Error, Span};

/// An entry, and the node that it is or belongs to.
#[derive(Clone, Copy)]
struct Place {
    entry: EntryId,
    end: SetId,
    node: EntryId,
    node_end: SetId,
}

impl Chart<'_> {
    /// Fails if the input, which the chart has accepted, has more than one tree.
    pub(super) fn check_unambiguous(&mut self, stack: &[Frame], input: &str) -> Result<(), Error> {
        let Some(place) = self.first_ambiguity() else { return Ok(()) };
        Err(Error::ambiguous(input, self.span_of(stack, place), &self.readings(place.entry)))
    }

    /// Makes a tree other than the preferred one the chart's choice, if there is another.
    #[inline]
    pub(super) fn choose_second_tree(&mut self, stack: &[Frame]) {
        let Some(place) = self.first_ambiguity() else { return };
        let families: Vec<Family> = self.forest.families(place.entry).collect();
        let preferred = self.preferred(stack, place.entry, place.end);
        self.forest
            .keep_only(place.entry, families.into_iter().find(|&family| family != preferred).unwrap_or(preferred));
    }

    fn first_ambiguity(&mut self) -> Option<Place> {
        let end = self.last_set();
        let mut pending = Vec::from_iter(self.root().map(|entry| Place { entry, end, node: entry, node_end: end }));
        // Only empty derivations can be reached twice.
        let mut seen_empty = vec![false; self.index.empty_forest.entries.len()];
        while let Some(place) = pending.pop() {
            if seen_empty.get_mut(place.entry.index()).is_some_and(|seen| core::mem::replace(seen, true)) {
                continue;
            }
            self.unfold(place.entry);
            let entry = *self.forest.entry(place.entry);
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

    fn span_of(&self, stack: &[Frame], place: Place) -> Span {
        let end = self.position_of(stack, place.node_end);
        let Some(origin) = self.start_of(place.node.into()) else { return Span { start: end, end } };
        let frames = stack.iter().skip(origin.index() + 1).map(|frame| frame.span);
        let tokens = self.sets.iter().skip(origin.0.saturating_sub(self.base) as usize).map(|set| set.token);
        let start = frames.chain(tokens).find(|span| !span.is_empty()).map_or(end, |span| span.start.min(end));
        Span { start, end }
    }

    fn readings(&self, entry: EntryId) -> String {
        let tables = &self.machine.tables;
        let production = |dot| &tables.productions[self.index.dot(dot).production.index()];
        let rule = &tables.rules[production(self.forest.entry(entry).family.dot).rule as usize].name;
        let (mut first, mut last) = (u32::MAX, 0);
        for family in self.forest.families(entry) {
            (first, last) =
                (first.min(production(family.dot).alternative), last.max(production(family.dot).alternative));
        }
        match first {
            0 => format!("`{rule}` matches it in more than one way"),
            _ if first == last => format!("alternative {first} of `{rule}` matches it in more than one way"),
            _ => format!("alternatives {first} and {last} of `{rule}` both match it"),
        }
    }
}
