//! Copies of nonterminals, for the passes that narrow what a symbol derives. A copy keeps the values and
//! effects of its original, so no tree shows it.

use std::collections::HashMap;
use std::hash::Hash;

use super::{Bnf, Nonterminal, NonterminalId, Production};
use crate::model::RuleId;

/// New nonterminals, numbered after those of a grammar. `Key` says what a copy is for.
pub(super) struct Copies<Key> {
    first: usize,
    added: Vec<Nonterminal>,
    known: HashMap<Key, NonterminalId>,
    /// The copies that have no productions yet. A list keeps long chains off the stack.
    pending: Vec<(Key, NonterminalId)>,
    production_count: usize,
}

impl<Key: Copy + Eq + Hash> Copies<Key> {
    pub(super) fn new(bnf: &Bnf) -> Self {
        let first = bnf.nonterminals.len();
        Self { first, added: Vec::new(), known: HashMap::new(), pending: Vec::new(), production_count: 0 }
    }

    /// A nonterminal with no production.
    pub(super) fn fresh(&mut self, rule: RuleId, is_rule: bool) -> NonterminalId {
        self.added.push(Nonterminal { rule, is_rule, productions: Vec::new() });
        NonterminalId::new(self.first + self.added.len() - 1)
    }

    /// The copy for `key`. If it is new, [`Copies::next_pending`] will ask for its productions.
    pub(super) fn of(&mut self, key: Key, original: &Nonterminal) -> NonterminalId {
        self.known.get(&key).copied().unwrap_or_else(|| {
            let copy = self.fresh(original.rule, original.is_rule);
            self.known.insert(key, copy);
            self.pending.push((key, copy));
            copy
        })
    }

    pub(super) fn next_pending(&mut self) -> Option<(Key, NonterminalId)> {
        self.pending.pop()
    }

    pub(super) fn add(&mut self, left: NonterminalId, production: Production) {
        self.production_count += 1;
        self.productions_mut(left).push(production);
    }

    pub(super) fn productions_mut(&mut self, left: NonterminalId) -> &mut Vec<Production> {
        &mut self.added[left.index() - self.first].productions
    }

    pub(super) fn production_count(&self) -> usize {
        self.production_count
    }

    pub(super) fn into_nonterminals(self) -> Vec<Nonterminal> {
        debug_assert!(self.pending.is_empty(), "every copy has been given its productions");
        self.added
    }
}
