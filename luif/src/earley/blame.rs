//! Naming the rule that has made a chart meet a limit.

use alloc::format;
use alloc::vec;

use super::{Chart, Task};
use crate::Error;
use crate::error::Limit;

impl Chart<'_> {
    /// The error for a limit that has been met at `position`.
    #[cold]
    pub(crate) fn limit_error(&self, task: &Task<'_>, position: usize, limit: Limit) -> Error {
        let error = task.limit_error(position, limit);
        let Some((rule, ways)) = self.busiest_rule() else { return error };
        let message = format!("{}, mostly for `{rule}`", error.message());
        let help = format!(
            "`{rule}` is being matched in {ways} ways at once here; let the text say sooner where it starts and ends"
        );
        error.reworded(message).with_help(help)
    }

    /// The rule with the most derivations in the last sets, and their number; unless the chart is merely long.
    fn busiest_rule(&self) -> Option<(&str, usize)> {
        const FEW: usize = 32;
        let tables = &self.machine.tables;
        // For each rule, the derivations of its own alternatives, and those of its helpers.
        let mut counts = vec![[0_usize; 2]; tables.rules.len()];
        for id in self.latest_entries() {
            for family in self.derivations.families(id) {
                let production = &tables.productions[self.index.dot(family.dot).production.index()];
                counts[production.rule as usize][usize::from(production.alternative == 0)] += 1;
            }
        }
        // A helper such as `Name+` is shared, and knows only the first rule that has it.
        let busiest =
            |side: usize| counts.iter().map(|count| count[side]).zip(&tables.rules).max_by_key(|&(ways, _)| ways);
        let (ways, rule) = [0, 1].into_iter().filter_map(busiest).find(|&(ways, _)| ways > FEW)?;
        Some((&rule.name, ways))
    }
}
