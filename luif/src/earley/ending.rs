//! The fewest tokens that finish an input.
//!
//! Of several such endings the choice depends on the language alone, and not on the order of a set's
//! items, so a chart that stands on a stack gives the same one as a chart of the whole input.

use alloc::boxed::Box;
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::chart::{Chart, Serial};
use super::derivations::SetId;
use crate::collections::{BitRow, PairMap};
use crate::error::Limit;
use crate::index_type;
use crate::lr::Frame;
use crate::tables::Symbol;

index_type!(
    /// A number of tokens.
    pub(super) Length
);

/// For a symbol that starts at a set, the fewest tokens that must follow it.
pub(super) type Endings = PairMap<Serial, Symbol, Length>;

/// How a shortest ending starts. The least is the best: fixed words come first, since they leave nothing to guess.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Ending {
    /// The tokens after the first, the end of the input included.
    pub(crate) rest: u32,
    has_many_spellings: bool,
    /// The first token, which is the end of the input if nothing is missing.
    pub(crate) first: Symbol,
}

impl Chart<'_> {
    /// The shortest ending from the last set.
    pub(crate) fn ending(&mut self, stack: &[Frame]) -> Result<Ending, Limit> {
        let mut unknown: Vec<(SetId, Symbol)> = Vec::new();
        loop {
            let (goal, count) = (unknown.last().copied(), unknown.len());
            let key = goal.map(|(set, symbol)| (self.serial_of(set), symbol));
            if key.is_some_and(|key| self.endings.get(key).is_some()) {
                unknown.pop();
                continue;
            }
            let best = self.best_way_up(stack, goal, &mut unknown);
            self.budget.check(self.bytes() + self.endings.bytes())?;
            match key {
                _ if unknown.len() > count => {}
                Some(key) => self.endings.insert(key, Length(best.rest)),
                None => return Ok(best),
            }
        }
    }

    /// Dijkstra's search upwards through one set, from `goal` or else from the last set's terminals. Each edge
    /// finishes an item. The outcome holds only if it adds no symbol of an earlier set to `unknown`.
    fn best_way_up(
        &mut self,
        stack: &[Frame],
        goal: Option<(SetId, Symbol)>,
        unknown: &mut Vec<(SetId, Symbol)>,
    ) -> Ending {
        let tables = &self.machine.tables;
        let shortest = self.index.shortest.get_or_init(|| Box::new(tables.shortest_derivations()));
        let set = goal.map_or(self.last_set(), |(set, _)| set);
        let mut queue = BinaryHeap::new();
        for first in goal.map_or_else(|| self.expected_terminals(), |(_, symbol)| alloc::vec![symbol]) {
            let has_many_spellings = tables.terminals.get(first.index()).is_none_or(|it| it.spelling.is_none());
            queue.push(Reverse((Ending { rest: 0, has_many_spellings, first }, first)));
        }
        let (mut best, mut reached, mut waiters) = (None, PairMap::default(), Vec::new());
        while let Some(Reverse((ending, symbol))) = queue.pop() {
            if best.is_some_and(|best| best <= ending) {
                break;
            }
            if !reached.mark((symbol, ())) {
                continue;
            }
            self.find_waiters(stack, set, symbol, &mut waiters);
            if waiters.is_empty() {
                return ending;
            }
            for waiter in &waiters {
                let (mut longer, left) = (ending, self.index.dot(waiter.dot).left);
                for symbol in self.rest(waiter.dot.after()) {
                    longer.rest = longer.rest.saturating_add(shortest[symbol.index()].0.try_into().unwrap_or(u32::MAX));
                }
                if waiter.origin == set {
                    queue.push(Reverse((longer, left)));
                } else if let Some(Length(after)) = self.endings.get((self.serial_of(waiter.origin), left)) {
                    longer.rest = longer.rest.saturating_add(after);
                    best = Some(best.map_or(longer, |best| longer.min(best)));
                } else {
                    unknown.push((waiter.origin, left));
                }
            }
        }
        best.unwrap_or(Ending { rest: 0, has_many_spellings: true, first: Symbol::END })
    }

    /// The terminals that can come next.
    pub(crate) fn expected_terminals(&self) -> Vec<Symbol> {
        self.terminals_of(self.expected())
    }

    /// The tokens among `symbols`, in the grammar's order, with the end of the input last.
    pub(crate) fn terminals_of(&self, symbols: BitRow<'_>) -> Vec<Symbol> {
        let terminals = &self.machine.tables.terminals;
        let all = (1..terminals.len()).chain([Symbol::END.index()]);
        all.filter(|&symbol| symbols.contains(symbol) && !terminals[symbol].skipped).map(Symbol::new).collect()
    }
}
