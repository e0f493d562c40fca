//! Remembering what short trials have decided.
//!
//! A real language meets the same few thousand choices again and again. A trial's outcome depends only
//! on the kinds of the tokens that it read and on the states that it looked at, so it is kept under just
//! those, in a tree. For `size x;` at the start of a statement, the way down is:
//!
//! ```text
//! (the state after a name, a name)   look at the frame below
//!   (the state inside a block)       read a token
//!     (`;`)                          these steps: reduce to a type, shift, reduce to a declarator, shift
//! ```
//!
//! The tree is one hash table of a fixed size, shared by all the parses of a grammar. Entries are only
//! ever added, so it needs no lock, and a parse gives the same result whatever it holds.

use alloc::boxed::Box;
use alloc::vec::Vec;

use once_cell::race::OnceBox;

use super::Step;
use crate::index_type;
use crate::tables::Symbol;

index_type!(
    /// A node of the tree: the slot of its entry, or past those the start for one kind of token.
    pub(super) NodeId
);

/// What to look at next.
#[derive(Clone, Copy)]
pub(super) enum Probe {
    /// The state of the next frame down.
    Frame,
    /// The kind of the next token, read in this mode, once the current one is taken as this terminal.
    Token(u32, Symbol),
    /// The kind that the current token has in another mode.
    Again(u32),
}

pub(super) enum Node {
    Probe(Probe),
    /// The steps, last first. Their tokens have no spans.
    Verdict(Box<[Step]>),
}

struct Entry {
    parent: NodeId,
    seen: u32,
    node: Node,
}

pub(super) struct Precedents {
    slots: Box<[OnceBox<Entry>]>,
}

impl Precedents {
    /// Longer trials seldom come again.
    pub(super) const MOST_PROBES: usize = 24;
    const MOST_SLOTS: usize = 1 << 15;
    /// How many slots are tried for an entry. If all are taken it is not kept.
    const NEIGHBOURS: usize = 8;

    pub(super) fn new(states: usize) -> Self {
        let count = (states * 32).next_power_of_two().min(Self::MOST_SLOTS);
        Self { slots: (0..count).map(|_| OnceBox::new()).collect() }
    }

    /// Where the way down starts, for a number that tells the first token and the kind of builder.
    #[inline]
    pub(super) fn root(number: u32) -> NodeId {
        NodeId(Self::MOST_SLOTS as u32 + number)
    }

    #[inline]
    fn places(&self, parent: NodeId, seen: u32) -> impl Iterator<Item = usize> {
        let hash = (u64::from(parent.0) << 32 | u64::from(seen)).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 48;
        (hash as usize..).take(Self::NEIGHBOURS).map(|place| place & (self.slots.len() - 1))
    }

    /// The child of `parent` for what its probe has `seen`.
    #[inline]
    pub(super) fn find(&self, parent: NodeId, seen: u32) -> Option<(NodeId, &Node)> {
        for place in self.places(parent, seen) {
            let entry = self.slots[place].get()?;
            if (entry.parent, entry.seen) == (parent, seen) {
                return Some((NodeId::new(place), &entry.node));
            }
        }
        None
    }

    /// Keeps the `steps` of a trial that began in the state `seen`, and made these probes.
    pub(super) fn add(&self, mut parent: NodeId, mut seen: u32, probes: &[(Probe, u32)], steps: &[Step]) {
        for &(probe, next) in probes {
            let Some(child) = self.insert(parent, seen, &|| Node::Probe(probe)) else { return };
            (parent, seen) = (child, next);
        }
        self.insert(parent, seen, &|| Node::Verdict(Vec::from(steps).into()));
    }

    fn insert(&self, parent: NodeId, seen: u32, make: &dyn Fn() -> Node) -> Option<NodeId> {
        let mut places = self.places(parent, seen);
        let place = places.find(|&place| {
            let entry = self.slots[place].get_or_init(|| Box::new(Entry { parent, seen, node: make() }));
            (entry.parent, entry.seen) == (parent, seen)
        });
        place.map(NodeId::new)
    }
}
