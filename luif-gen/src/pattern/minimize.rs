//! Merging the states of an automaton that cannot be told apart.

use std::hash::Hash;

use super::determinize::{Automaton, State};
use crate::graph::{Interner, reachable};

/// Numbers the states so that those which behave alike share a number, in order of first member.
/// `labels` is what a state shows at once, and `successors` where it leads, in a fixed order.
pub(crate) fn equivalence_classes<Label: Clone + Eq + Hash>(
    labels: impl Iterator<Item = Label>,
    successors: &[Vec<u32>],
) -> Vec<u32> {
    /// Moore's algorithm needs a round for each state of a long chain, which has nothing to merge.
    const MOST_STEPS: usize = 30_000_000;
    let mut first = Interner::new();
    let mut classes: Vec<u32> = labels.map(|label| first.intern(label) as u32).collect();
    let mut count = first.values.len();
    let steps_per_round: usize = successors.iter().map(|targets| targets.len() + 16).sum();
    for _ in 0..(MOST_STEPS / steps_per_round.max(1)).max(32) {
        let mut refined = Interner::new();
        let mut next = Vec::with_capacity(classes.len());
        for (targets, &class) in successors.iter().zip(&classes) {
            let mut signature = Vec::with_capacity(targets.len() + 1);
            signature.push(class);
            for &target in targets {
                signature.push(classes[target as usize]);
            }
            next.push(refined.intern(signature) as u32);
        }
        if refined.values.len() == count {
            return classes;
        }
        (classes, count) = (next, refined.values.len());
    }
    (0..successors.len() as u32).collect()
}

impl Automaton {
    /// The same automaton with no state that cannot reach a match, and as few others as can be.
    pub(crate) fn minimized(mut self) -> Self {
        let mut predecessors = vec![Vec::new(); self.states.len()];
        for (id, state) in self.states.iter().enumerate() {
            for run in state.next.chunk_by(|left, right| left == right) {
                predecessors[run[0] as usize].push(id);
            }
        }
        let useful = reachable(&predecessors, (0..self.states.len()).filter(|&id| !self.states[id].accepts.is_empty()));
        for target in self.states.iter_mut().flat_map(|state| &mut state.next) {
            *target = if useful[*target as usize] { *target } else { 0 };
        }
        // The start keeps its number even if it is useless.
        let labels = self.states.iter().enumerate().map(|(id, state)| (&state.accepts, useful[id] || id == 1));
        let successors: Vec<Vec<u32>> = self.states.iter().map(|state| state.next.clone()).collect();
        let classes = equivalence_classes(labels, &successors);
        let mut states = Vec::new();
        for (state, &class) in self.states.into_iter().zip(&classes) {
            if class as usize == states.len() {
                states
                    .push(State { next: state.next.iter().map(|&target| classes[target as usize]).collect(), ..state });
            }
        }
        Self { states }
    }
}
