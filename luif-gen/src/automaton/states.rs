//! The LR(0) automaton.

use luif::__internal::{ProductionId, StateId, Symbol, Tables};

use crate::graph::Interner;

/// A production, and how many of its symbols have been read.
type Item = (ProductionId, u32);

pub(crate) struct State {
    pub(crate) kernel: Vec<Item>,
    /// In order of symbol.
    pub(crate) transitions: Vec<(Symbol, StateId)>,
    pub(crate) reductions: Vec<ProductionId>,
}

impl State {
    /// The place of `symbol` among the transitions.
    pub(crate) fn find(&self, symbol: Symbol) -> Option<usize> {
        self.transitions.binary_search_by_key(&symbol, |&(symbol, _)| symbol).ok()
    }

    pub(crate) fn after(&self, symbol: Symbol) -> Option<StateId> {
        self.find(symbol).map(|place| self.transitions[place].1)
    }
}

pub(crate) fn productions_by_symbol(tables: &Tables) -> Vec<Vec<ProductionId>> {
    let mut by_symbol = vec![Vec::new(); tables.symbol_count as usize];
    for (id, production) in tables.productions.iter().enumerate() {
        by_symbol[production.left.index()].push(ProductionId::new(id));
    }
    by_symbol
}

/// The states, with the start states first; `None` if there are more than `most`.
pub(crate) fn build(tables: &Tables, most: usize) -> Option<Vec<State>> {
    let by_symbol = productions_by_symbol(tables);
    let mut kernels: Interner<Vec<Item>> = Interner::new();
    kernels.extend(tables.starts.iter().map(|&start| vec![(start, 0)]));
    // For each symbol, the items that move over it in the current state.
    let mut moved: Vec<Vec<Item>> = vec![Vec::new(); by_symbol.len()];
    let mut states = Vec::new();
    while let Some(kernel) = kernels.values.get(states.len()).cloned() {
        if kernels.values.len() > most {
            return None;
        }
        let (mut symbols, mut reductions) = (Vec::new(), Vec::new());
        let mut pending = kernel.clone();
        while let Some((production, offset)) = pending.pop() {
            let Some(&next) = tables.productions[production.index()].right.get(offset as usize) else {
                reductions.push(production);
                continue;
            };
            if moved[next.index()].is_empty() {
                symbols.push(next);
                pending.extend(by_symbol[next.index()].iter().map(|&predicted| (predicted, 0)));
            }
            moved[next.index()].push((production, offset + 1));
        }
        symbols.sort_unstable();
        let transitions = symbols.into_iter().map(|symbol| {
            let mut next = std::mem::take(&mut moved[symbol.index()]);
            next.sort_unstable();
            (symbol, StateId::new(kernels.intern(next)))
        });
        states.push(State { transitions: transitions.collect(), kernel, reductions });
    }
    Some(states)
}
