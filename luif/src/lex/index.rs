//! What the exact lexer derives from a grammar's tables before its first use.

use alloc::vec;
use alloc::vec::Vec;

use super::exits::Exits;
use crate::collections::{BitMatrix, BitRow};
use crate::tables::{HelperId, Letter, LexerState, Symbol, Tables, Terminal};

pub(crate) struct LexerIndex {
    /// The next state for each state and letter.
    pub(crate) next: Vec<LexerState>,
    pub(crate) width: usize,
    /// For each state, the terminals that can end there.
    pub(crate) accepted: BitMatrix,
    /// For each state, the terminals that can end there or later.
    pub(crate) alive: BitMatrix,
    /// For each state, whether ending there depends on the text after it.
    pub(crate) conditional: Vec<bool>,
    /// The next state of a helper for each state and letter, and whether each state accepts.
    helper_next: Vec<HelperId>,
    pub(super) helper_accepts: Vec<bool>,
    pub(super) helper_exits: Vec<Option<Exits>>,
    /// The terminals that the automaton cannot match, the recursive ones with their start rules.
    pub(crate) irregular: Vec<(Symbol, Option<usize>)>,
    /// The terminals that match no text anywhere.
    pub(crate) markers: Vec<Symbol>,
    /// The skipped terminals. This and the next two are one row each, with a column for every symbol.
    pub(crate) skipped: BitMatrix,
    /// The terminals that must touch the token before them.
    pub(crate) adjacent: BitMatrix,
    /// The tokens that skipped text can come before.
    pub(crate) loose: BitMatrix,
}

impl LexerIndex {
    pub(super) fn new(tables: &Tables) -> Self {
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
                conditional[id] |= state.conditions.iter().any(|(own, _)| own == terminal);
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
        let (mut irregular, mut markers) = (Vec::new(), Vec::new());
        for (symbol, terminal) in tables.terminals.iter().enumerate() {
            if terminal.outruns_automaton() {
                irregular.push((Symbol::new(symbol), terminal.recursive_start.map(|start| start as usize)));
            }
            if terminal.is_marker {
                markers.push(Symbol::new(symbol));
            }
        }
        let width = tables.lexer.letter_count as usize;
        let helper_next: Vec<HelperId> = tables.lexer.helpers.iter().flat_map(|state| state.next.iter()).collect();
        let exits = |(id, row): (usize, &[HelperId])| Exits::new(&tables.lexer, |it| row[it.index()].index() == id);
        Self {
            next,
            width,
            accepted,
            alive,
            conditional,
            helper_exits: helper_next.chunks(width).enumerate().map(exits).collect(),
            helper_next,
            helper_accepts: tables.lexer.helpers.iter().map(|state| state.accepts).collect(),
            irregular,
            markers,
            skipped: terminals_where(tables, |terminal| terminal.skipped),
            adjacent: terminals_where(tables, |terminal| terminal.adjacent_copy_of.is_some()),
            loose: terminals_where(tables, |terminal| !terminal.skipped && terminal.adjacent_copy_of.is_none()),
        }
    }

    /// The recursive ones of `terminals`, with their start rules.
    #[inline]
    pub(crate) fn recursive_among(&self, terminals: BitRow<'_>) -> impl Iterator<Item = (Symbol, usize)> {
        let wanted = self.irregular.iter().filter(move |(terminal, _)| terminals.contains(terminal.index()));
        wanted.filter_map(|&(terminal, rule)| Some((terminal, rule?)))
    }

    #[inline(always)]
    pub(crate) fn step(&self, state: LexerState, letter: Letter) -> LexerState {
        self.next[state.index() * self.width + letter.index()]
    }

    #[inline(always)]
    pub(super) fn step_helper(&self, state: HelperId, letter: Letter) -> HelperId {
        self.helper_next[state.index() * self.width + letter.index()]
    }
}

/// Some terminals, as one row with a column for every symbol.
pub(crate) fn terminals_where(tables: &Tables, is_wanted: fn(&Terminal) -> bool) -> BitMatrix {
    let mut wanted = BitMatrix::new(1, tables.symbol_count as usize);
    for (symbol, terminal) in tables.terminals.iter().enumerate() {
        if is_wanted(terminal) {
            wanted.insert(0, symbol);
        }
    }
    wanted
}
