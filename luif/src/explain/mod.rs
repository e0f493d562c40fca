//! Putting a syntax error into words: what was expected, in short, and what was left open.

mod brackets;
mod phrases;
mod tokens;

use alloc::format;
use alloc::string::String;

pub(crate) use brackets::BRACKETS;
use tokens::{noun, with_article};

use crate::collections::BitMatrix;
use crate::earley::{Chart, ChartParser, SetId};
use crate::error::quoted;
use crate::lex::terminals_where;
use crate::lr::Frame;
use crate::{Error, Span};

impl ChartParser<'_> {
    /// The error for an input that the last set cannot take from `start` on.
    pub(crate) fn syntax_error(&mut self, stack: &[Frame], start: usize) -> Error {
        let (input, terminals) = (self.task.input, &self.task.machine.tables.terminals);
        let acceptable = self.acceptable_at(start);
        let acceptable = acceptable.row(0);
        let names = self.chart.names(&self.chart.terminals_of(acceptable));
        let phrases = self.chart.phrases(stack, acceptable);
        let (mut error, is_broken) = self.feed.syntax_error(start, acceptable, names, &phrases);
        if is_broken {
            return error;
        }
        if let Some(help) = self.refusal(start) {
            error = error.with_help(help);
        }
        let (found, is_end) = (&input[error.span().range()], error.found().is_none());
        // `/*` with no end reads as a division sign, and fails only at the star.
        let previous = self.chart.last_token(stack).filter(|previous| previous.end() == start && !previous.is_empty());
        if let Some(previous) = previous
            && let Some((terminal, end)) =
                self.feed.lexer.broken_token(previous.start(), self.feed.lexer.index.skipped.row(0))
            && end == input.len()
        {
            error = error
                .with_label(previous, format!("an unterminated {} starts here", noun(&terminals[terminal.index()])));
        }
        let is_closer = BRACKETS.iter().any(|&(_, closing)| found.starts_with(closing));
        let is_suspended = self.feed.layout.as_ref().is_some_and(|layout| !layout.is_active());
        if (is_end || is_suspended || is_closer || found == ";")
            && let Some((opening, closer)) =
                self.chart.open_bracket(stack, self.chart.last_set(), self.has_repairs && !is_end)
            && !opening.is_empty()
        {
            let is_own = found == terminals[closer.index()].name;
            let could_close = self.chart.expected().contains(closer.index()) && found == ";";
            // A bracket that is left open joins the lines after it, so the error comes on a later one.
            let joins_lines = is_suspended && input[opening.start()..start].contains(['\n', '\r']);
            if is_end || joins_lines || (is_closer && !is_own) || could_close {
                error = error.with_label(opening, format!("this {} is never closed", quoted(&input[opening.range()])));
            }
        }
        error
    }

    /// The symbols that could stand at `start`, in the last set, before its markers, or in another reading that got as far.
    pub(crate) fn acceptable_at(&self, start: usize) -> BitMatrix {
        let mut acceptable = BitMatrix::new(0, self.task.machine.tables.symbol_count as usize);
        acceptable.push(self.chart.expected());
        let mut set = self.chart.last_set();
        while self.chart.follows_marker(set) {
            set = SetId(set.0 - 1);
            acceptable.add(0, self.chart.expected_in(set));
        }
        self.feed.narrow(start, &mut acceptable);
        if let Some(rivals) = self.rivals_at(start) {
            acceptable.add(0, rivals);
        }
        acceptable.subtract(0, terminals_where(&self.task.machine.tables, |terminal| terminal.is_marker).row(0));
        acceptable
    }

    /// Why a token that seems to fit at `start` does not.
    fn refusal(&mut self, start: usize) -> Option<String> {
        let lexer = &mut self.feed.lexer;
        let hooks = lexer.hooks.take_if(|_| lexer.tables.terminals.iter().any(|terminal| terminal.has_guard));
        let found = lexer.longest(start, self.chart.expected());
        let had_guards = hooks.is_some();
        lexer.hooks = hooks.or(lexer.hooks.take());
        let text = quoted(&lexer.input[start..found.ok().filter(|&end| end > start)?]);
        let terminal = &lexer.tables.terminals[lexer.hits[0].terminal.index()];
        if terminal.adjacent_copy_of.is_some() && start > self.feed.last_end {
            Some(format!("{text} fits here only if it touches the token before it"))
        } else if terminal.skipped && self.feed.has_adjacent {
            Some("nothing is skipped here, so take out the white space or comment".into())
        } else {
            (had_guards && terminal.has_guard)
                .then(|| format!("the text before does not make {text} {}", with_article(terminal)))
        }
    }
}

impl Chart<'_> {
    /// Whether the token that leads to a set is a marker.
    fn follows_marker(&self, set: SetId) -> bool {
        let mut families = self.entries_of(set).flat_map(|id| self.derivations.families(id));
        let scanned = families.find(|family| family.last.token().is_some());
        scanned.is_some_and(|it| self.machine.tables.terminals[self.index.symbol_before(it.dot).index()].is_marker)
    }

    fn last_token(&self, stack: &[Frame]) -> Option<Span> {
        match self.token_count().checked_sub(1) {
            Some(before) => Some(self.sets[before].token),
            None => stack[1..].last().map(|frame| frame.span),
        }
    }
}
