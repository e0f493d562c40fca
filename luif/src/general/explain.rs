//! Putting a syntax error into words: what was expected, in short, and what was left open.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::Engine;
use super::chart::{Chart, Waiter};
use super::custom::Fault;
use super::forest::{Link, SetId};
use super::source::{Misfit, Source};
use crate::collections::BitRow;
use crate::collections::PairMap;
use crate::error::quoted;
use crate::frames::Frame;
use crate::tables::{Symbol, Terminal};
use crate::{Error, Span};

/// Up to this many tokens are listed rather than summed up.
const FEW_TOKENS: usize = 3;
const MOST_PHRASES: usize = 6;
const BRACKETS: [(char, char); 3] = [('(', ')'), ('[', ']'), ('{', '}')];

impl Source<'_> {
    /// The error for the token at `start`, which is not among the `acceptable`. Also says whether the
    /// token is broken in itself, so that nothing around it is to blame.
    pub(super) fn syntax_error(
        &mut self,
        start: usize,
        acceptable: BitRow<'_>,
        names: Vec<String>,
        phrases: &[String],
    ) -> (Error, bool) {
        let (input, terminals) = (self.lexer.input, &self.lexer.machine.tables.terminals);
        if let Some(Misfit { span, found, shown, is_misaligned }) = self.misfit() {
            let error = Error::unexpected(input, span, (found, &shown), names, phrases);
            let misaligned = "this line's indentation is that of no enclosing block";
            return (if is_misaligned { error.reworded(misaligned.to_string()) } else { error }, is_misaligned);
        }
        let _ = self.lexer.longest(start, acceptable, &mut Vec::new());
        let (span, broken, reason) = match self.lexer.fault.take() {
            Some(Fault { terminal, opening, position, reason }) => (opening, Some((terminal, position)), reason),
            None => (self.lexer.offending(start), self.lexer.broken_token(start, acceptable), None),
        };
        let error = Error::syntax(input, span, names, phrases);
        let Some((terminal, end)) = broken else { return (error, false) };
        let (token, next) = (noun(&terminals[terminal.index()]), input[end..].chars().next());
        let place =
            Span::within_limit(end, end + next.filter(|next| !matches!(next, '\n' | '\r')).map_or(0, char::len_utf8));
        let error = match (reason, next) {
            (Some(reason), _) if end == span.end() => error.reworded(reason),
            (Some(reason), _) => {
                error.reworded(reason).moved(input, place).with_label(span, format!("this {token} starts here"))
            }
            (_, None) => {
                error.reworded(format!("unterminated {token}")).with_label(place, "the input ends here").unfinished()
            }
            (_, Some('\n' | '\r')) => {
                error.reworded(format!("unterminated {token}")).with_label(place, "the line ends here")
            }
            (_, Some(_)) => error
                .reworded(format!("malformed {token}"))
                .with_label(place, format!("it cannot go on with {}", quoted(&input[place.range()]))),
        };
        (error, true)
    }
}

/// A token's name without an article.
fn noun(terminal: &Terminal) -> &str {
    let display = terminal.display.as_str();
    display.strip_prefix("a ").or_else(|| display.strip_prefix("an ")).unwrap_or(display)
}

impl Engine<'_> {
    /// The error for an input that the last set cannot take from `start` on.
    pub(super) fn syntax_error(&mut self, stack: &[Frame], start: usize) -> Error {
        let (input, terminals) = (self.job.input, &self.job.machine.tables.terminals);
        let (names, phrases) = (self.chart.expected_names(), self.chart.expected_phrases());
        let (mut error, is_broken) = self.source.syntax_error(start, self.chart.expected(), names, &phrases);
        if is_broken {
            return error;
        }
        let (found, is_end) = (&input[error.span().range()], error.found().is_none());
        // `/*` with no end reads as a division sign, and fails only at the star.
        let previous = self.chart.last_token(stack).filter(|previous| previous.end() == start && !previous.is_empty());
        if let Some(previous) = previous
            && let Some((terminal, end)) =
                self.source.lexer.broken_token(previous.start(), self.chart.index.skipped.row(0))
            && end == input.len()
        {
            error = error
                .with_label(previous, format!("an unterminated {} starts here", noun(&terminals[terminal.index()])));
        }
        if let Some((opening, closer)) = self.chart.open_bracket(stack).filter(|(opening, _)| !opening.is_empty()) {
            let is_closer = BRACKETS.iter().any(|&(_, closing)| found.starts_with(closing));
            let is_own = found == terminals[closer.index()].name;
            let could_close = self.chart.expected().contains(closer.index()) && found == ";";
            // A bracket that is left open joins the lines after it, so the error comes on a later one.
            let is_suspended = self.source.layout.as_ref().is_some_and(|layout| !layout.is_active());
            let joins_lines = is_suspended && input[opening.start()..start].contains(['\n', '\r']);
            if is_end || joins_lines || (is_closer && !is_own) || could_close {
                error = error.with_label(opening, format!("this {} is never closed", quoted(&input[opening.range()])));
            }
        }
        error
    }
}

impl Chart<'_> {
    /// The terminals that can come next, in the grammar's order, with the end of the input last.
    pub(super) fn expected_terminals(&self) -> Vec<Symbol> {
        let terminals = &self.machine.tables.terminals;
        let all = (1..terminals.len()).chain([Symbol::END.index()]);
        all.filter(|&symbol| self.expected().contains(symbol) && !terminals[symbol].skipped).map(Symbol::new).collect()
    }

    fn names(&self, terminals: &[Symbol]) -> Vec<String> {
        let mut names = Vec::new();
        for display in terminals.iter().map(|terminal| &self.machine.tables.terminals[terminal.index()].display) {
            names.extend((!names.contains(display)).then(|| display.clone()));
        }
        names
    }

    fn expected_names(&self) -> Vec<String> {
        self.names(&self.expected_terminals())
    }

    /// The same in few words: a rule stands for all that it can start with, and so does "an operator".
    fn expected_phrases(&self) -> Vec<String> {
        let tables = &self.machine.tables;
        let mut left = self.expected_terminals();
        let has_many = left.len() > FEW_TOKENS;
        let predicted = tables
            .productions
            .iter()
            .filter(|production| production.alternative > 0 && self.expected().contains(production.left.index()));
        let mut rules: Vec<(Symbol, u32)> = predicted.map(|production| (production.left, production.rule)).collect();
        rules.dedup();
        let mut phrases = Vec::new();
        loop {
            let covered = |symbol: Symbol| {
                left.iter().filter(|terminal| self.index.beginnings.contains(symbol.index(), terminal.index())).count()
            };
            // Of rules that start alike, the innermost says most: an expression rather than a statement.
            let merit = |&(symbol, rule): &(Symbol, u32)| {
                let inner = self.index.beginnings.row(symbol.index()).iter().count();
                (covered(symbol), tables.rules[rule as usize].has_display, core::cmp::Reverse((inner, rule)))
            };
            let is_worthwhile = |&(symbol, rule): &(Symbol, u32)| match tables.rules[rule as usize].has_display {
                true => covered(symbol) > 0,
                false => has_many && covered(symbol) >= FEW_TOKENS,
            };
            let Some((symbol, rule)) = rules.iter().copied().filter(is_worthwhile).max_by_key(merit) else { break };
            left.retain(|terminal| !self.index.beginnings.contains(symbol.index(), terminal.index()));
            let phrase = &tables.rules[rule as usize].display;
            phrases.extend((!phrases.contains(phrase)).then(|| phrase.clone()));
        }
        let is_operator = |terminal: &Symbol| tables.terminals[terminal.index()].is_operator;
        if has_many && left.iter().filter(|terminal| is_operator(terminal)).count() >= FEW_TOKENS {
            left.retain(|terminal| !is_operator(terminal));
            phrases.push("an operator".to_string());
        }
        phrases.append(&mut self.names(&left));
        if phrases.len() > MOST_PHRASES + 1 {
            let others = phrases.split_off(MOST_PHRASES).len();
            phrases.push(format!("one of {others} other tokens"));
        }
        phrases
    }

    fn last_token(&self, stack: &[Frame]) -> Option<Span> {
        match self.token_count().checked_sub(1) {
            Some(before) => Some(self.sets[before].token),
            None => stack[1..].last().map(|frame| frame.span),
        }
    }

    /// The innermost bracket that is open at the last set, and the terminal that would close it.
    fn open_bracket(&mut self, stack: &[Frame]) -> Option<(Span, Symbol)> {
        let mut pending: Vec<(SetId, Symbol)> =
            self.expected_terminals().into_iter().map(|terminal| (self.last_set(), terminal)).collect();
        let mut seen = PairMap::new();
        let mut waiters = Vec::new();
        let mut innermost = None;
        while let Some((set, symbol)) = pending.pop() {
            self.find_waiters(stack, set, symbol, &mut waiters);
            for &waiter in &waiters {
                let parent = (waiter.origin, self.index.dot(waiter.dot).left);
                if let Some((child, closer)) = self.bracket_before(waiter) {
                    innermost = innermost.max(self.span_of_child(stack, waiter, child).map(|span| (span, closer)));
                } else if seen.mark((parent.0.0, parent.1.0)) {
                    pending.push(parent);
                }
            }
        }
        innermost
    }

    /// The last opening bracket before an item's dot that is closed after it, with that closer.
    fn bracket_before(&self, waiter: Waiter) -> Option<(u32, Symbol)> {
        let (tables, facts) = (&self.machine.tables, self.index.dot(waiter.dot));
        let (before, after) = tables.productions[facts.production.index()].right.split_at(facts.offset as usize);
        let spelling = |symbol: &Symbol| {
            tables.terminals.get(symbol.index()).and_then(|terminal| terminal.spelling.as_deref()).unwrap_or_default()
        };
        before.iter().enumerate().rev().find_map(|(child, opener)| {
            let &(_, closing) = BRACKETS.iter().find(|&&(opening, closing)| {
                spelling(opener).contains(opening) && !spelling(opener).contains(closing)
            })?;
            let closes = |symbol: &&Symbol| spelling(symbol).contains(closing);
            after
                .iter()
                .find(closes)
                .filter(|_| !before[child..].iter().any(|symbol| closes(&symbol)))
                .map(|&closer| (child as u32, closer))
        })
    }

    /// The span of a token among the symbols before the dot of `waiter`.
    fn span_of_child(&self, stack: &[Frame], waiter: Waiter, child: u32) -> Option<Span> {
        let mut link = waiter.prefix;
        while let Some(id) = link.entry() {
            let family = self.forest.entry(id).family;
            link = if self.index.dot(family.dot).offset == child + 1 { family.last } else { family.prefix };
        }
        match link {
            Link::STACK => Some(stack[waiter.origin.index() + 1 + child as usize].span),
            _ => link.token().map(|place| self.sets[place].token),
        }
    }
}
