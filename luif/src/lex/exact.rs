//! The exact lexer: how far each of the tokens that are acceptable at a position matches.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::closing::Scratch;
use super::custom::Fault;
use super::hooks::Hooks;
use super::index::LexerIndex;
use super::lookahead::Lookahead;
use super::{Alphabet, Lexicon};
use crate::budget::Budget;
use crate::collections::{BitMatrix, BitRow, PairMap};
use crate::error::Limit;
use crate::tables::{Letter, LexerState, Supplier, Symbol, Tables, Terminal};
use crate::{Span, index_type};

/// Failed scans are remembered once in each block of this many bytes.
pub(super) const BLOCK: usize = 64;

index_type!(pub(super) Offset);
index_type!(HopelessRow);

/// A terminal's own longest match.
#[derive(Clone, Copy)]
pub(crate) struct Hit {
    pub(crate) terminal: Symbol,
    pub(crate) end: usize,
}

pub(crate) struct RecursiveMatch {
    /// The end of the longest match.
    pub(crate) longest: Option<usize>,
    /// Where no longer match was possible.
    pub(crate) reached: usize,
}

/// Matches the tokens that no automaton can. That takes a parser, so it is handed down to the lexer.
pub(crate) trait RecursiveTokens: Send + Sync {
    /// A match ends only where `may_end` says so, and if `is_shortest`, at the first such place.
    fn longest(
        &mut self,
        rule: usize,
        start: usize,
        is_shortest: bool,
        may_end: &mut dyn FnMut(usize) -> bool,
    ) -> Result<RecursiveMatch, Limit>;
}

pub(crate) struct ExactLexer<'job> {
    pub(crate) tables: &'job Tables,
    pub(crate) index: &'job LexerIndex,
    pub(crate) input: &'job str,
    pub(super) alphabet: &'job Alphabet,
    pub(super) budget: Budget,
    pub(crate) recursive: Option<Box<dyn RecursiveTokens + 'job>>,
    pub(crate) hooks: Option<Box<dyn Hooks + 'job>>,
    /// What the last search found, the longest first.
    pub(crate) hits: Vec<Hit>,
    /// The custom token that made the last search fail, if one did.
    pub(crate) fault: Option<Fault>,
    pub(super) lookahead: Lookahead<'job>,
    pub(super) scratch: Scratch,
    stops: Vec<Stop>,
    /// Without this, a token that fails late would be scanned again from every start, in quadratic
    /// time (Reps, "Maximal-munch tokenization").
    failures: PairMap<Offset, LexerState, HopelessRow>,
    /// Terminals that are known not to match from a position and state.
    hopeless: BitMatrix,
    /// The states in which the current scan entered each block since its last match.
    checkpoints: Vec<(Offset, LexerState)>,
}

/// A place where the automaton found an acceptable terminal.
#[derive(Clone, Copy)]
struct Stop {
    state: LexerState,
    end: usize,
    next: Letter,
}

/// Which of the matches at a position a search is for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Wanted {
    Longest,
    All,
}

impl<'job> ExactLexer<'job> {
    /// A lexer with no recursive tokens and none of the user's functions.
    pub(crate) fn new(tables: &'job Tables, lexicon: &'job Lexicon, input: &'job str, budget: Budget) -> Self {
        Self {
            tables,
            index: lexicon.index(tables),
            input,
            alphabet: &lexicon.alphabet,
            budget,
            recursive: None,
            hooks: None,
            hits: Vec::new(),
            fault: None,
            lookahead: Lookahead::new(lexicon.index(tables), &lexicon.alphabet, input),
            scratch: Scratch::default(),
            stops: Vec::new(),
            failures: PairMap::default(),
            hopeless: BitMatrix::new(0, tables.symbol_count as usize),
            checkpoints: Vec::new(),
        }
    }

    /// The end of the longest match of an acceptable terminal, or else `start`.
    #[inline]
    pub(crate) fn longest(&mut self, start: usize, acceptable: BitRow<'_>) -> Result<usize, Limit> {
        self.search(start, acceptable, Wanted::Longest)?;
        Ok(self.hits.first().map_or(start, |hit| hit.end))
    }

    /// Whether skipped text can start with the character at `position`.
    #[inline]
    pub(super) fn may_skip(&self, position: usize) -> bool {
        let first = self.index.step(LexerState::START, self.alphabet.letter_at(self.input, position).0);
        let skipped = self.index.skipped.row(0);
        // The automaton knows nothing of how a recursive token starts.
        self.index.alive.row(first.index()).intersects(skipped) || self.index.recursive_among(skipped).next().is_some()
    }

    /// Takes a piece of skipped text at `start`, with no token to compete with it.
    pub(super) fn skip_one(&mut self, start: usize) -> Result<Option<Hit>, Limit> {
        let end = self.longest(start, self.index.skipped.row(0))?;
        let skipped = self.hits.first().copied().filter(|_| end > start);
        if let Some(hit) = skipped {
            self.commit(&[hit.terminal], Span::within_limit(start, end));
        }
        Ok(skipped)
    }

    /// Leaves in `hits` the acceptable terminals that match at `start`, and that their guards allow.
    #[inline]
    pub(crate) fn search(&mut self, start: usize, acceptable: BitRow<'_>, wanted: Wanted) -> Result<(), Limit> {
        self.hits.clear();
        self.fault = None;
        self.run_automaton(start, acceptable);
        while let Some(Stop { state, end, next }) = self.stops.pop() {
            let longer = self.hits.len();
            match self.tables.lexer.states[state.index()].accepts[..] {
                // Some terminal ends at each stop, so it is this one.
                [terminal] if longer == 0 => self.hits.push(Hit { terminal, end }),
                _ => {
                    for terminal in self.ending(state, next, acceptable) {
                        if self.hits[..longer].iter().all(|hit| hit.terminal != terminal)
                            && self.meets_condition(state, terminal, end)
                        {
                            self.hits.push(Hit { terminal, end });
                        }
                    }
                }
            }
            // A guard may refuse the longest.
            if wanted == Wanted::Longest && self.hooks.is_none() {
                break;
            }
        }
        if !self.index.irregular.is_empty() || !self.index.markers.is_empty() || self.hooks.is_some() {
            self.finish_search(start, acceptable, wanted)?;
        }
        debug_assert!(self.hits.is_sorted_by(|first, second| first.end >= second.end));
        Ok(())
    }

    /// The part of a search that the automaton cannot do.
    fn finish_search(&mut self, start: usize, acceptable: BitRow<'_>, wanted: Wanted) -> Result<(), Limit> {
        let index = self.index;
        let opened =
            index.alive.row(index.step(LexerState::START, self.alphabet.letter_at(self.input, start).0).index());
        for &(terminal, rule) in index.irregular.iter().filter(|(terminal, _)| acceptable.contains(terminal.index())) {
            let mut reached = match self.tables.terminals[terminal.index()].supplier {
                _ if !opened.contains(terminal.index()) => None,
                Supplier::Matcher => self.match_custom(terminal, start),
                _ => self.match_closed(terminal, start)?,
            };
            if let Some(rule) = rule {
                reached = reached.max(self.match_recursive(terminal, rule, start)?.longest);
            }
            if self.fault.is_some() {
                self.hits.clear();
                return Ok(());
            }
            if let Some(mut end) = reached {
                // The automaton may have matched another of its alternatives.
                if let Some(place) = self.hits.iter().position(|hit| hit.terminal == terminal) {
                    end = end.max(self.hits.remove(place).end);
                }
                self.hits.insert(self.hits.partition_point(|hit| hit.end >= end), Hit { terminal, end });
            }
        }
        for &terminal in index.markers.iter().filter(|marker| acceptable.contains(marker.index())) {
            self.hits.push(Hit { terminal, end: start });
        }
        let mut hits = core::mem::take(&mut self.hits);
        hits.retain(|hit| self.allows(hit.terminal, Span::within_limit(start, hit.end)));
        if wanted == Wanted::Longest {
            hits.truncate(hits.partition_point(|hit| hit.end == hits[0].end));
        }
        self.hits = hits;
        Ok(())
    }

    /// Whether the text at `span` can be `terminal`, as far as its guard has a say.
    #[inline]
    pub(crate) fn allows(&self, terminal: Symbol, span: Span) -> bool {
        !self.tables.terminals[terminal.index()].has_guard
            || (self.hooks.as_ref())
                .is_none_or(|hooks| hooks.allows(self.tables.original(terminal), &self.input[span.range()]))
    }

    /// Tells the user's functions that the text at `span` is taken as all of `tied`. If that is a
    /// custom token, the last search for it must have been here.
    #[inline(always)]
    pub(crate) fn commit(&mut self, tied: &[Symbol], span: Span) {
        if self.hooks.is_some() {
            self.tell_hooks(tied, span);
        }
    }

    fn tell_hooks(&mut self, tied: &[Symbol], span: Span) {
        let Some(hooks) = &mut self.hooks else { return };
        let described = |terminal: &Symbol| &self.tables.terminals[terminal.index()];
        if let Some(&custom) = tied.iter().find(|it| described(it).supplier == Supplier::Matcher && !span.is_empty()) {
            hooks.keep_attempt(self.tables.original(custom));
        }
        if let Some(&heard) = tied.iter().find(|terminal| described(terminal).has_listener) {
            hooks.take(self.tables.original(heard), &self.input[span.range()]);
        }
    }

    /// Lists in `stops` where acceptable terminals end.
    #[inline]
    fn run_automaton(&mut self, mut position: usize, acceptable: BitRow<'_>) {
        let (index, alphabet, input) = (self.index, self.alphabet, self.input);
        let mut state = LexerState::START;
        self.stops.clear();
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
            if self.accepts(Stop { state, end: position, next: letter }, acceptable) {
                self.stops.pop_if(|last| last.state == state && !index.conditional[state.index()]);
                self.stops.push(Stop { state, end: position, next: letter });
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
                if self.stops.last().is_none_or(|last| last.end < position) {
                    self.checkpoints.push((Offset::new(position), state));
                }
            }
        }
        if !self.checkpoints.is_empty() {
            self.remember_failure(acceptable);
        }
    }

    #[inline(always)]
    fn accepts(&mut self, Stop { state, end, next }: Stop, acceptable: BitRow<'_>) -> bool {
        self.index.accepted.row(state.index()).intersects(acceptable)
            && (!self.index.conditional[state.index()]
                || self.ending(state, next, acceptable).any(|terminal| self.meets_condition(state, terminal, end)))
    }

    /// Whether the text from `end` on lets `terminal` end in `state`, as far as that has a condition on it.
    #[inline(always)]
    pub(super) fn meets_condition(&mut self, state: LexerState, terminal: Symbol, end: usize) -> bool {
        let mut conditions = self.tables.lexer.states[state.index()].conditions.iter();
        conditions.all(|&(own, condition)| own != terminal || self.lookahead.holds(condition, end))
    }

    /// The acceptable terminals that end in `state` before `next`.
    #[inline(always)]
    fn ending<'row>(
        &self,
        state: LexerState,
        next: Letter,
        acceptable: BitRow<'row>,
    ) -> impl Iterator<Item = Symbol> + use<'job, 'row> {
        let tables = self.tables;
        let accepted = tables.lexer.states[state.index()].accepts.iter().copied();
        accepted.filter(move |symbol| {
            acceptable.contains(symbol.index()) && tables.terminals[symbol.index()].ends_before(next)
        })
    }

    fn is_hopeless(&self, position: usize, state: LexerState, acceptable: BitRow<'_>) -> bool {
        self.failures.get((Offset::new(position), state)).is_some_and(|row| {
            let mut alive = self.index.alive.row(state.index()).iter();
            alive.all(|terminal| !acceptable.contains(terminal) || self.hopeless.contains(row.index(), terminal))
        })
    }

    #[cold]
    fn remember_failure(&mut self, acceptable: BitRow<'_>) {
        for &checkpoint in &self.checkpoints {
            if let Some(row) = self.failures.get(checkpoint) {
                self.hopeless.add(row.index(), acceptable);
            } else {
                self.hopeless.push(acceptable);
                self.failures.insert(checkpoint, HopelessRow::new(self.failures.len()));
            }
        }
    }

    pub(super) fn match_recursive(
        &mut self,
        terminal: Symbol,
        rule: usize,
        start: usize,
    ) -> Result<RecursiveMatch, Limit> {
        let Terminal { lookahead, is_shortest, .. } = self.tables.terminals[terminal.index()];
        let mut may_end = |end: usize| lookahead.is_none_or(|condition| self.lookahead.holds(condition, end));
        match &mut self.recursive {
            Some(recursive) => recursive.longest(rule, start, is_shortest, &mut may_end),
            None => Ok(RecursiveMatch { longest: None, reached: start }),
        }
    }
}
