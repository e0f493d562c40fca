//! The general engine: an Earley parser for every context-free grammar, and the exact lexer.
//!
//! A chart opens on top of the parser's stack. Each frame below it serves as an Earley set, whose
//! items are those of the frame's LR state. The chart closes as soon as everything still alive in
//! it agrees on one stack.

mod ambiguity;
mod chart;
mod count;
mod forest;
mod index;
mod leo;
mod lexer;
mod map;
mod preference;
mod settle;

use alloc::boxed::Box;
use alloc::vec::Vec;

use chart::{Budget, Chart};
pub use count::TreeCount;
pub(crate) use index::Index;
use lexer::ExactLexer;
pub(crate) use lexer::TokenStream;
use settle::Settlement;

use crate::Error;
use crate::driver::{Frame, Job, Step};
use crate::error::Limit;
use crate::fast::Row;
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
        let strict = self.job.options.strict;
        let engine = self.engine.get_or_insert_with(|| Box::new(Engine::new(self.job, strict)));
        // Closing would drop the derivations that are not preferred, which strictness must see.
        engine.read(
            stack,
            position,
            if strict || self.job.machine.fast.is_absent { usize::MAX } else { open_until },
        )?;
        if strict {
            engine.chart.check_unambiguous(stack, self.job.input)?;
            engine.chart.settle(stack, Symbol::END, &mut engine.settlement);
        }
        let end = engine.chart.position();
        engine.chart.list_steps(stack, &mut engine.settlement).map_err(|limit| limit_error(self.job, end, limit).into())
    }
}

/// Counts the trees of the whole input.
pub(crate) fn count(job: &Job<'_>) -> Result<TreeCount, Error> {
    let position = job.machine.text_start(job.input);
    let stack = [Frame::bottom(Row(0), position)];
    let mut engine = Engine::new(job, true);
    engine.read(&stack, position, usize::MAX).map_err(|rejection| rejection.error)?;
    engine.chart.count_trees().map_err(|limit| limit_error(job, job.input.len(), limit))
}

fn limit_error(job: &Job<'_>, position: usize, limit: Limit) -> Error {
    Error::limit(job.input, position, limit, job.options)
}

struct Engine<'job> {
    job: &'job Job<'job>,
    chart: Chart<'job>,
    lexer: ExactLexer<'job, 'job>,
    settlement: Settlement,
    tied: Vec<Symbol>,
}

impl<'job> Engine<'job> {
    /// How often a token that matches only the end of the input may match there.
    const MOST_EMPTY_TOKENS: usize = 16;

    fn new(job: &'job Job<'job>, keeps_all_trees: bool) -> Self {
        let chart = Chart::new(job.machine, keeps_all_trees, Budget::new(job.options, job.input));
        let lexer = ExactLexer::new(job.machine, job.input, job.options);
        Self { job, chart, lexer, settlement: Settlement::default(), tied: Vec::new() }
    }

    /// Fills the chart until it settles, or to the end of the input. If all trees are kept, the end
    /// is left unsettled.
    fn read(&mut self, stack: &[Frame], mut position: usize, open_until: usize) -> Result<(), Rejection> {
        let Self { job, chart, lexer, settlement, tied } = self;
        chart.open(stack, job.start);
        settlement.reset();
        let mut empty_tokens = 0;
        loop {
            chart.close_set(stack).map_err(|limit| limit_error(job, position, limit))?;
            let mut span =
                lexer.next(position, chart.expected(), tied).map_err(|limit| limit_error(job, position, limit))?;
            if span.is_empty() {
                empty_tokens += 1;
            }
            if tied.is_empty() || empty_tokens > Self::MOST_EMPTY_TOKENS {
                span = lexer.offending(span.start());
                let error = Error::syntax(job.input, span, chart.expected_names());
                let unsettled = !job.machine.fast.is_absent && chart.token_count() == 0;
                return Err(Rejection { error, unsettled_from: unsettled.then(|| stack[stack.len() - 1].span.end()) });
            }
            chart.record_token(span);
            position = span.end();
            match *tied.as_slice() {
                [Symbol::END] => {
                    if !chart.keeps_all_trees {
                        chart.settle(stack, Symbol::END, settlement);
                    }
                    return Ok(());
                }
                [only]
                    if position >= open_until
                        && !span.is_empty()
                        && chart.is_worth_settling(settlement)
                        && chart.settle(stack, only, settlement) =>
                {
                    return Ok(());
                }
                _ => chart.scan(stack, tied),
            }
        }
    }
}
