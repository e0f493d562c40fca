//! What the main loop turns to where its table or its scanner has no single answer.

use alloc::boxed::Box;

use super::profile::{Detour, Route};
use crate::earley::{Advance, ChartParser, Task};
use crate::lex::{Feed, Lexeme, Scanner, Scanning};
use crate::lr::{Decision, Frame, LrTable, Question, Scan, Setting, StateRow, Step, Trial};
use crate::tables::Kind;
use crate::{Error, Span};

/// Why the parse could not go on.
pub(super) struct Rejection {
    pub(super) error: Error,
    /// The end of the last token, if the very next one failed on a stack that the fast path built.
    pub(super) unsettled_from: Option<usize>,
}

impl From<Error> for Rejection {
    fn from(error: Error) -> Self {
        Self { error, unsettled_from: None }
    }
}

/// Each part is made when it is first needed. The chart takes over the feed.
pub(super) struct Resolver<'job> {
    task: &'job Task<'job>,
    skips_rungs: bool,
    /// What the last call of `look_ahead` took, and how far it read.
    detour: Option<(Route, usize)>,
    trial: Trial,
    feed: Option<Box<Feed<'job>>>,
    parser: Option<Box<ChartParser<'job>>>,
}

impl<'job> Resolver<'job> {
    #[inline]
    pub(super) fn new(task: &'job Task<'job>, skips_rungs: bool) -> Self {
        Self { task, skips_rungs, detour: None, trial: Trial::default(), feed: None, parser: None }
    }

    #[inline(always)]
    pub(super) fn next_step(&mut self) -> Option<Step> {
        self.trial.steps.pop().or_else(|| self.parser.as_mut()?.next_step())
    }

    #[inline(always)]
    pub(super) fn has_steps(&self) -> bool {
        !self.trial.steps.is_empty() || self.parser.as_ref().is_some_and(|parser| parser.has_steps())
    }

    /// The feed, which the main loop must keep informed if the task is a supplied one.
    #[inline(always)]
    pub(super) fn feed(&mut self) -> &mut Feed<'job> {
        self.parts().1
    }

    #[inline(always)]
    fn parts(&mut self) -> (&mut Trial, &mut Feed<'job>) {
        let feed = match &mut self.parser {
            Some(parser) => &mut parser.feed,
            None => self.feed.get_or_insert_with(|| new_feed(self.task)),
        };
        (&mut self.trial, feed)
    }

    /// Returns the kind and end of another token to try, or else of a doubtful one, once there are
    /// steps to take. The token comes in parts, so that the main loop can keep them in registers.
    #[inline(never)]
    pub(super) fn resolve<S: Scanner>(
        &mut self,
        scanner: S,
        stack: &[Frame],
        kind: Kind,
        span: Span,
    ) -> Result<(Kind, u32), Rejection> {
        let (task, top) = (self.task, stack[stack.len() - 1]);
        let is_supplied = S::MAY_BE_SUPPLIED && task.is_supplied();
        if is_supplied && self.mark(top, kind) {
            return Ok((Kind::DOUBT, span.end));
        }
        let lexeme = Lexeme { kind, start: span.start(), end: span.end() };
        let scanning = Scanning::new(&task.machine.lexicon, task.input);
        // Text that is no token calls for no reduction, so the top state is the one that read it.
        if let Some(shorter) = scanning.back_up(task.machine.lr.mode(top.row), lexeme) {
            return Ok((shorter.kind, shorter.end as u32));
        }
        let scan = |feed: &mut Feed<'job>, mode, position| match is_supplied {
            true => scan_supplied(&task.machine.lr, feed, (&scanning, scanner), mode, position),
            false => scanning.next(scanner, mode, position),
        };
        let may_try = !task.machine.lr.is_absent && !scanner.stops_before(lexeme.start);
        self.look_ahead(stack, lexeme, may_try.then_some(&scan))?;
        Ok((Kind::DOUBT, span.end))
    }

    /// What `resolve` has just done for a token of `kind` in the state `row`. Its time is left at 0.
    #[inline]
    pub(super) fn last_detour(&mut self, row: StateRow, kind: Kind, token: Span) -> Detour {
        let (route, mut end) = self.detour.take().unwrap_or_default();
        if let (Route::Chart, Some(parser)) = (route, &self.parser) {
            end = parser.chart.sets.iter().rev().take(2).map(|set| set.token.end()).max().unwrap_or(0);
        }
        let span = Span::within_limit(token.start(), end.max(token.end()));
        Detour { route, span, productions: self.task.machine.lr.contenders(row, kind), time: 0 }
    }

    /// Leaves the step that pushes a marker, if that is all that the state can do. Says whether it is.
    #[inline]
    fn mark(&mut self, top: Frame, kind: Kind) -> bool {
        let table = &self.task.machine.lr;
        if !matches!(table.action(top.row, kind), Decision::Consult(Question::MARK)) {
            return false;
        }
        let (trial, feed) = self.parts();
        let marker = feed.lexer.index.markers.iter().find(|&&marker| table.may_take(top.row, marker));
        let Some(&marker) = marker.filter(|_| feed.has_room_for_marker()) else { return false };
        let span = Span::within_limit(top.span.end(), top.span.end());
        feed.take(&[marker], span);
        trial.steps.push(Step::Shift(marker, span));
        true
    }

    /// Reads on until one stack is left: by a trial if there is a way to `scan`, and failing that by a chart.
    fn look_ahead(&mut self, stack: &[Frame], lexeme: Lexeme, scan: Option<&Scan<'_, 'job>>) -> Result<(), Rejection> {
        let (task, skips_rungs) = (self.task, self.skips_rungs);
        let (trial, feed) = self.parts();
        let last_end = stack[stack.len() - 1].span.end();
        feed.last_end = last_end;
        let has_history = task.is_supplied() || task.hooks.is_some() || feed.has_adjacent;
        let outcome = scan.map_or(Err(lexeme.start), |scan| {
            let (table, options) = (&task.machine.lr, &task.options);
            trial.run(&mut Setting { table, frames: stack, feed, scan, has_history, options, skips_rungs }, lexeme)
        });
        let route = if trial.is_recalled { Route::Precedent } else { Route::Trial };
        let reached =
            trial.steps.first().map_or(0, |last| if let Step::Shift(_, token) = last { token.end() } else { 0 });
        self.detour = Some((if outcome.is_ok() { route } else { Route::Chart }, reached));
        if let Err(reached) = outcome {
            self.feed().last_end = last_end;
            // Staying in the chart past what has been read keeps that text from being read again.
            let open_until = if reached.saturating_sub(lexeme.start) > Scanning::LONGEST_RESCAN { reached } else { 0 };
            self.consult_chart(stack, lexeme.start.max(last_end), open_until)?;
        }
        if has_history {
            self.feed().forget_bookmarks();
        }
        Ok(())
    }

    pub(super) fn chart_parser(&mut self) -> &mut ChartParser<'job> {
        let task = self.task;
        self.parser.get_or_insert_with(|| {
            let feed = self.feed.take().map_or_else(|| task.feed(), |feed| *feed);
            Box::new(ChartParser::with_feed(task, feed, task.options.strict))
        })
    }

    fn consult_chart(&mut self, stack: &[Frame], position: usize, open_until: usize) -> Result<(), Rejection> {
        let (task, parser) = (self.task, self.chart_parser());
        // Closing would drop the derivations that are not preferred, which strictness must see.
        let stays_open = task.options.strict || task.machine.lr.is_absent;
        match parser.read(stack, position, if stays_open { usize::MAX } else { open_until })? {
            Advance::Took(_) => {}
            Advance::Accepted => parser.accept(stack)?,
            Advance::Stuck(at) => {
                let is_unsettled = stack.len() > 1 && parser.chart.token_count() == 0;
                let unsettled_from = is_unsettled.then(|| stack[stack.len() - 1].span.end());
                return Err(Rejection { error: parser.syntax_error(stack, at), unsettled_from });
            }
        }
        Ok(parser.list_steps(stack)?)
    }
}

/// The next token, where layout, the user's stream or guards have a say.
#[inline(always)]
pub(super) fn scan_supplied<S: Scanner>(
    table: &LrTable,
    feed: &mut Feed<'_>,
    (scanning, scanner): (&Scanning<'_>, S),
    mode: u32,
    position: usize,
) -> Lexeme {
    if table.is_absent || scanner.stops_before(position) {
        return Lexeme::doubtful(position);
    }
    feed.scan(scanning, scanner, mode, position, &|terminal| table.kind_of(terminal))
}

#[cold]
fn new_feed<'job>(task: &Task<'job>) -> Box<Feed<'job>> {
    Box::new(task.feed())
}
