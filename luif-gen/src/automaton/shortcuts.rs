//! Shortcuts over reductions that build nothing.
//!
//! In `a + b`, the name `a` climbs from the tightest level of precedence to that of `+`, by one
//! reduction for each level. Where such a run ends depends only on the state under it and the next
//! token, so it can be looked up. A rung such as `Sum ::= Term ('+' Term)*` is part of a run where the
//! token calls for its sequence to be empty.

use std::collections::{BTreeSet, HashMap};

use luif::__internal::{
    Action, FastTables, ParserState, Production, ProductionId, ShortcutId, StateId, Symbol, Transition,
};

use crate::graph::Interner;

/// Gives the transitions their shortcuts, in place of any that they have.
pub(crate) fn add_shortcuts(productions: &[Production], fast: &mut FastTables) {
    let lifts = lifts(productions, &fast.states);
    let highers = lifts.iter().map(|row| Vec::from_iter(BTreeSet::from_iter(row.iter().flatten().copied()))).collect();
    let mut finder = Finder { lifts, highers, known: HashMap::new(), rows: Interner::new() };
    let nonterminals: BTreeSet<Symbol> = productions.iter().map(|production| production.left).collect();
    for state in &mut fast.states {
        let first = state.transitions.partition_point(|transition| Some(&transition.symbol) < nonterminals.first());
        finder.fill(&mut state.transitions[first..]);
    }
    fast.shortcuts = finder.rows.values.iter().map(|row| row.iter().copied().collect()).collect();
}

struct Finder {
    lifts: Vec<Vec<Option<Symbol>>>,
    /// For each state, the symbols among its lifts, in order.
    highers: Vec<Vec<Symbol>>,
    /// A shortcut follows from its first state and the shortcuts of those symbols, which most states share.
    known: HashMap<(StateId, Vec<Option<ShortcutId>>), ShortcutId>,
    rows: Interner<Vec<Symbol>>,
}

impl Finder {
    /// Gives the transitions of one state their shortcuts, those of higher symbols first.
    fn fill(&mut self, transitions: &mut [Transition]) {
        let mut is_done = vec![false; transitions.len()];
        let mut pending: Vec<usize> = (0..transitions.len()).collect();
        while let Some(&place) = pending.last() {
            let Transition { symbol, target, .. } = transitions[place];
            let place_of = |higher: &Symbol| transitions.partition_point(|transition| transition.symbol < *higher);
            let highers = &self.highers[target.index()];
            // No symbol derives itself, so this ends.
            if let Some(waiting) = highers.iter().map(place_of).find(|&higher| !is_done[higher]) {
                pending.push(waiting);
                continue;
            }
            pending.pop();
            if !std::mem::replace(&mut is_done[place], true) {
                let above = highers.iter().map(|higher| transitions[place_of(higher)].shortcut).collect();
                transitions[place].shortcut = (!highers.is_empty()).then(|| self.shortcut(symbol, target, above));
            }
        }
    }

    fn shortcut(&mut self, symbol: Symbol, target: StateId, above: Vec<Option<ShortcutId>>) -> ShortcutId {
        *self.known.entry((target, above)).or_insert_with_key(|(_, above)| {
            let end = |(kind, lift): (usize, &Option<Symbol>)| {
                let Some(higher) = *lift else { return symbol };
                let further = above[self.highers[target.index()].partition_point(|&other| other < higher)];
                further.map_or(higher, |row| self.rows.values[row.index()][kind])
            };
            let row = self.lifts[target.index()].iter().enumerate().map(end).collect();
            ShortcutId::new(self.rows.intern(row))
        })
    }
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
