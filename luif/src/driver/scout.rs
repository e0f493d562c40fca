//! Parsing with recovery: a loop that builds nothing runs ahead of the builder, so that it can be taken back.
//!
//! It is the main loop over again, so that the one for valid input has nothing to keep for errors.

use alloc::vec::Vec;

use super::grow;
use super::resolver::{Resolver, scan_supplied};
use crate::earley::Task;
use crate::lex::{Lexeme, Scanner, Scanning};
use crate::lr::{Decision, Frames, Step};
use crate::recovery::{Exit, Recovery, Trail, WINDOW};
use crate::tables::{Kind, Symbol};
use crate::{Error, Span};

/// Gives `sink` the steps of the repaired input. Returns the errors, and the limit that ended it early.
#[inline]
pub(super) fn read_with_repairs(
    task: &Task<'_>,
    scanner: impl Scanner,
    skips_rungs: bool,
    sink: &mut dyn FnMut(&[Step]),
) -> (Vec<Error>, Result<(), Error>) {
    // A repair can make an ambiguity that the user never wrote.
    let task = &Task { options: task.options.clone().strict(false), ..task.clone() };
    let mut recovery = Recovery::new(task);
    let mut scout =
        Scout { task, skips_rungs, resolver: Resolver::new(task, skips_rungs), trail: Trail::new(task, sink) };
    let outcome = scout.read(scanner, &mut recovery);
    (recovery.errors, outcome)
}

struct Scout<'job, 'trail> {
    task: &'job Task<'job>,
    skips_rungs: bool,
    resolver: Resolver<'job>,
    trail: Trail<'trail>,
}

/// Why the loop has stopped.
#[derive(PartialEq)]
enum Stop {
    /// It has taken [`WINDOW`] tokens or more, and nothing after the last has had a say in the stack.
    Paused,
    Accepted,
    Rejected,
}

impl Scout<'_, '_> {
    #[inline]
    fn read(&mut self, scanner: impl Scanner, recovery: &mut Recovery) -> Result<(), Error> {
        loop {
            if !self.task.machine.lr.is_absent && self.run_to_error(scanner)? == Stop::Accepted {
                return Ok(());
            }
            if recovery.read(self.resolver.chart_parser(), &mut self.trail)? == Exit::Accepted {
                return Ok(());
            }
        }
    }

    /// Reads on to the end. At an error it goes back at least [`WINDOW`] tokens, or to where it started.
    #[inline]
    fn run_to_error(&mut self, scanner: impl Scanner) -> Result<Stop, Error> {
        let (mut at_anchor, mut at_mark) = (self.resolver.feed().save(), None);
        loop {
            match self.run(scanner)? {
                Stop::Paused => {
                    self.trail.mark();
                    at_anchor = at_mark.replace(self.resolver.feed().save()).unwrap_or(at_anchor);
                }
                Stop::Accepted => {
                    self.trail.commit();
                    return Ok(Stop::Accepted);
                }
                Stop::Rejected => {
                    self.trail.go_back();
                    self.resolver.feed().load(at_anchor, self.trail.frames[self.trail.top].span.end());
                    return Ok(Stop::Rejected);
                }
            }
        }
    }

    #[inline]
    fn run<S: Scanner>(&mut self, scanner: S) -> Result<Stop, Error> {
        let (mut tokens, mut other) = (0, None);
        while tokens < WINDOW
            && let Some((kind, span)) = self.follow_table(scanner, other.take(), &mut tokens)
        {
            if matches!(self.task.machine.lr.action(self.trail.frames[self.trail.top].row, kind), Decision::Accept) {
                return Ok(Stop::Accepted);
            }
            match self.resolver.resolve(scanner, self.trail.stack(), kind, span) {
                Ok(_) if self.resolver.has_steps() => {}
                Ok((kind, end)) => other = Some((kind, Span { end, ..span })),
                Err(rejection) if rejection.error.is_syntax_error() => return Ok(Stop::Rejected),
                Err(rejection) => return Err(rejection.error),
            }
            while let Some(step) = self.resolver.next_step() {
                match step {
                    Step::Shift(Symbol::END, _) => return Ok(Stop::Accepted),
                    Step::Shift(..) => tokens += 1,
                    _ => {}
                }
                self.trail.take(step);
            }
        }
        Ok(Stop::Paused)
    }

    /// Does what the table says, starting with `first` if that has been read. Returns the token for which it has
    /// no step, unless `tokens` comes to [`WINDOW`] before that.
    #[inline]
    fn follow_table<S: Scanner>(
        &mut self,
        scanner: S,
        mut first: Option<(Kind, Span)>,
        tokens: &mut usize,
    ) -> Option<(Kind, Span)> {
        let (lr, resolver) = (&self.task.machine.lr, &mut self.resolver);
        let scanning = Scanning::new(&self.task.machine.lexicon, self.task.input);
        let is_supplied = S::MAY_BE_SUPPLIED && self.task.is_supplied();
        let (table, takes_shortcuts) = (lr.hot(S::MAY_BE_LARGE), self.skips_rungs || !lr.has_rungs);
        let Trail { frames: stack, top, newer_steps: steps, .. } = &mut self.trail;
        let (mut row, mut position, mut lowest, mut count) = (stack[*top].row, stack[*top].span.end(), *top, *tokens);
        let mut frames = Frames { buffer: stack, top: *top, exposed: row };
        let question = 'tokens: loop {
            let (kind, span) = first.take().unwrap_or_else(|| {
                let Lexeme { kind, start, end } = match is_supplied {
                    false => scanning.next(scanner, table.mode(row), position),
                    true => scan_supplied(lr, resolver.feed(), (&scanning, scanner), table.mode(row), position),
                };
                (kind, Span::within_limit(start, end))
            });
            position = span.end();
            loop {
                if frames.top + 1 >= frames.buffer.len() {
                    frames = Frames { top: frames.top, exposed: frames.exposed, buffer: grow(stack) };
                }
                match table.action(row, kind) {
                    Decision::Shift(next) => {
                        row = next;
                        frames.push(row, span);
                        steps.push(Step::Shift(table.last_symbol(row), span));
                        if is_supplied {
                            resolver.feed().take_one(table.last_symbol(row), span);
                        }
                        count += 1;
                        if count >= WINDOW {
                            break 'tokens None;
                        }
                        break;
                    }
                    Decision::Reduce(production) => {
                        frames.join(lr.reduction(production).length, false);
                        row = table.go_after(
                            frames.exposed,
                            production,
                            if takes_shortcuts { kind } else { Kind::DOUBT },
                        );
                        (frames.top().row, lowest) = (row, lowest.min(frames.top));
                        steps.push(Step::Reduce(production));
                    }
                    Decision::Skip if is_supplied => break resolver.feed().skip(span),
                    Decision::Skip => break,
                    Decision::Accept | Decision::Consult(_) => break 'tokens Some((kind, span)),
                }
            }
        };
        (*top, *tokens) = (frames.top, count);
        self.trail.lowest = self.trail.lowest.min(lowest);
        question
    }
}
