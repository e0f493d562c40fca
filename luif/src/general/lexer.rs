//! The exact lexer: of the tokens that are acceptable at a position, the longest.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::chart::{Budget, Chart};
use super::index::LexerIndex;
use super::map::PairMap;
use crate::error::Limit;
use crate::fast::Row;
use crate::frames::Frame;
use crate::machine::Machine;
use crate::tables::{BitMatrix, BitRow, Letter, LexerState, Symbol, Terminal, break_tie};
use crate::{Error, Options, Span, Token};

/// Failed scans are remembered once in each block of this many bytes.
const BLOCK: usize = 64;

pub(super) struct ExactLexer<'machine, 'input> {
    pub(super) machine: &'machine Machine,
    pub(super) index: &'machine LexerIndex,
    pub(super) input: &'input str,
    budget: Budget,
    /// For a position and a state, a row of `hopeless`. Without this, a token that fails late would
    /// be scanned again from every start, in quadratic time (Reps, "Maximal-munch tokenization").
    failures: PairMap,
    /// Terminals that are known not to match from there.
    hopeless: BitMatrix,
    hopeless_rows: u32,
    /// The states in which the current scan entered each block since its last match.
    checkpoints: Vec<(u32, u32)>,
    recursive: Option<Box<RecursiveMatcher<'machine, 'input>>>,
}

/// Where the automaton last found an acceptable terminal.
#[derive(Clone, Copy)]
struct Match {
    state: LexerState,
    end: usize,
    next: Letter,
}

impl<'machine, 'input> ExactLexer<'machine, 'input> {
    pub(super) fn new(machine: &'machine Machine, input: &'input str, options: &Options) -> Self {
        Self::with_budget(machine, input, Budget::new(options, input))
    }

    fn with_budget(machine: &'machine Machine, input: &'input str, budget: Budget) -> Self {
        Self {
            machine,
            index: &machine.index().lexer,
            input,
            budget,
            failures: PairMap::new(),
            hopeless: BitMatrix::new(0, machine.tables.symbol_count as usize),
            hopeless_rows: 0,
            checkpoints: Vec::new(),
            recursive: None,
        }
    }

    /// Reads the next token after any skipped text, and leaves its terminals in `tied`.
    /// If nothing matches, `tied` is empty and the span starts where the text is at fault.
    pub(super) fn next(
        &mut self,
        mut start: usize,
        acceptable: BitRow<'_>,
        tied: &mut Vec<Symbol>,
    ) -> Result<Span, Limit> {
        let terminals = &self.machine.tables.terminals;
        loop {
            if start == self.input.len() && acceptable.contains(Symbol::END.index()) {
                tied.clear();
                tied.push(Symbol::END);
                return Ok(Span::within_limit(start, start));
            }
            let end = self.longest(start, acceptable, tied)?;
            let matched = !tied.is_empty();
            tied.retain(|terminal| !terminals[terminal.index()].skipped);
            if tied.len() > 1 {
                break_tie(terminals, tied);
            }
            if !tied.is_empty() || !matched || end == start {
                return Ok(Span::within_limit(start, end));
            }
            start = end;
        }
    }

    /// The end of the longest match of an acceptable terminal, with all that reach it in `tied`.
    #[inline]
    pub(super) fn longest(
        &mut self,
        start: usize,
        acceptable: BitRow<'_>,
        tied: &mut Vec<Symbol>,
    ) -> Result<usize, Limit> {
        tied.clear();
        let mut end = start;
        if let Some(found) = self.run_automaton(start, acceptable) {
            end = found.end;
            for terminal in self.ending(found.state, found.next, acceptable) {
                tied.push(terminal);
            }
        }
        for &(terminal, rule) in &self.index.recursive {
            if acceptable.contains(terminal.index())
                && let Some(reached) = self.match_recursive(rule, start)?.longest.filter(|&reached| reached >= end)
            {
                if reached > end {
                    tied.clear();
                }
                end = reached;
                tied.push(terminal);
            }
        }
        Ok(end)
    }

    #[inline]
    fn run_automaton(&mut self, mut position: usize, acceptable: BitRow<'_>) -> Option<Match> {
        let (index, alphabet, input) = (self.index, &self.machine.alphabet, self.input);
        let mut state = LexerState::START;
        let mut found = None;
        let mut block_end = (position / BLOCK + 2) * BLOCK;
        let (mut letter, mut length) = alphabet.letter_at(input, position);
        self.checkpoints.clear();
        loop {
            state = index.step(state, letter);
            if !index.alive.row(state.index()).intersects(acceptable) {
                break;
            }
            let took_end = length == 0;
            position += length;
            (letter, length) = alphabet.letter_at(input, position);
            if !index.conditional[state.index()] {
                while index.step(state, letter) == state && position < block_end && length > 0 {
                    position += length;
                    (letter, length) = alphabet.letter_at(input, position);
                }
            }
            if self.accepts(state, letter, acceptable) {
                found = Some(Match { state, end: position, next: letter });
                self.checkpoints.clear();
            }
            if took_end {
                break;
            }
            if position >= block_end {
                block_end += BLOCK;
                if self.is_hopeless(position, state, acceptable) {
                    break;
                }
                if found.is_none_or(|found| found.end < position) {
                    self.checkpoints.push((position as u32, state.0));
                }
            }
        }
        if !self.checkpoints.is_empty() {
            self.remember_failure(acceptable);
        }
        found
    }

    #[inline(always)]
    fn accepts(&self, state: LexerState, next: Letter, acceptable: BitRow<'_>) -> bool {
        self.index.accepted.row(state.index()).intersects(acceptable)
            && (!self.index.conditional[state.index()] || self.ending(state, next, acceptable).next().is_some())
    }

    /// The acceptable terminals that end in `state` before `next`.
    #[inline(always)]
    fn ending(&self, state: LexerState, next: Letter, acceptable: BitRow<'_>) -> impl Iterator<Item = Symbol> {
        let tables = &self.machine.tables;
        let accepted = tables.lexer.states[state.index()].accepts.iter().copied();
        accepted.filter(move |symbol| {
            acceptable.contains(symbol.index()) && tables.terminals[symbol.index()].ends_before(next)
        })
    }

    fn is_hopeless(&self, position: usize, state: LexerState, acceptable: BitRow<'_>) -> bool {
        self.failures.get((position as u32, state.0)).is_some_and(|row| {
            let mut alive = self.index.alive.row(state.index()).iter();
            alive.all(|terminal| !acceptable.contains(terminal) || self.hopeless.contains(row as usize, terminal))
        })
    }

    #[cold]
    fn remember_failure(&mut self, acceptable: BitRow<'_>) {
        for &checkpoint in &self.checkpoints {
            if let Some(row) = self.failures.get(checkpoint) {
                self.hopeless.add(row as usize, acceptable);
            } else {
                self.hopeless.push(acceptable);
                self.failures.insert(checkpoint, self.hopeless_rows);
                self.hopeless_rows += 1;
            }
        }
    }

    pub(super) fn match_recursive(&mut self, rule: usize, start: usize) -> Result<RecursiveMatch, Limit> {
        let Some(machine) = &self.machine.recursive else {
            return Ok(RecursiveMatch { longest: None, reached: start });
        };
        let matcher = self.recursive.get_or_insert_with(|| {
            let lexer = Self::with_budget(machine, self.input, self.budget);
            Box::new(RecursiveMatcher { chart: Chart::new(machine, false, self.budget), lexer, tied: Vec::new() })
        });
        matcher.longest(rule, start)
    }
}

pub(super) fn terminals_where(machine: &Machine, is_wanted: fn(&Terminal) -> bool) -> BitMatrix {
    let mut terminals = BitMatrix::new(1, machine.tables.symbol_count as usize);
    let all = &machine.tables.terminals;
    terminals.extend(0, (0..all.len()).filter(|&terminal| is_wanted(&all[terminal])));
    terminals
}

pub(super) struct RecursiveMatch {
    /// The end of the longest match.
    pub(super) longest: Option<usize>,
    /// Where no longer match was possible.
    pub(super) reached: usize,
}

/// Matches the tokens that no automaton can, with a chart of their own over single characters.
struct RecursiveMatcher<'machine, 'input> {
    chart: Chart<'machine>,
    lexer: ExactLexer<'machine, 'input>,
    tied: Vec<Symbol>,
}

impl RecursiveMatcher<'_, '_> {
    fn longest(&mut self, rule: usize, mut position: usize) -> Result<RecursiveMatch, Limit> {
        let stack = [Frame::bottom(Row(0), position)];
        self.chart.open(&stack, rule);
        let (mut longest, mut took_end) = (None, false);
        loop {
            self.chart.close_set(&stack)?;
            if self.chart.expected().contains(Symbol::END.index()) {
                longest = Some(position);
            }
            let end = self.lexer.longest(position, self.chart.expected(), &mut self.tied)?;
            if self.tied.is_empty() || took_end {
                return Ok(RecursiveMatch { longest, reached: position });
            }
            self.chart.scan(&stack, &self.tied);
            (took_end, position) = (end == position, end);
        }
    }
}

/// The tokens of an input when every terminal is acceptable everywhere.
pub(crate) struct TokenStream<'machine, 'input> {
    lexer: ExactLexer<'machine, 'input>,
    everything: BitMatrix,
    tied: Vec<Symbol>,
    /// `None` once the stream has ended.
    position: Option<usize>,
}

impl<'machine, 'input> TokenStream<'machine, 'input> {
    pub(crate) fn new(machine: &'machine Machine, input: &'input str) -> Self {
        let lexer = ExactLexer::new(machine, input, &Options::new());
        Self {
            lexer,
            everything: terminals_where(machine, |_| true),
            tied: Vec::new(),
            position: Some(machine.text_start(input)),
        }
    }

    pub(crate) fn next(&mut self) -> Option<Result<(Symbol, Token<'input>), Error>> {
        let (position, input, options) = (self.position.take()?, self.lexer.input, Options::new());
        if let Err(error) = Error::check_size(input, &options) {
            return Some(Err(error));
        }
        let span = match self.lexer.next(position, self.everything.row(0), &mut self.tied) {
            Ok(span) => span,
            Err(limit) => return Some(Err(Error::limit(input, position, limit, &options))),
        };
        let (span, item) = match self.tied.iter().min() {
            Some(&Symbol::END) => return None,
            Some(&terminal) => (span, Ok((terminal, Token::at(input, span)))),
            None => {
                let span = self.lexer.offending(span.start());
                (span, Err(Error::syntax(input, span, Vec::new(), &[])))
            }
        };
        self.position = Some(span.end());
        Some(item)
    }
}
