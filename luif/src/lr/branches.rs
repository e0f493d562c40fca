//! The stacks of a trial, which branch from the real one and share their histories and lower parts.
//!
//! A stack is named by the last step that made it. With `a` and `b` on the real stack, a reduction of
//! `b` to `B` and a shift of `c` on each side give:
//!
//! ```text
//! a -- b -- c        the steps of the first stack: shift c
//!  \
//!   B -- c           of the second: reduce to B, shift c
//! ```

use alloc::vec::Vec;

use super::{Decision, Frame, LrTable, StateRow, Step};
use crate::tables::{Kind, Production, ProductionId, Symbol};
use crate::{Span, index_type};

index_type!(
    /// A stack. The first numbers stand for the real stack, up to each of its frames.
    pub(super) Branch
);

/// A step, and the top of the stack after it.
#[derive(Clone, Copy)]
struct Growth {
    row: StateRow,
    below: Branch,
    previous: Branch,
    /// The production that was reduced, or `SHIFT`.
    production: ProductionId,
    token: Span,
}

const SHIFT: ProductionId = ProductionId(u32::MAX);

/// The real stack, with the table that it runs on.
#[derive(Clone, Copy)]
pub(super) struct Trunk<'job> {
    pub(super) table: &'job LrTable,
    pub(super) frames: &'job [Frame],
}

/// What came of giving a stack a token, apart from the stacks that took it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Outcome {
    Plain,
    /// The token could be skipped text instead.
    Skippable,
    /// The table cannot say until the exact lexer has read the text.
    Doubtful,
    /// It took too many reductions, which suggests a loop or deep recursion.
    TooLong,
}

#[derive(Default)]
pub(super) struct Branches {
    growths: Vec<Growth>,
    pending: Vec<Branch>,
    /// The stacks that have taken the current token.
    pub(super) shifted: Vec<Branch>,
    /// The reductions that may still be made.
    pub(super) allowance: usize,
}

impl Branches {
    /// How far down two stacks are compared.
    const DEEPEST_COMPARISON: usize = 32;

    /// Drops all stacks, and returns the real one.
    pub(super) fn restart(&mut self, trunk: Trunk<'_>) -> Branch {
        self.growths.clear();
        Branch::new(trunk.frames.len() - 1)
    }

    pub(super) fn len(&self) -> usize {
        self.growths.len()
    }

    /// Adds to `shifted` every way in which `top` can take a token of `kind`.
    #[inline]
    pub(super) fn take_token(&mut self, trunk: Trunk<'_>, mut top: Branch, kind: Kind, token: Span) -> Outcome {
        self.pending.clear();
        let mut is_skippable = false;
        loop {
            match trunk.table.action(self.row(trunk, top), kind) {
                Decision::Consult(question) => {
                    let Some(choices) = trunk.table.choices(question) else { return Outcome::Doubtful };
                    for choice in choices {
                        is_skippable |= self.act(trunk, top, choice, token);
                    }
                }
                only => is_skippable |= self.act(trunk, top, only, token),
            }
            let Some(next) = self.pending.pop() else {
                return if is_skippable { Outcome::Skippable } else { Outcome::Plain };
            };
            let Some(left) = self.allowance.checked_sub(1) else { return Outcome::TooLong };
            (self.allowance, top) = (left, next);
        }
    }

    /// Says whether the action is to skip.
    #[inline(always)]
    fn act(&mut self, trunk: Trunk<'_>, top: Branch, action: Decision, token: Span) -> bool {
        let grown = Branch::new(trunk.frames.len() + self.growths.len());
        let shift = |row| Growth { row, below: top, previous: top, production: SHIFT, token };
        match action {
            Decision::Reduce(production) => {
                let reduction = trunk.table.reduction(production);
                let below = (0..reduction.length).fold(top, |top, _| self.below(trunk, top));
                let row = trunk.table.go(self.row(trunk, below), reduction.left);
                self.growths.push(Growth { row, below, previous: top, production, token });
                self.pending.push(grown);
            }
            Decision::Shift(row) => {
                self.growths.push(shift(row));
                self.shifted.push(grown);
            }
            Decision::Accept => {
                self.growths.push(shift(trunk.table.go(self.row(trunk, top), Symbol::END)));
                self.shifted.push(grown);
            }
            Decision::Skip => return true,
            Decision::Consult(_) => {}
        }
        false
    }

    /// Corrects the token that a stack has just taken.
    pub(super) fn set_token(&mut self, trunk: Trunk<'_>, branch: Branch, token: Span) {
        self.growths[branch.index() - trunk.frames.len()].token = token;
    }

    #[inline(always)]
    fn growth(&self, trunk: Trunk<'_>, branch: Branch) -> Option<&Growth> {
        self.growths.get(branch.index().wrapping_sub(trunk.frames.len()))
    }

    #[inline(always)]
    pub(super) fn row(&self, trunk: Trunk<'_>, branch: Branch) -> StateRow {
        self.growth(trunk, branch).map_or_else(|| trunk.frames[branch.index()].row, |growth| growth.row)
    }

    #[inline(always)]
    pub(super) fn last_symbol(&self, trunk: Trunk<'_>, branch: Branch) -> Symbol {
        trunk.table.last_symbol(self.row(trunk, branch))
    }

    #[inline(always)]
    fn below(&self, trunk: Trunk<'_>, branch: Branch) -> Branch {
        self.growth(trunk, branch).map_or(Branch(branch.0.wrapping_sub(1)), |growth| growth.below)
    }

    /// Goes down two stacks while their states are the same. Returns how far that is, and where they
    /// then stand; `None` if it is very far.
    #[inline]
    fn descend(&self, trunk: Trunk<'_>, mut pair: [Branch; 2]) -> Option<(usize, [Branch; 2])> {
        for depth in 0..Self::DEEPEST_COMPARISON {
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

    /// Whether two of `stacks` have the same future, which is the chart's to settle.
    /// Stacks that agree for a long way are taken to have met, which only costs speed.
    #[inline]
    pub(super) fn have_met(&self, trunk: Trunk<'_>, productions: &[Production], stacks: &[Branch]) -> bool {
        let rest = |&(id, offset): &(ProductionId, u32)| {
            let production = &productions[id.index()];
            (production.left, &production.right[offset as usize..])
        };
        let rests = |branch: Branch| trunk.table.kernel(self.row(trunk, branch)).iter().map(rest);
        let meet = |pair: [Branch; 2]| {
            self.descend(trunk, pair)
                .is_none_or(|(depth, [first, second])| first == second || depth > 0 && rests(first).eq(rests(second)))
        };
        (1..stacks.len()).any(|place| stacks[..place].iter().any(|&other| meet([stacks[place], other])))
    }

    /// Adds the steps that lead to a stack, last first.
    pub(super) fn list_steps(&self, trunk: Trunk<'_>, mut branch: Branch, steps: &mut Vec<Step>) {
        while let Some(&Growth { row, previous, production, token, .. }) = self.growth(trunk, branch) {
            steps.push(match production {
                SHIFT => Step::Shift(trunk.table.last_symbol(row), token),
                _ => Step::Reduce(production),
            });
            branch = previous;
        }
    }
}
