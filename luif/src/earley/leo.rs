//! Leo's items, which make right recursion linear.
//!
//! If just one item of a set waits for a symbol, and would be complete with it, then completing the
//! symbol can only complete that item. A chain of such steps is taken in one, straight to its top,
//! and spelled out only if a tree needs it.
//!
//! For `L ::= 'a' L | 'a'` and `aaa`, the last `a` completes an `L` from set 2. Plainly that would go
//! on to complete one from set 1 and one from set 0, and as many again at each further `a`. Instead
//! set 2 has a Leo item for `L`, whose parent is that of set 1, and whose top is `L` from set 0.

use alloc::vec::Vec;

use super::chart::{Chart, Serial, Waiter};
use super::derivations::{EntryId, Family, LeoId, Link, SetId};
use super::index::{Dot, NOTHING};
use crate::collections::PairMap;
use crate::lr::Frame;
use crate::tables::Symbol;

#[derive(Clone, Copy)]
struct LeoItem {
    waiter: Waiter,
    parent: Option<LeoId>,
    top_dot: Dot,
    top_origin: SetId,
}

#[derive(Default)]
pub(crate) struct LeoItems {
    items: Vec<LeoItem>,
    /// By set and symbol: an item, or `ABSENT`.
    known: PairMap<Serial, Symbol, LeoId>,
    /// While a chain is unfolded: for each item, the node that it waits for.
    nodes: PairMap<LeoId, (), EntryId>,
    path: Vec<((Serial, Symbol), Waiter)>,
    waiters: Vec<Waiter>,
}

const ABSENT: LeoId = LeoId(u32::MAX);

impl LeoItems {
    pub(crate) fn clear(&mut self) {
        self.items.clear();
        self.known.clear();
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.items.as_slice()) + self.known.bytes()
    }
}

impl Chart<'_> {
    /// Completes `node`, a `symbol`, at the top of its chain. Says whether it has one.
    pub(crate) fn complete_by_leo(&mut self, stack: &[Frame], node: EntryId, symbol: Symbol) -> bool {
        let Some(id) = self.leo_item(stack, self.derivations.entry(node).origin, symbol) else { return false };
        let item = self.leo.items[id.index()];
        self.add(Family { dot: item.top_dot, prefix: Link::to_leo(id), last: node.into() }, item.top_origin);
        true
    }

    /// What completing `symbol` from `origin` comes to: the symbol and origin at the top of its chain, or else its own.
    pub(crate) fn top_of_chain(&mut self, stack: &[Frame], symbol: Symbol, origin: SetId) -> (Symbol, SetId) {
        if self.index.ends_recursion[symbol.index()]
            && let Some(id) = self.leo_item(stack, origin, symbol)
        {
            let item = self.leo.items[id.index()];
            return (self.index.dot(item.top_dot).left, item.top_origin);
        }
        (symbol, origin)
    }

    fn leo_item(&mut self, stack: &[Frame], mut set: SetId, mut symbol: Symbol) -> Option<LeoId> {
        let mut waiters = core::mem::take(&mut self.leo.waiters);
        let mut parent = loop {
            let key = (self.serial_of(set), symbol);
            if let Some(known) = self.leo.known.get(key) {
                break (known != ABSENT).then_some(known);
            }
            self.find_waiters(stack, set, symbol, &mut waiters);
            match *waiters.as_slice() {
                [waiter] if self.index.dot(waiter.dot).is_leo => {
                    self.leo.path.push((key, waiter));
                    (set, symbol) = (waiter.origin, self.index.dot(waiter.dot).left);
                }
                // A short list of waiters is quicker to find again than to remember.
                [] | [_] | [_, _] => break None,
                _ => {
                    self.leo.known.insert(key, ABSENT);
                    break None;
                }
            }
        };
        self.leo.waiters = waiters;
        while let Some((key, waiter)) = self.leo.path.pop() {
            let (top_dot, top_origin) = match parent.map(|parent| self.leo.items[parent.index()]) {
                Some(parent) => (parent.top_dot, parent.top_origin),
                None => (self.last_dot(waiter.dot), waiter.origin),
            };
            let id = LeoId::new(self.leo.items.len());
            self.leo.items.push(LeoItem { waiter, parent, top_dot, top_origin });
            self.leo.known.insert(key, id);
            parent = Some(id);
        }
        parent
    }

    /// Replaces the Leo chains among an entry's families with the nodes that they stand for.
    ///
    /// Chains to one top can join, at a node that exists or one that they both skip. Each such node
    /// is made once, so that the forest stays shared.
    pub(crate) fn unfold(&mut self, top: EntryId) {
        if self.derivations.families(top).all(|family| family.prefix.leo().is_none()) {
            return;
        }
        let chains: Vec<Family> = self.derivations.families(top).collect();
        self.leo.nodes.clear();
        for chain in &chains {
            if let (Some(leo), Some(bottom)) = (chain.prefix.leo(), chain.last.entry()) {
                self.leo.nodes.insert((leo, ()), bottom);
            }
        }
        let mut is_first = true;
        for &chain in &chains {
            let Some(family) =
                chain.prefix.leo().map_or(Some(chain), |leo| self.climb(leo, chain.last, chains.len() > 1))
            else {
                continue;
            };
            if core::mem::take(&mut is_first) {
                self.derivations.keep_only(top, family);
            } else {
                self.derivations.add_family(top, family);
            }
        }
    }

    /// Makes the nodes above `child`. Returns the top's family, unless the chain joins another.
    fn climb(&mut self, mut leo: LeoId, mut child: Link, may_join: bool) -> Option<Family> {
        loop {
            let LeoItem { waiter, parent, .. } = self.leo.items[leo.index()];
            let mut family = Family { dot: waiter.dot.after(), prefix: waiter.prefix, last: child };
            while let next = self.index.dot(family.dot).next
                && next != NOTHING
            {
                let prefix = self.derivations.add_entry(family, waiter.origin, next).into();
                family = Family { dot: family.dot.after(), prefix, last: self.index.empty_nodes[next.index()] };
            }
            self.budget.spent += 1;
            let Some(parent) = parent else { return Some(family) };
            if may_join && let Some(node) = self.leo.nodes.get((parent, ())) {
                self.derivations.add_family(node, family);
                return None;
            }
            let node = self.derivations.add_entry(family, waiter.origin, NOTHING);
            if may_join {
                self.leo.nodes.insert((parent, ()), node);
            }
            (leo, child) = (parent, node.into());
        }
    }
}
