//! Sentences by way of the LR automaton: the way to a state, and the ways to finish from a stack.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use luif::__internal::{StateId, Symbol};

use super::Analysis;
use super::conflicts::Choice;
use super::examples::{Cost, Sentence, Shortest, StartId};
use crate::automaton::states::State;

/// The cheapest way to a state.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Way {
    pub(super) cost: Cost,
    /// The state before, and the symbol that leads from it.
    last_step: Option<(StateId, Symbol)>,
}

pub(super) fn ways(states: &[State], starts: usize, shortest: &Shortest) -> Vec<Way> {
    let mut ways: Vec<Option<Way>> = vec![None; states.len()];
    let mut queue: BinaryHeap<_> =
        (0..starts).map(|start| Reverse((Way { cost: 0, last_step: None }, StateId::new(start)))).collect();
    while let Some(Reverse((way, state))) = queue.pop() {
        if ways[state.index()].is_none() {
            ways[state.index()] = Some(way);
            for &(symbol, next) in states[state.index()].transitions.iter().filter(|it| ways[it.1.index()].is_none()) {
                let cost = way.cost.saturating_add(shortest.cost(&[symbol]));
                queue.push(Reverse((Way { cost, last_step: Some((state, symbol)) }, next)));
            }
        }
    }
    ways.into_iter().map(|way| way.expect("every state is reached from a start")).collect()
}

fn top(stack: &[StateId]) -> StateId {
    stack[stack.len() - 1]
}

impl Analysis<'_> {
    /// The states that are `wanted`, the nearest first.
    pub(super) fn states_where(&self, is_wanted: impl Fn(StateId) -> bool) -> Vec<StateId> {
        let mut states: Vec<StateId> = (0..self.states.len()).map(StateId::new).filter(|&it| is_wanted(it)).collect();
        states.sort_by_key(|id| self.ways[id.index()].cost);
        states
    }

    pub(super) fn states_before(&self, terminal: Symbol) -> Vec<StateId> {
        self.states_where(|id| self.state(id).after(terminal).is_some())
    }

    /// The symbol that leads to a state, unless it is a start.
    pub(super) fn entry_of(&self, state: StateId) -> Option<Symbol> {
        self.ways[state.index()].last_step.map(|(_, symbol)| symbol)
    }

    /// A path to `state` from each state before it, the cheapest first. What can follow may differ with each.
    pub(super) fn paths_to(&self, state: StateId) -> impl Iterator<Item = (Sentence, Vec<StateId>)> {
        let mut predecessors = self.predecessors[state.index()].clone();
        predecessors.sort_by_key(|id| self.ways[id.index()].cost);
        let from_start = predecessors.is_empty().then(|| self.path_to(state));
        from_start.into_iter().chain(predecessors.into_iter().map(move |below| {
            let (path, stack) = self.path_to(below);
            (path.with(self.entry_of(state).as_slice(), &[]), [stack, vec![state]].concat())
        }))
    }

    /// The start of a sentence that leads to `state`, and the stack that it leaves.
    pub(super) fn path_to(&self, state: StateId) -> (Sentence, Vec<StateId>) {
        let (mut before, mut stack) = (Vec::new(), vec![state]);
        while let Some((below, symbol)) = self.ways[top(&stack).index()].last_step {
            before.push(symbol);
            stack.push(below);
        }
        before.reverse();
        stack.reverse();
        (Sentence { start: StartId(stack[0].0), before, after: Vec::new() }, stack)
    }

    /// A stack that taking `terminal` can leave, after the `first` choice if one is given.
    pub(super) fn take(&self, stack: &[StateId], terminal: Symbol, first: Option<Choice>) -> Option<Vec<StateId>> {
        /// Empty symbols can be pushed for ever.
        const MOST_STEPS: usize = 200;
        let mut pending = vec![(stack.to_vec(), first)];
        for _ in 0..MOST_STEPS {
            let (mut stack, only) = pending.pop()?;
            for choice in
                self.choices(top(&stack), terminal).into_iter().filter(|&it| only.is_none_or(|only| it == only))
            {
                let Choice::Reduce(production) = choice else {
                    stack.push(self.state(top(&stack)).after(terminal)?);
                    return Some(stack);
                };
                let production = self.production(production);
                let kept = &stack[..stack.len() - production.right.len()];
                if let Some(next) = self.state(top(kept)).after(production.left) {
                    pending.push(([kept, &[next]].concat(), None));
                }
            }
        }
        None
    }

    /// The cheapest symbols that finish a parse from `stack`.
    pub(super) fn ending(&self, stack: &[StateId]) -> Vec<Symbol> {
        let mut queue = BinaryHeap::from([Reverse((0, stack.len() - 1, top(stack), Vec::new()))]);
        let mut seen = HashSet::new();
        while let Some(Reverse((cost, height, state, symbols))) = queue.pop() {
            if !seen.insert((height, state)) {
                continue;
            }
            for &(production, offset) in &self.state(state).kernel {
                let production = self.production(production);
                let rest = &production.right[offset as usize..];
                let (below, symbols) = (height - offset as usize, [&symbols, rest].concat());
                let Some(next) = self.state(stack[below]).after(production.left) else { return symbols };
                queue.push(Reverse((self.shortest.cost(rest).saturating_add(cost), below + 1, next, symbols)));
            }
        }
        Vec::new()
    }

    /// Short sentences that have `terminal` just after their point, in `state`. They differ in the token after it.
    pub(super) fn sentences_through(&self, state: StateId, terminal: Symbol) -> Vec<Sentence> {
        const MOST: usize = 24;
        let (path, stack) = self.path_to(state);
        let Some(stack) = self.take(&stack, terminal, None) else { return Vec::new() };
        let mut endings = vec![self.ending(&stack)];
        for next in self.lookaheads.possible.row(top(&stack).index()).iter().map(Symbol::new).take(MOST) {
            if let Some(longer) = self.take(&stack, next, None) {
                endings.push([vec![next], self.ending(&longer)].concat());
            }
        }
        endings.sort_by_key(|ending| self.shortest.cost(ending));
        endings.into_iter().map(|ending| path.with(&[], &[vec![terminal], ending].concat())).collect()
    }
}
