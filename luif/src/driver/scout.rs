//! Parsing with recovery: a loop that builds nothing runs ahead of the builder, so that it can be taken back.
//!
//! It is the main loop over again, so that the one for valid input has nothing to keep for errors.

use alloc::vec::Vec;

use super::grow;
use super::resolver::{Resolver, scan_supplied};
use crate::earley::Task;
use crate::lex::{Lexeme, SavedFeed, Scanner, Scanning};
use crate::lr::{Decision, Frames, Step};
use crate::recovery::{Brackets, Exit, FAR, Recovery, Trail, WINDOW};
use crate::tables::{Kind, Symbol};
use crate::{Error, Span};

/// Gives `sink` the steps of the repaired input. Returns the errors, and the limit that ended it early.
#[inline]
pub(super) fn read_with_repairs(
    task: &Task<'_>,
    scanner: impl Scanner,
    skips_rungs: bool,
    first_error: usize,
    sink: &mut dyn FnMut(&[Step]),
) -> (Vec<Error>, Result<(), Error>) {
    // A repair can make an ambiguity that the user never wrote.
    let task = &Task { options: task.options.clone().strict(false), ..task.clone() };
    let mut recovery = Recovery::new(task);
    let mut scout =
        Scout { task, skips_rungs, resolver: Resolver::new(task, skips_rungs), trail: Trail::new(task, sink) };
    let outcome = scout.read(scanner, first_error, &mut recovery);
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
    /// There is an error here.
    Rejected(usize),
}

impl<'job> Scout<'job, '_> {
    #[inline]
    fn read(&mut self, scanner: impl Scanner, first_error: usize, recovery: &mut Recovery) -> Result<(), Error> {
        // Far from the error nothing will be taken back, and steps are best handed on while they are in the cache.
        if let Some(until) = first_error.checked_sub(2 * FAR).filter(|_| !self.task.machine.lr.is_absent) {
            let mut at_anchor = self.resolver.feed().save();
            if self.run_with_marks(scanner, &mut at_anchor, 0, until)?.0 == Stop::Accepted {
                return Ok(());
            }
            self.go_back(at_anchor);
        }
        loop {
            if !self.task.machine.lr.is_absent && self.approach_error(scanner)? == Stop::Accepted {
                return Ok(());
            }
            if recovery.read(self.resolver.chart_parser(), &mut self.trail)? == Exit::Accepted {
                return Ok(());
            }
        }
    }

    /// Reads on to the end, or else stops where a chart must open for the next error.
    #[inline]
    fn approach_error(&mut self, scanner: impl Scanner) -> Result<Stop, Error> {
        let mut at_anchor = self.resolver.feed().save();
        let (stop, pauses) = self.run_with_marks(scanner, &mut at_anchor, FAR, usize::MAX)?;
        let Stop::Rejected(at) = stop else { return Ok(stop) };
        let chart = &mut self.resolver.chart_parser().chart;
        let overrun =
            chart.overrun(self.trail.stack(), self.task.input, at.saturating_sub(FAR)..=at, Brackets::Ignored);
        self.go_back(at_anchor);
        // Only an overrun needs a chart so far back, so the fast path reads again up to the window.
        if pauses > 1 {
            let mut at_anchor = self.resolver.feed().save();
            if self.run_with_marks(scanner, &mut at_anchor, 0, overrun.unwrap_or(usize::MAX))?.0 == Stop::Accepted {
                return Ok(Stop::Accepted);
            }
            self.go_back(at_anchor);
        }
        Ok(stop)
    }

    /// Reads up to an error or past `until`, and marks the trail at pauses that are `spacing` bytes apart.
    /// Also returns the number of pauses.
    #[inline]
    fn run_with_marks(
        &mut self,
        scanner: impl Scanner,
        at_anchor: &mut SavedFeed<'job>,
        spacing: usize,
        until: usize,
    ) -> Result<(Stop, usize), Error> {
        let (mut at_mark, mut marked, mut pauses) = (None, self.trail.position(), 0);
        loop {
            let stop = self.run(scanner)?;
            if stop == Stop::Accepted {
                self.trail.commit();
            }
            if stop != Stop::Paused || self.trail.position() >= until {
                return Ok((stop, pauses));
            }
            pauses += 1;
            if self.trail.position().saturating_sub(marked) >= spacing {
                marked = self.trail.position();
                self.trail.mark();
                if let Some(older) = at_mark.replace(self.resolver.feed().save()) {
                    *at_anchor = older;
                }
            }
        }
    }

    #[inline]
    fn go_back(&mut self, at_anchor: SavedFeed<'job>) {
        self.trail.go_back();
        self.resolver.feed().load(at_anchor, self.trail.position());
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
                Err(rejection) if rejection.error.is_syntax_error() => {
                    return Ok(Stop::Rejected(rejection.error.span().start()));
                }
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
