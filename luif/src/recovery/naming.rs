//! Saying "insert an expression", where the token that a repair inserts is just the first that fits.

use super::repair::{Change, Repair};
use super::search::Search;
use crate::Error;
use crate::error::MOST_EDITS_TOLD;
use crate::tables::Symbol;

impl Search<'_, '_> {
    /// Fills in the rules of a `repair` after which parsing stops at `reach`.
    #[inline]
    pub(super) fn name_rules(&mut self, repair: &mut Repair, reach: usize) -> Result<(), Error> {
        let rules = &self.parser.task.machine.tables.rules;
        for index in 0..repair.changes.len().min(MOST_EDITS_TOLD) {
            let rule = self.rule_in_place_of(repair, index, reach)?;
            repair.rules.push(rule.map(|rule| rules[rule as usize].display.clone()));
        }
        Ok(())
    }

    /// The rule that an inserted token is just one example of: any match of it would get as far.
    #[inline]
    fn rule_in_place_of(&mut self, repair: &Repair, index: usize, reach: usize) -> Result<Option<u32>, Error> {
        const MOST_RULES: usize = 4;
        let Change::Insert(terminal) = repair.changes[index] else { return Ok(None) };
        let start = self.start(repair.back)?.checkpoint.position;
        let Some(position) = self.redo(start, &repair.changes[..index])? else { return Ok(None) };
        let before = self.parser.checkpoint(position);
        for (symbol, rule) in self.parser.chart.rules_that_sum_up(terminal).into_iter().take(MOST_RULES) {
            self.parser.go_back(before);
            self.parser.change(self.stack, position, Change::Insert(symbol))?;
            let gets_as_far = match self.redo(position, &repair.changes[index + 1..])? {
                Some(_) if repair.ends_input => self.parser.chart.expected().contains(Symbol::END.index()),
                Some(position) => self.parse_on(position)?.is_some_and(|sequel| sequel.reach >= reach),
                None => false,
            };
            if gets_as_far {
                return Ok(Some(rule));
            }
        }
        Ok(None)
    }

    #[inline]
    fn redo(&mut self, mut position: usize, changes: &[Change]) -> Result<Option<usize>, Error> {
        for &change in changes {
            self.tokens_read += 1;
            let Some((end, _)) = self.parser.change(self.stack, position, change)? else { return Ok(None) };
            position = end;
        }
        Ok(Some(position))
    }
}
