//! Shortcuts over reductions that build nothing.
//!
//! In `a + b`, the name `a` climbs from the tightest level of precedence to that of `+`, by one
//! reduction for each level. Where such a run ends depends only on the state under it and the next
//! token, so it can be looked up.

use luif::__internal::{Action, FastTables, ParserState, Production, Runs, ShortcutId, Symbol};

use crate::graph::Interner;

/// Gives the transitions their shortcuts, in place of any that they have.
pub(crate) fn add_shortcuts(productions: &[Production], fast: &mut FastTables) {
    let lift = |action: Action| match action {
        Action::Reduce(id) => {
            Some(&productions[id.index()]).filter(|it| it.transparent || it.is_rung).map(|it| it.left)
        }
        _ => None,
    };
    // For each state and kind, the symbol that it reduces to idly. Empty if there is none.
    let lifts_of = |state: &ParserState| match state.actions.iter().any(|action| lift(action).is_some()) {
        true => state.actions.iter().map(lift).collect(),
        false => Vec::new(),
    };
    let lifts: Vec<Vec<Option<Symbol>>> = fast.states.iter().map(lifts_of).collect();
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
