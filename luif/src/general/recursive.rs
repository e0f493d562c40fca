//! Matching the tokens that no automaton can, with a chart of their own over single characters.

use alloc::vec::Vec;

use super::chart::{Budget, Chart, Mark};
use super::lexer::ExactLexer;
use crate::error::Limit;
use crate::fast::Row;
use crate::frames::Frame;
use crate::machine::Machine;
use crate::tables::Symbol;

/// How many sets back a set is looked for that the new one repeats.
const LONGEST_CYCLE: usize = 4;

pub(super) struct RecursiveMatch {
    /// The end of the longest match.
    pub(super) longest: Option<usize>,
    /// Where no longer match was possible.
    pub(super) reached: usize,
}

pub(super) struct RecursiveMatcher<'machine, 'input> {
    chart: Chart<'machine>,
    lexer: ExactLexer<'machine, 'input>,
    tied: Vec<Symbol>,
    /// The chart as it was at each of its last sets, the latest first.
    recent: Vec<Mark>,
    /// Terminals that are known to lead from the last set back to it.
    idle: Vec<Symbol>,
}

impl<'machine, 'input> RecursiveMatcher<'machine, 'input> {
    pub(super) fn new(machine: &'machine Machine, input: &'input str, budget: Budget) -> Self {
        let (chart, lexer) = (Chart::new(machine, false, budget), ExactLexer::with_budget(machine, input, budget));
        Self { chart, lexer, tied: Vec::new(), recent: Vec::new(), idle: Vec::new() }
    }

    pub(super) fn longest(&mut self, rule: usize, mut position: usize) -> Result<RecursiveMatch, Limit> {
        let stack = [Frame::bottom(Row(0), position)];
        self.chart.open(&stack, rule);
        self.chart.close_set(&stack)?;
        self.recent.clear();
        self.idle.clear();
        let (mut longest, mut took_end) = (None, false);
        loop {
            if self.chart.expected().contains(Symbol::END.index()) {
                longest = Some(position);
            }
            let end = self.lexer.longest(position, self.chart.expected(), &mut self.tied)?;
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
            self.idle.extend(self.tied.iter().filter(|_| back == 0));
        }
        Ok(())
    }
}
