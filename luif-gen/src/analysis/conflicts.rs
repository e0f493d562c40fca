//! The places where one token leaves the automaton with a choice, and the notes that they are slower.

use std::collections::BTreeSet;

use luif::__internal::{ProductionId, StateId, Symbol, break_tie};

use super::Analysis;
use crate::diagnostic::{Diagnostic, list_names};
use crate::lexer::first_characters;
use crate::model::RuleId;

const MOST_SLOW_RULES: usize = 10;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Choice {
    Shift,
    Reduce(ProductionId),
}

#[derive(Clone, Copy)]
pub(super) struct Side {
    pub(super) terminal: Symbol,
    pub(super) choice: Choice,
}

/// Two ways on from a state: for one terminal, or for two that can match the same text.
#[derive(Clone, Copy)]
pub(super) struct Conflict {
    pub(super) state: StateId,
    pub(super) sides: [Side; 2],
}

impl Analysis<'_> {
    pub(super) fn conflicts(&self) -> Vec<Conflict> {
        let mut pairs: BTreeSet<[Symbol; 2]> =
            (0..self.tables.terminals.len()).map(|it| [Symbol::new(it); 2]).collect();
        pairs.extend(self.ties());
        let mut conflicts = Vec::new();
        for state in (0..self.states.len()).map(StateId::new) {
            for &[first, second] in pairs.iter().filter(|pair| pair.iter().all(|&it| self.is_possible(state, it))) {
                let (ones, others) = (self.choices(state, first), self.choices(state, second));
                for (place, &one) in ones.iter().enumerate() {
                    let others = if first == second { &others[place + 1..] } else { &others };
                    for &other in others.iter().filter(|&&other| other != one || one == Choice::Shift) {
                        let sides = [Side { terminal: first, choice: one }, Side { terminal: second, choice: other }];
                        conflicts.push(Conflict { state, sides });
                    }
                }
            }
        }
        conflicts
    }

    pub(super) fn choices(&self, id: StateId, terminal: Symbol) -> Vec<Choice> {
        let mut choices = Vec::from_iter(self.state(id).after(terminal).map(|_| Choice::Shift));
        for (place, &production) in self.state(id).reductions.iter().enumerate() {
            if self.lookaheads.of_reduction(id, place).contains(terminal.index()) {
                choices.push(Choice::Reduce(production));
            }
        }
        choices
    }

    /// The pairs of tokens that may go on together. Nothing says what text a recursive one matches,
    /// so it may tie with any token that starts as it does.
    fn ties(&self) -> BTreeSet<[Symbol; 2]> {
        let terminals = &self.tables.terminals;
        let mut groups: BTreeSet<Vec<Symbol>> =
            self.tables.lexer.states.iter().map(|state| state.accepts.clone()).collect();
        let first_characters =
            |terminal: usize| first_characters(&self.grammar.bnf.terminals[terminal].pattern, &self.grammar.spellings);
        for irregular in (0..terminals.len()).filter(|&terminal| terminals[terminal].outruns_automaton()) {
            let own = first_characters(irregular);
            for other in (1..terminals.len()).filter(|&other| other != irregular) {
                let mut common = first_characters(other);
                common.intersect(&own);
                if !common.ranges().is_empty() {
                    groups.insert(vec![Symbol::new(other.min(irregular)), Symbol::new(other.max(irregular))]);
                }
            }
        }
        // A token with no spelling ties with its adjacent copy too.
        groups.extend(self.tokens().filter_map(|copy| Some(vec![self.terminal(copy).adjacent_copy_of?, copy])));
        let mut pairs = BTreeSet::new();
        for group in &groups {
            for (place, &first) in group.iter().enumerate() {
                for &second in &group[place + 1..] {
                    let mut tied = vec![first, second];
                    break_tie(terminals, &mut tied);
                    if tied.len() == 2 && !self.are_parted_by_functions([first, second]) {
                        pairs.insert([first, second]);
                    }
                }
            }
        }
        pairs
    }

    /// A token that a function hears of is a reading of its own, and two guards are taken to exclude each other.
    pub(super) fn are_parted_by_functions(&self, pair: [Symbol; 2]) -> bool {
        let [first, second] = pair.map(|terminal| self.terminal(terminal));
        self.tables.original(pair[0]) != self.tables.original(pair[1])
            && (first.has_listener || second.has_listener || first.has_guard && second.has_guard)
    }

    /// The productions that the two sides of a conflict would go on with.
    pub(super) fn productions_of(&self, conflict: &Conflict) -> [ProductionId; 2] {
        conflict.sides.map(|Side { terminal, choice }| match choice {
            Choice::Reduce(production) => production,
            Choice::Shift => {
                self.state(self.state(conflict.state).after(terminal).unwrap_or(conflict.state)).kernel[0].0
            }
        })
    }

    pub(super) fn rules_of(&self, conflict: &Conflict) -> BTreeSet<RuleId> {
        self.productions_of(conflict).iter().map(|&production| self.origin(production).rule).collect()
    }

    /// A note for each set of rules with a conflict, but for those that are `reported` already.
    pub(super) fn slow_path_notes(
        &self,
        conflicts: &[Conflict],
        mut reported: BTreeSet<BTreeSet<RuleId>>,
    ) -> Vec<Diagnostic> {
        let slow: Vec<&Conflict> = conflicts.iter().filter(|it| reported.insert(self.rules_of(it))).collect();
        let mut notes: Vec<Diagnostic> = slow.iter().take(MOST_SLOW_RULES).map(|it| self.slow_path_note(it)).collect();
        if slow.len() > MOST_SLOW_RULES {
            notes.push(Diagnostic::note(format!("{} more choices leave the fast path", slow.len() - MOST_SLOW_RULES)));
        }
        notes
    }

    fn slow_path_note(&self, conflict: &Conflict) -> Diagnostic {
        let names: Vec<&str> = self.rules_of(conflict).into_iter().map(|rule| self.name(rule)).collect();
        let verb = if names.len() == 1 { "leaves" } else { "leave" };
        let note = Diagnostic::note(format!("{} {verb} the fast path", list_names(&names)));
        let before = self.draft(&self.path_to(conflict.state).0).map(|draft| self.write(&draft).text);
        let after = before.filter(|text| !text.is_empty()).map(|text| format!("after {text:?}, ")).unwrap_or_default();
        let next = &self.terminal(conflict.sides[0].terminal).display;
        self.pointing_at(note, self.productions_of(conflict))
            .with_note(format!("{after}seeing {next} is not enough to choose; only input that reaches this is slower"))
    }
}
