//! The exact lexer: of the tokens that are acceptable at a position, the longest.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::chart::Budget;
use super::custom::Fault;
use super::index::LexerIndex;
use super::recursive::{RecursiveMatch, RecursiveMatcher};
use crate::Span;
use crate::collections::PairMap;
use crate::collections::{BitMatrix, BitRow};
use crate::error::Limit;
use crate::job::Job;
use crate::machine::Machine;
use crate::matcher::Matchers;
use crate::tables::{Letter, LexerState, Supplier, Symbol, Terminal, break_tie};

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
    pub(super) matchers: Option<Box<dyn Matchers + 'input>>,
    /// The custom token that made the last search for a token fail, if one did.
    pub(super) fault: Option<Fault>,
}

/// Where the automaton last found an acceptable terminal.
#[derive(Clone, Copy)]
struct Match {
    state: LexerState,
    end: usize,
    next: Letter,
}

impl<'machine, 'input> ExactLexer<'machine, 'input> {
    pub(super) fn new<'job: 'machine + 'input>(job: &Job<'job>) -> Self {
        let matchers = job.matchers.as_ref().map(|matchers| matchers.fresh());
        Self { matchers, ..Self::with_budget(job.machine, job.input, Budget::new(&job.options, job.input)) }
    }

    pub(super) fn with_budget(machine: &'machine Machine, input: &'input str, budget: Budget) -> Self {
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
            matchers: None,
            fault: None,
        }
    }

    /// Takes a token or a piece of skipped text, and says whether it is the latter. A token's terminals
    /// are left in `tied`; if nothing matches, that is empty.
    #[inline]
    pub(super) fn piece(
        &mut self,
        start: usize,
        acceptable: BitRow<'_>,
        tied: &mut Vec<Symbol>,
    ) -> Result<(Span, bool), Limit> {
        let terminals = &self.machine.tables.terminals;
        if start == self.input.len() && acceptable.contains(Symbol::END.index()) {
            tied.clear();
            tied.push(Symbol::END);
            return Ok((Span::within_limit(start, start), false));
        }
        let span = Span::within_limit(start, self.longest(start, acceptable, tied)?);
        let is_skipped = tied.iter().all(|terminal| terminals[terminal.index()].skipped);
        if tied.len() > 1 && !is_skipped {
            tied.retain(|terminal| !terminals[terminal.index()].skipped);
            break_tie(terminals, tied);
        }
        if let Some(matchers) = &mut self.matchers {
            matchers.take(tied.iter().copied().find(|it| terminals[it.index()].supplier == Supplier::Matcher), span);
        }
        if is_skipped && span.is_empty() {
            tied.clear();
        }
        Ok((span, is_skipped && !span.is_empty()))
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
        self.fault = None;
        for &(terminal, rule) in
            self.index.irregular.iter().filter(|(terminal, _)| acceptable.contains(terminal.index()))
        {
            let reached = match rule {
                Some(rule) => self.match_recursive(rule, start)?.longest,
                None => self.match_custom(terminal, start),
            };
            if self.fault.is_some() {
                tied.clear();
                return Ok(start);
            }
            if let Some(reached) = reached.filter(|&reached| reached >= end) {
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
        let matcher =
            self.recursive.get_or_insert_with(|| Box::new(RecursiveMatcher::new(machine, self.input, self.budget)));
        matcher.longest(rule, start)
    }
}

pub(super) fn terminals_where(machine: &Machine, is_wanted: fn(&Terminal) -> bool) -> BitMatrix {
    let mut terminals = BitMatrix::new(1, machine.tables.symbol_count as usize);
    let all = &machine.tables.terminals;
    terminals.extend(0, (0..all.len()).filter(|&terminal| is_wanted(&all[terminal])));
    terminals
}
