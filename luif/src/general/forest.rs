//! The shared packed forest, which is also the chart's storage.
//!
//! An entry is a *node*, a symbol over a span, or an *item*, the first symbols of a production over
//! a span. Each way to derive it is a *family*: the item one symbol shorter, and that last symbol.

use alloc::vec::Vec;

use super::index::{Dot, NOTHING};
use crate::index_type;
use crate::tables::Symbol;

index_type!(pub(super) EntryId);
index_type!(pub(super) LeoId);
index_type!(FamilyId);
index_type!(
    /// An Earley set. The frames of the stack have the first numbers and the chart's own sets follow.
    pub(super) SetId
);

impl SetId {
    /// The origin of an empty derivation.
    pub(super) const ANYWHERE: Self = Self(u32::MAX);
}

impl FamilyId {
    const NONE: Self = Self(u32::MAX);
}

/// One part of a family: a tag in the top two bits, over an index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Link(u32);

impl Link {
    /// No symbol.
    pub(super) const NONE: Self = Self(u32::MAX);
    /// Symbols that are already on the parser's stack.
    pub(super) const STACK: Self = Self(u32::MAX - 1);
    /// The number of indexes that a link can hold.
    pub(super) const CAPACITY: usize = 1 << 30;
    const TOKEN: u32 = 1 << 30;
    const LEO: u32 = 2 << 30;

    /// The token that leaves the chart's own set number `place`.
    #[inline]
    pub(super) fn to_token(place: usize) -> Self {
        Self(Self::TOKEN | place as u32)
    }

    pub(super) fn to_leo(leo: LeoId) -> Self {
        Self(Self::LEO | leo.0)
    }

    #[inline]
    pub(super) fn entry(self) -> Option<EntryId> {
        (self.0 < Self::TOKEN).then_some(EntryId(self.0))
    }

    #[inline]
    pub(super) fn token(self) -> Option<usize> {
        (self.0 >> 30 == 1).then_some((self.0 ^ Self::TOKEN) as usize)
    }

    #[inline]
    pub(super) fn leo(self) -> Option<LeoId> {
        (self.0 >> 30 == 2).then_some(LeoId(self.0 ^ Self::LEO))
    }
}

impl From<EntryId> for Link {
    #[inline]
    fn from(entry: EntryId) -> Self {
        Self(entry.0)
    }
}

/// One derivation of an entry. If `prefix` is a Leo item, it stands for a whole chain of
/// completions from the node `last` upwards, until [`super::chart::Chart::unfold`] spells it out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Family {
    /// The dot after `last`.
    pub(super) dot: Dot,
    pub(super) prefix: Link,
    pub(super) last: Link,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    /// The first family; once the entry is decided, the only one.
    pub(super) family: Family,
    pub(super) origin: SetId,
    /// The symbol after an item's dot; [`NOTHING`] for a node.
    pub(super) waits_for: Symbol,
    others: FamilyId,
}

impl Entry {
    #[inline]
    pub(super) fn is_node(&self) -> bool {
        self.waits_for == NOTHING
    }

    #[inline]
    pub(super) fn has_several_families(&self) -> bool {
        self.others != FamilyId::NONE
    }

    /// Whether `family` is the entry's one derivation, spelled out.
    #[inline]
    pub(super) fn is_decided(&self) -> bool {
        !self.has_several_families() && self.family.prefix.leo().is_none()
    }
}

#[derive(Clone, Default)]
pub(super) struct Forest {
    pub(super) entries: Vec<Entry>,
    /// Families past an entry's first, as linked lists.
    others: Vec<(Family, FamilyId)>,
}

impl Forest {
    #[inline]
    pub(super) fn entry(&self, id: EntryId) -> &Entry {
        &self.entries[id.index()]
    }

    #[inline]
    pub(super) fn add_entry(&mut self, family: Family, origin: SetId, waits_for: Symbol) -> EntryId {
        self.entries.push(Entry { family, origin, waits_for, others: FamilyId::NONE });
        EntryId::new(self.entries.len() - 1)
    }

    pub(super) fn add_family(&mut self, id: EntryId, family: Family) {
        let entry = &mut self.entries[id.index()];
        self.others.push((family, entry.others));
        entry.others = FamilyId::new(self.others.len() - 1);
    }

    pub(super) fn families(&self, id: EntryId) -> impl Iterator<Item = Family> {
        let entry = self.entry(id);
        let first = (entry.family, entry.others);
        core::iter::successors(Some(first), |&(_, next)| self.others.get(next.index()).copied())
            .map(|(family, _)| family)
    }

    /// Drops all of an entry's families but this one.
    pub(super) fn keep_only(&mut self, id: EntryId, family: Family) {
        let entry = &mut self.entries[id.index()];
        entry.family = family;
        entry.others = FamilyId::NONE;
    }

    /// The numbers of entries and of further families.
    pub(super) fn size(&self) -> (usize, usize) {
        (self.entries.len(), self.others.len())
    }

    /// Goes back to an earlier size. Entries decided since stay decided.
    pub(super) fn truncate(&mut self, (entries, others): (usize, usize)) {
        self.entries.truncate(entries);
        self.others.truncate(others);
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(self.entries.as_slice()) + size_of_val(self.others.as_slice())
    }
}
