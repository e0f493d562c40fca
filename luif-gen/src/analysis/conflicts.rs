//! The places where one token leaves the automaton with a choice.

use std::collections::BTreeSet;

use luif::__internal::{ProductionId, StateId, Symbol, break_tie};

use super::Analysis;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Choice {
    Shift,
    Reduce(ProductionId),
}

/// Two ways on from a state: for one terminal, or for two that can match the same text.
pub(super) struct Conflict {
    pub(super) state: StateId,
    pub(super) sides: [(Symbol, Choice); 2],
}

impl Analysis<'_> {
    pub(super) fn conflicts(&self) -> Vec<Conflict> {
        let mut pairs: BTreeSet<(Symbol, Symbol)> =
            (0..self.tables.terminals.len()).map(|it| (Symbol::new(it), Symbol::new(it))).collect();
        pairs.extend(self.ties());
        let mut conflicts = Vec::new();
        for id in 0..self.states.len() {
            let is_possible = |terminal: Symbol| self.lookaheads.possible.contains(id, terminal.index());
            for &(first, second) in pairs.iter().filter(|&&(first, second)| is_possible(first) && is_possible(second)) {
                let (ones, others) = (self.choices(id, first), self.choices(id, second));
                for (place, &one) in ones.iter().enumerate() {
                    let others = if first == second { &others[place + 1..] } else { &others };
                    let rivals = others.iter().filter(|&&other| other != one || one == Choice::Shift);
                    conflicts.extend(
                        rivals
                            .map(|&other| Conflict { state: StateId::new(id), sides: [(first, one), (second, other)] }),
                    );
                }
            }
        }
        conflicts
    }

    fn choices(&self, id: usize, terminal: Symbol) -> Vec<Choice> {
        let state = &self.states[id];
        let reductions = state
            .reductions
            .iter()
            .enumerate()
            .filter(|&(place, _)| self.lookaheads.of_reduction(StateId::new(id), place).contains(terminal.index()));
        state
            .after(terminal)
            .map(|_| Choice::Shift)
            .into_iter()
            .chain(reductions.map(|(_, &production)| Choice::Reduce(production)))
            .collect()
    }

    /// The pairs of tokens that may go on together. Nothing says what text a recursive one matches,
    /// so it may tie with any token that starts as it does.
    fn ties(&self) -> BTreeSet<(Symbol, Symbol)> {
        let terminals = &self.tables.terminals;
        let mut groups: BTreeSet<Vec<Symbol>> =
            self.tables.lexer.states.iter().map(|state| state.accepts.clone()).collect();
        for recursive in (0..terminals.len()).filter(|&terminal| terminals[terminal].is_irregular()) {
            let first_characters = |terminal: usize| {
                crate::lexer::first_characters(&self.grammar.bnf.terminals[terminal].pattern, &self.grammar.spellings)
            };
            let own = first_characters(recursive);
            for other in (1..terminals.len()).filter(|&other| other != recursive) {
                let mut common = first_characters(other);
                common.intersect(&own);
                groups.extend(
                    (!common.ranges().is_empty())
                        .then(|| vec![Symbol::new(other.min(recursive)), Symbol::new(other.max(recursive))]),
                );
            }
        }
        let mut pairs = BTreeSet::new();
        for group in &groups {
            for (place, &first) in group.iter().enumerate() {
                for &second in &group[place + 1..] {
                    let mut tied = vec![first, second];
                    break_tie(terminals, &mut tied);
                    pairs.extend((tied.len() == 2).then_some((first, second)));
                }
            }
        }
        pairs
    }
}
