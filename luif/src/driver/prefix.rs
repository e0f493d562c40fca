//! Parsing as much of the input as is valid.

use crate::Error;
use crate::earley::{Advance, ChartParser, Task};
use crate::lr::Step;
use crate::tables::Symbol;

/// The steps of the longest valid input that this one starts with.
#[inline]
pub(super) fn steps_of_prefix(task: &Task<'_>) -> Result<impl Iterator<Item = Step>, Error> {
    let (mut parser, stack) = (ChartParser::new(task, task.options.strict), [task.bottom()]);
    let (mut position, mut longest) = (parser.begin(&stack)?, None);
    loop {
        if parser.chart.expected().contains(Symbol::END.index()) {
            longest = Some(parser.checkpoint(position));
        }
        match (parser.advance(&stack, position)?, longest) {
            (Advance::Took(end), _) => position = end,
            (Advance::Accepted, _) => return parser.into_steps(),
            (Advance::Stuck(at), None) => return Err(parser.syntax_error(&stack, at)),
            (Advance::Stuck(_), Some(longest)) => {
                parser.go_back(longest);
                return parser.into_steps();
            }
        }
    }
}
