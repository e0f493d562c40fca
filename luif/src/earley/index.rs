//! What the Earley engine derives from a grammar's tables before its first use.

use alloc::vec;
use alloc::vec::Vec;

use once_cell::race::OnceBox;

use super::derivations::{Derivations, EntryId, Family, Link, SetId};
use crate::collections::BitMatrix;
use crate::index_type;
use crate::tables::{ProductionId, Symbol, Tables};

index_type!(
    /// A place in a production. The next place has the next number.
    pub(crate) Dot
);

index_type!(
    /// What tells the entries of one set and origin apart: a dot, or for a last dot its production's symbol.
    pub(crate) EntryKey
);

impl Dot {
    #[inline]
    pub(crate) fn after(self) -> Self {
        Self(self.0 + 1)
    }
}

/// Stands for the symbol after the last dot of a production.
pub(crate) const NOTHING: Symbol = Symbol(u32::MAX);

#[derive(Clone, Copy)]
pub(crate) struct DotFacts {
    /// The symbol after the dot, or [`NOTHING`].
    pub(crate) next: Symbol,
    pub(crate) left: Symbol,
    pub(crate) production: ProductionId,
    /// The number of symbols before the dot.
    pub(crate) offset: u32,
    pub(crate) key: EntryKey,
    /// Whether the production is right-recursive and only empty symbols follow `next`.
    pub(crate) is_leo: bool,
}

/// A predicted item that waits for some symbol. Predictions are never stored in a chart.
#[derive(Clone, Copy)]
pub(crate) struct Opener {
    pub(crate) dot: Dot,
    /// The item is in a set that expects this symbol.
    pub(crate) left: Symbol,
    /// The empty symbols before the dot.
    pub(crate) prefix: Link,
}

pub(crate) struct Index {
    pub(crate) dots: Vec<DotFacts>,
    pub(crate) first_dots: Vec<Dot>,
    pub(crate) key_count: usize,
    /// For each symbol, the predicted items that wait for it.
    pub(crate) openers: Vec<Vec<Opener>>,
    /// For each symbol, itself and all that can stand first in it.
    pub(crate) beginnings: BitMatrix,
    /// For each symbol, whether some dot before it has `is_leo`.
    pub(crate) ends_recursion: Vec<bool>,
    /// All empty derivations. They are the same everywhere, so each chart starts with a copy.
    pub(crate) empty_derivations: Derivations,
    /// For each symbol, its node in `empty_derivations`, or [`Link::NONE`] if it cannot be empty.
    pub(crate) empty_nodes: Vec<Link>,
    /// What [`Tables::shortest_derivations`] gives, once an error needs it.
    pub(super) shortest: OnceBox<Vec<(u64, Option<ProductionId>)>>,
}

impl Index {
    pub(crate) fn new(tables: &Tables) -> Self {
        let symbol_count = tables.symbol_count as usize;
        let mut index = Self {
            dots: Vec::new(),
            first_dots: Vec::new(),
            key_count: 0,
            openers: vec![Vec::new(); symbol_count],
            beginnings: BitMatrix::new(symbol_count, symbol_count),
            ends_recursion: vec![false; symbol_count],
            empty_derivations: Derivations::default(),
            empty_nodes: vec![Link::NONE; symbol_count],
            shortest: OnceBox::new(),
        };
        index.number_dots(tables);
        index.derive_empties();
        index.find_beginnings();
        index
    }

    fn number_dots(&mut self, tables: &Tables) {
        let substantial = substantial_symbols(tables);
        let symbol_count = tables.symbol_count;
        for (id, production) in tables.productions.iter().enumerate() {
            self.first_dots.push(Dot::new(self.dots.len()));
            let last_substantial = production.right.iter().rposition(|symbol| substantial[symbol.index()]);
            for offset in 0..=production.right.len() {
                let next = production.right.get(offset).copied().unwrap_or(NOTHING);
                let is_leo = production.right_recursive && last_substantial == Some(offset);
                if is_leo {
                    self.ends_recursion[next.index()] = true;
                }
                self.dots.push(DotFacts {
                    next,
                    left: production.left,
                    production: ProductionId::new(id),
                    offset: offset as u32,
                    key: EntryKey(if next == NOTHING {
                        production.left.0
                    } else {
                        symbol_count + self.dots.len() as u32
                    }),
                    is_leo,
                });
            }
        }
        self.key_count = symbol_count as usize + self.dots.len();
    }

    /// Moves each production's dot over the symbols that can be empty (Aycock and Horspool).
    fn derive_empties(&mut self) {
        let mut pending: Vec<(Family, bool)> = Vec::new();
        for &dot in self.first_dots.iter().rev() {
            pending.push((Family { dot, prefix: Link::NONE, last: Link::NONE }, true));
        }
        while let Some((family, is_first)) = pending.pop() {
            let DotFacts { next, left, .. } = self.dots[family.dot.index()];
            if next != NOTHING {
                let prefix = if is_first { Link::NONE } else { self.add_empty(family, next).into() };
                self.openers[next.index()].push(Opener { dot: family.dot, left, prefix });
                let last = self.empty_nodes[next.index()];
                if last != Link::NONE {
                    pending.push((Family { dot: family.dot.after(), prefix, last }, false));
                }
            } else if let Some(node) = self.empty_nodes[left.index()].entry() {
                self.empty_derivations.add_family(node, family);
            } else {
                let last = self.add_empty(family, NOTHING).into();
                self.empty_nodes[left.index()] = last;
                for opener in &self.openers[left.index()] {
                    pending.push((Family { dot: opener.dot.after(), prefix: opener.prefix, last }, false));
                }
            }
        }
    }

    fn add_empty(&mut self, family: Family, waits_for: Symbol) -> EntryId {
        self.empty_derivations.add_entry(family, SetId::ANYWHERE, waits_for)
    }

    fn find_beginnings(&mut self) {
        let mut flows = vec![Vec::new(); self.openers.len()];
        for (symbol, openers) in self.openers.iter().enumerate() {
            self.beginnings.insert(symbol, symbol);
            for opener in openers {
                flows[symbol].push(opener.left.0);
            }
        }
        self.beginnings.propagate(&flows);
    }

    #[inline]
    pub(crate) fn dot(&self, dot: Dot) -> &DotFacts {
        &self.dots[dot.index()]
    }

    #[inline]
    pub(crate) fn dot_at(&self, production: ProductionId, offset: u32) -> Dot {
        Dot(self.first_dots[production.index()].0 + offset)
    }

    /// The symbol before a dot that is not the first of its production.
    #[inline]
    pub(crate) fn symbol_before(&self, dot: Dot) -> Symbol {
        self.dots[dot.index() - 1].next
    }
}

/// For each symbol, whether it can derive a token.
fn substantial_symbols(tables: &Tables) -> Vec<bool> {
    let symbol_count = tables.symbol_count as usize;
    let mut substantial = BitMatrix::new(symbol_count, 1);
    let mut flows = vec![Vec::new(); symbol_count];
    for terminal in 0..tables.terminals.len() {
        substantial.insert(terminal, 0);
    }
    for production in &tables.productions {
        for symbol in &production.right {
            flows[symbol.index()].push(production.left.0);
        }
    }
    substantial.propagate(&flows);
    (0..symbol_count).map(|symbol| substantial.contains(symbol, 0)).collect()
}
