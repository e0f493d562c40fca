//! The action for each state and kind of token.

use luif::__internal::{Action, ChoicesId, Kind, StateId, Symbol, Tables, Terminal, break_tie};

use super::lookahead::Lookaheads;
use super::rivals::Rivals;
use super::scanner::{KindFacts, Scanner};
use super::states::State;
use crate::graph::Interner;

/// Returns each state's actions, and the lists of choices that they refer to.
pub(super) fn build(
    tables: &Tables,
    states: &[State],
    lookaheads: &Lookaheads,
    scanner: &Scanner,
    rivals: &Rivals,
) -> (Vec<Vec<Action>>, Vec<Vec<Action>>) {
    let mut choices = Interner::new();
    choices.intern(Vec::new());
    let mut rows = Vec::new();
    for (id, state) in (0..).map(StateId).zip(states) {
        let possible = lookaheads.possible.row(id.index()).iter().map(Symbol::new);
        let markers = possible.filter(|terminal| tables.terminals[terminal.index()].is_marker).collect();
        let decider = Decider { tables, lookaheads, rivals, id, state, markers };
        let mut row = Vec::with_capacity(scanner.kinds.len());
        for (kind, facts) in (0..).map(Kind).zip(&scanner.kinds) {
            row.push(match decider.action(kind, facts) {
                Ok(action) => action,
                Err(candidates) if candidates.is_empty() => Action::Consult(ChoicesId::NONE),
                Err(candidates) => Action::Consult(ChoicesId::new(choices.intern(candidates))),
            });
        }
        rows.push(row);
    }
    (rows, choices.values)
}

/// Fills in the row of one state.
struct Decider<'tables> {
    tables: &'tables Tables,
    lookaheads: &'tables Lookaheads,
    rivals: &'tables Rivals,
    id: StateId,
    state: &'tables State,
    /// The tokens with no text that it might take.
    markers: Vec<Symbol>,
}

impl Decider<'_> {
    fn terminal(&self, terminal: Symbol) -> &Terminal {
        &self.tables.terminals[terminal.index()]
    }

    fn is_possible(&self, terminal: Symbol) -> bool {
        self.lookaheads.possible.contains(self.id.index(), terminal.index())
    }

    fn is_certain(&self, terminal: Symbol) -> bool {
        self.lookaheads.certain.contains(self.id.index(), terminal.index())
    }

    /// The action that is sure to be right, or else all that might be.
    fn action(&self, kind: Kind, facts: &KindFacts) -> Result<Action, Vec<Action>> {
        // Most cells are those of one terminal with no other reading.
        let is_plain =
            matches!(*facts.terminals, [only] if !self.terminal(only).has_guard && !self.terminal(only).skipped);
        if facts.is_decided || is_plain && facts.shorter.is_empty() && self.markers.is_empty() {
            let actions = self.actions(&facts.terminals);
            return if let [only] = *actions { Ok(only) } else { Err(actions) };
        }
        let may_be_skipped = kind == Kind::SKIP || facts.terminals.iter().any(|&it| self.terminal(it).skipped);
        let has_shorter = facts.shorter.iter().any(|&it| self.terminal(it).skipped || self.is_possible(it));
        if !facts.terminals.iter().any(|&terminal| self.is_possible(terminal)) {
            return match kind {
                _ if may_be_skipped => Ok(Action::Skip),
                Kind::DOUBT => Err(Vec::new()),
                _ if has_shorter => Ok(Action::Doubt),
                _ => match (self.markers.len(), self.actions(&self.markers).as_slice()) {
                    (0, _) => Err(Vec::new()),
                    (_, &[reduction @ Action::Reduce(_)]) => Ok(reduction),
                    (1, [Action::Shift(_)]) => Ok(Action::Mark),
                    _ => Ok(Action::Doubt),
                },
            };
        }
        if facts.refused.is_none() && self.any(&facts.terminals, |terminal| terminal.has_guard) {
            return Ok(Action::Doubt);
        }
        let certain: Vec<Symbol> = facts.terminals.iter().copied().filter(|&it| self.is_certain(it)).collect();
        let mut readable: Vec<Symbol> =
            facts.terminals.iter().copied().filter(|&it| self.can_win(it, &certain)).collect();
        let has_several_readings = self.is_split(&readable);
        let longest = readable.len();
        readable.extend(self.rivals.in_state(self.id, facts).filter(|&rival| self.is_possible(rival)));
        if (certain.is_empty() || self.tables.tries_other_tokens)
            && self.rivals.may_follow_marker(self.tables, self.id, facts)
        {
            readable.extend(&self.markers);
        }
        // If none of these terminals turns out to be acceptable, the text must be read another way,
        // and by then a reduction could not be taken back.
        let may_fall_through = certain.is_empty() && (may_be_skipped || has_shorter);
        let actions = self.actions(&readable);
        match *actions {
            [reduction @ Action::Reduce(_)] if !may_fall_through => Ok(reduction),
            _ if readable.len() > longest || has_several_readings => Ok(Action::Doubt),
            [only] if !may_fall_through => Ok(only),
            _ => Err(actions.into_iter().chain(may_be_skipped.then_some(Action::Skip)).collect()),
        }
    }

    fn any(&self, terminals: &[Symbol], holds: fn(&Terminal) -> bool) -> bool {
        terminals.iter().any(|&terminal| holds(self.terminal(terminal)))
    }

    /// Whether a terminal can be part of some reading, beside those that are `certain` to fit.
    fn can_win(&self, terminal: Symbol, certain: &[Symbol]) -> bool {
        if !self.is_possible(terminal) {
            return false;
        }
        if self.tables.tries_other_tokens {
            return certain.iter().all(|&other| self.terminal(other).priority <= self.terminal(terminal).priority);
        }
        let mut tied = [certain, &[terminal]].concat();
        break_tie(&self.tables.terminals, &mut tied);
        tied.contains(&terminal)
    }

    /// Whether terminals that match the same text are several readings of it, and do not go on together.
    fn is_split(&self, tied: &[Symbol]) -> bool {
        let has_word_and_name = self.any(tied, |it| it.spelling.is_some()) && self.any(tied, |it| it.unbounded);
        tied.len() > 1 && (self.any(tied, |it| it.has_listener) || self.tables.tries_other_tokens && has_word_and_name)
    }

    /// All that the state can do with any of `terminals`.
    fn actions(&self, terminals: &[Symbol]) -> Vec<Action> {
        let mut actions = Vec::new();
        for &terminal in terminals.iter().filter(|&&terminal| self.is_possible(terminal)) {
            let shift = self
                .state
                .after(terminal)
                .map(|next| if terminal == Symbol::END { Action::Accept } else { Action::Shift(next) });
            let reductions = self.state.reductions.iter().enumerate();
            let called_for = reductions
                .filter(|&(place, _)| self.lookaheads.of_reduction(self.id, place).contains(terminal.index()));
            for action in shift.into_iter().chain(called_for.map(|(_, &production)| Action::Reduce(production))) {
                if !actions.contains(&action) {
                    actions.push(action);
                }
            }
        }
        actions
    }
}
