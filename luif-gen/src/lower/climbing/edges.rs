//! Where a rule's operands stand: at the start of what a symbol derives, at its end, or neither.
//!
//! A *carrier* is a symbol that can start or end with an operand: a group, a sequence, or a rule with no
//! levels of its own. An operand counts as having text, even if its rule can be empty.

use std::collections::{BTreeSet, HashSet};

use super::continuations::{Continuations, Openings};
use crate::graph::reachable;
use crate::lower::{Bnf, Child, NonterminalId, Production, Symbol};

/// How one kind of non-empty derivation starts and ends.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Ends {
    pub(super) starts_with_operand: bool,
    /// If it ends with an operand, what could have come after that.
    pub(super) last_operand: Option<Continuations>,
    /// Whether it is one operand and nothing more.
    pub(super) is_bare: bool,
}

impl Ends {
    pub(super) const TOKENS: Self = Self { starts_with_operand: false, last_operand: None, is_bare: false };
    const OPERAND: Self = Self { starts_with_operand: true, last_operand: Some(Continuations::NONE), is_bare: true };
}

/// What some text can start with: terminals, and the rule's own symbol for an operand.
pub(super) type Signs = HashSet<Symbol>;

pub(super) struct Edges<'bnf> {
    pub(super) bnf: &'bnf Bnf,
    pub(super) operand: NonterminalId,
    nullable: Vec<bool>,
    is_carrier: Vec<bool>,
    /// For each carrier.
    ends: Vec<BTreeSet<Ends>>,
    pub(super) openings: Openings,
    /// The productions that are the rule's alternatives, or those of a rule that is one of them.
    pub(super) leaves: Vec<Leaf<'bnf>>,
}

/// A production under a row of productions that each have just one child.
pub(super) struct Leaf<'bnf> {
    /// The first is one of the rule's own, if there is any.
    pub(super) wrappers: Vec<&'bnf Production>,
    pub(super) symbol: NonterminalId,
    pub(super) production: &'bnf Production,
}

impl<'bnf> Edges<'bnf> {
    pub(super) fn new(bnf: &'bnf Bnf, operand: NonterminalId, has_levels: &[bool]) -> Self {
        let count = bnf.nonterminals.len();
        let mut edges = Self {
            bnf,
            operand,
            nullable: bnf.nullable(Some(operand)),
            is_carrier: Vec::new(),
            ends: vec![BTreeSet::new(); count],
            openings: Openings::default(),
            leaves: Vec::new(),
        };
        let mut parents = vec![Vec::new(); count];
        for (left, production) in bnf.productions() {
            let (parent, children) = (&bnf.nonterminals[left.index()], &production.children);
            if !(parent.is_rule && has_levels[parent.rule.index()]) {
                for index in edges.leading(children).chain(edges.trailing(children)) {
                    if let Symbol::Nonterminal(child) = children[index].symbol {
                        parents[child.index()].push(left.index());
                    }
                }
            }
        }
        edges.is_carrier = reachable(&parents, [operand.index()]);
        edges.is_carrier[operand.index()] = false;
        edges.leaves = edges.find_leaves();
        edges.find_ends(&parents);
        // Which continuations matter depends on the ends, and they in turn tell ends apart.
        edges.openings = edges.find_openings();
        edges.find_ends(&parents);
        edges
    }

    fn find_leaves(&self) -> Vec<Leaf<'bnf>> {
        let mut leaves = Vec::new();
        for alternative in self.productions(self.operand) {
            let mut entered = HashSet::new();
            let mut pending = vec![Leaf { wrappers: Vec::new(), symbol: self.operand, production: alternative }];
            while let Some(leaf) = pending.pop() {
                let inner = if let [only] = &leaf.production.children[..] { self.carrier(only) } else { None };
                let Some(symbol) = inner.filter(|&inner| !self.is_loop(inner) && entered.insert(inner)) else {
                    leaves.push(leaf);
                    continue;
                };
                let wrappers = [&leaf.wrappers[..], &[leaf.production]].concat();
                let inside = self.productions(symbol).iter().rev();
                pending.extend(inside.map(|production| Leaf { wrappers: wrappers.clone(), symbol, production }));
            }
        }
        leaves
    }

    fn find_ends(&mut self, parents: &[Vec<usize>]) {
        self.ends.fill(BTreeSet::new());
        let mut pending: BTreeSet<usize> = (0..self.ends.len()).filter(|&symbol| self.is_carrier[symbol]).collect();
        while let Some(index) = pending.pop_last() {
            let symbol = NonterminalId::new(index);
            let ends: BTreeSet<Ends> =
                self.productions(symbol).iter().flat_map(|it| self.ends_of_production(symbol, it)).collect();
            if ends != self.ends[index] {
                self.ends[index] = ends;
                pending.extend(&parents[index]);
            }
        }
    }

    pub(super) fn productions(&self, symbol: NonterminalId) -> &'bnf [Production] {
        &self.bnf.nonterminals[symbol.index()].productions
    }

    pub(super) fn carrier(&self, child: &Child) -> Option<NonterminalId> {
        child.symbol.nonterminal().filter(|symbol| self.is_carrier[symbol.index()] && !child.only_empty)
    }

    pub(super) fn is_operand(&self, child: &Child) -> bool {
        child.symbol == Symbol::Nonterminal(self.operand)
    }

    pub(super) fn is_nullable(&self, child: &Child) -> bool {
        child.is_nullable(&self.nullable)
    }

    /// What a left-recursive symbol adds at each turn.
    pub(super) fn turns(&self, symbol: NonterminalId) -> impl Iterator<Item = &'bnf [Child]> + use<'bnf> {
        let is_operand = symbol == self.operand;
        self.productions(symbol).iter().filter_map(move |production| {
            let (first, rest) = production.children.split_first()?;
            (first.symbol == Symbol::Nonterminal(symbol) && !is_operand).then_some(rest)
        })
    }

    pub(super) fn is_loop(&self, symbol: NonterminalId) -> bool {
        self.turns(symbol).next().is_some()
    }

    /// The children that can be the first with text.
    pub(super) fn leading(&self, children: &[Child]) -> std::ops::Range<usize> {
        0..children.len().min(children.iter().take_while(|child| self.is_nullable(child)).count() + 1)
    }

    /// The children that can be the last with text.
    pub(super) fn trailing(&self, children: &[Child]) -> std::ops::Range<usize> {
        let optional = children.iter().rev().take_while(|child| self.is_nullable(child)).count();
        children.len().saturating_sub(optional + 1)..children.len()
    }

    pub(super) fn ends(&self, child: &Child) -> Vec<Ends> {
        match self.carrier(child) {
            _ if child.only_empty => Vec::new(),
            Some(carrier) => self.ends[carrier.index()].iter().copied().collect(),
            None if self.is_operand(child) => vec![Ends::OPERAND],
            None => vec![Ends::TOKENS],
        }
    }

    pub(super) fn can_start_with_operand(&self, child: &Child) -> bool {
        self.ends(child).iter().any(|ends| ends.starts_with_operand)
    }

    pub(super) fn can_end_with_operand(&self, child: &Child) -> bool {
        self.ends(child).iter().any(|ends| ends.last_operand.is_some())
    }

    pub(super) fn ends_of_production(&self, symbol: NonterminalId, production: &'bnf Production) -> BTreeSet<Ends> {
        let (children, mut found) = (&production.children, BTreeSet::new());
        for last in self.trailing(children) {
            for of_last in self.ends(&children[last]) {
                let last_operand = of_last.last_operand.map(|inner| inner.and(self.after(symbol, children, last)));
                for first in self.leading(children).filter(|&first| first <= last) {
                    if first == last {
                        found.insert(Ends { last_operand, ..of_last });
                        continue;
                    }
                    for Ends { starts_with_operand, .. } in self.ends(&children[first]) {
                        found.insert(Ends { starts_with_operand, last_operand, is_bare: false });
                    }
                }
            }
        }
        found
    }

    pub(super) fn first_signs(&self, children: &[Child]) -> Signs {
        let (mut signs, mut entered, mut pending) = (Signs::new(), HashSet::new(), vec![children]);
        while let Some(children) = pending.pop() {
            for child in &children[self.leading(children)] {
                match child.symbol.nonterminal().filter(|&symbol| symbol != self.operand) {
                    Some(symbol) if entered.insert(symbol) => {
                        pending.extend(self.productions(symbol).iter().map(|it| &it.children[..]));
                    }
                    Some(_) => {}
                    None => drop(signs.insert(child.symbol)),
                }
            }
        }
        signs
    }

    /// What can follow an operand at the start of `children`, among them.
    pub(super) fn signs_after_operand(&self, children: &[Child]) -> Signs {
        let (mut signs, mut entered, mut pending) = (Signs::new(), HashSet::new(), vec![children]);
        while let Some(children) = pending.pop() {
            for index in self.leading(children) {
                if self.ends(&children[index]).iter().any(|ends| ends.is_bare) {
                    signs.extend(self.first_signs(&children[index + 1..]));
                }
                if let Some(carrier) = self.carrier(&children[index]).filter(|&carrier| entered.insert(carrier)) {
                    pending.extend(self.productions(carrier).iter().map(|it| &it.children[..]));
                }
            }
        }
        signs
    }
}
