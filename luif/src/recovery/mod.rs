//! Recovering from syntax errors, with no help from the grammar.
//!
//! The fast path reads up to an error, and is taken back a few hundred tokens. A chart opens there, reads on
//! to the error, and is searched for a repair. It settles as soon as no later repair can reach back into it.
//!
//! ```text
//!   fast path    |        chart               | fast path
//! ---------------+------------[--x-]----------+-----------------------------
//!                |<- WINDOW ->   error        |<- WINDOW, with no error ->|
//! ```
//!
//! A search sees the same tokens before its error wherever the chart opened, and is bounded in steps.
//! So its outcome depends neither on the engine nor on the machine.

mod allowance;
mod brackets;
mod cascade;
mod futures;
mod indentation;
mod naming;
mod repair;
mod search;
mod stages;
mod trail;

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use allowance::Allowance;
use cascade::Mended;
pub(crate) use indentation::Brackets;
use search::Search;
pub(crate) use trail::Trail;

use crate::Error;
use crate::earley::{Advance, ChartParser, Checkpoint, Task};
use crate::error::Limit;

/// How many tokens before its error a repair can start.
pub(crate) const WINDOW: usize = 256;
/// How many bytes before its error an overrun can be ended.
pub(crate) const FAR: usize = 128 << 10;
/// How many tokens in a row the chart is asked to settle at.
const ATTEMPTS: usize = 64;
/// Between errors that come close together, a chart of this many tokens is settled and opened again.
const LARGE_CHART: usize = 1024;

/// Why the chart was left.
#[derive(PartialEq)]
pub(crate) enum Exit {
    /// The fast path can go on, and meets no error within [`WINDOW`] tokens.
    Settled,
    Accepted,
}

/// What lasts from one error to the next.
pub(crate) struct Recovery {
    pub(crate) errors: Vec<Error>,
    allowance: Allowance,
    /// The last checkpoints since the last repair, the oldest first.
    recent: VecDeque<Checkpoint>,
    mended: Option<Mended>,
    /// The frames that charts have gone down through before they settled.
    frames_walked: usize,
}

impl Recovery {
    #[inline]
    pub(crate) fn new(task: &Task<'_>) -> Self {
        Self {
            errors: Vec::new(),
            allowance: Allowance::new(task),
            recent: VecDeque::new(),
            mended: None,
            frames_walked: 0,
        }
    }

    /// Opens a chart on the trail's stack, and reads past the next error.
    #[inline]
    pub(crate) fn read(&mut self, parser: &mut ChartParser<'_>, trail: &mut Trail<'_>) -> Result<Exit, Error> {
        const KEPT: usize = WINDOW + ATTEMPTS + 1;
        let can_settle = !parser.task.machine.lr.is_absent;
        let mut position = parser.begin(trail.stack())?;
        let (mut sound_tokens, mut patience) = (0, usize::MAX);
        self.recent.clear();
        loop {
            while self.recent.len() >= KEPT && self.recent[1].position.saturating_add(FAR) < position {
                self.recent.pop_front();
            }
            self.recent.push_back(parser.checkpoint(position));
            if sound_tokens >= patience && can_settle {
                let from = self.recent[self.recent.len() - KEPT];
                parser.go_back(from);
                position = from.position;
                if self.settle_within(parser, trail, &mut position, ATTEMPTS)?.is_some() {
                    return Ok(Exit::Settled);
                }
                (sound_tokens, patience) = (0, patience * 2);
                self.recent.clear();
                continue;
            }
            match parser.advance(trail.stack(), position)? {
                Advance::Took(end) => (position, sound_tokens) = (end, sound_tokens + 1),
                Advance::Accepted => {
                    parser.accept(trail.stack())?;
                    trail.follow(parser)?;
                    return Ok(Exit::Accepted);
                }
                Advance::Stuck(at) => {
                    position = self.repair(parser, trail, at)?;
                    (sound_tokens, patience) = (0, KEPT);
                    self.recent.clear();
                }
            }
        }
    }

    /// Reports the error at `at`, makes its repair, and returns where to go on.
    #[inline]
    fn repair(&mut self, parser: &mut ChartParser<'_>, trail: &mut Trail<'_>, at: usize) -> Result<usize, Error> {
        let mut error = parser.syntax_error(trail.stack(), at);
        parser.has_repairs = true;
        let recent = self.recent.make_contiguous();
        // Soon after a repair the chart has settled, at a token that is not the same for both engines.
        let since = at.saturating_sub(FAR).max(self.mended.map_or(0, |last| last.end.saturating_add(FAR / 8)));
        let outcome = Search::new(parser, trail.stack(), recent, (since, at)).run(&mut self.allowance);
        let repair = match outcome {
            Ok(repair) => repair,
            Err(limit) => {
                self.errors.push(error);
                return Err(limit);
            }
        };
        let mut mended = Mended::new(&repair);
        let is_cascade = self.mended.is_some_and(|last| last.explains(parser.task.input, &error, mended, recent));
        let start = recent.len() - 1 - repair.back;
        let is_large = parser.chart.token_count() >= LARGE_CHART && !parser.task.machine.lr.is_absent;
        // The text before a repair is final, so the chart can settle there however soon the next error comes.
        let tokens = if is_large { start.min(ATTEMPTS) } else { 0 };
        let from = recent[start - tokens];
        let mut position = from.position;
        parser.go_back(from);
        if let Some(taken) = self.settle_within(parser, trail, &mut position, tokens)? {
            parser.begin(trail.stack())?;
            for _ in taken..tokens {
                if let Advance::Took(end) = parser.advance(trail.stack(), position)? {
                    position = end;
                }
            }
        }
        let is_cut_short = repair.ends_input && self.allowance.left == 0 && at < parser.task.input.len();
        let (position, edits) = parser.apply(trail.stack(), position, repair, at)?;
        mended.end = position.max(at);
        self.mended = Some(mended);
        match self.errors.last_mut() {
            Some(last) if is_cascade => last.add_edits(edits),
            _ => {
                error.add_edits(edits);
                self.errors.push(error);
            }
        }
        if is_cut_short {
            self.errors.push(parser.task.limit_error(at, Limit::Recovery));
        }
        Ok(position)
    }

    /// Reads up to so many `tokens` that are known to fit. If the chart settles, returns how many it took.
    #[inline]
    fn settle_within(
        &mut self,
        parser: &mut ChartParser<'_>,
        trail: &mut Trail<'_>,
        position: &mut usize,
        tokens: usize,
    ) -> Result<Option<usize>, Error> {
        // The next chart may go down as deep again. That is no reason to stay while it adds up to less than the input.
        let depth = (parser.chart.base - parser.chart.deepest_frame) as usize;
        if tokens > 0 && self.frames_walked + depth <= *position {
            self.frames_walked += depth;
            parser.chart.deepest_frame = parser.chart.base;
        }
        for taken in 1..=tokens {
            // The fast path goes on from the last token, which must not be one that stands before deleted text.
            let outcome = parser.advance_or_settle(trail.stack(), *position, *position + 1)?;
            let (Advance::Took(end), is_settled) = outcome else { break };
            *position = end;
            if is_settled {
                trail.follow(parser)?;
                parser.feed.forget_bookmarks();
                return Ok(Some(taken));
            }
        }
        Ok(None)
    }
}
