//! The parser's main loop.
//!
//! It runs the LR automaton while one derivation is alive. Wherever the table has no single answer
//! a trial or the general engine reads on until one derivation is left, and replies with the steps
//! that lead there. Without a fast path, the general engine reads the whole input at once.

use alloc::vec;
use alloc::vec::Vec;

use crate::fast::{Cell, Lexeme, Row, Scanner, Scanning, TableScanner, Trial};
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

/// A symbol on the parser's stack. Its value, if it has one, is with the builder.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    pub(crate) row: Row,
    /// The symbols on the stack up to this one, with a sequence counting as its items and separators.
    /// A running total lets a reduction carry it on without adding up its children.
    total: u32,
    pub(crate) span: Span,
}

impl Frame {
    /// The frame under all others, for text that starts at `position`.
    pub(crate) fn bottom(row: Row, position: usize) -> Self {
        Self { row, total: 0, span: Span::within_limit(position, position) }
    }

    /// The frame of a token that is pushed on this one.
    #[inline(always)]
    fn followed_by(self, row: Row, span: Span) -> Self {
        Self { row, total: self.total.wrapping_add(1), span }
    }
}

/// The symbols that are being reduced, after the frame under them.
#[derive(Clone, Copy)]
pub struct Children<'stack>(&'stack [Frame]);

impl Children<'_> {
    /// The part of the input that a child covers.
    #[inline(always)]
    pub(crate) fn span(self, child: usize) -> Span {
        self.0[child + 1].span
    }

    /// Where the first child that is not empty starts. An empty one stands at the end of the token
    /// before it, which is outside its parent.
    #[inline]
    fn start(self) -> u32 {
        let end = self.0[self.0.len() - 1].span.end;
        self.0[1..].iter().find(|child| !child.span.is_empty()).map_or(end, |child| child.span.start)
    }

    /// The items and separators of a child that is a sequence.
    #[inline(always)]
    pub(crate) fn count(self, child: usize) -> usize {
        self.0[child + 1].total.wrapping_sub(self.0[child].total) as usize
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

    /// `children` are about to become one symbol. Transparent productions may be left out.
    fn reduce(&mut self, production: u32, children: Children<'_>, span: Span) -> Result<(), ActionError>;
}

/// Builds nothing.
pub(crate) struct Recognizer;

impl Builder for Recognizer {
    fn reduce(&mut self, _: u32, _: Children<'_>, _: Span) -> Result<(), ActionError> {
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
            match run(job, TableScanner::until(position), Consultant::new(job), &mut Recognizer) {
                Err(Failure::Rejected(rejection)) => rejection.error,
                _ => error,
            }
        }
        Failure::Rejected(rejection) => rejection.error,
        // Actions are for the chosen tree, so a later syntax error comes before this failure.
        Failure::Action(span, cause) => match run(job, TableScanner::WHOLE, Consultant::new(job), &mut Recognizer) {
            Err(failure @ Failure::Rejected(_)) => explain(job, failure),
            _ => Error::action(job.input, span, cause),
        },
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
    // The frames past `top` are spare, and there is always one.
    let mut frame = job.bottom();
    let mut stack = vec![frame; 32];
    let (mut frames, mut top) = (stack.as_mut_slice(), 0);
    let mut position = frame.span.end();
    loop {
        let mode = fast.mode(frame.row);
        let mut lexeme = scanning.next(scanner, mode, position);
        position = loop {
            if top + 1 >= frames.len() {
                frames = grow(&mut stack);
            }
            let production = match fast.action(frame.row, lexeme.kind) {
                Cell::Shift(row) => {
                    frame = frame.followed_by(row, Span::within_limit(lexeme.start, lexeme.end));
                    if B::SEES_TOKENS {
                        builder.shift(fast.last_symbol(row), frame.span);
                    }
                    top += 1;
                    frames[top] = frame;
                    break lexeme.end;
                }
                Cell::Reduce(production) => production,
                Cell::Skip => break lexeme.end,
                Cell::Accept => return Ok(frame.span),
                // Every state consults on a doubtful token, so the resolver's steps are taken
                // here one by one, and the builder is compiled into this function only once.
                Cell::Consult(_) => match resolver.next_step() {
                    Some(Step::Reduce(production)) => production,
                    Some(Step::Shift(Symbol::END, _)) => return Ok(frame.span),
                    Some(Step::Shift(terminal, span)) => {
                        frame = frame.followed_by(fast.go(frame.row, terminal), span);
                        builder.shift(terminal, span);
                        top += 1;
                        frames[top] = frame;
                        if resolver.has_steps() {
                            continue;
                        }
                        break span.end();
                    }
                    None => {
                        let scan = |mode, position| scanning.next(scanner, mode, position);
                        lexeme = resolver.resolve(&scanning, &scan, &frames[..=top], mode, lexeme)?;
                        continue;
                    }
                },
            };
            let reduction = fast.reduction(production);
            let under = top - reduction.length;
            let (below, first) = (frames[under], frames[under + 1]);
            let mut span = Span { start: first.span.start, end: frame.span.end };
            let children = Children(&frames[under..=top]);
            if reduction.length == 0 || first.span.is_empty() {
                span.start = children.start();
            }
            builder.reduce(production.0, children, span).map_err(|cause| Failure::Action(span, cause))?;
            let total = if reduction.repeats { frame.total } else { below.total.wrapping_add(1) };
            frame = Frame { row: fast.go_with_shortcut(below.row, reduction.left, lexeme.kind), total, span };
            top = under + 1;
            frames[top] = frame;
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

    /// Returns a shorter token to try, or else a doubtful one, once there are steps to take.
    #[inline(never)]
    fn resolve(
        &mut self,
        scanning: &Scanning<'_>,
        scan: &dyn Fn(u32, usize) -> Lexeme,
        stack: &[Frame],
        mode: u32,
        lexeme: Lexeme,
    ) -> Result<Lexeme, Failure> {
        if let Some(shorter) = scanning.back_up(mode, lexeme) {
            return Ok(shorter);
        }
        if let Err(reached) = self.trial.run(self.job.machine, stack, lexeme, scan, self.job.options.max_memory) {
            // Staying in the chart past what has been read keeps that text from being read again.
            let open_until = if reached - lexeme.start > Scanning::LONGEST_RESCAN { reached } else { 0 };
            self.general.consult(stack, lexeme.start, open_until).map_err(Failure::Rejected)?;
        }
        Ok(Lexeme { kind: Kind::DOUBT, ..lexeme })
    }
}
