//! What the general engine derives from a grammar's tables before its first use.

use alloc::vec;
use alloc::vec::Vec;

use super::forest::{EntryId, Family, Forest, Link, SetId};
use crate::collections::{BitMatrix, BitRow};
use crate::index_type;
use crate::tables::{Letter, LexerState, ProductionId, Symbol, Tables};

index_type!(
    /// A place in a production. The next place has the next number.
    pub(super) Dot
);

impl Dot {
    #[inline]
    pub(super) fn after(self) -> Self {
        Self(self.0 + 1)
    }
}

/// Stands for the symbol after the last dot of a production.
pub(super) const NOTHING: Symbol = Symbol(u32::MAX);

#[derive(Clone, Copy)]
pub(super) struct DotFacts {
    /// The symbol after the dot, or [`NOTHING`].
    pub(super) next: Symbol,
    pub(super) left: Symbol,
    pub(super) production: ProductionId,
    /// The number of symbols before the dot.
    pub(super) offset: u32,
    /// What tells entries of one origin apart: the dot, or for a last dot its production's symbol.
    pub(super) key: u32,
    /// Whether the production is right-recursive and only empty symbols follow `next`.
    pub(super) is_leo: bool,
}

/// A predicted item that waits for some symbol. Predictions are never stored in a chart.
#[derive(Clone, Copy)]
pub(super) struct Opener {
    pub(super) dot: Dot,
    /// The item is in a set that expects this symbol.
    pub(super) left: Symbol,
    /// The empty symbols before the dot.
    pub(super) prefix: Link,
}

pub(crate) struct Index {
    pub(super) dots: Vec<DotFacts>,
    pub(super) first_dots: Vec<Dot>,
    pub(super) key_count: usize,
    /// For each symbol, the predicted items that wait for it.
    pub(super) openers: Vec<Vec<Opener>>,
    /// For each symbol, itself and all that can stand first in it.
    pub(super) beginnings: BitMatrix,
    /// For each symbol, whether some dot before it has `is_leo`.
    pub(super) ends_recursion: Vec<bool>,
    /// All empty derivations. They are the same everywhere, so each chart starts with a copy.
    pub(super) empty_forest: Forest,
    /// For each symbol, its node in `empty_forest`, or [`Link::NONE`] if it cannot be empty.
    pub(super) empty_nodes: Vec<Link>,
    /// The skipped terminals, as one row as wide as `beginnings`.
    pub(super) skipped: BitMatrix,
    pub(super) lexer: LexerIndex,
}

pub(super) struct LexerIndex {
    /// The next state for each state and letter.
    pub(super) next: Vec<LexerState>,
    pub(super) width: usize,
    /// For each state, the terminals that can end there.
    pub(super) accepted: BitMatrix,
    /// For each state, the terminals that can end there or later.
    pub(super) alive: BitMatrix,
    /// For each state, whether ending there depends on the next letter.
    pub(super) conditional: Vec<bool>,
    /// The terminals that the automaton cannot match: recursive ones, with their start rules, and custom ones.
    pub(super) irregular: Vec<(Symbol, Option<usize>)>,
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
            empty_forest: Forest::default(),
            empty_nodes: vec![Link::NONE; symbol_count],
            skipped: BitMatrix::new(1, symbol_count),
            lexer: LexerIndex::new(tables),
        };
        for (symbol, terminal) in tables.terminals.iter().enumerate() {
            if terminal.skipped {
                index.skipped.insert(0, symbol);
            }
        }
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
                    key: if next == NOTHING { production.left.0 } else { symbol_count + self.dots.len() as u32 },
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
                self.empty_forest.add_family(node, family);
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
        self.empty_forest.add_entry(family, SetId::ANYWHERE, waits_for)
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
    pub(super) fn dot(&self, dot: Dot) -> &DotFacts {
        &self.dots[dot.index()]
    }

    #[inline]
    pub(super) fn dot_at(&self, production: ProductionId, offset: u32) -> Dot {
        Dot(self.first_dots[production.index()].0 + offset)
    }

    /// The symbol before a dot that is not the first of its production.
    #[inline]
    pub(super) fn symbol_before(&self, dot: Dot) -> Symbol {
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

impl LexerIndex {
    fn new(tables: &Tables) -> Self {
        let states = &tables.lexer.states;
        let mut next = Vec::new();
        let mut accepted = BitMatrix::new(states.len(), tables.terminals.len());
        let mut conditional = vec![false; states.len()];
        let mut flows = vec![Vec::new(); states.len()];
        for (id, state) in states.iter().enumerate() {
            for target in state.next.iter() {
                next.push(target);
                if target != LexerState::DEAD && flows[target.index()].last() != Some(&(id as u32)) {
                    flows[target.index()].push(id as u32);
                }
            }
            for terminal in &state.accepts {
                accepted.insert(id, terminal.index());
                conditional[id] |= !tables.terminals[terminal.index()].boundary.is_empty();
            }
        }
        let mut alive = accepted.clone();
        for (id, state) in states.iter().enumerate() {
            for terminal in &state.opens {
                alive.insert(id, terminal.index());
            }
        }
        alive.propagate(&flows);
        let mut irregular = Vec::new();
        for (symbol, terminal) in tables.terminals.iter().enumerate() {
            if terminal.is_irregular() {
                irregular.push((Symbol::new(symbol), terminal.recursive_start.map(|start| start as usize)));
            }
        }
        Self { next, width: tables.lexer.letter_count as usize, accepted, alive, conditional, irregular }
    }

    /// The recursive ones of `terminals`, with their start rules.
    #[inline]
    pub(super) fn recursive_among(&self, terminals: BitRow<'_>) -> impl Iterator<Item = (Symbol, usize)> {
        let wanted = self.irregular.iter().filter(move |(terminal, _)| terminals.contains(terminal.index()));
        wanted.filter_map(|&(terminal, rule)| Some((terminal, rule?)))
    }

    #[inline(always)]
    pub(super) fn step(&self, state: LexerState, letter: Letter) -> LexerState {
        self.next[state.index() * self.width + letter.index()]
    }
}
