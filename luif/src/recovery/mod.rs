//! Recovering from syntax errors, with no help from the grammar.
//!
//! As in Diekmann and Tratt's CPCT+, a repair is a few insertions and deletions after which parsing
//! goes on, and the best is the one that goes on furthest. The chart makes that work for any
//! grammar, and lets a repair of one token start a little before the place where the error showed.
//! The search is bounded in steps, so its outcome never depends on the machine.

mod shortest;

use alloc::string::ToString;
use alloc::vec::Vec;

use crate::earley::{Advance, ChartParser, Checkpoint, Task};
use crate::error::Limit;
use crate::lr::{Frame, Step};
use crate::tables::Symbol;
use crate::{Edit, Error, Span};

/// A repair works if this many tokens follow it, past the error.
const PROOF: usize = 3;
/// Repairs that get this many tokens further are equally good.
const HORIZON: usize = 1000;
/// How many tokens before the error a repair can start.
const LOOK_BACK: usize = 8;
const MOST_CHANGES: usize = 4;
const STEPS_PER_ERROR: u64 = 100_000;

#[derive(Clone, Copy, PartialEq)]
enum Change {
    Insert(Symbol),
    Delete,
    /// Takes the next token as it is, between two other changes.
    Keep,
}

struct Repair {
    /// How many tokens before the error it starts.
    back: usize,
    changes: Vec<Change>,
    /// Where parsing stops after it; the largest number if it never does.
    reach: usize,
}

struct Search<'search, 'job> {
    parser: &'search mut ChartParser<'job>,
    stack: &'search [Frame],
    /// Where the error showed.
    error: usize,
    steps_left: u64,
    back: usize,
    changes: Vec<Change>,
    best: Option<Repair>,
}

/// The steps of the whole input, repaired where `errors` say.
#[inline]
pub(crate) fn repaired_steps(task: &Task<'_>, errors: &mut Vec<Error>) -> Result<impl Iterator<Item = Step>, Error> {
    let mut parser = ChartParser::new(task, false);
    parser.read_with_repairs(&[task.bottom()], errors)?;
    parser.into_steps()
}

impl ChartParser<'_> {
    /// Reads the whole input, repairing it wherever it must, and adds the errors to `errors`.
    #[inline]
    fn read_with_repairs(&mut self, stack: &[Frame], errors: &mut Vec<Error>) -> Result<(), Error> {
        let mut position = self.begin(stack)?;
        let mut steps_left = self.task.options.max_recovery;
        let mut recent: Vec<Checkpoint> = Vec::new();
        loop {
            recent.truncate(LOOK_BACK);
            recent.insert(0, self.checkpoint(position));
            let at = match self.advance(stack, position)? {
                Advance::Took(end) => {
                    position = end;
                    continue;
                }
                Advance::Accepted => return Ok(()),
                Advance::Stuck(at) => at,
            };
            let spent = self.chart.budget.spent;
            let error = self.syntax_error(stack, at);
            // Finding an error's line and open bracket takes time too.
            steps_left = steps_left.saturating_sub(at as u64 / 1024 + self.chart.budget.spent - spent);
            let allowance = steps_left.min(STEPS_PER_ERROR);
            let mut search = Search {
                parser: self,
                stack,
                error: at,
                steps_left: allowance,
                back: 0,
                changes: Vec::new(),
                best: None,
            };
            search.run(&recent)?;
            steps_left -= allowance - search.steps_left;
            let best = match search.best.take() {
                Some(best) => Some(best),
                None => search.skip_ahead(recent[0], &mut steps_left)?,
            };
            let edits;
            let from = recent[best.as_ref().map_or(0, |best| best.back)];
            self.go_back(from);
            (position, edits) = match &best {
                Some(best) => self.apply(stack, from.position, &best.changes)?,
                None => self.give_up(stack, from.position, at)?,
            };
            errors.push(error.repaired(edits));
            if best.is_none() && steps_left == 0 && at < self.task.input.len() {
                errors.push(self.task.limit_error(at, Limit::Recovery));
            }
            recent.clear();
        }
    }

    /// Makes one change. Returns the new position and what the change covers, unless it cannot be made.
    #[inline]
    fn change(&mut self, stack: &[Frame], position: usize, change: Change) -> Result<Option<(usize, Span)>, Error> {
        if change != Change::Keep {
            self.forget_verdicts();
        }
        Ok(match change {
            Change::Insert(terminal) => {
                // Deleted text may lie between the last token and `position`.
                let end = self.chart.position_of(stack, self.chart.last_set()) as usize;
                let span = Span::within_limit(end, end);
                self.chart.record_token(span);
                self.chart.scan(stack, &[terminal]);
                self.feed.insert(terminal, span);
                self.chart.close_set(stack).map_err(|limit| self.task.limit_error(position, limit))?;
                Some((position, span))
            }
            Change::Delete => self
                .feed
                .delete(position, self.chart.expected())
                .map_err(|limit| self.task.limit_error(position, limit))?,
            Change::Keep => match self.advance(stack, position)? {
                Advance::Took(end) => Some((end, Span::default())),
                _ => None,
            },
        })
    }

    #[inline]
    fn apply(&mut self, stack: &[Frame], mut position: usize, changes: &[Change]) -> Result<(usize, Vec<Edit>), Error> {
        let mut edits = Vec::new();
        let mut deleted: Option<Span> = None;
        for (index, &change) in changes.iter().enumerate() {
            let Some((next, span)) = self.change(stack, position, change)? else { break };
            position = next;
            if let Change::Insert(terminal) = change {
                let terminal = &self.task.machine.tables.terminals[terminal.index()];
                if !terminal.is_marker {
                    edits.push(Edit::Insert { span, token: terminal.display.clone(), text: terminal.spelling.clone() });
                }
            } else if change == Change::Delete {
                let run = deleted.get_or_insert(span);
                run.end = run.end.max(span.end);
                if changes.get(index + 1) != Some(&Change::Delete) {
                    edits.extend(deleted.take().map(|span| self.deletion(span)));
                }
            }
        }
        Ok((position, edits))
    }

    #[inline]
    fn deletion(&self, span: Span) -> Edit {
        Edit::Delete { span, text: self.task.input[span.range()].to_string() }
    }

    /// Deletes the rest of the input, and inserts the shortest ending.
    #[inline]
    fn give_up(&mut self, stack: &[Frame], position: usize, at: usize) -> Result<(usize, Vec<Edit>), Error> {
        let length = self.task.input.len();
        let ending = self.chart.shortest_ending(stack).map_err(|limit| self.task.limit_error(at, limit))?;
        let (_, mut edits) = self.apply(stack, position, &Vec::from_iter(ending.into_iter().map(Change::Insert)))?;
        self.feed.exhaust();
        if at < length {
            edits.push(self.deletion(Span::within_limit(at, length)));
        }
        Ok((length, edits))
    }
}

impl Search<'_, '_> {
    #[inline]
    fn is_settled(&self) -> bool {
        self.steps_left == 0 || self.best.as_ref().is_some_and(|best| best.reach == usize::MAX)
    }

    /// Tries the plainest repairs first, since a later one must do strictly better.
    #[inline]
    fn run(&mut self, recent: &[Checkpoint]) -> Result<(), Error> {
        // At the end of the input, the shortest ending is the plainest repair, however long it is.
        if self.error == self.parser.task.input.len() {
            return Ok(());
        }
        for (back, &checkpoint) in recent.iter().enumerate() {
            self.back = back;
            self.extend(checkpoint, 1, false)?;
            self.replace(checkpoint)?;
        }
        // Going back has undone the sets up to the error. Reading again makes the very same ones.
        self.parser.go_back(recent[self.back]);
        for checkpoint in recent[1..].iter().rev() {
            self.parser.advance(self.stack, checkpoint.position)?;
        }
        self.back = 0;
        for changes in 2..=MOST_CHANGES {
            // A longer repair could otherwise swallow the next error.
            if changes == 2 || self.best.is_none() {
                self.extend(recent[0], changes, false)?;
            }
        }
        Ok(())
    }

    /// The terminals to try inserting. Fixed words come first, since they leave nothing to guess.
    #[inline]
    fn insertions(&self) -> Vec<Change> {
        let terminals = &self.parser.task.machine.tables.terminals;
        let (mut fixed, others): (Vec<Symbol>, Vec<Symbol>) = self
            .parser
            .chart
            .expected_terminals()
            .into_iter()
            .partition(|terminal| terminals[terminal.index()].spelling.is_some());
        fixed.extend(others.into_iter().filter(|&terminal| terminal != Symbol::END));
        fixed.into_iter().map(Change::Insert).collect()
    }

    /// Makes a change from `from`, and if it can be made, goes on with `then`.
    #[inline]
    fn after(
        &mut self,
        from: Checkpoint,
        change: Change,
        then: &dyn Fn(&mut Self, Checkpoint) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if self.is_settled() {
            return Ok(());
        }
        self.steps_left -= 1;
        self.parser.go_back(from);
        if let Some((position, _)) = self.parser.change(self.stack, from.position, change)? {
            self.changes.push(change);
            let next = self.parser.checkpoint(position);
            then(self, next)?;
            self.changes.pop();
        }
        Ok(())
    }

    /// A wrong token is one mistake, though it takes two changes.
    #[inline]
    fn replace(&mut self, from: Checkpoint) -> Result<(), Error> {
        self.parser.go_back(from);
        for insertion in self.insertions() {
            self.after(from, insertion, &|search, next| search.after(next, Change::Delete, &Self::judge))?;
        }
        Ok(())
    }

    /// Tries every way to make exactly `changes` more changes.
    #[inline]
    fn extend(&mut self, from: Checkpoint, changes: usize, may_keep: bool) -> Result<(), Error> {
        if changes == 0 {
            return self.judge(from);
        }
        self.parser.go_back(from);
        // Inserting after deleting is the same as the other way round.
        let insertions = if self.changes.last() == Some(&Change::Delete) { Vec::new() } else { self.insertions() };
        for change in insertions.into_iter().chain([Change::Delete]) {
            self.after(from, change, &|search, next| search.extend(next, changes - 1, true))?;
        }
        let kept = self.changes.iter().rev().take_while(|&&change| change == Change::Keep).count();
        if may_keep && kept + 1 < PROOF {
            self.after(from, Change::Keep, &|search, next| search.extend(next, changes, true))?;
        }
        Ok(())
    }

    /// Parses on from a repair, and keeps it if it is the best so far.
    #[inline]
    fn judge(&mut self, from: Checkpoint) -> Result<(), Error> {
        let (mut position, mut taken) = (from.position, 0);
        let reach = loop {
            self.steps_left = self.steps_left.saturating_sub(1);
            match self.parser.advance(self.stack, position)? {
                Advance::Took(end) if taken < HORIZON => {
                    (position, taken) = (end, taken + usize::from(end > self.error))
                }
                Advance::Stuck(at) if taken >= PROOF || at == self.parser.task.input.len() && taken > 0 => break at,
                Advance::Stuck(_) => return Ok(()),
                _ => break usize::MAX,
            }
        };
        if self.best.as_ref().is_none_or(|best| reach > best.reach) {
            self.best = Some(Repair { back: self.back, changes: self.changes.clone(), reach });
        }
        Ok(())
    }

    /// Where no small repair works: deletes more and more, with up to two tokens inserted first.
    #[inline]
    fn skip_ahead(mut self, mut from: Checkpoint, steps_left: &mut u64) -> Result<Option<Repair>, Error> {
        let mut deleted = 0;
        self.steps_left = *steps_left;
        while self.best.is_none() && self.steps_left > 0 {
            self.steps_left -= 1;
            self.parser.go_back(from);
            let Some((position, _)) = self.parser.change(self.stack, from.position, Change::Delete)? else { break };
            (from, deleted) = (self.parser.checkpoint(position), deleted + 1);
            self.judge(from)?;
            self.parser.go_back(from);
            for first in self.insertions() {
                self.after(from, first, &|search, next| {
                    let seconds = search.insertions();
                    search.judge(next)?;
                    seconds.into_iter().try_for_each(|second| search.after(next, second, &Self::judge))
                })?;
            }
        }
        *steps_left = self.steps_left;
        Ok(self
            .best
            .map(|best| Repair { changes: [alloc::vec![Change::Delete; deleted], best.changes].concat(), ..best }))
    }
}
