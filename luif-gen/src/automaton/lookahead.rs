//! LALR(1) lookaheads, by DeRemer and Pennello's relations, and which of them are certain.
//!
//! LALR merges contexts, so a state may list a token that the stack under it cannot take. Which
//! tokens are acceptable decides what the lexer matches, so the fast path must know the difference.

use luif::__internal::{BitMatrix, BitRow, StateId, Symbol, Tables};

use super::states::{State, productions_by_symbol};
use crate::graph::derivable;

pub(crate) struct Lookaheads {
    /// For each state, the terminals that some stack can take there.
    pub(crate) possible: BitMatrix,
    /// For each state, terminals that every stack can take there.
    pub(crate) certain: BitMatrix,
    /// For each reduction of each state, the terminals that call for it.
    reductions: BitMatrix,
    first_reduction: Vec<usize>,
}

/// For each list, the total length of those before it; and last, of all.
fn offsets(lengths: impl Iterator<Item = usize>) -> Vec<usize> {
    let totals = lengths.scan(0, |total, length| {
        *total += length;
        Some(*total)
    });
    [0].into_iter().chain(totals).collect()
}

impl Lookaheads {
    pub(crate) fn new(tables: &Tables, states: &[State]) -> Self {
        let terminals = tables.terminals.len();
        let mut shifts = BitMatrix::new(states.len(), terminals);
        for (id, state) in states.iter().enumerate() {
            shifts.extend(
                id,
                state.transitions.iter().map(|(symbol, _)| symbol.index()).filter(|&symbol| symbol < terminals),
            );
        }
        let first_reduction = offsets(states.iter().map(|state| state.reductions.len()));
        let relations = Relations::new(tables, states, &shifts, &first_reduction);

        let mut lookaheads = Self {
            possible: shifts.clone(),
            certain: shifts.clone(),
            reductions: BitMatrix::new(first_reduction[states.len()], terminals),
            first_reduction,
        };
        for state in 0..states.len() {
            for reduction in lookaheads.first_reduction[state]..lookaheads.first_reduction[state + 1] {
                for &(transition, _) in &relations.lookback[reduction] {
                    lookaheads.reductions.add(reduction, relations.follow.row(transition));
                }
                lookaheads.possible.add(state, lookaheads.reductions.row(reduction));
            }
        }
        lookaheads.find_certain(&shifts, &relations, states.len(), terminals);
        lookaheads
    }

    /// A terminal is certain if it is shifted, or some reduction leads only to states where it is.
    /// Every run of reductions ends, so the greatest solution is the right one.
    fn find_certain(&mut self, shifts: &BitMatrix, relations: &Relations, states: usize, terminals: usize) {
        let (through, total) = (states, states + 1);
        self.certain = BitMatrix::new(states + 2, terminals);
        (0..states).for_each(|state| self.certain.add(state, self.possible.row(state)));
        let targets = |lookback: &Vec<(usize, StateId)>| {
            let mut targets: Vec<usize> = lookback.iter().map(|(_, target)| target.index()).collect();
            targets.sort_unstable();
            targets.dedup();
            targets
        };
        let targets: Vec<Vec<usize>> = relations.lookback.iter().map(targets).collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for state in 0..states {
                self.certain.assign(total, shifts.row(state));
                let reductions = self.first_reduction[state]..self.first_reduction[state + 1];
                for (reduction, targets) in reductions.clone().zip(&targets[reductions]) {
                    self.certain.assign(through, self.reductions.row(reduction));
                    for &target in targets {
                        self.certain.intersect(through, target);
                    }
                    self.certain.merge(total, through);
                }
                changed |= self.certain.intersect(state, total);
            }
        }
    }

    /// The terminals that call for the reduction at `place` in `state`.
    pub(crate) fn of_reduction(&self, state: usize, place: usize) -> BitRow<'_> {
        self.reductions.row(self.first_reduction[state] + place)
    }
}

struct Relations {
    /// For each transition, the terminals that can follow its symbol.
    follow: BitMatrix,
    /// For each reduction, the transitions that it can go back to, with their targets.
    lookback: Vec<Vec<(usize, StateId)>>,
}

impl Relations {
    fn new(tables: &Tables, states: &[State], shifts: &BitMatrix, first_reduction: &[usize]) -> Self {
        let clauses =
            tables.productions.iter().map(|it| (it.left.index(), it.right.iter().map(|child| child.index()).collect()));
        let nullable = derivable(tables.symbol_count as usize, clauses);

        // What can be read in a state, after any number of empty symbols.
        let mut read = shifts.clone();
        let mut flows = vec![Vec::new(); states.len()];
        for (id, state) in states.iter().enumerate() {
            state
                .transitions
                .iter()
                .filter(|(symbol, _)| nullable[symbol.index()])
                .for_each(|(_, next)| flows[next.index()].push(id as u32));
        }
        read.propagate(&flows);

        let first_transition = offsets(states.iter().map(|state| state.transitions.len()));
        let number = |state: usize, symbol: Symbol| {
            first_transition[state] + states[state].find(symbol).expect("the item moves over it")
        };
        let by_symbol = productions_by_symbol(tables);
        let mut follow = BitMatrix::new(first_transition[states.len()], tables.terminals.len());
        let mut flows = vec![Vec::new(); first_transition[states.len()]];
        let mut lookback = vec![Vec::new(); first_reduction[states.len()]];
        for (from, state) in states.iter().enumerate() {
            for (transition, &(symbol, target)) in (first_transition[from]..).zip(&state.transitions) {
                follow.add(transition, read.row(target.index()));
                for &production in &by_symbol[symbol.index()] {
                    let right = &tables.productions[production.index()].right;
                    let last_solid = right.iter().rposition(|child| !nullable[child.index()]).unwrap_or(0);
                    let mut at = from;
                    for (offset, &child) in right.iter().enumerate() {
                        let step = number(at, child);
                        if offset >= last_solid && child.index() >= tables.terminals.len() {
                            flows[transition].push(step as u32);
                        }
                        at = states[at].transitions[step - first_transition[at]].1.index();
                    }
                    let place =
                        states[at].reductions.iter().position(|&it| it == production).expect("the item is complete");
                    lookback[first_reduction[at] + place].push((transition, target));
                }
            }
        }
        follow.propagate(&flows);
        Self { follow, lookback }
    }
}
