//! Shortcuts over reductions that build nothing.
//!
//! In `a + b`, the name `a` climbs from the tightest level of precedence to that of `+`, by one
//! reduction for each level. Where such a run ends depends only on the state under it and the next
//! token, so it can be looked up. A rung such as `Sum ::= Term ('+' Term)*` is part of a run where the
//! token calls for its sequence to be empty.

use luif::__internal::{Action, FastTables, ParserState, Production, ProductionId, Runs, ShortcutId, Symbol};

use crate::graph::Interner;

/// Gives the transitions their shortcuts, in place of any that they have.
pub(crate) fn add_shortcuts(productions: &[Production], fast: &mut FastTables) {
    let lifts = lifts(productions, &fast.states);
    let mut rows: Interner<Runs<Symbol>> = Interner::new();
    let mut is_reduced_to = vec![false; productions.iter().map(|it| it.left.index() + 1).max().unwrap_or(0)];
    for production in productions {
        is_reduced_to[production.left.index()] = true;
    }
    // For the current state, the lifts of the state that each symbol leads to.
    let mut after: Vec<&[Option<Symbol>]> = vec![&[]; is_reduced_to.len()];
    for state in &mut fast.states {
        for transition in &state.transitions {
            after[transition.symbol.index()] = &lifts[transition.target.index()];
        }
        for transition in state.transitions.iter_mut().filter(|transition| is_reduced_to[transition.symbol.index()]) {
            let climb = |kind: usize| {
                let mut symbol = transition.symbol;
                while let Some(&Some(higher)) = after[symbol.index()].get(kind) {
                    symbol = higher;
                }
                symbol
            };
            let kinds = after[transition.symbol.index()].len();
            transition.shortcut = (kinds > 0).then(|| ShortcutId::new(rows.intern((0..kinds).map(climb).collect())));
        }
    }
    fast.shortcuts = rows.values;
}

/// For each state and kind, the symbol that its top becomes with nothing built. Empty if there is none.
fn lifts(productions: &[Production], states: &[ParserState]) -> Vec<Vec<Option<Symbol>>> {
    let is_absence = |production: &Production| production.right.is_empty() && production.repeats;
    let idle = |action: Action| match action {
        Action::Reduce(id) => Some(id).filter(|id| {
            let production = &productions[id.index()];
            production.transparent || production.is_rung || is_absence(production)
        }),
        _ => None,
    };
    let idle_of = |state: &ParserState| match state.actions.iter().any(|action| idle(action).is_some()) {
        true => state.actions.iter().map(idle).collect(),
        false => Vec::new(),
    };
    let idle: Vec<Vec<Option<ProductionId>>> = states.iter().map(idle_of).collect();
    let lift = |mut state: usize, kind: usize| {
        let mut length = 1;
        loop {
            let production = &productions[(*idle[state].get(kind)?)?.index()];
            if !is_absence(production) {
                return (production.right.len() == length).then_some(production.left);
            }
            let transitions = &states[state].transitions;
            let place = transitions.binary_search_by_key(&production.left, |transition| transition.symbol).ok()?;
            (state, length) = (transitions[place].target.index(), length + 1);
            // Empty symbols can follow each other for ever only on the way to an error.
            if length > 16 {
                return None;
            }
        }
    };
    let row = |state: usize| {
        let row: Vec<Option<Symbol>> = (0..idle[state].len()).map(|kind| lift(state, kind)).collect();
        if row.iter().any(Option::is_some) { row } else { Vec::new() }
    };
    (0..states.len()).map(row).collect()
}
