//! Repairs of brackets, which can be at fault long before the error shows.

use alloc::vec::Vec;

use super::repair::Change;
use super::search::Search;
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

    /// Whether the token at `index` of the window is the first of its line.
    #[inline]
    fn starts_line(&self, index: usize) -> bool {
        let gap = index.checked_sub(1).map(|before| self.tokens[before].end()..self.tokens[index].start());
        gap.and_then(|gap| self.parser.task.input.get(gap)).is_some_and(|gap| gap.contains(['\n', '\r']))
    }

    /// Tries closing a bracket before a line that goes back to its indentation. Of the places where it could be
    /// closed, that is where its author thought it was. The chart must not have gone back yet.
    #[inline]
    pub(super) fn close_by_indentation(&mut self) -> Result<(), Error> {
        let (input, mut closings) = (self.parser.task.input, Vec::new());
        for index in 1..self.tokens.len() {
            let start = self.tokens[index].start();
            if !self.starts_line(index) || start == input.len() {
                continue;
            }
            let (set, depth) = (SetId::new(self.first_set.index() + index), indentation(input, start));
            if depth >= indentation(input, self.tokens[index - 1].end()) {
                continue;
            }
            if let Some((opening, closer)) = self.parser.chart.open_bracket(self.stack, set, true)
                && depth + usize::from(input[start..].starts_with(self.spelling(closer)))
                    <= indentation(input, opening.start())
            {
                closings.push((self.tokens.len() - 1 - index, closer));
            }
        }
        for (back, closer) in closings {
            if !self.is_over() {
                let start = self.start(back)?;
                let closed = self.after(start, Change::Insert(closer))?;
                self.judge_as_plain(closed)?;
            }
        }
        Ok(())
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
                let deleted = self.after(start, Change::Delete)?;
                self.judge_as_plain(deleted)?;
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

/// The blanks at the start of the line that holds `position`. A very long line counts as having none.
#[inline]
fn indentation(input: &str, position: usize) -> usize {
    const LONGEST_LINE: usize = 1024;
    const TAB_STOP: usize = 8;
    let before = &input.as_bytes()[position.saturating_sub(LONGEST_LINE)..position];
    let line = match before.iter().rposition(|byte| b"\n\r".contains(byte)) {
        Some(line_break) => &before[line_break + 1..],
        None if position <= LONGEST_LINE => before,
        None => return 0,
    };
    let blanks = line.iter().take_while(|byte| b" \t".contains(byte));
    blanks.fold(0, |column, &blank| if blank == b'\t' { (column / TAB_STOP + 1) * TAB_STOP } else { column + 1 })
}
