//! The fewest tokens that finish an input: recovery's last resort, which always works.

use alloc::collections::{BTreeMap, BinaryHeap};
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::chart::Chart;
use super::forest::SetId;
use super::index::Dot;
use crate::driver::Frame;
use crate::error::Limit;
use crate::tables::Symbol;

impl Chart<'_> {
    /// The symbols from `dot` to the end of its production.
    fn rest(&self, dot: Dot) -> &[Symbol] {
        let facts = self.index.dot(dot);
        &self.machine.tables.productions[facts.production.index()].right[facts.offset as usize..]
    }

    /// Dijkstra's search upwards from the last set to the root. A vertex is a symbol that has been
    /// finished and the set where it began; an edge finishes an item that waits for it.
    pub(super) fn shortest_ending(&mut self, stack: &[Frame]) -> Result<Vec<Symbol>, Limit> {
        type Vertex = (SetId, Symbol);
        type Edge = (Vertex, Dot);
        let shortest = self.machine.tables.shortest_derivations();
        let first =
            self.expected_terminals().into_iter().map(|terminal| Reverse((0, (self.last_set(), terminal), None)));
        let mut queue: BinaryHeap<Reverse<(u64, Vertex, Option<Edge>)>> = first.collect();
        let mut reached: BTreeMap<Vertex, Option<Edge>> = BTreeMap::new();
        let mut waiters = Vec::new();
        let mut vertex = loop {
            let Some(Reverse((cost, vertex, from))) = queue.pop() else { return Ok(Vec::new()) };
            if reached.contains_key(&vertex) {
                continue;
            }
            reached.insert(vertex, from);
            self.find_waiters(stack, vertex.0, vertex.1, &mut waiters);
            self.budget.check(self.bytes() + 64 * (queue.len() + reached.len()))?;
            if waiters.is_empty() {
                break vertex;
            }
            for waiter in &waiters {
                let rest = self
                    .rest(waiter.dot.after())
                    .iter()
                    .fold(cost, |cost, symbol| cost.saturating_add(shortest[symbol.index()].0));
                queue.push(Reverse((
                    rest,
                    (waiter.origin, self.index.dot(waiter.dot).left),
                    Some((vertex, waiter.dot)),
                )));
            }
        };
        // Going back down puts the first symbol last, where it is taken first.
        let mut pending = vec![];
        while let Some((below, dot)) = reached[&vertex] {
            pending.extend(self.rest(dot.after()).iter().rev());
            vertex = below;
        }
        pending.push(vertex.1);
        let mut ending = Vec::new();
        while let Some(symbol) = pending.pop() {
            match shortest[symbol.index()] {
                (0, _) => {}
                (_, Some(production)) => {
                    pending.extend(self.machine.tables.productions[production.index()].right.iter().rev())
                }
                _ => ending.extend((symbol != Symbol::END).then_some(symbol)),
            }
            self.budget.check(self.bytes() + 64 * ending.len())?;
        }
        Ok(ending)
    }
}
