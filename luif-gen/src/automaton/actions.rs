//! The action for each state and kind of token, and shortcuts over transparent reductions.

use luif::__internal::{Action, ChoicesId, Kind, Runs, ShortcutId, Symbol, Tables, break_tie};

use super::lookahead::Lookaheads;
use super::scanner::Scanner;
use super::states::State;
use crate::graph::Interner;

/// Returns each state's actions, and the lists of choices that they refer to.
pub(super) fn build(
    tables: &Tables,
    states: &[State],
    lookaheads: &Lookaheads,
    scanner: &Scanner,
) -> (Vec<Vec<Action>>, Vec<Vec<Action>>) {
    let mut choices = Interner::new();
    choices.intern(Vec::new());
    let mut rows = Vec::new();
    for (id, state) in states.iter().enumerate() {
        let cell = Cell { tables, lookaheads, scanner, id, state };
        let mut consult = |candidates: Vec<Action>| {
            Action::Consult(if candidates.is_empty() {
                ChoicesId::NONE
            } else {
                ChoicesId::new(choices.intern(candidates))
            })
        };
        rows.push(
            (0..scanner.kinds.len()).map(|kind| cell.action(Kind::new(kind)).unwrap_or_else(&mut consult)).collect(),
        );
    }
    (rows, choices.values)
}

struct Cell<'tables> {
    tables: &'tables Tables,
    lookaheads: &'tables Lookaheads,
    scanner: &'tables Scanner,
    id: usize,
    state: &'tables State,
}

impl Cell<'_> {
    fn is_skipped(&self, terminal: usize) -> bool {
        self.tables.terminals[terminal].skipped
    }

    /// The action that is sure to be right, or else all that might be.
    fn action(&self, kind: Kind) -> Result<Action, Vec<Action>> {
        let terminals = &self.scanner.kinds[kind.index()];
        let may_be_skipped = kind == Kind::SKIP || terminals.iter().any(|terminal| self.is_skipped(terminal.index()));
        let is_possible = |terminal: &Symbol| self.lookaheads.possible.contains(self.id, terminal.index());
        if !terminals.iter().any(is_possible) {
            return if may_be_skipped { Ok(Action::Skip) } else { Err(Vec::new()) };
        }
        let certain: Vec<Symbol> =
            terminals.iter().copied().filter(|it| self.lookaheads.certain.contains(self.id, it.index())).collect();
        let can_win = |terminal: &Symbol| {
            let mut tied = certain.clone();
            tied.push(*terminal);
            break_tie(&self.tables.terminals, &mut tied);
            tied.contains(terminal)
        };
        let mut actions = Vec::new();
        for action in
            terminals.iter().copied().filter(is_possible).filter(can_win).flat_map(|terminal| self.actions(terminal))
        {
            actions.extend((!actions.contains(&action)).then_some(action));
        }
        // If none of these terminals turns out to be acceptable, the text must be read another way,
        // and by then a reduction could not be taken back.
        let is_other_reading = |other: usize| {
            !terminals.contains(&Symbol::new(other))
                && (self.is_skipped(other) || self.lookaheads.possible.contains(self.id, other))
        };
        let is_in_doubt = certain.is_empty()
            && (may_be_skipped || self.scanner.shorter.row(kind.index()).iter().any(is_other_reading));
        match *actions {
            [only] if !is_in_doubt => Ok(only),
            _ => Err(actions.into_iter().chain(may_be_skipped.then_some(Action::Skip)).collect()),
        }
    }

    fn actions(&self, terminal: Symbol) -> impl Iterator<Item = Action> {
        let shift = self
            .state
            .after(terminal)
            .map(|next| if terminal == Symbol::END { Action::Accept } else { Action::Shift(next) });
        let reductions = self.state.reductions.iter().enumerate();
        let called_for = reductions
            .filter(move |&(place, _)| self.lookaheads.of_reduction(self.id, place).contains(terminal.index()));
        shift.into_iter().chain(called_for.map(|(_, &production)| Action::Reduce(production)))
    }
}

/// Climbing through levels of precedence is a run of reductions that build nothing. Where the run
/// ends depends only on the state under it and the next token, so it can be looked up.
pub(super) struct Shortcuts {
    /// For each state and kind, the symbol that it reduces to transparently. Empty if there is none.
    lifts: Vec<Vec<Option<Symbol>>>,
    rows: Interner<Runs<Symbol>>,
}

impl Shortcuts {
    pub(super) fn new(tables: &Tables, actions: &[Vec<Action>]) -> Self {
        let lift = |action: &Action| match action {
            Action::Reduce(id) => Some(&tables.productions[id.index()]).filter(|it| it.transparent).map(|it| it.left),
            _ => None,
        };
        let row = |actions: &Vec<Action>| {
            if actions.iter().any(|it| lift(it).is_some()) { actions.iter().map(lift).collect() } else { Vec::new() }
        };
        Self { lifts: actions.iter().map(row).collect(), rows: Interner::new() }
    }

    /// The shortcut for reducing to `symbol` on top of `state`, if that can start a run.
    pub(super) fn find(&mut self, state: &State, symbol: Symbol, terminal_count: usize) -> Option<ShortcutId> {
        let lifts = |symbol: Symbol| state.after(symbol).map_or(&[][..], |next| &self.lifts[next.index()]);
        let kinds = lifts(symbol).len();
        if kinds == 0 || symbol.index() < terminal_count {
            return None;
        }
        let climb = |kind: usize| {
            std::iter::successors(Some(symbol), |&symbol| *lifts(symbol).get(kind)?).last().unwrap_or(symbol)
        };
        let row = (0..kinds).map(climb).collect();
        Some(ShortcutId::new(self.rows.intern(row)))
    }

    pub(super) fn into_rows(self) -> Vec<Runs<Symbol>> {
        self.rows.values
    }
}
