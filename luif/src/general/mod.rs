//! The general engine: an Earley parser for every context-free grammar, and the exact lexer.
//!
//! A chart opens on top of the parser's stack. Each frame below it serves as an Earley set, whose
//! items are those of the frame's LR state. The chart closes as soon as everything still alive in
//! it agrees on one stack.

mod ambiguity;
mod chart;
mod completion;
mod count;
mod explain;
mod forest;
mod fragments;
mod index;
mod leo;
mod lexer;
mod map;
mod preference;
mod recovery;
mod settle;
mod shortest;

use alloc::boxed::Box;
use alloc::vec::Vec;

use chart::{Budget, Chart};
pub(crate) use completion::complete;
pub use completion::{Completion, Suggestion};
pub use count::TreeCount;
pub(crate) use fragments::GapReader;
pub(crate) use index::Index;
use lexer::ExactLexer;
pub(crate) use lexer::TokenStream;
use settle::Settlement;

use crate::Error;
use crate::driver::{Job, Step};
use crate::error::Limit;
use crate::frames::Frame;

use crate::tables::Symbol;

/// Why the general engine could not go on.
pub(crate) struct Rejection {
    pub(crate) error: Error,
    /// The end of the last token, if the very next one failed on a stack that the fast path built.
    pub(crate) unsettled_from: Option<usize>,
}

impl From<Error> for Rejection {
    fn from(error: Error) -> Self {
        Self { error, unsettled_from: None }
    }
}

/// The general engine, started when the fast path first needs it.
pub(crate) struct Consultant<'job> {
    job: &'job Job<'job>,
    engine: Option<Box<Engine<'job>>>,
}

impl<'job> Consultant<'job> {
    #[inline]
    pub(crate) fn new(job: &'job Job<'job>) -> Self {
        Self { job, engine: None }
    }

    #[inline]
    pub(crate) fn next_step(&mut self) -> Option<Step> {
        let engine = self.engine.as_mut()?;
        engine.settlement.next_step(&engine.chart)
    }

    #[inline]
    pub(crate) fn has_steps(&self) -> bool {
        self.engine.as_ref().is_some_and(|engine| engine.settlement.has_steps())
    }

    /// Parses from `position`, at least as far as `open_until`, until one stack is left.
    /// The steps that turn `stack` into it are then waiting; the last is a shift.
    pub(crate) fn consult(&mut self, stack: &[Frame], position: usize, open_until: usize) -> Result<(), Rejection> {
        let job = self.job;
        let engine = self.engine.get_or_insert_with(|| Box::new(Engine::new(job, job.options.strict)));
        // Closing would drop the derivations that are not preferred, which strictness must see.
        let stays_open = job.options.strict || job.machine.fast.is_absent;
        if engine.read(stack, position, if stays_open { usize::MAX } else { open_until })? {
            if job.options.strict {
                engine.chart.check_unambiguous(stack, job.input)?;
            }
            engine.chart.settle(stack, Symbol::END, &mut engine.settlement);
        }
        Ok(engine.list_steps(stack)?)
    }

    /// A consultant that has the steps of the whole input waiting, repaired where `errors` say.
    #[inline]
    pub(crate) fn with_repairs(job: &'job Job<'job>, errors: &mut Vec<Error>) -> Result<Self, Error> {
        let mut engine = Engine::new(job, false);
        engine.read_with_repairs(&[job.bottom()], errors)?;
        Self::finished(engine)
    }

    /// A consultant that has the steps of a tree other than the preferred one waiting, if there is one.
    #[inline]
    pub(crate) fn with_second_tree(job: &'job Job<'job>) -> Result<Self, Error> {
        let mut engine = Engine::read_all(job)?;
        engine.chart.choose_second_tree(&[job.bottom()]);
        Self::finished(engine)
    }

    #[inline]
    fn finished(mut engine: Engine<'job>) -> Result<Self, Error> {
        let stack = [engine.job.bottom()];
        engine.chart.settle(&stack, Symbol::END, &mut engine.settlement);
        engine.list_steps(&stack)?;
        Ok(Self { job: engine.job, engine: Some(Box::new(engine)) })
    }
}

/// Counts the trees of the whole input.
#[inline]
pub(crate) fn count(job: &Job<'_>) -> Result<TreeCount, Error> {
    Engine::read_all(job)?.chart.count_trees().map_err(|limit| limit_error(job, job.input.len(), limit))
}

fn limit_error(job: &Job<'_>, position: usize, limit: Limit) -> Error {
    Error::limit(job.input, position, limit, &job.options)
}

struct Engine<'job> {
    job: &'job Job<'job>,
    chart: Chart<'job>,
    lexer: ExactLexer<'job, 'job>,
    settlement: Settlement,
    tied: Vec<Symbol>,
}

/// What came of reading one more token.
enum Advance {
    /// The token ends here.
    Took(usize),
    /// The input ends here, and may.
    Accepted,
    /// Nothing fits here.
    Stuck(usize),
}

impl<'job> Engine<'job> {
    /// How often a token that matches only the end of the input may match there.
    const MOST_EMPTY_TOKENS: usize = 16;

    fn new(job: &'job Job<'job>, keeps_all_trees: bool) -> Self {
        let chart = Chart::new(job.machine, keeps_all_trees, Budget::new(&job.options, job.input));
        let lexer = ExactLexer::new(job.machine, job.input, &job.options);
        Self { job, chart, lexer, settlement: Settlement::default(), tied: Vec::new() }
    }

    /// An engine with every tree of the input.
    #[inline]
    fn read_all(job: &'job Job<'job>) -> Result<Self, Error> {
        let (mut engine, bottom) = (Self::new(job, true), job.bottom());
        engine.read(&[bottom], bottom.span.end(), usize::MAX).map_err(|rejection| rejection.error)?;
        Ok(engine)
    }

    /// Opens the chart, and returns where the last token on `stack` ends.
    fn begin(&mut self, stack: &[Frame]) -> Result<usize, Error> {
        let position = stack[stack.len() - 1].span.end();
        self.chart.open(stack, self.job.start);
        self.settlement.reset();
        self.chart.close_set(stack).map_err(|limit| limit_error(self.job, position, limit))?;
        Ok(position)
    }

    /// Reads the next token into `tied`, and does not yet scan it.
    #[inline]
    fn peek(&mut self, position: usize) -> Result<Advance, Error> {
        let span = self
            .lexer
            .next(position, self.chart.expected(), &mut self.tied)
            .map_err(|limit| limit_error(self.job, position, limit))?;
        self.chart.record_token(span);
        let repeats_itself =
            || self.chart.sets.iter().rev().take_while(|set| set.token == span).nth(Self::MOST_EMPTY_TOKENS).is_some();
        Ok(match *self.tied {
            [] => Advance::Stuck(span.start()),
            [Symbol::END] => Advance::Accepted,
            _ if span.is_empty() && repeats_itself() => Advance::Stuck(span.start()),
            _ => Advance::Took(span.end()),
        })
    }

    /// Scans the token in `tied`, which ends at `end`.
    #[inline]
    fn take(&mut self, stack: &[Frame], end: usize) -> Result<(), Error> {
        self.chart.scan(stack, &self.tied);
        self.chart.close_set(stack).map_err(|limit| limit_error(self.job, end, limit))
    }

    #[inline]
    fn advance(&mut self, stack: &[Frame], position: usize) -> Result<Advance, Error> {
        let outcome = self.peek(position)?;
        if let Advance::Took(end) = outcome {
            self.take(stack, end)?;
        }
        Ok(outcome)
    }

    /// Fills the chart until it settles, or to the end of the input. Says whether it reached the end.
    fn read(&mut self, stack: &[Frame], mut position: usize, open_until: usize) -> Result<bool, Rejection> {
        let last_end = self.begin(stack)?;
        loop {
            let end = match self.peek(position)? {
                Advance::Took(end) => end,
                Advance::Accepted => return Ok(true),
                Advance::Stuck(at) => {
                    let is_unsettled = stack.len() > 1 && self.chart.token_count() == 0;
                    return Err(Rejection {
                        error: self.syntax_error(stack, at),
                        unsettled_from: is_unsettled.then_some(last_end),
                    });
                }
            };
            if let [only] = *self.tied
                && end >= open_until
                && end < self.job.input.len()
                && self.chart.is_worth_settling(&self.settlement)
                && self.chart.settle(stack, only, &mut self.settlement)
            {
                return Ok(false);
            }
            self.take(stack, end)?;
            position = end;
        }
    }

    fn list_steps(&mut self, stack: &[Frame]) -> Result<(), Error> {
        let end = self.chart.position();
        self.chart.list_steps(stack, &mut self.settlement).map_err(|limit| limit_error(self.job, end, limit))
    }
}
