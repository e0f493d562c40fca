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
use core::cell::Cell;

use super::{Decision, Frame, LrTable, StateRow, Step};
use crate::tables::{Kind, Production, ProductionId, Symbol};
use crate::{Span, index_type};

index_type!(
    /// A stack. The first numbers stand for the real stack, up to each of its frames.
    pub(super) Branch
);

/// A step, and the top of the stack after it.
#[derive(Clone, Copy)]
pub(super) struct Growth {
    row: StateRow,
    below: Branch,
    pub(super) previous: Branch,
    /// The production that was reduced, or `SHIFT`.
    pub(super) production: ProductionId,
    token: Span,
    /// How many tokens the stack has taken since the trial began.
    pub(super) taken: u32,
    /// The growth before it with the same slot of `Branches::recent`.
    same_slot: u32,
}

const SHIFT: ProductionId = ProductionId(u32::MAX);

/// The real stack, with the table that it runs on.
#[derive(Clone, Copy)]
pub(super) struct Trunk<'job> {
    pub(super) table: &'job LrTable,
    pub(super) frames: &'job [Frame],
    pub(super) productions: &'job [Production],
    /// Whether an ambiguity is an error, which only a chart can tell of.
    pub(super) is_strict: bool,
}

/// What came of giving a stack a token, apart from the stacks that took it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Outcome {
    Plain,
    /// The token could be skipped text instead.
    Skippable,
    /// The table cannot say until the exact lexer has read the text.
    Doubtful,
    /// It needs a chart: for an ambiguity that is hard to settle, or so many reductions as suggest deep recursion.
    TooHard,
}

#[derive(Default)]
pub(super) struct Branches {
    growths: Vec<Growth>,
    pending: Vec<Branch>,
    /// The stacks that have taken the current token.
    pub(super) shifted: Vec<Branch>,
    /// The reductions that may still be made.
    pub(super) allowance: usize,
    /// The lowest of the real frames whose state has been looked at.
    pub(super) deepest: Cell<usize>,
    /// The first growth for the current token, and the number of tokens before it.
    round: (usize, u32),
    /// Whether more than one stack has been given the current token.
    is_forked: bool,
    /// The latest growth for each hash of a state and what is below it.
    recent: Vec<u32>,
}

impl Branches {
    const RECENT: usize = 256;

    /// Drops all stacks, and returns the real one.
    pub(super) fn restart(&mut self, trunk: Trunk<'_>) -> Branch {
        self.growths.clear();
        self.recent.resize(Self::RECENT, 0);
        self.deepest.set(trunk.frames.len() - 1);
        Branch::new(trunk.frames.len() - 1)
    }

    pub(super) fn len(&self) -> usize {
        self.growths.len()
    }

    /// Starts on a token for `stacks` stacks, which have taken so many before it.
    #[inline]
    pub(super) fn begin_token(&mut self, stacks: usize, taken: u32) {
        (self.round, self.is_forked) = ((self.growths.len(), taken), stacks > 1);
    }

    /// Adds to `shifted` every way in which `top` can take a token of `kind`.
    #[inline]
    pub(super) fn take_token(&mut self, trunk: Trunk<'_>, mut top: Branch, kind: Kind, token: Span) -> Outcome {
        self.pending.clear();
        let mut outcome = Outcome::Plain;
        loop {
            match trunk.table.action(self.row(trunk, top), kind) {
                Decision::Consult(question) => {
                    let Some(choices) = trunk.table.choices(question) else { return Outcome::Doubtful };
                    self.is_forked = true;
                    for choice in choices {
                        outcome = outcome.max(self.act(trunk, top, choice, token));
                    }
                }
                only => outcome = outcome.max(self.act(trunk, top, only, token)),
            }
            let Some(next) = self.pending.pop() else { return outcome };
            let Some(left) = self.allowance.checked_sub(1) else { return Outcome::TooHard };
            (self.allowance, top) = (left, next);
        }
    }

    #[inline(always)]
    fn act(&mut self, trunk: Trunk<'_>, top: Branch, action: Decision, token: Span) -> Outcome {
        let (grown, (first, taken)) = (Branch::new(trunk.frames.len() + self.growths.len()), self.round);
        let shift = |row| Growth {
            row,
            below: top,
            previous: top,
            production: SHIFT,
            token,
            taken: taken + 1,
            same_slot: u32::MAX,
        };
        match action {
            Decision::Reduce(production) => {
                let reduction = trunk.table.reduction(production);
                let below = self.under(trunk, top, reduction.length);
                let row = trunk.table.go(self.row(trunk, below), reduction.left);
                let mut growth = Growth { row, below, previous: top, production, token, taken, same_slot: u32::MAX };
                if self.is_forked {
                    let slot = (row.0 ^ below.0.rotate_left(24)).wrapping_mul(0x9e37_79b9) as usize >> 24;
                    // A slot can be left over from an earlier trial, so each link must lead back.
                    let (mut place, mut bound) = (self.recent[slot] as usize, self.growths.len());
                    growth.same_slot = if place < bound { place as u32 } else { u32::MAX };
                    while (first..bound).contains(&place) {
                        let other = &self.growths[place];
                        if (other.row, other.below) == (row, below) {
                            return self.merge(trunk, place, growth);
                        }
                        (place, bound) = (other.same_slot as usize, place);
                    }
                    self.recent[slot] = self.growths.len() as u32;
                }
                self.growths.push(growth);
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
            Decision::Skip => return Outcome::Skippable,
            Decision::Consult(_) => {}
        }
        Outcome::Plain
    }

    /// Two derivations have made the same stack. What has grown from the first holds for either, so
    /// the preferred one only has to take its place.
    fn merge(&mut self, trunk: Trunk<'_>, place: usize, rival: Growth) -> Outcome {
        let held = self.growths[place];
        let whole =
            |growth: Growth| (growth.previous, growth.production, trunk.table.reduction(growth.production).length);
        if self.is_preferred(trunk, whole(rival), whole(held)) {
            self.growths[place] = Growth { same_slot: held.same_slot, ..rival };
        } else if !self.is_preferred(trunk, whole(held), whole(rival)) {
            return Outcome::TooHard;
        }
        Outcome::Plain
    }

    /// Corrects the token that a stack has just taken.
    pub(super) fn set_token(&mut self, trunk: Trunk<'_>, branch: Branch, token: Span) {
        self.growths[branch.index() - trunk.frames.len()].token = token;
    }

    #[inline(always)]
    pub(super) fn growth(&self, trunk: Trunk<'_>, branch: Branch) -> Option<&Growth> {
        self.growths.get(branch.index().wrapping_sub(trunk.frames.len()))
    }

    #[inline(always)]
    pub(super) fn row(&self, trunk: Trunk<'_>, branch: Branch) -> StateRow {
        if let Some(growth) = self.growth(trunk, branch) {
            return growth.row;
        }
        self.deepest.set(self.deepest.get().min(branch.index()));
        trunk.frames[branch.index()].row
    }

    #[inline(always)]
    pub(super) fn last_symbol(&self, trunk: Trunk<'_>, branch: Branch) -> Symbol {
        trunk.table.last_symbol(self.row(trunk, branch))
    }

    #[inline(always)]
    pub(super) fn below(&self, trunk: Trunk<'_>, branch: Branch) -> Branch {
        self.growth(trunk, branch).map_or(Branch(branch.0.wrapping_sub(1)), |growth| growth.below)
    }

    /// The stack without its top `count` symbols.
    #[inline(always)]
    pub(super) fn under(&self, trunk: Trunk<'_>, top: Branch, count: usize) -> Branch {
        (0..count).fold(top, |top, _| self.below(trunk, top))
    }

    /// Adds the steps that lead to a stack, last first. A run of reductions that the builder has no
    /// use for is one step.
    pub(super) fn list_steps(&self, trunk: Trunk<'_>, mut branch: Branch, skips_rungs: bool, steps: &mut Vec<Step>) {
        let is_idle = |production: &Production| {
            production.transparent || skips_rungs && production.is_rung && production.right.len() == 1
        };
        while let Some(&Growth { row, previous, production, token, .. }) = self.growth(trunk, branch) {
            match production {
                SHIFT => steps.push(Step::Shift(trunk.table.last_symbol(row), token)),
                _ if !is_idle(&trunk.productions[production.index()]) => steps.push(Step::Reduce(production)),
                _ if matches!(steps.last(), Some(Step::Lift(_))) => {}
                _ => steps.push(Step::Lift(row)),
            }
            branch = previous;
        }
    }
}
