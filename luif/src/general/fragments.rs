//! What the lexer can say about text that is not a whole, acceptable token.

use alloc::vec::Vec;

use super::lexer::{ExactLexer, terminals_where};
use crate::Span;
use crate::collections::{BitMatrix, BitRow};
use crate::error::Limit;
use crate::job::Job;
use crate::tables::{Letter, LexerState, Supplier, Symbol, Terminal};

impl ExactLexer<'_, '_> {
    /// What to show as found at `start`: a token of any kind, or else one character.
    pub(super) fn offending(&mut self, start: usize) -> Span {
        let rest = &self.input[start..];
        let Some(first) = rest.chars().next() else { return Span::within_limit(start, start) };
        let mut length_among = |is_wanted: fn(&Terminal) -> bool| {
            let terminals = terminals_where(self.machine, is_wanted);
            self.longest(start, terminals.row(0), &mut Vec::new()).unwrap_or(start) - start
        };
        // A token that is meant for free text elsewhere would match far more than is at fault.
        let sign = if first.is_alphanumeric() { 0 } else { length_among(|terminal| terminal.spelling.is_some()) };
        let mut length = if sign > 0 { sign } else { length_among(|_| true) };
        if first.is_alphanumeric() {
            let word = rest.find(|character: char| !character.is_alphanumeric()).unwrap_or(rest.len());
            let has_words = !self.machine.tables.is_character_level;
            length = rest[..length].find(char::is_whitespace).unwrap_or(length);
            length = if length == 0 && has_words { word } else { length };
        }
        Span::within_limit(start, start + length.max(first.len_utf8()))
    }

    /// A token of any kind at `start`; an unterminated one as far as it goes.
    #[inline]
    pub(super) fn any_token(&mut self, start: usize) -> Result<Span, Limit> {
        let everything = terminals_where(self.machine, |_| true);
        let whole = self.offending(start);
        let has_match = self.longest(start, everything.row(0), &mut Vec::new())? > start;
        if let Some(fault) = &self.fault {
            return Ok(Span::within_limit(start, fault.position));
        }
        let broken = self.broken_token(start, everything.row(0)).filter(|_| !has_match);
        let Some((_, mut end)) = broken else { return Ok(whole) };
        // A string with a bad escape goes on to its closing quote.
        if let Some(quote) = self.input[start..].chars().next().filter(|first| "\"'`".contains(*first)) {
            let stop =
                self.input[end..].find([quote, '\n', '\r']).filter(|&stop| self.input[end + stop..].starts_with(quote));
            end += stop.map_or(0, |stop| stop + 1);
        }
        Ok(Span::within_limit(start, end.max(whole.end())))
    }

    /// Runs the automaton from `start` while one of `acceptable` could still match.
    fn run_while_alive(&self, start: usize, acceptable: BitRow<'_>) -> (LexerState, usize) {
        let (mut state, mut position) = (LexerState::START, start);
        loop {
            let (letter, length) = self.machine.alphabet.letter_at(self.input, position);
            let next = self.index.step(state, letter);
            if length == 0 || !self.index.alive.row(next.index()).intersects(acceptable) {
                return (state, position);
            }
            (state, position) = (next, position + length);
        }
    }

    /// An acceptable token with many spellings that plainly starts at `start`, and where it breaks off.
    pub(super) fn broken_token(&mut self, start: usize, acceptable: BitRow<'_>) -> Option<(Symbol, usize)> {
        let (state, end) = self.run_while_alive(start, acceptable);
        let is_open_ended = |&terminal: &usize| {
            let Terminal { unbounded, supplier, .. } = self.machine.tables.terminals[terminal];
            acceptable.contains(terminal) && unbounded && supplier == Supplier::Lexer
        };
        let mut best =
            self.index.alive.row(state.index()).iter().find(is_open_ended).map(|terminal| (Symbol::new(terminal), end));
        for (terminal, rule) in self.index.recursive_among(acceptable) {
            let reached = self.match_recursive(rule, start).ok()?.reached;
            best = best.filter(|&(_, end)| end >= reached).or(Some((terminal, reached)));
        }
        best.filter(|&(_, end)| {
            let text = &self.input[start..end];
            text.starts_with(['"', '\'', '`'])
                || text.chars().nth(1).is_some() && !text.starts_with(char::is_alphabetic)
        })
    }

    /// The terminals that match all the rest of the input from `start`, and could go on.
    #[inline]
    pub(super) fn unfinished_tokens(&mut self, start: usize, acceptable: BitRow<'_>) -> Result<Vec<Symbol>, Limit> {
        if start == self.input.len() {
            return Ok(Vec::new());
        }
        self.longest(start, acceptable, &mut Vec::new())?;
        if let Some(fault) = &self.fault {
            return Ok(Vec::from_iter(fault.reason.is_none().then_some(fault.terminal)));
        }
        let mut terminals = Vec::new();
        let (state, end) = self.run_while_alive(start, acceptable);
        if end == self.input.len() {
            let mut longer = BitMatrix::new(1, self.machine.tables.terminals.len());
            (1..self.index.width).for_each(|letter| {
                longer.add(0, self.index.alive.row(self.index.step(state, Letter::new(letter)).index()))
            });
            terminals.extend(longer.row(0).iter().filter(|&terminal| acceptable.contains(terminal)).map(Symbol::new));
        }
        for (terminal, rule) in self.index.recursive_among(acceptable) {
            let outcome = self.match_recursive(rule, start)?;
            terminals.extend(
                (outcome.reached == self.input.len() && outcome.longest != Some(outcome.reached)).then_some(terminal),
            );
        }
        Ok(terminals)
    }
}

/// Divides the text between tokens, for a lossless tree.
pub(crate) struct GapReader<'job> {
    lexer: ExactLexer<'job, 'job>,
    tied: Vec<Symbol>,
    text_start: usize,
}

impl<'job> GapReader<'job> {
    #[inline]
    pub(crate) fn new(job: &Job<'job>) -> Self {
        Self { lexer: ExactLexer::new(job), tied: Vec::new(), text_start: job.from }
    }

    /// The first piece from `start` up to `end`: skipped text with its terminal, or deleted text.
    #[inline]
    pub(crate) fn next(&mut self, start: usize, end: usize) -> Option<(Option<Symbol>, Span)> {
        if start >= end {
            return None;
        }
        if start < self.text_start {
            return Some((Some(Symbol::END), Span::within_limit(start, self.text_start)));
        }
        let skipped = self.lexer.machine.index().skipped.row(0);
        let reached = self.lexer.piece(start, skipped, &mut self.tied).map_or(start, |(span, _)| span.end());
        Some(match self.tied.first().filter(|_| reached > start) {
            Some(&terminal) => (Some(terminal), Span::within_limit(start, reached.min(end))),
            None => (None, Span::within_limit(start, self.lexer.offending(start).end().min(end))),
        })
    }

    /// Reads a custom token again, since skipped text after it may depend on the state that it leaves.
    #[inline]
    pub(crate) fn pass(&mut self, terminal: Symbol, span: Span) {
        if self.lexer.machine.tables.terminals[terminal.index()].supplier == Supplier::Matcher
            && self.lexer.match_custom(terminal, span.start()).is_some()
            && let Some(matchers) = &mut self.lexer.matchers
        {
            matchers.take(Some(terminal), span);
        }
    }
}
