//! The parser's main loop.
//!
//! It runs the LR automaton while one derivation is alive. Wherever the table has no single answer
//! a trial or the Earley engine reads on until one derivation is left, and replies with the steps
//! that lead there. Without a fast path, the Earley engine reads the whole input at once.

mod events;
mod forest;
mod job;
mod prefix;
pub(crate) mod profile;
mod recovering;
mod replayer;
mod resolver;
mod scout;
mod tokens;
mod untyped;

use alloc::vec;
use alloc::vec::Vec;

pub use forest::{Ambiguity, Forest, Replay, Trees};
pub use job::{Job, Values};
use profile::Moment;
use replayer::Replayer;
use resolver::{Rejection, Resolver, scan_supplied};
pub use tokens::Tokens;

use crate::collections::make_room;
use crate::earley::{Machine, Task};
use crate::lex::{Lexeme, Scanner, Scanning, TableScanner};
use crate::lr::{Decision, Frame, Frames, Step};
use crate::tables::{Kind, ProductionId, Symbol};
use crate::{ActionError, Error, Span};

/// Makes values from the steps of the chosen derivation, children first.
pub trait Builder {
    /// Whether to call [`Builder::shift`].
    const SEES_TOKENS: bool = false;

    /// Whether to call [`Builder::event`].
    const HAS_EVENTS: bool = false;

    /// Whether it makes nothing of the productions that only lead from one rung of a ladder to the next.
    const SKIPS_RUNGS: bool = false;

    /// Whether to call [`Builder::profile`]. Neither is for generated code.
    #[doc(hidden)]
    const PROFILES: bool = false;

    #[doc(hidden)]
    #[inline]
    fn profile(&mut self, _moment: Moment) {}

    /// The event of this number has happened. All events come before the first step.
    #[inline]
    fn event(&mut self, _event: u32, _span: Span) -> Result<(), ActionError> {
        Ok(())
    }

    /// A token has been pushed.
    #[inline]
    fn shift(&mut self, _terminal: Symbol, _span: Span) {}

    /// Joins a production's frames, and makes its value. Transparent productions may be left out.
    fn reduce(&mut self, production: u32, frames: &mut Frames<'_>) -> Result<(), ActionError>;
}

/// Builds nothing.
pub(crate) struct Recognizer<'machine>(pub(crate) &'machine Machine);

impl Builder for Recognizer<'_> {
    const SKIPS_RUNGS: bool = true;

    #[inline]
    fn reduce(&mut self, production: u32, frames: &mut Frames<'_>) -> Result<(), ActionError> {
        frames.join(self.0.lr.reduction(ProductionId(production)).length, false);
        Ok(())
    }
}

enum Failure {
    Rejected(Rejection),
    Action(Span, ActionError),
}

/// Returns the span of the start rule.
#[inline]
pub(crate) fn parse<B: Builder>(job: &Job<'_>, scanner: impl Scanner, builder: &mut B) -> Result<Span, Error> {
    job.check()?;
    let task = &job.task;
    if B::HAS_EVENTS {
        return replay(task, events::steps_after_events(task, &mut |event, span| builder.event(event, span))?, builder);
    }
    run(task, scanner, builder).map_err(|failure| explain(task, failure))
}

/// Takes `builder` through the steps of a whole input.
pub(crate) fn replay(
    task: &Task<'_>,
    steps: impl Iterator<Item = Step>,
    builder: &mut impl Builder,
) -> Result<Span, Error> {
    let mut replayer = Replayer::new(task);
    replayer.take(steps, builder)?;
    Ok(replayer.span())
}

/// Turns a failure into the error that the Earley engine alone would give.
///
/// The fast path keeps no record for errors, so this goes over the input again, without values.
#[cold]
fn explain(task: &Task<'_>, failure: Failure) -> Error {
    match failure {
        // Reductions made on the way to the error have narrowed what was acceptable before it.
        Failure::Rejected(Rejection { error, unsettled_from: Some(position) }) => {
            match run(task, TableScanner::until(position), &mut Recognizer(task.machine)) {
                Err(Failure::Rejected(rejection)) => rejection.error,
                _ => error,
            }
        }
        Failure::Rejected(rejection) => rejection.error,
        // Actions are for the chosen tree, so a later syntax error comes before this failure.
        Failure::Action(span, cause) => match run(task, TableScanner::WHOLE, &mut Recognizer(task.machine)) {
            Err(failure @ Failure::Rejected(_)) => explain(task, failure),
            _ => Error::action(task.input, span, cause),
        },
    }
}

fn run<S: Scanner, B: Builder>(task: &Task<'_>, scanner: S, builder: &mut B) -> Result<Span, Failure> {
    let lr = &task.machine.lr;
    let scanning = Scanning::new(&task.machine.lexicon, task.input);
    let is_supplied = S::MAY_BE_SUPPLIED && task.is_supplied();
    let takes_shortcuts = B::SKIPS_RUNGS || !lr.has_rungs;
    let mut resolver = Resolver::new(task, B::SKIPS_RUNGS);
    let (table, bottom) = (lr.hot(S::MAY_BE_LARGE), task.bottom());
    let mut stack = vec![bottom; 32];
    let mut frames = Frames { buffer: &mut stack, top: 0, exposed: bottom.row };
    let (mut row, mut position) = (bottom.row, bottom.span.end());
    loop {
        let Lexeme { mut kind, start, end } = match is_supplied {
            false => scanning.next(scanner, table.mode(row), position),
            true => scan_supplied(lr, resolver.feed(), (&scanning, scanner), table.mode(row), position),
        };
        let mut span = Span::within_limit(start, end);
        position = loop {
            if frames.top + 1 >= frames.buffer.len() {
                frames = Frames { top: frames.top, exposed: frames.exposed, buffer: grow(&mut stack) };
            }
            let production = match table.action(row, kind) {
                Decision::Shift(next) => {
                    row = next;
                    frames.push(row, span);
                    if B::SEES_TOKENS {
                        builder.shift(table.last_symbol(row), span);
                    }
                    if is_supplied {
                        resolver.feed().take_one(table.last_symbol(row), span);
                    }
                    break span.end();
                }
                Decision::Reduce(production) => production,
                Decision::Skip => {
                    if is_supplied {
                        resolver.feed().skip(span);
                    }
                    break span.end();
                }
                Decision::Accept => return Ok(frames.top().span),
                // Every state consults on a doubtful token, so the resolver's steps are taken
                // here one by one, and the builder is compiled into this function only once.
                Decision::Consult(_) => match resolver.next_step() {
                    Some(Step::Reduce(production)) => production,
                    Some(Step::Lift(lifted)) => {
                        (row, frames.top().row) = (lifted, lifted);
                        continue;
                    }
                    Some(Step::Shift(Symbol::END, _)) => return Ok(frames.top().span),
                    Some(Step::Shift(terminal, span)) => {
                        row = lr.go(row, terminal);
                        frames.push(row, span);
                        builder.shift(terminal, span);
                        if resolver.has_steps() {
                            continue;
                        }
                        break span.end();
                    }
                    None => {
                        let stack = &frames.buffer[..=frames.top];
                        if B::PROFILES {
                            builder.profile(Moment::Before);
                        }
                        let outcome = resolver.resolve(scanner, stack, kind, span);
                        if B::PROFILES {
                            builder.profile(Moment::After(resolver.last_detour(row, kind, span)));
                        }
                        (kind, span.end) = outcome.map_err(Failure::Rejected)?;
                        continue;
                    }
                },
            };
            if let Err(cause) = builder.reduce(production.0, &mut frames) {
                return Err(Failure::Action(frames.top().span, cause));
            }
            row = table.go_after(frames.exposed, production, if takes_shortcuts { kind } else { Kind::DOUBT });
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
