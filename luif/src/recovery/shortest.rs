//! The fewest tokens that finish an input: recovery's last resort, which always works.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use crate::collections::PairMap;
use crate::earley::{Chart, Dot, SetId};
use crate::error::Limit;
use crate::lr::Frame;
use crate::tables::Symbol;

/// A symbol that has been finished and the set where it began, with the way and item that led there.
#[derive(Clone, Copy)]
struct Way {
    set: SetId,
    symbol: Symbol,
    from: Option<(usize, Dot)>,
}

impl Chart<'_> {
    /// Dijkstra's search upwards from the last set to the root. Each edge finishes an item.
    #[inline]
    pub(crate) fn shortest_ending(&mut self, stack: &[Frame]) -> Result<Vec<Symbol>, Limit> {
        let shortest = self.machine.tables.shortest_derivations();
        let (mut ways, mut queue) = (Vec::new(), BinaryHeap::new());
        for terminal in self.expected_terminals() {
            queue.push(Reverse((0_u64, ways.len())));
            ways.push(Way { set: self.last_set(), symbol: terminal, from: None });
        }
        let (mut reached, mut waiters) = (PairMap::default(), Vec::new());
        let mut way = loop {
            let Some(Reverse((cost, id))) = queue.pop() else { return Ok(Vec::new()) };
            let Way { set, symbol, .. } = ways[id];
            if !reached.mark((set, symbol)) {
                continue;
            }
            self.find_waiters(stack, set, symbol, &mut waiters);
            self.budget.check(self.bytes() + 64 * ways.len())?;
            if waiters.is_empty() {
                break ways[id];
            }
            for waiter in &waiters {
                let mut cost = cost;
                for symbol in self.rest(waiter.dot.after()) {
                    cost = cost.saturating_add(shortest[symbol.index()].0);
                }
                queue.push(Reverse((cost, ways.len())));
                ways.push(Way {
                    set: waiter.origin,
                    symbol: self.index.dot(waiter.dot).left,
                    from: Some((id, waiter.dot)),
                });
            }
        };
        // Going back down puts the first symbol last, where it is taken first.
        let mut pending: Vec<Symbol> = Vec::new();
        while let Some((below, dot)) = way.from {
            pending.extend(self.rest(dot.after()).iter().rev());
            way = ways[below];
        }
        pending.push(way.symbol);
        let mut ending = Vec::new();
        while let Some(symbol) = pending.pop() {
            match shortest[symbol.index()] {
                (0, _) => {}
                (_, Some(production)) => {
                    pending.extend(self.machine.tables.productions[production.index()].right.iter().rev())
                }
                _ if symbol == Symbol::END => {}
                _ => ending.push(symbol),
            }
            self.budget.check(self.bytes() + 64 * ending.len())?;
        }
        Ok(ending)
    }
}
