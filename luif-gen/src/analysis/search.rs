//! The search for a sentence with two derivations, after Isradisaikul and Myers.
//!
//! Two stacks take the two sides of a conflict, and then the same symbols, until they are equal
//! again. What lies under the conflict is not known at first: it is chosen state by state, as a
//! reduction needs it. Configurations are tried in order of the shortest sentence that they could give.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use luif::__internal::{ProductionId, StateId, Symbol};

use super::Analysis;
use super::conflicts::{Choice, Conflict};
use super::sentences::Sentences;

/// What a token adds to a priority, where a state on a stack adds one.
const TOKEN_WEIGHT: u64 = 16;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Stacks {
    conflict: usize,
    /// Both start with the same state.
    sides: [Vec<StateId>; 2],
    /// What each side must do first, until it has.
    first_choices: [Option<Choice>; 2],
    /// Whether the conflict's own token has been shifted.
    has_shifted: bool,
    /// The side whose turn it is to reduce. Taking turns avoids trying every interleaving.
    turn: usize,
}

#[derive(Clone)]
struct Configuration {
    stacks: Stacks,
    /// The symbols from the bottom state on, and the number of tokens in them.
    symbols: Vec<Symbol>,
    length: u64,
    /// Once `symbols` is a whole sentence, its start rule.
    finished_from: Option<usize>,
}

pub(super) struct Search<'analysis> {
    analysis: &'analysis Analysis<'analysis>,
    sentences: &'analysis Sentences<'analysis>,
    conflicts: &'analysis [Conflict],
    predecessors: Vec<Vec<StateId>>,
    queue: BinaryHeap<Reverse<(u64, usize)>>,
    configurations: Vec<Option<Configuration>>,
    seen: HashSet<Stacks>,
    bound: usize,
}

impl<'analysis> Search<'analysis> {
    pub(super) fn new(
        analysis: &'analysis Analysis<'_>,
        sentences: &'analysis Sentences<'_>,
        conflicts: &'analysis [Conflict],
        bound: usize,
    ) -> Self {
        let mut predecessors = vec![Vec::new(); analysis.states.len()];
        for (id, state) in analysis.states.iter().enumerate() {
            state.transitions.iter().for_each(|(_, next)| predecessors[next.index()].push(StateId::new(id)));
        }
        let mut search = Self {
            analysis,
            sentences,
            conflicts,
            predecessors,
            queue: BinaryHeap::new(),
            configurations: Vec::new(),
            seen: HashSet::new(),
            bound,
        };
        for (conflict, Conflict { state, sides }) in conflicts.iter().enumerate().take(bound / 4) {
            let first_choices = sides.map(|(_, choice)| Some(choice));
            let stacks =
                Stacks { conflict, sides: [vec![*state], vec![*state]], first_choices, has_shifted: false, turn: 0 };
            search.add(Configuration { stacks, symbols: Vec::new(), length: 0, finished_from: None });
        }
        search
    }

    /// The next sentence that has two derivations through a wanted conflict, with its start rule.
    pub(super) fn next(
        &mut self,
        is_wanted: &dyn Fn(&Conflict) -> bool,
    ) -> Option<(&'analysis Conflict, usize, Vec<Symbol>)> {
        while let Some(Reverse((_, id))) = self.queue.pop() {
            let configuration = self.configurations[id].take()?;
            let Stacks { conflict, sides, has_shifted, turn, .. } = &configuration.stacks;
            let conflict = &self.conflicts[*conflict];
            if !is_wanted(conflict) {
                continue;
            }
            if let Some(start) = configuration.finished_from {
                return Some((conflict, start, configuration.symbols));
            }
            if *has_shifted && sides[0] == sides[1] {
                let (start, mut symbols, mut stack) = self.sentences.path_to(sides[0][0]);
                stack.extend(&sides[0][1..]);
                symbols.extend(&configuration.symbols);
                symbols.extend(self.sentences.ending(&stack));
                // Its ending was not in its estimate, so a shorter sentence may still be on the way.
                let length =
                    symbols.iter().fold(0_u64, |total, &symbol| total.saturating_add(self.sentences.length(symbol)));
                self.enqueue(
                    length.saturating_mul(TOKEN_WEIGHT),
                    Configuration { symbols, finished_from: Some(start), ..configuration },
                );
                continue;
            }
            (*turn..2).for_each(|side| self.reduce(&configuration, side));
            self.shift(&configuration);
        }
        None
    }

    fn add(&mut self, configuration: Configuration) {
        /// No example is useful past this many symbols, and it bounds a configuration's size.
        const DEEPEST: usize = 64;
        let stacks = &configuration.stacks;
        let is_small =
            stacks.sides.iter().all(|side| side.len() < DEEPEST) && configuration.symbols.len() < 2 * DEEPEST;
        if is_small && self.configurations.len() < self.bound && self.seen.insert(stacks.clone()) {
            let estimate = configuration.length.saturating_add(self.sentences.distance(stacks.sides[0][0]));
            // Empty symbols add no tokens, and could otherwise be piled up for ever ahead of the rest.
            let depth = (stacks.sides[0].len() + stacks.sides[1].len()) as u64;
            self.enqueue(estimate.saturating_mul(TOKEN_WEIGHT).saturating_add(depth), configuration);
        }
    }

    fn enqueue(&mut self, priority: u64, configuration: Configuration) {
        self.queue.push(Reverse((priority, self.configurations.len())));
        self.configurations.push(Some(configuration));
    }

    fn reduce(&mut self, from: &Configuration, side: usize) {
        let (analysis, stacks) = (self.analysis, &from.stacks);
        let top = stacks.sides[side][stacks.sides[side].len() - 1].index();
        let terminal = self.conflicts[stacks.conflict].sides[side].0;
        for (place, &production) in analysis.states[top].reductions.iter().enumerate() {
            let is_chosen = stacks.first_choices[side].is_none_or(|choice| choice == Choice::Reduce(production));
            if is_chosen
                && (stacks.has_shifted
                    || analysis.lookaheads.of_reduction(StateId::new(top), place).contains(terminal.index()))
            {
                self.reduce_by(from, side, production);
            }
        }
    }

    fn reduce_by(&mut self, from: &Configuration, side: usize, production: ProductionId) {
        let production = &self.analysis.tables.productions[production.index()];
        let stack = &from.stacks.sides[side];
        let Some(kept) = stack.len().checked_sub(production.right.len()).filter(|&kept| kept > 0) else {
            let symbol = production.right[production.right.len() - stack.len()];
            for below in self.predecessors[stack[0].index()].clone() {
                let mut next = from.clone();
                next.stacks.sides.iter_mut().for_each(|side| side.insert(0, below));
                next.symbols.insert(0, symbol);
                next.length = next.length.saturating_add(self.sentences.length(symbol));
                next.stacks.turn = side;
                self.add(next);
            }
            return;
        };
        if let Some(state) = self.analysis.states[stack[kept - 1].index()].after(production.left) {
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
        let tops = [0, 1].map(|side| &analysis.states[stacks.sides[side][stacks.sides[side].len() - 1].index()]);
        let pairs: Vec<[Symbol; 2]> = match stacks.has_shifted {
            true => tops[0].transitions.iter().map(|&(symbol, _)| [symbol; 2]).collect(),
            false => vec![self.conflicts[stacks.conflict].sides.map(|(terminal, _)| terminal)],
        };
        for symbols in pairs {
            let (Some(first), Some(second)) = (tops[0].after(symbols[0]), tops[1].after(symbols[1])) else { continue };
            let mut next = from.clone();
            next.stacks.sides[0].push(first);
            next.stacks.sides[1].push(second);
            (next.stacks.first_choices, next.stacks.has_shifted, next.stacks.turn) = ([None; 2], true, 0);
            next.symbols.push(symbols[0]);
            next.length = next.length.saturating_add(self.sentences.length(symbols[0]));
            self.add(next);
        }
    }
}
