//! A chart's derivations: the shared packed forest, which is also its storage.
//!
//! An entry is a *node*, a symbol over a span, or an *item*, the first symbols of a production over
//! a span. Each way to derive it is a *family*: the item one symbol shorter, and that last symbol.

use alloc::vec::Vec;

use super::index::{Dot, NOTHING};
use crate::budget::Budget;
use crate::index_type;
use crate::tables::Symbol;

index_type!(pub(crate) EntryId);
index_type!(pub(crate) LeoId);
index_type!(FamilyId);
index_type!(
    /// An Earley set. The frames of the stack have the first numbers and the chart's own sets follow.
    pub(crate) SetId
);

impl SetId {
    /// The origin of an empty derivation.
    pub(crate) const ANYWHERE: Self = Self(u32::MAX);
}

impl FamilyId {
    const NONE: Self = Self(u32::MAX);
}

/// One part of a family.
///
/// ```text
///  31 30 29                             0
/// | 0  0 | an entry                      |
/// | 0  1 | the set that a token leaves   |
/// | 1  0 | a Leo item                    |
/// | 1  1 | all ones: NONE; one less: STACK
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Link(u32);

impl Link {
    /// No symbol.
    pub(crate) const NONE: Self = Self(u32::MAX);
    /// Symbols that are already on the parser's stack.
    pub(crate) const STACK: Self = Self(u32::MAX - 1);
    const TOKEN: u32 = Budget::MOST_ITEMS as u32;
    const LEO: u32 = 2 * Self::TOKEN;

    /// The token that leaves the chart's own set number `place`.
    #[inline]
    pub(crate) fn to_token(place: usize) -> Self {
        Self(Self::TOKEN | place as u32)
    }

    pub(crate) fn to_leo(leo: LeoId) -> Self {
        Self(Self::LEO | leo.0)
    }

    #[inline]
    pub(crate) fn entry(self) -> Option<EntryId> {
        (self.0 < Self::TOKEN).then_some(EntryId(self.0))
    }

    #[inline]
    pub(crate) fn token(self) -> Option<usize> {
        (self.0 >> 30 == 1).then_some((self.0 ^ Self::TOKEN) as usize)
    }

    #[inline]
    pub(crate) fn leo(self) -> Option<LeoId> {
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
pub(crate) struct Family {
    /// The dot after `last`.
    pub(crate) dot: Dot,
    pub(crate) prefix: Link,
    pub(crate) last: Link,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    /// The first family; once the entry is decided, the only one.
    pub(crate) family: Family,
    pub(crate) origin: SetId,
    /// The symbol after an item's dot; [`NOTHING`] for a node.
    pub(crate) waits_for: Symbol,
    others: FamilyId,
}

impl Entry {
    #[inline]
    pub(crate) fn is_node(&self) -> bool {
        self.waits_for == NOTHING
    }

    #[inline]
    pub(crate) fn has_several_families(&self) -> bool {
        self.others != FamilyId::NONE
    }

    /// Whether `family` is the entry's one derivation, spelled out.
    #[inline]
    pub(crate) fn is_decided(&self) -> bool {
        !self.has_several_families() && self.family.prefix.leo().is_none()
    }
}

#[derive(Clone, Default)]
pub(crate) struct Derivations {
    pub(crate) entries: Vec<Entry>,
    /// Families past an entry's first, as linked lists.
    others: Vec<(Family, FamilyId)>,
}

impl Derivations {
    #[inline]
    pub(crate) fn entry(&self, id: EntryId) -> &Entry {
        &self.entries[id.index()]
    }

    #[inline]
    pub(crate) fn add_entry(&mut self, family: Family, origin: SetId, waits_for: Symbol) -> EntryId {
        self.entries.push(Entry { family, origin, waits_for, others: FamilyId::NONE });
        EntryId::new(self.entries.len() - 1)
    }

    pub(crate) fn add_family(&mut self, id: EntryId, family: Family) {
        let entry = &mut self.entries[id.index()];
        self.others.push((family, entry.others));
        entry.others = FamilyId::new(self.others.len() - 1);
    }

    pub(crate) fn families(&self, id: EntryId) -> impl Iterator<Item = Family> {
        let entry = self.entry(id);
        let first = (entry.family, entry.others);
        core::iter::successors(Some(first), |&(_, next)| self.others.get(next.index()).copied())
            .map(|(family, _)| family)
    }

    /// Drops all of an entry's families but this one.
    pub(crate) fn keep_only(&mut self, id: EntryId, family: Family) {
        let entry = &mut self.entries[id.index()];
        entry.family = family;
        entry.others = FamilyId::NONE;
    }

    /// The numbers of entries and of further families.
    pub(crate) fn size(&self) -> (usize, usize) {
        (self.entries.len(), self.others.len())
    }

    /// Goes back to an earlier size. Entries decided since stay decided.
    pub(crate) fn truncate(&mut self, (entries, others): (usize, usize)) {
        self.entries.truncate(entries);
        self.others.truncate(others);
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.entries.as_slice()) + size_of_val(self.others.as_slice())
    }
}
