//! LALR(1) lookaheads, by DeRemer and Pennello's relations, and which of them are certain.
//!
//! LALR merges contexts, so a state may list a token that the stack under it cannot take. Which
//! tokens are acceptable decides what the lexer matches, so the fast path must know the difference.
//!
//! In `S ::= '(' N ')' ';' | '[' N ']'` with `N ::= 'x'`, one state follows the `x` in both. It has
//! `)` and `]` as *possible*, and neither as *certain*.

use std::ops::Range;

use luif::__internal::{BitMatrix, BitRow, StateId, Symbol, Tables, index_type};

use super::states::{State, productions_by_symbol};
use crate::graph::derivable;

index_type!(
    /// A reduction of some state. Those of one state are neighbours.
    ReductionId
);
index_type!(
    /// A transition of some state, likewise.
    TransitionId
);

pub(crate) struct Lookaheads {
    /// For each state, the terminals that some stack can take there.
    pub(crate) possible: BitMatrix,
    /// For each state, terminals that every stack can take there.
    pub(crate) certain: BitMatrix,
    /// For each reduction, the terminals that call for it.
    reductions: BitMatrix,
    /// For each reduction, the states that it can lead to.
    targets: Vec<Vec<StateId>>,
    numbering: Numbering,
}

/// Numbers the reductions, or the transitions, of all states in one row.
struct Numbering(Vec<usize>);

impl Numbering {
    fn new(states: &[State], count: fn(&State) -> usize) -> Self {
        let mut firsts = vec![0];
        for state in states {
            firsts.push(firsts[firsts.len() - 1] + count(state));
        }
        Self(firsts)
    }

    fn of(&self, state: StateId) -> Range<usize> {
        self.0[state.index()]..self.0[state.index() + 1]
    }

    fn total(&self) -> usize {
        self.0[self.0.len() - 1]
    }
}

fn ids(states: &[State]) -> impl Iterator<Item = StateId> {
    (0..states.len()).map(StateId::new)
}

impl Lookaheads {
    pub(crate) fn new(tables: &Tables, states: &[State]) -> Self {
        let terminals = tables.terminals.len();
        let mut shifts = BitMatrix::new(states.len(), terminals);
        for (id, state) in states.iter().enumerate() {
            let symbols = state.transitions.iter().map(|(symbol, _)| symbol.index());
            shifts.extend(id, symbols.filter(|&symbol| symbol < terminals));
        }
        let numbering = Numbering::new(states, |state| state.reductions.len());
        let relations = Relations::new(tables, states, &shifts, &numbering);
        let (mut possible, mut reductions) = (shifts.clone(), BitMatrix::new(numbering.total(), terminals));
        let mut targets = Vec::new();
        for state in ids(states) {
            for reduction in numbering.of(state).map(ReductionId::new) {
                let lookback = &relations.lookback[reduction.index()];
                for &(transition, _) in lookback {
                    reductions.add(reduction.index(), relations.follow.row(transition.index()));
                }
                possible.add(state.index(), reductions.row(reduction.index()));
                let mut reached: Vec<StateId> = lookback.iter().map(|&(_, target)| target).collect();
                reached.sort_unstable();
                reached.dedup();
                targets.push(reached);
            }
        }
        let certain = BitMatrix::new(states.len() + 2, terminals);
        let mut lookaheads = Self { possible, certain, reductions, targets, numbering };
        lookaheads.find_certain(&shifts, states);
        lookaheads
    }

    /// A terminal is certain if it is shifted, or some reduction leads only to states where it is.
    /// Every run of reductions ends, so the greatest solution is the right one.
    fn find_certain(&mut self, shifts: &BitMatrix, states: &[State]) {
        // Two spare rows: what is certain through one reduction, and through any.
        let (through, total) = (states.len(), states.len() + 1);
        for state in ids(states) {
            self.certain.add(state.index(), self.possible.row(state.index()));
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for state in ids(states) {
                self.certain.assign(total, shifts.row(state.index()));
                for reduction in self.numbering.of(state).map(ReductionId::new) {
                    self.certain.assign(through, self.reductions.row(reduction.index()));
                    for target in &self.targets[reduction.index()] {
                        self.certain.intersect(through, target.index());
                    }
                    self.certain.merge(total, through);
                }
                changed |= self.certain.intersect(state.index(), total);
            }
        }
    }

    /// The terminals that call for the reduction at `place` in `state`.
    pub(crate) fn of_reduction(&self, state: StateId, place: usize) -> BitRow<'_> {
        self.reductions.row(self.numbering.of(state).start + place)
    }

    /// The states that one reduction can lead to from `state`.
    pub(super) fn targets_of(&self, state: StateId) -> impl Iterator<Item = StateId> {
        self.targets[self.numbering.of(state)].iter().flatten().copied()
    }
}

struct Relations {
    /// For each transition, the terminals that can follow its symbol.
    follow: BitMatrix,
    /// For each reduction, the transitions that it can go back to, with their targets.
    lookback: Vec<Vec<(TransitionId, StateId)>>,
}

impl Relations {
    fn new(tables: &Tables, states: &[State], shifts: &BitMatrix, reductions: &Numbering) -> Self {
        let clauses =
            tables.productions.iter().map(|it| (it.left.index(), it.right.iter().map(|child| child.index()).collect()));
        let nullable = derivable(tables.symbol_count as usize, clauses);

        // What can be read in a state, after any number of empty symbols.
        let mut read = shifts.clone();
        let mut flows = vec![Vec::new(); states.len()];
        for (id, state) in ids(states).zip(states) {
            for (_, next) in state.transitions.iter().filter(|(symbol, _)| nullable[symbol.index()]) {
                flows[next.index()].push(id.0);
            }
        }
        read.propagate(&flows);

        let transitions = Numbering::new(states, |state| state.transitions.len());
        let step = |from: StateId, symbol: Symbol| {
            let place = states[from.index()].find(symbol).expect("the item moves over it");
            (TransitionId::new(transitions.of(from).start + place), states[from.index()].transitions[place].1)
        };
        let by_symbol = productions_by_symbol(tables);
        let mut follow = BitMatrix::new(transitions.total(), tables.terminals.len());
        let mut flows = vec![Vec::new(); transitions.total()];
        let mut lookback = vec![Vec::new(); reductions.total()];
        for (from, state) in ids(states).zip(states) {
            for (transition, &(symbol, target)) in transitions.of(from).map(TransitionId::new).zip(&state.transitions) {
                follow.add(transition.index(), read.row(target.index()));
                for &production in &by_symbol[symbol.index()] {
                    let right = &tables.productions[production.index()].right;
                    let last_solid = right.iter().rposition(|child| !nullable[child.index()]).unwrap_or(0);
                    let mut at = from;
                    for (offset, &child) in right.iter().enumerate() {
                        let (inner, next) = step(at, child);
                        if offset >= last_solid && child.index() >= tables.terminals.len() {
                            flows[transition.index()].push(inner.0);
                        }
                        at = next;
                    }
                    let place = states[at.index()].reductions.iter().position(|&it| it == production);
                    let reduction = ReductionId::new(reductions.of(at).start + place.expect("the item is complete"));
                    lookback[reduction.index()].push((transition, target));
                }
            }
        }
        follow.propagate(&flows);
        Self { follow, lookback }
    }
}
