//! What the lexer can say about text that is not a whole, acceptable token.

use alloc::vec::Vec;

use super::exact::ExactLexer;
use super::index::terminals_where;
use crate::Span;
use crate::collections::{BitMatrix, BitRow};
use crate::error::Limit;
use crate::tables::{Letter, LexerState, Supplier, Symbol, Terminal};

impl ExactLexer<'_> {
    /// What to show as found at `start`: a token of any kind, or else one character.
    pub(crate) fn offending(&mut self, start: usize) -> Span {
        let rest = &self.input[start..];
        let Some(first) = rest.chars().next() else { return Span::within_limit(start, start) };
        let mut length_among = |is_wanted: fn(&Terminal) -> bool| {
            let terminals = terminals_where(self.tables, is_wanted);
            self.longest(start, terminals.row(0)).unwrap_or(start) - start
        };
        // A token that is meant for free text elsewhere would match far more than is at fault.
        let sign = if first.is_alphanumeric() { 0 } else { length_among(|terminal| terminal.spelling.is_some()) };
        let mut length = if sign > 0 { sign } else { length_among(|_| true) };
        if first.is_alphanumeric() {
            let word = rest.find(|character: char| !character.is_alphanumeric()).unwrap_or(rest.len());
            let has_words = !self.tables.is_character_level;
            length = rest[..length].find(char::is_whitespace).unwrap_or(length);
            length = if length == 0 && has_words { word } else { length };
        }
        Span::within_limit(start, start + length.max(first.len_utf8()))
    }

    /// A token of any kind at `start`; an unterminated one as far as it goes.
    #[inline]
    pub(crate) fn any_token(&mut self, start: usize) -> Result<Span, Limit> {
        let everything = terminals_where(self.tables, |_| true);
        let whole = self.offending(start);
        let has_match = self.longest(start, everything.row(0))? > start;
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
            let (letter, length) = self.alphabet.letter_at(self.input, position);
            let next = self.index.step(state, letter);
            if length == 0 || !self.index.alive.row(next.index()).intersects(acceptable) {
                return (state, position);
            }
            (state, position) = (next, position + length);
        }
    }

    /// An acceptable token with many spellings that plainly starts at `start`, and where it breaks off.
    pub(crate) fn broken_token(&mut self, start: usize, acceptable: BitRow<'_>) -> Option<(Symbol, usize)> {
        let (state, end) = self.run_while_alive(start, acceptable);
        let is_open_ended = |&terminal: &usize| {
            let described = &self.tables.terminals[terminal];
            // A whole token that only lacks what it must be followed by is not broken.
            let is_whole = self.index.accepted.contains(state.index(), terminal)
                && (described.has_conditions || !described.ends_before(Letter::END));
            acceptable.contains(terminal) && described.unbounded && described.supplier == Supplier::Lexer && !is_whole
        };
        let mut best =
            self.index.alive.row(state.index()).iter().find(is_open_ended).map(|terminal| (Symbol::new(terminal), end));
        for (terminal, rule) in self.index.recursive_among(acceptable) {
            let reached = self.match_recursive(terminal, rule, start).ok()?.reached;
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
    pub(crate) fn unfinished_tokens(&mut self, start: usize, acceptable: BitRow<'_>) -> Result<Vec<Symbol>, Limit> {
        if start == self.input.len() {
            return Ok(Vec::new());
        }
        self.longest(start, acceptable)?;
        if let Some(fault) = &self.fault {
            return Ok(Vec::from_iter(fault.reason.is_none().then_some(fault.terminal)));
        }
        let mut terminals = Vec::new();
        let (state, end) = self.run_while_alive(start, acceptable);
        if end == self.input.len() {
            let mut longer = BitMatrix::new(1, self.tables.terminals.len());
            for letter in (1..self.index.width).map(Letter::new) {
                longer.add(0, self.index.alive.row(self.index.step(state, letter).index()));
            }
            terminals.extend(longer.row(0).iter().filter(|&terminal| acceptable.contains(terminal)).map(Symbol::new));
        }
        for (terminal, rule) in self.index.recursive_among(acceptable) {
            let outcome = self.match_recursive(terminal, rule, start)?;
            if outcome.reached == self.input.len() && outcome.longest != Some(outcome.reached) {
                terminals.push(terminal);
            }
        }
        Ok(terminals)
    }
}
