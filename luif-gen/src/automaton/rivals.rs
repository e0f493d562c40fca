//! Shorter tokens that might lead to a parse where the longest does not.
//!
//! Nearly all cannot, and it is this that keeps edition 2 on the fast path. In `a == b`, the token `=`
//! fits as well. But no token that can follow it starts with the second `=`, so it is no rival. In C's
//! `a && b` the token `&` is one, since `&b` is an operand.

use luif::__internal::{BitMatrix, Letter, LexerState, StateId, Symbol, Tables, index_type};

use super::lookahead::Lookaheads;
use super::scanner::{KindFacts, Scanner};
use super::states::State;
use crate::pattern::Automaton;

index_type!(pub(super) CutId);

/// A place inside a token's text where a shorter token ends.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Cut {
    pub(super) terminal: Symbol,
    pub(super) next: Letter,
}

pub(super) struct Rivals {
    cuts: Vec<Cut>,
    /// For each LR state, the cuts whose letter can start something after their terminal.
    viable: BitMatrix,
    /// For each LR state, the terminals that can come after one or more markers.
    after_markers: BitMatrix,
}

impl Rivals {
    pub(super) fn new(
        tables: &Tables,
        lexer: &Automaton,
        states: &[State],
        lookaheads: &Lookaheads,
        scanner: &Scanner,
    ) -> Self {
        let cuts = scanner.cuts.clone();
        let mut viable = BitMatrix::new(states.len(), cuts.len());
        let mut flows = vec![Vec::new(); states.len()];
        // Skipped text and markers can stand before anything, and priority can shut out a viable token.
        let is_always_viable = |cut: &Cut| {
            tables.terminals[cut.terminal.index()].priority > 0
                || starters(lexer, scanner, cut).iter().any(|terminal| tables.terminals[terminal].skipped)
        };
        let always: Vec<bool> = cuts.iter().map(is_always_viable).collect();
        let markers: Vec<usize> = (0..tables.terminals.len()).filter(|&it| tables.terminals[it].is_marker).collect();
        for (id, state) in states.iter().enumerate().filter(|_| !cuts.is_empty() || !markers.is_empty()) {
            for (number, cut) in cuts.iter().enumerate() {
                let Some(after) = state.after(cut.terminal) else { continue };
                let possible = lookaheads.possible.row(after.index());
                let has_marker = markers.iter().any(|&marker| possible.contains(marker));
                if always[number] || has_marker || starters(lexer, scanner, cut).intersects(possible) {
                    viable.insert(id, number);
                }
            }
            for target in lookaheads.targets_of(StateId::new(id)) {
                flows[target.index()].push(id as u32);
            }
        }
        viable.propagate(&flows);
        let mut after_markers = BitMatrix::new(states.len(), tables.terminals.len());
        for (id, state) in states.iter().enumerate() {
            for after in markers.iter().filter_map(|&marker| state.after(Symbol::new(marker))) {
                after_markers.add(id, lookaheads.possible.row(after.index()));
                flows[after.index()].push(id as u32);
            }
        }
        after_markers.propagate(&flows);
        Self { cuts, viable, after_markers }
    }

    /// Whether text of this kind might be read after a marker, which may change what its guards say.
    pub(super) fn may_follow_marker(&self, tables: &Tables, state: StateId, kind: &KindFacts) -> bool {
        let mut terminals = kind.terminals.iter().chain(&kind.shorter).chain(kind.refused.iter().flatten());
        terminals
            .any(|it| tables.terminals[it.index()].skipped || self.after_markers.contains(state.index(), it.index()))
    }

    /// The shorter terminals that must be tried on a token of this kind.
    pub(super) fn in_state(&self, state: StateId, kind: &KindFacts) -> impl Iterator<Item = Symbol> {
        let viable = kind.cuts.iter().filter(move |cut| self.viable.contains(state.index(), cut.index()));
        viable.map(|cut| self.cuts[cut.index()].terminal)
    }
}

/// The terminals that can start with the letter after a cut.
fn starters<'scanner>(lexer: &Automaton, scanner: &'scanner Scanner, cut: &Cut) -> luif::__internal::BitRow<'scanner> {
    scanner.alive.row(lexer.states[LexerState::START.index()].next[cut.next.index()] as usize)
}

/// Tells the cuts that are between two letters or digits, where no shorter token is tried.
pub(super) struct Words {
    is_word_letter: Vec<bool>,
    /// For each state of the lexer, whether only such letters lead to it.
    follows_word_letter: Vec<bool>,
}

impl Words {
    pub(super) fn new(tables: &Tables, lexer: &Automaton) -> Self {
        let stretches = &tables.lexer.alphabet;
        let mut is_word_letter = vec![true; tables.lexer.letter_count as usize];
        for (place, &(first, letter)) in stretches.iter().enumerate() {
            let end = stretches.get(place + 1).map_or(u32::from(char::MAX) + 1, |&(next, _)| next);
            let is_word = &mut is_word_letter[letter.index()];
            *is_word = *is_word && (first..end).filter_map(char::from_u32).all(char::is_alphanumeric);
        }
        let mut follows_word_letter = vec![true; lexer.states.len()];
        for state in &lexer.states {
            for (&next, &is_word) in state.next.iter().zip(&is_word_letter) {
                follows_word_letter[next as usize] &= is_word;
            }
        }
        Self { is_word_letter, follows_word_letter }
    }

    pub(super) fn is_inside(&self, state: LexerState, next: Letter) -> bool {
        self.follows_word_letter[state.index()] && self.is_word_letter[next.index()]
    }
}
