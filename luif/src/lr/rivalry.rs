//! Comparing the stacks of a trial: which are the same, and which can never be part of the preferred tree.
//!
//! Take `Call ::= TypeName '.' Name Arguments | Variable '.' Name Arguments` and the text `a.b(`. Both
//! stacks have only `Arguments` left to match, for the same `Call`. Whatever follows, the first
//! alternative wins, so the second stack is dropped before the arguments are read.

use alloc::vec::Vec;

use super::StateRow;
use super::branches::{Branch, Branches, Trunk};
use crate::tables::{ProductionId, Symbol};

/// How far down two stacks are compared.
const DEEPEST_COMPARISON: usize = 32;

/// A stack whose top symbols are so many of a production's.
type Prefix = (Branch, ProductionId, usize);

impl Branches {
    /// Whether a prefix is sure to beat another that starts at the same place and has the same future:
    /// by an earlier alternative, or else by the first of its children that is longer.
    pub(super) fn is_preferred(
        &self,
        trunk: Trunk<'_>,
        (mut one, production, length): Prefix,
        (mut other, rival, rival_length): Prefix,
    ) -> bool {
        let [own, rivals] = [production, rival].map(|id| &trunk.productions[id.index()]);
        if trunk.is_strict || own.rank != rivals.rank {
            return !trunk.is_strict && own.rank < rivals.rank;
        }
        // The items of a sequence count as its children, and they are no longer on the stack.
        if (production, length) != (rival, rival_length) || own.repeats {
            return false;
        }
        let mut is_longer = false;
        while one != other {
            match [one, other].map(|child| self.growth(trunk, child).map(|growth| growth.taken)) {
                [Some(first), Some(second)] if first == second => {}
                [first, second] => is_longer = first > second && first > Some(0),
            }
            (one, other) = (self.below(trunk, one), self.below(trunk, other));
        }
        is_longer
    }

    /// Goes down two stacks while their states are the same. Returns how far that is, and where they
    /// then stand; `None` if it is very far.
    #[inline]
    fn descend(&self, trunk: Trunk<'_>, mut pair: [Branch; 2]) -> Option<(usize, [Branch; 2])> {
        for depth in 0..DEEPEST_COMPARISON {
            if pair[0] == pair[1] || self.row(trunk, pair[0]) != self.row(trunk, pair[1]) {
                return Some((depth, pair));
            }
            pair = pair.map(|branch| self.below(trunk, branch));
        }
        None
    }

    /// Whether two stacks are known to have the same states.
    pub(super) fn are_same(&self, trunk: Trunk<'_>, pair: [Branch; 2]) -> bool {
        self.descend(trunk, pair).is_some_and(|(_, [first, second])| first == second)
    }

    /// Whether each production that `loser` is in the middle of is beaten by one of `winner`'s.
    fn outranks(&self, trunk: Trunk<'_>, winner: Branch, loser: Branch) -> bool {
        let kernel = |branch: Branch| trunk.table.kernel(self.row(trunk, branch));
        kernel(loser).iter().all(|lost| {
            kernel(winner).iter().any(|won| {
                let (length, lost_length) = (won.1 as usize, lost.1 as usize);
                rest(trunk, won) == rest(trunk, lost)
                    && self.under(trunk, winner, length) == self.under(trunk, loser, lost_length)
                    && self.is_preferred(trunk, (winner, won.0, length), (loser, lost.0, lost_length))
            })
        })
    }

    /// Drops the stacks that another outranks. Says whether two are left that have the same future,
    /// which is the chart's to settle. Stacks that agree for a long way are taken to, which only costs speed.
    #[inline]
    pub(super) fn thin_out(&self, trunk: Trunk<'_>, stacks: &mut Vec<Branch>) -> bool {
        let rests =
            |branch: Branch| trunk.table.kernel(self.row(trunk, branch)).iter().map(move |item| rest(trunk, item));
        let mut may_have_met = false;
        'pairs: for later in (1..stacks.len()).rev() {
            for earlier in 0..later {
                let mut pair = [stacks[earlier], stacks[later]];
                let Some((depth, parting)) = self.descend(trunk, pair) else { return true };
                if parting[0] != parting[1] && !share_symbol(trunk, parting.map(|branch| self.row(trunk, branch))) {
                    continue;
                }
                may_have_met = true;
                // Where the states differ, only that place can decide. If they never do, any can.
                let levels = if parting[0] == parting[1] { depth } else { 1 };
                if parting[0] != parting[1] {
                    pair = parting;
                }
                for _ in 0..levels {
                    let loser = if self.outranks(trunk, pair[0], pair[1]) {
                        Some(later)
                    } else {
                        self.outranks(trunk, pair[1], pair[0]).then_some(earlier)
                    };
                    if let Some(loser) = loser {
                        stacks.swap(loser, later);
                        stacks.swap_remove(later);
                        continue 'pairs;
                    }
                    pair = pair.map(|branch| self.below(trunk, branch));
                }
            }
        }
        let meet = |pair: [Branch; 2]| {
            self.descend(trunk, pair)
                .is_none_or(|(depth, [one, other])| one == other || depth > 0 && rests(one).eq(rests(other)))
        };
        may_have_met
            && (1..stacks.len()).any(|later| stacks[..later].iter().any(|&earlier| meet([earlier, stacks[later]])))
    }
}

/// The symbol that an item is for, and what it has left to match.
#[inline]
fn rest<'job>(trunk: Trunk<'job>, &(production, offset): &(ProductionId, u32)) -> (Symbol, &'job [Symbol]) {
    let production = &trunk.productions[production.index()];
    (production.left, &production.right[offset as usize..])
}

/// Whether two states are in the middle of productions of one symbol.
#[inline]
fn share_symbol(trunk: Trunk<'_>, rows: [StateRow; 2]) -> bool {
    let [first, second] = rows.map(|row| trunk.table.kernel(row));
    let left = |item: &(ProductionId, u32)| trunk.table.reduction(item.0).left;
    first.iter().any(|one| second.iter().any(|other| left(one) == left(other)))
}
