//! Taking a chart through the input, token by token.

use super::Task;
use super::arbiter::Arbiter;
use super::chart::{Chart, Mark};
use super::settle::Settlement;
use crate::Error;
use crate::collections::BitRow;
use crate::lex::{Bookmark, Feed, Readings};
use crate::lr::{Frame, Step};
use crate::tables::Symbol;

pub(crate) struct ChartParser<'job> {
    pub(crate) task: Task<'job>,
    pub(crate) chart: Chart<'job>,
    pub(crate) feed: Feed<'job>,
    /// The readings of the last token that was looked at, and which of them it has.
    pub(crate) readings: Readings,
    chosen: usize,
    /// Whether recovery has reported an error, so that there may be many more.
    pub(crate) has_repairs: bool,
    arbiter: Arbiter,
    settlement: Settlement,
}

/// What came of reading on.
pub(crate) enum Advance {
    /// The last token that was taken ends here.
    Took(usize),
    /// The input ends here, and may.
    Accepted,
    /// Nothing fits here.
    Stuck(usize),
}

/// A state of the chart to go back to, and the end of its last token.
#[derive(Clone, Copy)]
pub(crate) struct Checkpoint {
    mark: Mark,
    bookmark: Bookmark,
    pub(crate) position: usize,
}

impl<'job> ChartParser<'job> {
    pub(crate) fn new(task: &Task<'job>, keeps_all_trees: bool) -> Self {
        Self::with_feed(task, task.feed(), keeps_all_trees)
    }

    pub(crate) fn with_feed(task: &Task<'job>, feed: Feed<'job>, keeps_all_trees: bool) -> Self {
        Self {
            task: task.clone(),
            chart: Chart::new(task.machine, keeps_all_trees, task.budget()),
            feed,
            readings: Readings::default(),
            chosen: 0,
            has_repairs: false,
            arbiter: Arbiter::default(),
            settlement: Settlement::default(),
        }
    }

    /// The terminals of the last token that was looked at.
    #[inline]
    pub(crate) fn tied(&self) -> &[Symbol] {
        self.readings.get(self.chosen).0
    }

    /// Opens the chart, and returns where the last token on `stack` ends.
    pub(crate) fn begin(&mut self, stack: &[Frame]) -> Result<usize, Error> {
        let position = stack[stack.len() - 1].span.end();
        self.chart.open(stack, self.task.start);
        self.settlement.reset();
        self.forget_verdicts();
        self.chart.close_set(stack).map_err(|limit| self.chart.limit_error(&self.task, position, limit))?;
        Ok(position)
    }

    #[inline]
    pub(crate) fn checkpoint(&mut self, position: usize) -> Checkpoint {
        Checkpoint { mark: self.chart.mark(), bookmark: self.feed.bookmark(), position }
    }

    #[inline]
    pub(crate) fn go_back(&mut self, checkpoint: Checkpoint) {
        self.chart.restore(checkpoint.mark);
        self.feed.restore(&checkpoint.bookmark);
        self.forget_verdicts();
    }

    /// Drops what is known of the readings ahead, which holds only if the text is read straight on.
    #[inline]
    pub(crate) fn forget_verdicts(&mut self) {
        self.arbiter.forget();
    }

    /// What other readings expected, if they too have failed at `position`.
    pub(crate) fn rivals_at(&self, position: usize) -> Option<BitRow<'_>> {
        self.arbiter.rivals_at(position)
    }

    /// Reads the next token, and does not yet scan it.
    #[inline]
    fn peek(&mut self, stack: &[Frame], position: usize) -> Result<Advance, Error> {
        let limit_error = |limit| self.task.limit_error(position, limit);
        let before = (self.task.machine.tables.tries_other_tokens && !self.arbiter.has_verdict()).then_some(position);
        let mut token = self.feed.next(position, self.chart.expected(), &mut self.readings).map_err(limit_error)?;
        self.chosen = 0;
        if self.readings.len() > 1 {
            if before.is_some() {
                self.arbiter
                    .decide(&mut self.chart, &mut self.feed, stack, &self.readings, position)
                    .map_err(limit_error)?;
            }
            self.chosen = self.arbiter.next_verdict();
            token = self.readings.get(self.chosen).1;
        }
        self.chart.record_token(token);
        Ok(match self.tied() {
            [] => Advance::Stuck(token.start()),
            [Symbol::END] => Advance::Accepted,
            // A token with no text stands before whatever a repair has deleted.
            _ => Advance::Took(token.end().max(position)),
        })
    }

    /// Scans the token that was looked at, which ends at `end`.
    #[inline]
    fn take(&mut self, stack: &[Frame], end: usize) -> Result<(), Error> {
        let (tied, token) = self.readings.get(self.chosen);
        self.feed.take(tied, token);
        self.chart.scan(stack, tied);
        self.chart.close_set(stack).map_err(|limit| self.chart.limit_error(&self.task, end, limit))
    }

    #[inline]
    pub(crate) fn advance(&mut self, stack: &[Frame], position: usize) -> Result<Advance, Error> {
        let outcome = self.peek(stack, position)?;
        if let Advance::Took(end) = outcome {
            self.take(stack, end)?;
        }
        Ok(outcome)
    }

    /// Opens the chart and fills it from `position` until it settles, which is not before `open_until`.
    pub(crate) fn read(&mut self, stack: &[Frame], mut position: usize, open_until: usize) -> Result<Advance, Error> {
        self.begin(stack)?;
        loop {
            match self.advance_or_settle(stack, position, open_until)? {
                (Advance::Took(end), false) => position = end,
                (last, _) => return Ok(last),
            }
        }
    }

    /// Reads one token. Also says whether the chart has settled with it, which is not before `open_until`.
    #[inline]
    pub(crate) fn advance_or_settle(
        &mut self,
        stack: &[Frame],
        position: usize,
        open_until: usize,
    ) -> Result<(Advance, bool), Error> {
        let end = match self.peek(stack, position)? {
            Advance::Took(end) => end,
            last => return Ok((last, false)),
        };
        // The fast path would have to find the verdicts again, and an error must see what a marker came instead of.
        if let &[only] = self.tied()
            && end >= open_until
            && !self.task.machine.tables.terminals[only.index()].is_marker
            && end < self.task.input.len()
            && !self.arbiter.has_verdict_or_rivals()
            && self.chart.is_worth_settling(&self.settlement)
            && self.chart.settle(stack, only, &mut self.settlement)
        {
            self.feed.take(&[only], self.chart.recorded_token());
            return Ok((Advance::Took(end), true));
        }
        self.take(stack, end)?;
        Ok((Advance::Took(end), false))
    }

    /// Settles on the preferred tree, once the last set accepts the end of the input.
    pub(crate) fn accept(&mut self, stack: &[Frame]) -> Result<(), Error> {
        if self.task.options.strict && self.chart.keeps_all_trees {
            self.chart.check_unambiguous(stack, self.task.input)?;
        }
        let is_settled = self.chart.settle(stack, Symbol::END, &mut self.settlement);
        debug_assert!(is_settled, "only the start rule is alive at the end");
        Ok(())
    }

    /// Lists the steps that turn `stack` into the settled one. The last is a shift.
    pub(crate) fn list_steps(&mut self, stack: &[Frame]) -> Result<(), Error> {
        let end = self.chart.recorded_token().end();
        self.chart
            .list_steps(stack, &mut self.settlement)
            .map_err(|limit| self.chart.limit_error(&self.task, end, limit))
    }

    #[inline]
    pub(crate) fn has_steps(&self) -> bool {
        self.settlement.has_steps()
    }

    #[inline]
    pub(crate) fn next_step(&mut self) -> Option<Step> {
        self.settlement.next_step(&self.chart)
    }

    /// The steps of a whole input that the chart has accepted.
    #[inline]
    pub(crate) fn into_steps(mut self) -> Result<impl Iterator<Item = Step>, Error> {
        let stack = [self.task.bottom()];
        self.accept(&stack)?;
        self.list_steps(&stack)?;
        Ok(core::iter::from_fn(move || self.next_step()))
    }
}
