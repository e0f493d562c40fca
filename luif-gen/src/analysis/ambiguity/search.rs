//! The search for a sentence with two derivations, after Isradisaikul and Myers.
//!
//! Two stacks take the two sides of a conflict, and then the same symbols, until they are equal
//! again. What lies under the conflict is not known at first: it is chosen state by state, as a
//! reduction needs it. Configurations are tried in order of the shortest sentence that they could give.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use luif::__internal::{ProductionId, StateId, Symbol, index_type};

use crate::analysis::Analysis;
use crate::analysis::conflicts::{Choice, Conflict};
use crate::analysis::examples::{Cost, Sentence};

index_type!(ConflictId);
index_type!(ConfigurationId);

#[derive(Clone, PartialEq, Eq, Hash)]
struct Stacks {
    conflict: ConflictId,
    /// Both start with the same state.
    sides: [Vec<StateId>; 2],
    /// What each side must do first, until it has.
    first_choices: [Option<Choice>; 2],
    /// Whether the conflict's own token has been shifted.
    has_shifted: bool,
    /// The side whose turn it is to reduce. Taking turns avoids trying every interleaving.
    turn: usize,
}

impl Stacks {
    fn top(&self, side: usize) -> StateId {
        self.sides[side][self.sides[side].len() - 1]
    }
}

#[derive(Clone)]
struct Configuration {
    stacks: Stacks,
    /// The symbols from the bottom state on. The conflict is at their point.
    sentence: Sentence,
    cost: Cost,
    is_whole: bool,
}

pub(super) struct Search<'analysis> {
    analysis: &'analysis Analysis<'analysis>,
    conflicts: &'analysis [Conflict],
    queue: BinaryHeap<Reverse<(Cost, ConfigurationId)>>,
    configurations: Vec<Option<Configuration>>,
    seen: HashSet<Stacks>,
    bound: usize,
}

impl<'analysis> Search<'analysis> {
    pub(super) fn new(analysis: &'analysis Analysis<'_>, conflicts: &'analysis [Conflict], bound: usize) -> Self {
        let (queue, configurations, seen) = (BinaryHeap::new(), Vec::new(), HashSet::new());
        let mut search = Self { analysis, conflicts, queue, configurations, seen, bound };
        for (id, &Conflict { state, sides }) in conflicts.iter().enumerate().take(bound / 4) {
            let stacks = Stacks {
                conflict: ConflictId::new(id),
                sides: [vec![state], vec![state]],
                first_choices: sides.map(|side| Some(side.choice)),
                has_shifted: false,
                turn: 0,
            };
            search.add(Configuration { stacks, sentence: Sentence::default(), cost: 0, is_whole: false });
        }
        search
    }

    /// How much of its bound it has used.
    pub(super) fn steps(&self) -> usize {
        self.configurations.len()
    }

    /// The next sentence that has two derivations, and the conflict at its point.
    pub(super) fn next(&mut self) -> Option<(&'analysis Conflict, Sentence)> {
        while let Some(Reverse((_, id))) = self.queue.pop() {
            let configuration = self.configurations[id.index()].take()?;
            let Stacks { conflict, sides, has_shifted, turn, .. } = &configuration.stacks;
            debug_assert_eq!(sides[0][0], sides[1][0], "both stacks stand on one state");
            if configuration.is_whole {
                return Some((&self.conflicts[conflict.index()], configuration.sentence));
            }
            if *has_shifted && sides[0] == sides[1] {
                let (mut outside, mut stack) = self.analysis.path_to(sides[0][0]);
                stack.extend(&sides[0][1..]);
                outside.after = self.analysis.ending(&stack);
                // Its ending was not in its estimate, so a shorter sentence may still be on the way.
                let sentence = outside.around(&configuration.sentence);
                let cost = self.analysis.shortest.cost(&[&sentence.before[..], &sentence.after].concat());
                self.enqueue(cost, Configuration { sentence, is_whole: true, ..configuration });
                continue;
            }
            for side in *turn..2 {
                self.reduce(&configuration, side);
            }
            self.shift(&configuration);
        }
        None
    }

    fn add(&mut self, configuration: Configuration) {
        /// No example is useful past this many symbols, and it bounds a configuration's size.
        const DEEPEST: usize = 64;
        let Configuration { stacks, sentence, .. } = &configuration;
        let is_small = stacks.sides.iter().all(|side| side.len() < DEEPEST) && sentence.after.len() < DEEPEST;
        if is_small && self.steps() < self.bound && self.can_go_on(stacks) && self.seen.insert(stacks.clone()) {
            let estimate = configuration.cost.saturating_add(self.analysis.ways[stacks.sides[0][0].index()].cost);
            // Empty symbols cost nothing, and could otherwise be piled up for ever ahead of the rest.
            let depth = (stacks.sides[0].len() + stacks.sides[1].len()) as Cost;
            self.enqueue(estimate.saturating_add(depth), configuration);
        }
    }

    /// Whether some token fits both stacks.
    fn can_go_on(&self, stacks: &Stacks) -> bool {
        let [first, second] = [0, 1].map(|side| self.analysis.lookaheads.possible.row(stacks.top(side).index()));
        !stacks.has_shifted
            || stacks.top(0) == stacks.top(1)
            || first.intersects(second)
            || !self.analysis.twins.is_empty()
    }

    fn enqueue(&mut self, priority: Cost, configuration: Configuration) {
        self.queue.push(Reverse((priority, ConfigurationId::new(self.configurations.len()))));
        self.configurations.push(Some(configuration));
    }

    fn reduce(&mut self, from: &Configuration, side: usize) {
        let (analysis, stacks, top) = (self.analysis, &from.stacks, from.stacks.top(side));
        let terminal = self.conflicts[stacks.conflict.index()].sides[side].terminal;
        for (place, &production) in analysis.state(top).reductions.iter().enumerate() {
            if stacks.first_choices[side].is_none_or(|choice| choice == Choice::Reduce(production))
                && (stacks.has_shifted || analysis.lookaheads.of_reduction(top, place).contains(terminal.index()))
            {
                self.reduce_by(from, side, production);
            }
        }
    }

    fn reduce_by(&mut self, from: &Configuration, side: usize, production: ProductionId) {
        let (analysis, stack) = (self.analysis, &from.stacks.sides[side]);
        let production = analysis.production(production);
        let Some(kept) = stack.len().checked_sub(production.right.len()).filter(|&kept| kept > 0) else {
            let symbol = production.right[production.right.len() - stack.len()];
            for &below in &analysis.predecessors[stack[0].index()] {
                let mut next = from.clone();
                for stack in &mut next.stacks.sides {
                    stack.insert(0, below);
                }
                next.sentence.before.insert(0, symbol);
                next.cost = next.cost.saturating_add(analysis.shortest.cost(&[symbol]));
                next.stacks.turn = side;
                self.add(next);
            }
            return;
        };
        if let Some(state) = analysis.state(stack[kept - 1]).after(production.left) {
            let mut next = from.clone();
            next.stacks.sides[side].truncate(kept);
            next.stacks.sides[side].push(state);
            (next.stacks.first_choices[side], next.stacks.turn) = (None, side);
            self.add(next);
        }
    }

    fn shift(&mut self, from: &Configuration) {
        let (analysis, stacks) = (self.analysis, &from.stacks);
        if stacks.first_choices.iter().any(|choice| matches!(choice, Some(Choice::Reduce(_)))) {
            return;
        }
        let tops = [0, 1].map(|side| analysis.state(stacks.top(side)));
        let pairs: Vec<[Symbol; 2]> = if stacks.has_shifted {
            tops[0].transitions.iter().map(|&(symbol, _)| [symbol; 2]).chain(analysis.twins.iter().copied()).collect()
        } else {
            vec![self.conflicts[stacks.conflict.index()].sides.map(|side| side.terminal)]
        };
        for symbols in pairs {
            let (Some(first), Some(second)) = (tops[0].after(symbols[0]), tops[1].after(symbols[1])) else { continue };
            let mut next = from.clone();
            next.stacks.sides[0].push(first);
            next.stacks.sides[1].push(second);
            (next.stacks.first_choices, next.stacks.has_shifted, next.stacks.turn) = ([None; 2], true, 0);
            // An adjacent copy comes after its original, and it is the copy's spacing that suits both.
            next.sentence.after.push(symbols[0].max(symbols[1]));
            next.cost = next.cost.saturating_add(analysis.shortest.cost(&symbols[..1]));
            self.add(next);
        }
    }
}
