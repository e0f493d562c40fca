//! Repairs of brackets, which can be at fault long before the error shows.

use alloc::vec::Vec;

use super::indentation::Line;
use super::repair::Change;
use super::search::{PLAIN, Place, Search};
use super::stages::LOOK_BACK;
use crate::Error;
use crate::earley::SetId;
use crate::explain::BRACKETS;
use crate::tables::Symbol;

impl Search<'_, '_> {
    #[inline]
    fn spelling(&self, terminal: Symbol) -> &str {
        self.parser.task.machine.tables.terminals[terminal.index()].spelling.as_deref().unwrap_or_default()
    }

    #[inline]
    pub(super) fn opens_bracket(&self, terminal: Symbol) -> bool {
        BRACKETS.iter().any(|&(opening, _)| self.spelling(terminal).contains(opening))
    }

    /// Whether `terminal` opens a bracket of a kind that `changes` have closed.
    #[inline]
    pub(super) fn reopens(&self, changes: &[Change], terminal: Symbol) -> bool {
        let closes =
            |closing| changes.iter().any(|it| matches!(*it, Change::Insert(it) if self.spelling(it).contains(closing)));
        BRACKETS.iter().any(|&(opening, closing)| self.spelling(terminal).contains(opening) && closes(closing))
    }

    /// Whether the token at `index` of the window is the first of its line.
    #[inline]
    fn starts_line(&self, index: usize) -> bool {
        let gap = index.checked_sub(1).map(|before| self.tokens[before].end()..self.tokens[index].start());
        gap.and_then(|gap| self.parser.task.input.get(gap)).is_some_and(|gap| gap.contains(['\n', '\r']))
    }

    /// How far back each line starts that has an open bracket before it, and is not indented under it. Of the places
    /// where the bracket could be closed, that is where its author thought it was. The chart must not have gone back.
    #[inline]
    pub(super) fn closings_by_indentation(&mut self) -> Vec<usize> {
        let (input, mut closings, mut last_opening) = (self.parser.task.input, Vec::new(), None);
        let indentation = |position| Line::at(input, position).map_or(0, |line| line.indentation);
        for index in 1..self.tokens.len() {
            let start = self.tokens[index].start();
            if !self.starts_line(index) || start == input.len() {
                continue;
            }
            let (depth, before) = (indentation(start), indentation(self.tokens[index - 1].end()));
            let set = SetId::new(self.first_set.index() + index);
            if depth <= before
                && let Some((opening, closer)) = self.parser.chart.open_bracket(self.stack, set, true)
                && depth + usize::from(input[start..].starts_with(self.spelling(closer))) <= indentation(opening.start())
                && last_opening.replace(opening) != Some(opening)
                // Where even the first line in a block is not indented, its author does not indent.
                && opening != self.tokens[index - 1]
            {
                closings.push(self.tokens.len() - 1 - index);
            }
        }
        closings
    }

    /// Tries deleting each bracket of the window, and closing brackets between its tokens.
    #[inline]
    pub(super) fn balance_brackets(&mut self) -> Result<(), Error> {
        /// Further back than this, brackets are closed only between lines.
        const NEAR: usize = 48;
        const MOST_CLOSED: usize = 3;
        let input = self.parser.task.input;
        for (back, index) in (0..self.tokens.len()).rev().enumerate() {
            if self.is_over() {
                break;
            }
            let (start, text) = (self.start(back)?, &input[self.tokens[index].range()]);
            let is_bracket =
                BRACKETS.iter().any(|&(opening, closing)| text.chars().eq([opening]) || text.chars().eq([closing]));
            if is_bracket && back > LOOK_BACK {
                let deleted = self.after(Place { cost: 0, ..start }, Change::Delete)?;
                self.judge_at(deleted, PLAIN)?;
            }
            let mut place = start;
            for _ in 0..if back <= NEAR || self.starts_line(index) { MOST_CLOSED } else { 0 } {
                self.visit(place);
                let closes = |&it: &Symbol| BRACKETS.iter().any(|&(_, closing)| self.spelling(it).ends_with(closing));
                let Some(closer) = self.parser.chart.expected_terminals().into_iter().find(closes) else { break };
                let Some(closed) = self.after(place, Change::Insert(closer))? else { break };
                self.judge(closed)?;
                place = closed;
            }
        }
        Ok(())
    }
}
