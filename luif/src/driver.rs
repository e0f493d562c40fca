//! The parser's main loop.
//!
//! It runs the LR automaton while one derivation is alive. Wherever the table has no single answer
//! it consults the general engine, which reads on until one derivation is left and replies with the
//! steps that lead there. Without a fast path, that is one consultation for the whole input.

use alloc::vec::Vec;

use crate::fast::{Cell, FastPath, Lexeme, Row, Scanner, Scanning, TableScanner};
use crate::general::{Consultant, Rejection, Step};
use crate::machine::Machine;
use crate::tables::{Kind, ProductionId, Symbol};
use crate::{ActionError, Error, Options, Span};

/// One call of `parse`.
pub(crate) struct Job<'job> {
    pub(crate) machine: &'job Machine,
    pub(crate) start: usize,
    pub(crate) input: &'job str,
    pub(crate) options: &'job Options,
}

/// A symbol on the parser's stack. Its value, if it has one, is with the builder.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub(crate) row: Row,
    /// For a sequence, its items and separators; otherwise 1.
    pub(crate) count: u32,
    pub(crate) span: Span,
}

/// Makes values from the steps of the chosen derivation, children first.
pub trait Builder {
    /// A token has been pushed.
    #[inline]
    fn shift(&mut self, _span: Span) {}

    /// `children` are about to become one symbol. Transparent productions may be left out.
    fn reduce(&mut self, production: u32, children: &[Frame], span: Span) -> Result<(), ActionError>;
}

/// Builds nothing.
pub(crate) struct Recognizer;

impl Builder for Recognizer {
    fn reduce(&mut self, _: u32, _: &[Frame], _: Span) -> Result<(), ActionError> {
        Ok(())
    }
}

enum Failure {
    Rejected(Rejection),
    Action(Span, ActionError),
}

/// Returns the frame of the start rule.
#[inline]
pub(crate) fn parse(job: &Job<'_>, scanner: impl Scanner, builder: &mut impl Builder) -> Result<Frame, Error> {
    Error::check_size(job.input, job.options)?;
    run(job, scanner, builder).map_err(|failure| explain(job, failure))
}

/// Turns a failure into the error that the general engine alone would give.
///
/// The fast path keeps no record for errors, so this goes over the input again, without values.
#[cold]
fn explain(job: &Job<'_>, failure: Failure) -> Error {
    match failure {
        // Reductions made on the way to the error have narrowed what was acceptable before it.
        Failure::Rejected(Rejection { error, unsettled_from: Some(position) }) => {
            match run(job, DoubtFrom(position), &mut Recognizer) {
                Err(Failure::Rejected(rejection)) => rejection.error,
                _ => error,
            }
        }
        Failure::Rejected(rejection) => rejection.error,
        // Actions are for the chosen tree, so a later syntax error comes before this failure.
        Failure::Action(span, cause) => match run(job, DoubtFrom(usize::MAX), &mut Recognizer) {
            Err(failure @ Failure::Rejected(_)) => explain(job, failure),
            _ => Error::action(job.input, span, cause),
        },
    }
}

/// A scanner that leaves the input from a position on to the general engine.
#[derive(Clone, Copy)]
struct DoubtFrom(usize);

impl Scanner for DoubtFrom {
    fn scan(self, scanning: &Scanning<'_>, mode: u32, start: usize) -> (u32, usize) {
        if start >= self.0 { (Kind::DOUBT.0, start) } else { TableScanner.scan(scanning, mode, start) }
    }
}

fn run(job: &Job<'_>, scanner: impl Scanner, builder: &mut impl Builder) -> Result<Frame, Failure> {
    let position = job.machine.text_start(job.input);
    let mut consultant = Consultant::new(job);
    let mut stack = Vec::with_capacity(32);
    let row = job.machine.fast.as_ref().map_or(Row(0), |fast| fast.start_row(job.start));
    stack.push(Frame { row, count: 1, span: Span::within_limit(position, position) });
    let Some(fast) = &job.machine.fast else {
        return consult(job, &mut consultant, &mut stack, position, usize::MAX, builder).map(|_| stack[1]);
    };
    let scanning = Scanning::new(job.machine, fast, job.input);
    while let Some(lexeme) = run_alone(fast, &scanning, scanner, &mut stack, builder)? {
        // Staying in the chart past what the scanner read keeps that text from being read again.
        let open_until = if lexeme.end - lexeme.start > Scanning::LONGEST_RESCAN { lexeme.end } else { 0 };
        if consult(job, &mut consultant, &mut stack, lexeme.start, open_until, builder)? {
            break;
        }
    }
    Ok(stack[1])
}

/// Parses deterministically to the end, or up to a token that needs the general engine.
#[inline(always)]
fn run_alone(
    fast: &FastPath,
    scanning: &Scanning<'_>,
    scanner: impl Scanner,
    stack: &mut Vec<Frame>,
    builder: &mut impl Builder,
) -> Result<Option<Lexeme>, Failure> {
    let top = stack[stack.len() - 1];
    let (mut row, mut position) = (top.row, top.span.end());
    loop {
        let mode = fast.mode(row);
        let mut lexeme = scanning.next(scanner, mode, position);
        loop {
            match fast.action(row, lexeme.kind) {
                Cell::Shift(next) => {
                    let span = Span::within_limit(lexeme.start, lexeme.end);
                    builder.shift(span);
                    stack.push(Frame { row: next, count: 1, span });
                    row = next;
                    break;
                }
                Cell::Reduce(production) => {
                    let reduction = fast.reduction(production);
                    let (below, mut frame) = reduce(stack, production, reduction.length, reduction.repeats, builder)?;
                    row = fast.go_with_shortcut(below, reduction.left, lexeme.kind);
                    frame.row = row;
                    stack.push(frame);
                }
                Cell::Skip => break,
                Cell::Accept => return Ok(None),
                Cell::Consult => match scanning.back_up(mode, lexeme) {
                    Some(shorter) => lexeme = shorter,
                    None => return Ok(Some(lexeme)),
                },
            }
        }
        position = lexeme.end;
    }
}

/// Pops a production's children. Returns the state under them and the frame that replaces them.
#[inline(always)]
fn reduce(
    stack: &mut Vec<Frame>,
    production: ProductionId,
    length: usize,
    repeats: bool,
    builder: &mut impl Builder,
) -> Result<(Row, Frame), Failure> {
    let base = stack.len() - length;
    let (below, children) = (stack[base - 1], &stack[base..]);
    let end = stack[stack.len() - 1].span.end;
    // An empty child sits at the end of the token before it, which is outside its parent.
    let start = children.iter().find(|child| !child.span.is_empty()).map_or(end, |child| child.span.start);
    let span = Span { start, end };
    let count = if repeats { children.iter().map(|child| child.count).sum() } else { 1 };
    builder.reduce(production.0, children, span).map_err(|cause| Failure::Action(span, cause))?;
    stack.truncate(base);
    Ok((below.row, Frame { row: Row(0), count, span }))
}

/// Lets the general engine parse from `position`, and takes its steps. Says whether the input ended.
#[inline(never)]
fn consult(
    job: &Job<'_>,
    consultant: &mut Consultant<'_>,
    stack: &mut Vec<Frame>,
    position: usize,
    open_until: usize,
    builder: &mut impl Builder,
) -> Result<bool, Failure> {
    let fast = job.machine.fast.as_ref();
    let go = |row: Row, symbol: Symbol| fast.map_or(row, |fast| fast.go(row, symbol));
    for step in consultant.consult(stack, position, open_until).map_err(Failure::Rejected)? {
        let frame = match step {
            Step::Shift(Symbol::END, _) => return Ok(true),
            Step::Shift(terminal, span) => {
                builder.shift(span);
                Frame { row: go(stack[stack.len() - 1].row, terminal), count: 1, span }
            }
            Step::Reduce(id) => {
                let production = &job.machine.tables.productions[id.index()];
                let (below, frame) = reduce(stack, id, production.right.len(), production.repeats, builder)?;
                Frame { row: go(below, production.left), ..frame }
            }
        };
        stack.push(frame);
    }
    Ok(false)
}
