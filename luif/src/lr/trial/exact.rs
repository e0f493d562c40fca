//! A trial's step where the scanner's one token is not enough.
//!
//! The exact lexer finds every terminal that some stack of the lane might take. Each is tried on the
//! stacks, and those that one takes are the tokens that fit, just as a chart would have it.

use alloc::vec::Vec;

use super::{ACCEPTED, ALLOWANCE_PER_TOKEN, GiveUp, Lane, Setting, Trial};
use crate::Span;
use crate::collections::BitMatrix;
use crate::lex::{Offer, Readings, Wanted};
use crate::lr::branches::{Branch, Outcome};
use crate::tables::Symbol;

#[derive(Default)]
pub(super) struct Scratch {
    /// One row: the skipped text, and the terminals that some stack of a lane might take.
    possible: Option<BitMatrix>,
    readings: Readings,
    stacks: Vec<Branch>,
}

impl Trial {
    /// Replaces a lane with one for each reading of its next token.
    pub(super) fn read_exactly(&mut self, setting: &mut Setting<'_, '_>, place: usize) -> Result<(), GiveUp> {
        // Single characters have no kinds of their own, and no second reading.
        if setting.feed.lexer.tables.is_character_level {
            return Err(GiveUp);
        }
        self.record.is_void = true;
        let lane = self.lanes[place];
        if setting.has_history {
            setting.feed.restore(&lane.bookmark);
        } else {
            setting.feed.last_end = lane.position;
        }
        if let Some(at) = self.find_readings(setting, &lane)? {
            self.end_lane(place, at);
            return Ok(());
        }
        let (trunk, before) = (setting.trunk(), setting.feed.bookmark());
        self.lanes.remove(place);
        for choice in 0..self.scratch.readings.len() {
            let (tied, token) = self.scratch.readings.get(choice);
            self.scratch.stacks.clear();
            for index in 0..self.branches.shifted.len() {
                let stack = self.branches.shifted[index];
                if tied.contains(&self.branches.last_symbol(trunk, stack)) {
                    self.branches.set_token(trunk, stack, token);
                    self.scratch.stacks.push(stack);
                }
            }
            setting.feed.restore(&before);
            setting.feed.take(tied, token);
            let (mut child, position) = (lane, if tied == [Symbol::END] { ACCEPTED } else { token.end() });
            Self::fill(&mut child, setting, &self.branches, &mut self.scratch.stacks, position)?;
            self.lanes.insert(place + choice, child);
        }
        Ok(())
    }

    /// Lists the readings, with the stacks that take them in `shifted`. If there is none, says where.
    fn find_readings(&mut self, setting: &mut Setting<'_, '_>, lane: &Lane) -> Result<Option<usize>, GiveUp> {
        let possible = self.possible_terminals(setting, lane);
        let mut position = lane.position;
        let outcome = loop {
            let Ok(offer) = setting.feed.search(position, possible.row(0), Wanted::All) else { break Err(GiveUp) };
            // A custom token that is broken is an error only if it fits.
            if setting.feed.lexer.fault.is_some() || matches!(offer, Offer::Fault) {
                break Err(GiveUp);
            }
            match self
                .keep_fitting(setting, lane, &possible)
                .map(|()| setting.feed.rank(offer, &mut self.scratch.readings))
            {
                Ok(Ok(Some(end))) => position = end,
                Ok(Ok(None)) if self.scratch.readings.len() > 0 => break Ok(None),
                Ok(Ok(None)) => break Ok(Some(setting.feed.place_of_fault(offer, position).start())),
                _ => break Err(GiveUp),
            }
        };
        self.scratch.possible = Some(possible);
        outcome
    }

    /// Keeps the lexer's hits that some stack takes.
    fn keep_fitting(&mut self, setting: &mut Setting<'_, '_>, lane: &Lane, possible: &BitMatrix) -> Result<(), GiveUp> {
        let (terminals, loose) = (&setting.feed.lexer.tables.terminals, setting.feed.lexer.index.loose.row(0));
        self.branches.shifted.clear();
        let mut may_skip = true;
        if setting.feed.has_adjacent
            && setting.feed.lexer.hits.iter().any(|hit| terminals[hit.terminal.index()].skipped)
        {
            may_skip = false;
            for terminal in possible.row(0).iter().filter(|&terminal| loose.contains(terminal)) {
                may_skip = may_skip || self.try_terminal(setting, lane, Symbol::new(terminal))?;
            }
            self.branches.shifted.clear();
        }
        let mut kept = 0;
        for place in 0..setting.feed.lexer.hits.len() {
            let hit = setting.feed.lexer.hits[place];
            self.reached = self.reached.max(hit.end);
            let is_skipped = terminals[hit.terminal.index()].skipped;
            if if is_skipped { may_skip } else { self.try_terminal(setting, lane, hit.terminal)? } {
                setting.feed.lexer.hits[kept] = hit;
                kept += 1;
            }
        }
        setting.feed.lexer.hits.truncate(kept);
        Ok(())
    }

    /// Adds to `shifted` the stacks that take `terminal`, and says whether there is one.
    fn try_terminal(&mut self, setting: &Setting<'_, '_>, lane: &Lane, terminal: Symbol) -> Result<bool, GiveUp> {
        let (before, kind) = (self.branches.shifted.len(), setting.table.kind_of(terminal));
        self.branches.allowance += ALLOWANCE_PER_TOKEN;
        self.branches.begin_token(lane.count, lane.taken);
        for &stack in lane.stacks() {
            if self.branches.take_token(setting.trunk(), stack, kind, Span::default()) > Outcome::Skippable {
                return Err(GiveUp);
            }
        }
        Ok(self.branches.shifted.len() > before)
    }

    /// The matrix of [`Scratch::possible`], filled in for `lane`.
    fn possible_terminals(&mut self, setting: &Setting<'_, '_>, lane: &Lane) -> BitMatrix {
        let (tables, skipped) = (setting.feed.lexer.tables, setting.feed.lexer.index.skipped.row(0));
        let mut possible =
            self.scratch.possible.take().unwrap_or_else(|| BitMatrix::new(1, tables.symbol_count as usize));
        possible.assign(0, skipped);
        for &stack in lane.stacks() {
            possible.add(0, setting.table.possible(self.branches.row(setting.trunk(), stack), tables));
        }
        possible
    }
}
