//! What can dangle, as `else` does. A *continuation* is what an operator could have gone on with after
//! its last operand. It goes to the nearest operator that can take it, so the operand before it holds
//! no operator that ended without it.
//!
//! It is known by its symbols, so that `('else' E)?` and a longer alternative that ends `'else' E` agree.

use std::collections::HashSet;

use super::edges::{Edges, Signs};
use crate::lower::{Child, NonterminalId, Symbol};

/// Each doubles the classes. The order of preference settles any others, as it does for a plain rule.
const MOST_CONTINUATIONS: usize = 4;

/// A set of continuations: a bit for each of a rule's [`Openings`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Continuations(u8);

impl Continuations {
    pub(super) const NONE: Self = Self(0);

    pub(super) fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(super) fn includes(self, other: Self) -> bool {
        self.and(other) == self
    }
}

/// The symbols of each continuation.
#[derive(Default)]
pub(super) struct Openings(Vec<Vec<Symbol>>);

impl Openings {
    fn find(&self, opening: &[Child]) -> Option<Continuations> {
        let is_same = |known: &Vec<Symbol>| known.iter().copied().eq(opening.iter().map(|child| child.symbol));
        self.0.iter().position(is_same).map(|bit| Continuations(1 << bit))
    }
}

impl<'bnf> Edges<'bnf> {
    pub(super) fn find_openings(&self) -> Openings {
        // What can follow any operand is an operator, and levels settle that.
        let operators: Signs =
            self.leaves.iter().flat_map(|leaf| self.signs_after_operand(&leaf.production.children)).collect();
        let own = self.leaves.iter().map(|leaf| (leaf.symbol, leaf.production));
        let mut pending: Vec<_> = own.rev().collect();
        let (mut openings, mut entered) = (Openings::default(), HashSet::new());
        while let Some((symbol, production)) = pending.pop() {
            let children = &production.children;
            for last in self.trailing(children).filter(|&last| self.can_end_with_operand(&children[last])) {
                for opening in self.openings_after(symbol, children, last) {
                    if openings.0.len() < MOST_CONTINUATIONS
                        && openings.find(opening).is_none()
                        && !self.first_signs(opening).is_subset(&operators)
                    {
                        openings.0.push(opening.iter().map(|child| child.symbol).collect());
                    }
                }
                if let Some(carrier) = self.carrier(&children[last]).filter(|&carrier| entered.insert(carrier)) {
                    pending.extend(self.productions(carrier).iter().map(|production| (carrier, production)));
                }
            }
        }
        openings
    }

    /// Every set but the empty one.
    pub(super) fn continuation_sets(&self) -> impl Iterator<Item = Continuations> + use<> {
        (1..1 << self.openings.0.len()).map(Continuations)
    }

    /// What a production of `symbol` could go on with, if its text ends with the child at `last`.
    pub(super) fn after(&self, symbol: NonterminalId, children: &'bnf [Child], last: usize) -> Continuations {
        if self.openings.0.is_empty() {
            return Continuations::NONE;
        }
        let openings = self.openings_after(symbol, children, last);
        openings.into_iter().filter_map(|it| self.openings.find(it)).fold(Continuations::NONE, Continuations::and)
    }

    /// The continuations that the children from after `index` to `end` start with, if they are nothing else.
    pub(super) fn taken_after(
        &self,
        symbol: NonterminalId,
        children: &'bnf [Child],
        index: usize,
        end: usize,
    ) -> Option<Continuations> {
        let (before, rest) = children.split_at(index + 1);
        let mut openings = Vec::new();
        if rest.iter().all(|child| self.is_nullable(child)) {
            for optional in children[index + 1..end].chunks(1) {
                self.open(optional, &mut openings);
            }
        } else if self.turns(symbol).any(|turn| std::ptr::eq(turn, rest))
            || self.rests_of_siblings(symbol, before).iter().any(|other| other.is_empty())
        {
            self.open(rest, &mut openings);
        }
        let all = openings.into_iter().try_fold(Continuations::NONE, |all, it| Some(all.and(self.openings.find(it)?)));
        all.filter(|&all| all != Continuations::NONE)
    }

    fn openings_after(&self, symbol: NonterminalId, children: &'bnf [Child], last: usize) -> Vec<&'bnf [Child]> {
        let (before, optional) = children.split_at(last + 1);
        let mut openings = Vec::new();
        for rest in optional.chunks(1).chain(self.rests_of_siblings(symbol, before)).chain(self.turns(symbol)) {
            self.open(rest, &mut openings);
        }
        openings
    }

    /// What follows `start` in each production that competes with those of `symbol`.
    fn rests_of_siblings(&self, symbol: NonterminalId, start: &[Child]) -> Vec<&'bnf [Child]> {
        let rest = |children: &'bnf [Child]| {
            let (own, rest) = children.split_at_checked(start.len())?;
            own.iter().zip(start).all(|(own, other)| own.symbol == other.symbol).then_some(rest)
        };
        if self.leaves.iter().any(|leaf| leaf.symbol == symbol) {
            return self.leaves.iter().filter_map(|leaf| rest(&leaf.production.children)).collect();
        }
        self.productions(symbol).iter().filter_map(|production| rest(&production.children)).collect()
    }

    /// Adds the rows of symbols that `rest` stands for, with the groups, sequences and rules around them taken off.
    fn open(&self, rest: &'bnf [Child], openings: &mut Vec<&'bnf [Child]>) {
        let (mut pending, mut entered) = (vec![rest], HashSet::new());
        while let Some(rest) = pending.pop() {
            let is_wrapper = |child: &Child| self.carrier(child).is_some() || self.is_nullable(child);
            match rest {
                [] => {}
                [only @ Child { symbol: Symbol::Nonterminal(symbol), .. }] if is_wrapper(only) => {
                    for production in
                        self.productions(*symbol).iter().filter(|it| entered.insert(std::ptr::from_ref(*it)))
                    {
                        let is_turn = production.children.first().is_some_and(|first| first.symbol == only.symbol);
                        pending.push(&production.children[usize::from(is_turn)..]);
                    }
                }
                _ => openings.push(rest),
            }
        }
    }
}
