//! What the main loop turns to where its table or its scanner has no single answer.

use crate::Span;
use crate::driver::Step;
use crate::fast::{Lexeme, Scanner, Scanning, Trial};
use crate::frames::Frame;
use crate::general::{Consultant, Offer, Rejection};
use crate::job::Job;
use crate::tables::Kind;

pub(crate) struct Resolver<'job> {
    job: &'job Job<'job>,
    trial: Trial,
    pub(crate) general: Consultant<'job>,
}

impl<'job> Resolver<'job> {
    #[inline]
    pub(crate) fn new(job: &'job Job<'job>) -> Self {
        Self { job, trial: Trial::default(), general: Consultant::new(job) }
    }

    #[inline(always)]
    pub(crate) fn next_step(&mut self) -> Option<Step> {
        self.trial.steps.pop().or_else(|| self.general.next_step())
    }

    #[inline(always)]
    pub(crate) fn has_steps(&self) -> bool {
        !self.trial.steps.is_empty() || self.general.has_steps()
    }

    /// The next token, where layout or the user's stream may have one before the lexer does.
    #[inline(never)]
    pub(crate) fn next_supplied(&mut self, scanner: impl Scanner, mode: u32, mut position: usize) -> Lexeme {
        let (fast, scanning) = (&self.job.machine.fast, Scanning::new(self.job.machine, self.job.input));
        if fast.is_absent || scanner.stops_before(position) {
            return Lexeme::doubtful(position);
        }
        let source = self.general.source();
        loop {
            let start = match source.offer(position) {
                Ok(Offer::Token(terminal, span)) => return fast.lexeme(terminal, span),
                Ok(Offer::Text(start)) => start,
                Ok(Offer::Fault) | Err(_) => return Lexeme::doubtful(position),
            };
            let (kind, end) = scanner.scan(&scanning, mode, start);
            if kind != Kind::SKIP.0 {
                return Lexeme { kind: Kind(kind), start, end };
            }
            source.skip(Span::within_limit(start, end));
            position = end;
        }
    }

    /// Runs a trial where tokens are supplied. It cannot go past the end of a line of layout.
    fn try_supplied(&mut self, scanner: impl Scanner, stack: &[Frame], lexeme: Lexeme) -> Result<(), usize> {
        let Job { machine, input, options, stream, .. } = self.job;
        let (scanning, source) = (Scanning::new(machine, input), self.general.source());
        let meets_layout =
            |from: usize, lexeme: Lexeme| stream.is_none() && input[from..lexeme.end].contains(['\n', '\r']);
        if meets_layout(lexeme.start, lexeme) {
            return Err(lexeme.start);
        }
        let scan = |mode, position, taken| {
            let lexeme = match source.ahead(taken) {
                Some(Offer::Token(terminal, span)) => return machine.fast.lexeme(terminal, span),
                Some(_) => return Lexeme::doubtful(position),
                None => scanning.next(scanner, mode, position),
            };
            if lexeme.kind == Kind::END || meets_layout(position, lexeme) { Lexeme::doubtful(position) } else { lexeme }
        };
        self.trial.run(machine, stack, lexeme, &scan, options.max_memory)?;
        for step in self.trial.steps.iter().rev() {
            if let &Step::Shift(terminal, span) = step {
                source.take(terminal, span);
            }
        }
        Ok(())
    }

    /// Returns the kind and end of a shorter token to try, or else of a doubtful one, once there are
    /// steps to take. The token comes in parts, so that the main loop can keep them in registers.
    #[inline(never)]
    pub(crate) fn resolve<S: Scanner>(
        &mut self,
        scanner: S,
        stack: &[Frame],
        kind: Kind,
        span: Span,
    ) -> Result<(Kind, u32), Rejection> {
        let mut lexeme = Lexeme { kind, start: span.start(), end: span.end() };
        if kind == Kind::DOUBT && !span.is_empty() && !self.job.machine.tables.is_character_level {
            lexeme = self.general.source().guess(stack[stack.len() - 1].row, lexeme.start).unwrap_or(lexeme);
            if lexeme.kind == Kind::SKIP {
                return Ok((lexeme.kind, lexeme.end as u32));
            }
        }
        let scanning = Scanning::new(self.job.machine, self.job.input);
        let scan = &|mode, position, _| scanning.next(scanner, mode, position);
        // Text that is no token calls for no reduction, so the top state is the one that read it.
        let mode = self.job.machine.fast.mode(stack[stack.len() - 1].row);
        if let Some(shorter) = scanning.back_up(mode, lexeme) {
            return Ok((shorter.kind, shorter.end as u32));
        }
        let outcome = match S::MAY_BE_SUPPLIED && self.job.is_supplied() {
            false => self.trial.run(self.job.machine, stack, lexeme, scan, self.job.options.max_memory),
            true => self.try_supplied(scanner, stack, lexeme),
        };
        if let Err(reached) = outcome {
            // Staying in the chart past what has been read keeps that text from being read again.
            let open_until = if reached - lexeme.start > Scanning::LONGEST_RESCAN { reached } else { 0 };
            self.general.consult(stack, lexeme.start, open_until)?;
        }
        Ok((Kind::DOUBT, span.end))
    }
}
