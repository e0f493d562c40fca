//! The parser's main loop.
//!
//! It runs the LR automaton while one derivation is alive. Wherever the table has no single answer
//! a trial or the general engine reads on until one derivation is left, and replies with the steps
//! that lead there. Without a fast path, the general engine reads the whole input at once.

use alloc::vec;
use alloc::vec::Vec;

use crate::fast::{Cell, Lexeme, Scanner, Scanning, TableScanner, Trial};
use crate::frames::{Frame, Frames};
use crate::general::{Consultant, Rejection};
use crate::machine::Machine;
use crate::tables::{Kind, ProductionId, Symbol};
use crate::{ActionError, Error, ErrorKind, Options, Recovered, Span};

/// One call of `parse`.
pub(crate) struct Job<'job> {
    pub(crate) machine: &'job Machine,
    pub(crate) start: usize,
    pub(crate) input: &'job str,
    pub(crate) options: Options,
}

impl<'job> Job<'job> {
    pub(crate) fn new(machine: &'job Machine, start: usize, input: &'job str, options: &Options) -> Self {
        Self { machine, start, input, options: options.clone() }
    }

    /// The frame that the stack starts with.
    pub(crate) fn bottom(&self) -> Frame {
        Frame::bottom(self.machine.fast.start_row(self.start), self.machine.text_start(self.input))
    }
}

/// A step of a derivation, children first.
pub(crate) enum Step {
    Shift(Symbol, Span),
    Reduce(ProductionId),
}

/// Makes values from the steps of the chosen derivation, children first.
pub trait Builder {
    /// Whether to call [`Builder::shift`].
    const SEES_TOKENS: bool = false;

    /// A token has been pushed.
    #[inline]
    fn shift(&mut self, _terminal: Symbol, _span: Span) {}

    /// Joins a production's frames, and makes its value. Transparent productions may be left out.
    fn reduce(&mut self, production: u32, frames: &mut Frames<'_>) -> Result<(), ActionError>;
}

/// Builds nothing.
pub(crate) struct Recognizer<'machine>(pub(crate) &'machine Machine);

impl Builder for Recognizer<'_> {
    #[inline]
    fn reduce(&mut self, production: u32, frames: &mut Frames<'_>) -> Result<(), ActionError> {
        frames.join(self.0.fast.reduction(ProductionId(production)).length, false);
        Ok(())
    }
}

enum Failure {
    Rejected(Rejection),
    Action(Span, ActionError),
}

/// Returns the span of the start rule.
#[inline]
pub(crate) fn parse(job: &Job<'_>, scanner: impl Scanner, builder: &mut impl Builder) -> Result<Span, Error> {
    Error::check_size(job.input, &job.options)?;
    run(job, scanner, Consultant::new(job), builder).map_err(|failure| explain(job, failure))
}

/// Takes `builder` through the repaired input, once a plain parse has failed with `error`.
pub(crate) fn recover(job: &Job<'_>, error: Error, builder: &mut impl Builder) -> Recovered<Span> {
    if !matches!(error.kind(), ErrorKind::UnexpectedText | ErrorKind::UnexpectedEnd) {
        return Recovered { tree: None, errors: vec![error] };
    }
    let mut errors = Vec::new();
    let outcome = Consultant::with_repairs(job, &mut errors).and_then(|steps| replay(job, steps, builder));
    let tree = outcome.map_err(|failure| add_late_error(&mut errors, error, failure)).ok();
    Recovered { tree, errors }
}

/// Adds what ended a recovery early.
#[inline]
fn add_late_error(errors: &mut Vec<Error>, first: Error, late: Error) {
    if errors.is_empty() {
        errors.push(first);
    }
    // An action cannot be blamed for failing on text that a repair made up.
    let span = late.span();
    let is_repaired =
        errors.iter().flat_map(Error::repair).any(|edit| (span.start..=span.end).contains(&edit.span().start));
    if late.kind() != ErrorKind::Action || !is_repaired {
        errors.insert(
            errors.partition_point(|error| late.kind() == ErrorKind::Limit || error.span().start <= span.start),
            late,
        );
    }
}

/// Takes `builder` through the steps of a whole input, which `steps` has waiting.
pub(crate) fn replay<'job>(
    job: &'job Job<'job>,
    steps: Consultant<'job>,
    builder: &mut impl Builder,
) -> Result<Span, Error> {
    run(job, TableScanner::until(0), steps, builder).map_err(|failure| match failure {
        Failure::Rejected(rejection) => rejection.error,
        Failure::Action(span, cause) => Error::action(job.input, span, cause),
    })
}

/// Turns a failure into the error that the general engine alone would give.
///
/// The fast path keeps no record for errors, so this goes over the input again, without values.
#[cold]
fn explain(job: &Job<'_>, failure: Failure) -> Error {
    match failure {
        // Reductions made on the way to the error have narrowed what was acceptable before it.
        Failure::Rejected(Rejection { error, unsettled_from: Some(position) }) => {
            match run(job, TableScanner::until(position), Consultant::new(job), &mut Recognizer(job.machine)) {
                Err(Failure::Rejected(rejection)) => rejection.error,
                _ => error,
            }
        }
        Failure::Rejected(rejection) => rejection.error,
        // Actions are for the chosen tree, so a later syntax error comes before this failure.
        Failure::Action(span, cause) => {
            match run(job, TableScanner::WHOLE, Consultant::new(job), &mut Recognizer(job.machine)) {
                Err(failure @ Failure::Rejected(_)) => explain(job, failure),
                _ => Error::action(job.input, span, cause),
            }
        }
    }
}

fn run<'job, B: Builder>(
    job: &'job Job<'job>,
    scanner: impl Scanner,
    general: Consultant<'job>,
    builder: &mut B,
) -> Result<Span, Failure> {
    let fast = &job.machine.fast;
    let scanning = Scanning::new(job.machine, job.input);
    let mut resolver = Resolver { job, trial: Trial::default(), general };
    let (table, bottom) = (fast.table(), job.bottom());
    let mut stack = vec![bottom; 32];
    let mut frames = Frames { buffer: &mut stack, top: 0, exposed: bottom.row };
    let (mut row, mut position) = (bottom.row, bottom.span.end());
    loop {
        let Lexeme { mut kind, start, end } = scanning.next(scanner, table.mode(row), position);
        let mut span = Span::within_limit(start, end);
        position = loop {
            if frames.top + 1 >= frames.buffer.len() {
                frames = Frames { top: frames.top, exposed: frames.exposed, buffer: grow(&mut stack) };
            }
            let production = match table.action(row, kind) {
                Cell::Shift(next) => {
                    row = next;
                    frames.push(row, span);
                    if B::SEES_TOKENS {
                        builder.shift(fast.last_symbol(row), span);
                    }
                    break span.end();
                }
                Cell::Reduce(production) => production,
                Cell::Skip => break span.end(),
                Cell::Accept => return Ok(frames.top().span),
                // Every state consults on a doubtful token, so the resolver's steps are taken
                // here one by one, and the builder is compiled into this function only once.
                Cell::Consult(_) => match resolver.next_step() {
                    Some(Step::Reduce(production)) => production,
                    Some(Step::Shift(Symbol::END, _)) => return Ok(frames.top().span),
                    Some(Step::Shift(terminal, span)) => {
                        row = fast.go(row, terminal);
                        frames.push(row, span);
                        builder.shift(terminal, span);
                        if resolver.has_steps() {
                            continue;
                        }
                        break span.end();
                    }
                    None => {
                        (kind, span.end) = resolver.resolve(scanner, &frames.buffer[..=frames.top], kind, span)?;
                        continue;
                    }
                },
            };
            if let Err(cause) = builder.reduce(production.0, &mut frames) {
                return Err(Failure::Action(frames.top().span, cause));
            }
            row = table.go_after(frames.exposed, production, kind);
            frames.top().row = row;
        };
    }
}

#[cold]
fn grow(stack: &mut Vec<Frame>) -> &mut [Frame] {
    make_room(stack);
    stack.resize(stack.capacity(), stack[0]);
    stack
}

/// Grows a buffer that is nearly full, and a large one by only an eighth. Doubling would make the
/// memory of a parse up to twice what its input needs.
#[inline(always)]
pub(crate) fn make_room<T>(buffer: &mut Vec<T>) {
    if buffer.capacity() - buffer.len() < 16 {
        buffer.reserve_exact((buffer.len() / 8).max(buffer.len().clamp(32, 4096)));
    }
}

/// Finds the way on where the table has no single action.
struct Resolver<'job> {
    job: &'job Job<'job>,
    trial: Trial,
    general: Consultant<'job>,
}

impl Resolver<'_> {
    #[inline(always)]
    fn next_step(&mut self) -> Option<Step> {
        self.trial.steps.pop().or_else(|| self.general.next_step())
    }

    #[inline(always)]
    fn has_steps(&self) -> bool {
        !self.trial.steps.is_empty() || self.general.has_steps()
    }

    /// Returns the kind and end of a shorter token to try, or else of a doubtful one, once there are
    /// steps to take. The token comes in parts, so that the main loop can keep them in registers.
    #[inline(never)]
    fn resolve(
        &mut self,
        scanner: impl Scanner,
        stack: &[Frame],
        kind: Kind,
        span: Span,
    ) -> Result<(Kind, u32), Failure> {
        let lexeme = Lexeme { kind, start: span.start(), end: span.end() };
        let scanning = Scanning::new(self.job.machine, self.job.input);
        let scan = &|mode, position| scanning.next(scanner, mode, position);
        // Text that is no token calls for no reduction, so the top state is the one that read it.
        let mode = self.job.machine.fast.mode(stack[stack.len() - 1].row);
        if let Some(shorter) = scanning.back_up(mode, lexeme) {
            return Ok((shorter.kind, shorter.end as u32));
        }
        if let Err(reached) = self.trial.run(self.job.machine, stack, lexeme, scan, self.job.options.max_memory) {
            // Staying in the chart past what has been read keeps that text from being read again.
            let open_until = if reached - lexeme.start > Scanning::LONGEST_RESCAN { reached } else { 0 };
            self.general.consult(stack, lexeme.start, open_until).map_err(Failure::Rejected)?;
        }
        Ok((Kind::DOUBT, span.end))
    }
}
