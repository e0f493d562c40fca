//! The general engine: an Earley parser for every context-free grammar, and the exact lexer.
//!
//! A chart opens on top of the parser's stack. Each frame below it serves as an Earley set, whose
//! items are those of the frame's LR state. The chart closes as soon as everything still alive in
//! it agrees on one stack.

mod ambiguity;
mod chart;
mod completion;
mod count;
mod custom;
mod enumeration;
mod events;
mod explain;
mod forest;
mod fragments;
mod index;
mod layout;
mod leo;
mod lexer;
mod preference;
mod recovery;
mod recursive;
mod settle;
mod shortest;
mod source;

use alloc::boxed::Box;
use alloc::vec::Vec;

use chart::{Budget, Chart};
pub(crate) use completion::complete;
pub use completion::{Completion, Suggestion};
pub use count::TreeCount;
pub(crate) use enumeration::{AllTrees, Odometer};
pub(crate) use events::steps_after_events;
pub(crate) use fragments::GapReader;
pub(crate) use index::Index;
use settle::Settlement;
use source::Source;
pub(crate) use source::{Offer, TokenStream};

use crate::Error;
use crate::driver::Step;
use crate::error::Limit;
use crate::frames::Frame;
use crate::job::Job;
use crate::tables::{Supplier, Symbol};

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

    #[inline]
    fn engine(&mut self) -> &mut Engine<'job> {
        self.engine.get_or_insert_with(|| Box::new(Engine::new(self.job, self.job.options.strict)))
    }

    /// The source of tokens, which the fast path must keep informed if some are supplied.
    #[inline]
    pub(crate) fn source(&mut self) -> &mut Source<'job> {
        &mut self.engine().source
    }

    /// Parses from `position`, at least as far as `open_until`, until one stack is left.
    /// The steps that turn `stack` into it are then waiting; the last is a shift.
    pub(crate) fn consult(&mut self, stack: &[Frame], position: usize, open_until: usize) -> Result<(), Rejection> {
        // Closing would drop the derivations that are not preferred, which strictness must see.
        let stays_open = self.job.options.strict || self.job.machine.fast.is_absent;
        let engine = self.engine();
        if engine.read(stack, position, if stays_open { usize::MAX } else { open_until })? {
            engine.accept(stack)?;
        }
        Ok(engine.list_steps(stack)?)
    }
}

/// The steps of the whole input, repaired where `errors` say.
#[inline]
pub(crate) fn repaired_steps(job: &Job<'_>, errors: &mut Vec<Error>) -> Result<impl Iterator<Item = Step>, Error> {
    let mut engine = Engine::new(job, false);
    engine.read_with_repairs(&[job.bottom()], errors)?;
    engine.into_steps()
}

/// The steps of the longest valid input that this one starts with.
#[inline]
pub(crate) fn steps_of_prefix(job: &Job<'_>) -> Result<impl Iterator<Item = Step>, Error> {
    let (mut engine, stack) = (Engine::new(job, job.options.strict), [job.bottom()]);
    let (mut position, mut longest) = (engine.begin(&stack)?, None);
    loop {
        if engine.chart.expected().contains(Symbol::END.index()) {
            longest = Some(engine.checkpoint(position));
        }
        match (engine.advance(&stack, position)?, longest) {
            (Advance::Took(end), _) => position = end,
            (Advance::Accepted, _) => return engine.into_steps(),
            (Advance::Stuck(at), None) => return Err(engine.syntax_error(&stack, at)),
            (Advance::Stuck(_), Some(longest)) => {
                engine.go_back(longest);
                return engine.into_steps();
            }
        }
    }
}

fn limit_error(job: &Job<'_>, position: usize, limit: Limit) -> Error {
    Error::limit(job.input, position, limit, &job.options)
}

struct Engine<'job> {
    job: Job<'job>,
    chart: Chart<'job>,
    source: Source<'job>,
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

    fn new(job: &Job<'job>, keeps_all_trees: bool) -> Self {
        let chart = Chart::new(job.machine, keeps_all_trees, Budget::new(&job.options, job.input));
        Self { job: job.clone(), chart, source: Source::new(job), settlement: Settlement::default(), tied: Vec::new() }
    }

    /// Settles on the preferred tree, once the last set accepts the end of the input.
    fn accept(&mut self, stack: &[Frame]) -> Result<(), Error> {
        if self.job.options.strict && self.chart.keeps_all_trees {
            self.chart.check_unambiguous(stack, self.job.input)?;
        }
        self.chart.settle(stack, Symbol::END, &mut self.settlement);
        Ok(())
    }

    /// The steps of a whole input that the chart has accepted.
    #[inline]
    fn into_steps(mut self) -> Result<impl Iterator<Item = Step>, Error> {
        let stack = [self.job.bottom()];
        self.accept(&stack)?;
        self.list_steps(&stack)?;
        Ok(core::iter::from_fn(move || self.settlement.next_step(&self.chart)))
    }

    /// Opens the chart, and returns where the last token on `stack` ends.
    fn begin(&mut self, stack: &[Frame]) -> Result<usize, Error> {
        let position = stack[stack.len() - 1].span.end();
        self.chart.open(stack, self.job.start);
        self.settlement.reset();
        self.chart.close_set(stack).map_err(|limit| limit_error(&self.job, position, limit))?;
        Ok(position)
    }

    /// Reads the next token into `tied`, and does not yet scan it.
    #[inline]
    fn peek(&mut self, position: usize) -> Result<Advance, Error> {
        let span = self
            .source
            .next(position, self.chart.expected(), &mut self.tied)
            .map_err(|limit| limit_error(&self.job, position, limit))?;
        self.chart.record_token(span);
        let terminals = &self.job.machine.tables.terminals;
        let repeats_itself =
            || self.chart.sets.iter().rev().take_while(|set| set.token == span).nth(Self::MOST_EMPTY_TOKENS).is_some();
        Ok(match *self.tied {
            [] => Advance::Stuck(span.start()),
            [Symbol::END] => Advance::Accepted,
            [first, ..]
                if span.is_empty() && terminals[first.index()].supplier == Supplier::Lexer && repeats_itself() =>
            {
                Advance::Stuck(span.start())
            }
            _ => Advance::Took(span.end()),
        })
    }

    /// Scans the token in `tied`, which ends at `end`.
    #[inline]
    fn take(&mut self, stack: &[Frame], end: usize) -> Result<(), Error> {
        self.source.take(self.tied[0], self.chart.recorded_token());
        self.chart.scan(stack, &self.tied);
        self.chart.close_set(stack).map_err(|limit| limit_error(&self.job, end, limit))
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
                self.source.take(only, self.chart.recorded_token());
                return Ok(false);
            }
            self.take(stack, end)?;
            position = end;
        }
    }

    fn list_steps(&mut self, stack: &[Frame]) -> Result<(), Error> {
        let end = self.chart.recorded_token().end();
        self.chart.list_steps(stack, &mut self.settlement).map_err(|limit| limit_error(&self.job, end, limit))
    }
}
