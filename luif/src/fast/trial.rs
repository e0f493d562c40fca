//! Settling a choice by trying each side of it.
//!
//! Most conflicts are not ambiguities: they only need to see further ahead. So before a chart is
//! opened, the LR automaton runs on a few stacks side by side, building nothing, until one is left.
//! That costs a fraction of a chart. It gives up, and leaves the text to the chart, at anything
//! that needs one: two stacks that meet, many stacks, much work for one token, or an error.

use alloc::vec::Vec;

use super::{Cell, FastPath, Lexeme, Row};
use crate::driver::Step;
use crate::frames::Frame;
use crate::machine::Machine;
use crate::tables::{Kind, Production, ProductionId, Symbol, break_tie};
use crate::{Span, index_type};

const MOST_STACKS: usize = 8;
/// Reductions allowed at the start, and added for each token; more suggests a loop or deep recursion.
const FIRST_ALLOWANCE: usize = 256;
const ALLOWANCE_PER_TOKEN: usize = 64;

index_type!(
    /// A step that some stack has taken. The first numbers stand for the frames of the real stack.
    MoveId
);

/// A step, and the top of the stack after it. Stacks share their histories and their lower parts.
#[derive(Clone, Copy)]
struct Move {
    row: Row,
    below: MoveId,
    previous: MoveId,
    /// The production that was reduced, or `SHIFT`.
    production: u32,
}

const SHIFT: u32 = u32::MAX;

/// Reads a token in a mode, at a position that the trial has reached by taking so many tokens.
type Scan<'job> = dyn Fn(u32, usize, usize) -> Lexeme + 'job;

#[derive(Default)]
pub(crate) struct Trial {
    moves: Vec<Move>,
    tokens: Vec<Span>,
    stacks: Vec<MoveId>,
    /// The stacks that have taken the current token.
    shifted: Vec<MoveId>,
    pending: Vec<MoveId>,
    tied: Vec<Symbol>,
    allowance: usize,
    /// The outcome, last first.
    pub(crate) steps: Vec<Step>,
}

/// What one trial reads.
struct Setting<'job> {
    fast: &'job FastPath,
    frames: &'job [Frame],
    productions: &'job [Production],
}

impl Setting<'_> {
    /// Whether two states have the same left to match, for the same symbols.
    fn have_same_rest(&self, rows: [Row; 2]) -> bool {
        let rest = |&(id, offset): &(ProductionId, u32)| {
            let production = &self.productions[id.index()];
            (production.left, &production.right[offset as usize..])
        };
        self.fast.kernel(rows[0]).iter().map(rest).eq(self.fast.kernel(rows[1]).iter().map(rest))
    }
}

impl Trial {
    /// Tries to find the one way on from `frames`, whose next token is `lexeme`, and leaves its steps.
    /// If it cannot, the error is how far it read.
    pub(crate) fn run(
        &mut self,
        machine: &Machine,
        frames: &[Frame],
        mut lexeme: Lexeme,
        scan: &Scan<'_>,
        most_memory: usize,
    ) -> Result<(), usize> {
        let setting = Setting { fast: &machine.fast, frames, productions: &machine.tables.productions };
        self.moves.clear();
        self.tokens.clear();
        self.stacks.clear();
        self.shifted.clear();
        self.stacks.push(MoveId::new(frames.len() - 1));
        self.allowance = FIRST_ALLOWANCE;
        let mut is_skippable = self.take_token(&setting, 0, lexeme.kind).ok_or(lexeme.end)?;
        loop {
            if self.shifted.is_empty() && !is_skippable {
                return Err(lexeme.end);
            }
            if !self.shifted.is_empty() {
                self.tokens.push(Span::within_limit(lexeme.start, lexeme.end));
                self.keep_winners(machine, &setting);
                core::mem::swap(&mut self.stacks, &mut self.shifted);
                self.shifted.clear();
                if let [only] = *self.stacks {
                    self.list_steps(&setting, only);
                    return Ok(());
                }
                let is_too_large = self.stacks.len() > MOST_STACKS || self.moves.len() > most_memory.min(1 << 30) / 64;
                if is_too_large || lexeme.kind == Kind::END || self.have_met(&setting) {
                    return Err(lexeme.end);
                }
            }
            self.allowance += ALLOWANCE_PER_TOKEN;
            (lexeme, is_skippable) = self.read_token(&setting, lexeme.end, scan)?;
        }
    }

    /// Gives every stack the next token, as its own mode reads it. Only the longest reading counts.
    #[inline]
    fn read_token(&mut self, setting: &Setting<'_>, position: usize, scan: &Scan<'_>) -> Result<(Lexeme, bool), usize> {
        let mode_of = |trial: &Self, place: usize| setting.fast.mode(trial.row(setting, trial.stacks[place]));
        let first_mode = mode_of(self, 0);
        let first = scan(first_mode, position, self.tokens.len());
        let (mut longest, mut is_skippable) = (first, true);
        for place in 0..self.stacks.len() {
            let mode = mode_of(self, place);
            let lexeme = if mode == first_mode { first } else { scan(mode, position, self.tokens.len()) };
            let is_unreadable = lexeme.kind == Kind::DOUBT || lexeme.kind == Kind::NONE && lexeme.end > lexeme.start;
            if is_unreadable || lexeme.start != first.start {
                return Err(lexeme.end.max(longest.end));
            }
            if lexeme.end > longest.end {
                longest = lexeme;
                self.shifted.clear();
            }
            is_skippable &= lexeme.end == first.end;
            if lexeme.end == longest.end {
                is_skippable &= self.take_token(setting, place, lexeme.kind).ok_or(lexeme.end)?;
            }
        }
        Ok((longest, is_skippable))
    }

    /// Adds to `shifted` every way in which a stack can take a token of `kind`. Says whether the
    /// token could be skipped text instead; `None` if the allowance runs out.
    #[inline]
    fn take_token(&mut self, setting: &Setting<'_>, place: usize, kind: Kind) -> Option<bool> {
        self.pending.clear();
        let (mut top, mut is_skippable) = (self.stacks[place], false);
        loop {
            match setting.fast.action(self.row(setting, top), kind) {
                Cell::Consult(choices) => {
                    for &choice in setting.fast.choices(choices) {
                        is_skippable |= self.act(setting, top, Cell::of(choice));
                    }
                }
                only => is_skippable |= self.act(setting, top, only),
            }
            let Some(next) = self.pending.pop() else { return Some(is_skippable) };
            self.allowance = self.allowance.checked_sub(1)?;
            top = next;
        }
    }

    /// Says whether the action is to skip.
    #[inline(always)]
    fn act(&mut self, setting: &Setting<'_>, top: MoveId, action: Cell) -> bool {
        let id = MoveId::new(setting.frames.len() + self.moves.len());
        let shift = |row| Move { row, below: top, previous: top, production: SHIFT };
        match action {
            Cell::Reduce(production) => {
                let reduction = setting.fast.reduction(production);
                let below = (0..reduction.length).fold(top, |top, _| self.below(setting, top));
                let row = setting.fast.go(self.row(setting, below), reduction.left);
                self.moves.push(Move { row, below, previous: top, production: production.0 });
                self.pending.push(id);
            }
            Cell::Shift(row) => {
                self.moves.push(shift(row));
                self.shifted.push(id);
            }
            Cell::Accept => {
                self.moves.push(shift(setting.fast.go(self.row(setting, top), Symbol::END)));
                self.shifted.push(id);
            }
            Cell::Skip => return true,
            Cell::Consult(_) => {}
        }
        false
    }

    #[inline(always)]
    fn own_move(&self, setting: &Setting<'_>, id: MoveId) -> Option<&Move> {
        self.moves.get(id.index().wrapping_sub(setting.frames.len()))
    }

    #[inline(always)]
    fn row(&self, setting: &Setting<'_>, id: MoveId) -> Row {
        self.own_move(setting, id).map_or_else(|| setting.frames[id.index()].row, |step| step.row)
    }

    #[inline(always)]
    fn below(&self, setting: &Setting<'_>, id: MoveId) -> MoveId {
        self.own_move(setting, id).map_or(MoveId(id.0.wrapping_sub(1)), |step| step.below)
    }

    /// Drops the stacks whose terminal loses the tie with another's.
    #[inline]
    fn keep_winners(&mut self, machine: &Machine, setting: &Setting<'_>) {
        let terminal = |id: &MoveId| setting.fast.last_symbol(self.moves[id.index() - setting.frames.len()].row);
        if self.shifted[1..].iter().any(|other| terminal(other) != terminal(&self.shifted[0])) {
            self.tied.clear();
            self.tied.extend(self.shifted.iter().map(terminal));
            break_tie(&machine.tables.terminals, &mut self.tied);
            self.shifted.retain(|id| self.tied.contains(&terminal(id)));
        }
    }

    /// Whether two stacks have the same future, which is the chart's to settle.
    /// Stacks that agree for a long way are taken to have met, which only costs speed.
    #[inline]
    fn have_met(&self, setting: &Setting<'_>) -> bool {
        const DEEPEST_COMPARISON: usize = 32;
        let are_same = |mut first: MoveId, mut second: MoveId| {
            for depth in 0..DEEPEST_COMPARISON {
                let rows = [first, second].map(|id| self.row(setting, id));
                if first == second || rows[0] != rows[1] {
                    return first == second || (depth > 0 && setting.have_same_rest(rows));
                }
                (first, second) = (self.below(setting, first), self.below(setting, second));
            }
            true
        };
        (1..self.stacks.len())
            .any(|place| self.stacks[..place].iter().any(|&other| are_same(self.stacks[place], other)))
    }

    fn list_steps(&mut self, setting: &Setting<'_>, mut id: MoveId) {
        while let Some(&Move { row, previous, production, .. }) = self.own_move(setting, id) {
            self.steps.push(match production {
                SHIFT => Step::Shift(setting.fast.last_symbol(row), self.tokens.pop().unwrap_or_default()),
                _ => Step::Reduce(ProductionId(production)),
            });
            id = previous;
        }
    }
}
