//! Settling a choice by trying each side of it.
//!
//! Most conflicts are not ambiguities: they only need to see further ahead. So before a chart is
//! opened, the LR automaton runs on a few stacks side by side, building nothing, until one is left.
//! That costs a fraction of a chart. It gives up, and leaves the text to the chart, at anything
//! that needs one: an ambiguity between sequences, many stacks, much work for one token, or an error.
//!
//! Where the text has several readings, each has a *lane* of stacks, and the one that is furthest
//! behind goes next. In `(a<b<c>>) x` the lane of `>>` ends at `)`, and that of `>` and `>` is left.
//! In `a && b;` the lane of `&` and `&` has the same stack as the better one after `;`, and is dropped.

mod exact;
mod recall;

use alloc::vec::Vec;

use super::branches::{Branch, Branches, Outcome, Trunk};
use super::{Frame, LrTable, Step};
use crate::lex::{Bookmark, Feed, Lexeme};
use crate::tables::{Kind, Symbol, break_tie};
use crate::{Options, Span};

const MOST_STACKS: usize = 32;
const MOST_LANES: usize = 8;
/// Reductions allowed at the start, and added for each token.
const FIRST_ALLOWANCE: usize = 512;
const ALLOWANCE_PER_TOKEN: usize = 128;

/// Reads a token in a mode, at a position.
pub(crate) type Scan<'scan, 'job> = dyn Fn(&mut Feed<'job>, u32, usize) -> Lexeme + 'scan;

/// What one trial reads.
pub(crate) struct Setting<'trial, 'job> {
    pub(crate) table: &'trial LrTable,
    pub(crate) frames: &'trial [Frame],
    pub(crate) feed: &'trial mut Feed<'job>,
    pub(crate) scan: &'trial Scan<'trial, 'job>,
    /// Whether the next token can depend on those before, other than through the stack.
    pub(crate) has_history: bool,
    pub(crate) options: &'trial Options,
    /// Whether the builder makes nothing of a ladder's rungs.
    pub(crate) skips_rungs: bool,
}

impl<'trial, 'job: 'trial> Setting<'trial, 'job> {
    #[inline(always)]
    fn trunk(&self) -> Trunk<'trial> {
        Trunk {
            table: self.table,
            frames: self.frames,
            productions: &self.feed.lexer.tables.productions,
            is_strict: self.options.strict,
        }
    }
}

/// One reading of the text so far.
#[derive(Clone, Copy)]
struct Lane {
    stacks: [Branch; MOST_STACKS],
    count: usize,
    /// How many tokens it has taken.
    taken: u32,
    /// Where its next token is looked for; `ACCEPTED` after the end of the input.
    position: usize,
    bookmark: Bookmark,
}

const ACCEPTED: usize = usize::MAX;

impl Lane {
    #[inline(always)]
    fn stacks(&self) -> &[Branch] {
        &self.stacks[..self.count]
    }
}

/// A trial cannot tell, and leaves the text to the chart.
struct GiveUp;

/// What the scanner makes of a lane's next token.
enum Scanned {
    /// The stacks in `shifted` have taken it.
    Token(Span),
    Skipped(Span),
    /// Nothing fits at this position.
    Stuck(usize),
    Unsure,
}

#[derive(Default)]
pub(crate) struct Trial {
    branches: Branches,
    /// The best first.
    lanes: Vec<Lane>,
    /// Just past the furthest place where a lane has ended. An error may yet be its to report.
    furthest_failure: usize,
    /// How far the text has been read.
    reached: usize,
    tied: Vec<Symbol>,
    /// The modes that the current token has been read in.
    scanned: Vec<(u32, Lexeme)>,
    scratch: exact::Scratch,
    record: recall::Record,
    /// Whether the last outcome was a precedent.
    pub(crate) is_recalled: bool,
    /// The outcome, last first.
    pub(crate) steps: Vec<Step>,
}

impl Trial {
    /// Tries to find the one way on from the stack, whose next token is `lexeme`, and leaves its steps.
    /// If it cannot, the error is how far it read, and the feed is as it was.
    pub(crate) fn run(&mut self, setting: &mut Setting<'_, '_>, lexeme: Lexeme) -> Result<(), usize> {
        let bookmark = if setting.has_history { setting.feed.bookmark() } else { Bookmark::default() };
        self.is_recalled = self.recall(setting, lexeme).is_some();
        if self.is_recalled {
            return Ok(());
        }
        if setting.has_history {
            setting.feed.restore(&bookmark);
        }
        self.record.restart(setting);
        let top = self.branches.restart(setting.trunk());
        self.lanes.clear();
        self.lanes.push(Lane { stacks: [top; MOST_STACKS], count: 1, taken: 0, position: lexeme.start, bookmark });
        (self.branches.allowance, self.furthest_failure, self.reached) = (FIRST_ALLOWANCE, 0, lexeme.end);
        let outcome = self.race(setting, lexeme);
        if setting.has_history {
            setting.feed.restore(if outcome.is_ok() { &self.lanes[0].bookmark } else { &bookmark });
        }
        outcome.map_err(|GiveUp| self.reached)?;
        self.branches.list_steps(setting.trunk(), self.lanes[0].stacks[0], setting.skips_rungs, &mut self.steps);
        self.remember(setting, lexeme);
        debug_assert!(matches!(self.steps[0], Step::Shift(..)), "the main loop reads on after the last step");
        Ok(())
    }

    /// Goes on until one lane is left, with one stack.
    fn race(&mut self, setting: &mut Setting<'_, '_>, first: Lexeme) -> Result<(), GiveUp> {
        let (mut first, mut place) = (Some(first), 0);
        loop {
            let mut has_taken_token = true;
            match self.scan(setting, place, first.take())? {
                Scanned::Token(token) => {
                    if setting.has_history {
                        setting.feed.take(&self.tied, token);
                    }
                    let position = if self.tied[0] == Symbol::END { ACCEPTED } else { token.end() };
                    let mut stacks = core::mem::take(&mut self.branches.shifted);
                    Self::fill(&mut self.lanes[place], setting, &self.branches, &mut stacks, position)?;
                    self.branches.shifted = stacks;
                }
                Scanned::Skipped(span) => {
                    has_taken_token = false;
                    self.record.is_void = true;
                    self.lanes[place].position = span.end();
                    if setting.has_history {
                        setting.feed.skip(span);
                        self.lanes[place].bookmark = setting.feed.bookmark();
                    }
                }
                Scanned::Stuck(at) => self.end_lane(place, at),
                Scanned::Unsure => self.read_exactly(setting, place)?,
            }
            if self.lanes.len() > 1 {
                self.drop_losers(setting);
            }
            match self.lanes.as_slice() {
                [only] if only.count == 1 && only.position >= self.furthest_failure && has_taken_token => return Ok(()),
                [_] => place = 0,
                lanes if lanes.is_empty() || lanes.len() > MOST_LANES => return Err(GiveUp),
                lanes => place = (0..lanes.len()).min_by_key(|&place| lanes[place].position).unwrap_or(0),
            }
            if self.lanes[place].position == ACCEPTED
                || self.branches.len() > setting.options.max_memory.min(1 << 30) / 64
            {
                return Err(GiveUp);
            }
            self.branches.allowance += ALLOWANCE_PER_TOKEN;
        }
    }

    /// Moves a lane on to `stacks`, which have taken a token that the feed knows of.
    #[inline]
    fn fill(
        lane: &mut Lane,
        setting: &mut Setting<'_, '_>,
        branches: &Branches,
        stacks: &mut Vec<Branch>,
        position: usize,
    ) -> Result<(), GiveUp> {
        if stacks.len() > MOST_STACKS || branches.thin_out(setting.trunk(), stacks) {
            return Err(GiveUp);
        }
        for (slot, &stack) in lane.stacks.iter_mut().zip(&*stacks) {
            *slot = stack;
        }
        (lane.count, lane.taken, lane.position) = (stacks.len(), lane.taken + 1, position);
        if setting.has_history {
            lane.bookmark = setting.feed.bookmark();
        }
        Ok(())
    }

    fn end_lane(&mut self, place: usize, at: usize) {
        self.furthest_failure = self.furthest_failure.max(at + 1);
        self.lanes.remove(place);
    }

    /// Drops each lane that a better one has accepted the input before, or has the same future as.
    fn drop_losers(&mut self, setting: &Setting<'_, '_>) {
        if let Some(winner) = self.lanes.iter().position(|lane| lane.position == ACCEPTED) {
            self.lanes.truncate(winner + 1);
        }
        let are_alike = |better: &Lane, worse: &Lane| {
            let is_shared = |&stack: &Branch| {
                better.stacks().iter().any(|&it| self.branches.are_same(setting.trunk(), [it, stack]))
            };
            (better.position, better.count) == (worse.position, worse.count)
                && worse.stacks().iter().all(is_shared)
                && (!setting.has_history || setting.feed.are_alike(&better.bookmark, &worse.bookmark))
        };
        for place in (1..self.lanes.len()).rev() {
            if self.lanes[..place].iter().any(|better| are_alike(better, &self.lanes[place])) {
                self.lanes.remove(place);
            }
        }
    }

    /// Gives each stack of a lane the next token, as its own mode reads it.
    #[inline]
    fn scan(&mut self, setting: &mut Setting<'_, '_>, place: usize, first: Option<Lexeme>) -> Result<Scanned, GiveUp> {
        let (trunk, lane) = (setting.trunk(), &self.lanes[place]);
        self.branches.shifted.clear();
        let growths = self.branches.len();
        self.branches.begin_token(lane.count, lane.taken);
        self.scanned.clear();
        self.scanned.extend(first.map(|lexeme| (trunk.table.mode(self.branches.row(trunk, lane.stacks[0])), lexeme)));
        let (mut agreed, mut furthest, mut is_skippable) = (None, lane.position, true);
        for &stack in lane.stacks() {
            let mode = trunk.table.mode(self.branches.row(trunk, stack));
            let lexeme = match self.scanned.iter().find(|&&(known, _)| known == mode) {
                Some(&(_, lexeme)) => lexeme,
                None => {
                    if setting.has_history {
                        setting.feed.restore(&lane.bookmark);
                    }
                    let lexeme = (setting.scan)(setting.feed, mode, lane.position);
                    if !self.record.is_void {
                        let before = self.scanned.first().map(|&(_, before)| before).ok_or_else(|| self.tied[0]);
                        self.record.add_token(setting, self.branches.deepest.get(), mode, lexeme, before);
                    }
                    self.scanned.push((mode, lexeme));
                    lexeme
                }
            };
            // Skipping may have changed the feed, which must stand as the token's own mode left it.
            let has_moved = self.scanned[0].1.start != lexeme.start;
            (self.reached, furthest) = (self.reached.max(lexeme.end), furthest.max(lexeme.start));
            let token = Span::within_limit(lexeme.start, lexeme.end);
            let is_unreadable = match lexeme.kind {
                Kind::DOUBT => true,
                Kind::NONE => !token.is_empty(),
                _ => *agreed.get_or_insert(token) != token,
            };
            if is_unreadable || has_moved {
                return Ok(Scanned::Unsure);
            }
            match self.branches.take_token(trunk, stack, lexeme.kind, token) {
                Outcome::Plain => is_skippable = false,
                Outcome::Skippable => {}
                Outcome::Doubtful => return Ok(Scanned::Unsure),
                Outcome::TooHard => return Err(GiveUp),
            }
        }
        Ok(match agreed {
            Some(token) if !self.branches.shifted.is_empty() => self.keep_winners(setting, token),
            // After skipped text only the exact lexer knows which tokens can still come.
            Some(span) if is_skippable && !setting.feed.has_adjacent => Scanned::Skipped(span),
            // The table rules out other readings only for a token that it refuses at once.
            _ if self.lanes.len() == 1 || setting.has_history || self.branches.len() > growths => Scanned::Unsure,
            _ => Scanned::Stuck(furthest),
        })
    }

    /// Drops the stacks whose terminal loses the tie with another's, and leaves the rest's in `tied`.
    #[inline]
    fn keep_winners(&mut self, setting: &Setting<'_, '_>, token: Span) -> Scanned {
        let (trunk, tables) = (setting.trunk(), setting.feed.lexer.tables);
        self.tied.clear();
        for &stack in &self.branches.shifted {
            let terminal = self.branches.last_symbol(trunk, stack);
            if !self.tied.contains(&terminal) {
                self.tied.push(terminal);
            }
        }
        let count = self.tied.len();
        if count > 1 {
            break_tie(&tables.terminals, &mut self.tied);
            let has_listener = self.tied.iter().any(|terminal| tables.terminals[terminal.index()].has_listener);
            if has_listener || tables.tries_other_tokens && self.tied.len() < count {
                return Scanned::Unsure;
            }
            let mut shifted = core::mem::take(&mut self.branches.shifted);
            shifted.retain(|&stack| self.tied.contains(&self.branches.last_symbol(trunk, stack)));
            self.branches.shifted = shifted;
        }
        Scanned::Token(token)
    }
}
