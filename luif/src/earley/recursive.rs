//! Matching the tokens that no automaton can, with a chart of their own over single characters.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::Machine;
use super::chart::{Chart, Mark};
use crate::budget::Budget;
use crate::error::Limit;
use crate::lex::{ExactLexer, RecursiveMatch, RecursiveTokens};
use crate::lr::{Frame, StateRow};
use crate::tables::Symbol;

/// How many sets back a set is looked for that the new one repeats.
const LONGEST_CYCLE: usize = 4;

/// A matcher that is made when it is first asked, since most short inputs have no such token.
pub(crate) struct LazyMatcher<'job> {
    machine: &'job Machine,
    input: &'job str,
    budget: Budget,
    matcher: Option<Box<RecursiveMatcher<'job>>>,
}

impl<'job> LazyMatcher<'job> {
    pub(crate) fn new(machine: &'job Machine, input: &'job str, budget: Budget) -> Self {
        Self { machine, input, budget, matcher: None }
    }
}

impl RecursiveTokens for LazyMatcher<'_> {
    fn longest(
        &mut self,
        rule: usize,
        start: usize,
        is_shortest: bool,
        may_end: &mut dyn FnMut(usize) -> bool,
    ) -> Result<RecursiveMatch, Limit> {
        let make = || Box::new(RecursiveMatcher::new(self.machine, self.input, self.budget));
        self.matcher.get_or_insert_with(make).longest(rule, start, is_shortest, may_end)
    }
}

struct RecursiveMatcher<'job> {
    chart: Chart<'job>,
    lexer: ExactLexer<'job>,
    tied: Vec<Symbol>,
    /// The chart as it was at each of its last sets, the latest first.
    recent: Vec<Mark>,
    /// Terminals that are known to lead from the last set back to it.
    idle: Vec<Symbol>,
}

impl<'job> RecursiveMatcher<'job> {
    fn new(machine: &'job Machine, input: &'job str, budget: Budget) -> Self {
        let (chart, lexer) =
            (Chart::new(machine, false, budget), ExactLexer::new(&machine.tables, &machine.lexicon, input, budget));
        Self { chart, lexer, tied: Vec::new(), recent: Vec::new(), idle: Vec::new() }
    }

    /// No tree is wanted, so a set that waits for just what an earlier one did can be that one. The
    /// chart then grows with a comment's nesting, and not with its length.
    fn take(&mut self, stack: &[Frame]) -> Result<(), Limit> {
        self.recent.truncate(LONGEST_CYCLE - 1);
        self.recent.insert(0, self.chart.mark());
        self.chart.scan(stack, &self.tied);
        self.chart.close_set(stack)?;
        self.idle.clear();
        if let Some(back) = (0..self.recent.len()).find(|back| self.chart.repeats_set(back + 1)) {
            self.chart.restore(self.recent[back]);
            self.recent.drain(..=back);
            if back == 0 {
                self.idle.extend(&self.tied);
            }
        }
        Ok(())
    }

    fn longest(
        &mut self,
        rule: usize,
        mut position: usize,
        is_shortest: bool,
        may_end: &mut dyn FnMut(usize) -> bool,
    ) -> Result<RecursiveMatch, Limit> {
        let stack = [Frame::bottom(StateRow(0), position)];
        self.chart.open(&stack, rule);
        self.chart.close_set(&stack)?;
        self.recent.clear();
        self.idle.clear();
        let (mut longest, mut took_end) = (None, false);
        loop {
            if self.chart.expected().contains(Symbol::END.index()) && may_end(position) {
                longest = Some(position);
                if is_shortest {
                    return Ok(RecursiveMatch { longest, reached: position });
                }
            }
            let end = self.lexer.longest(position, self.chart.expected())?;
            self.tied.clear();
            self.tied.extend(self.lexer.hits.iter().map(|hit| hit.terminal));
            if self.tied.is_empty() || took_end {
                return Ok(RecursiveMatch { longest, reached: position });
            }
            (took_end, position) = (end == position, end);
            if self.tied == self.idle {
                self.chart.budget.spent += 1;
            } else {
                self.take(&stack)?;
            }
        }
    }
}
