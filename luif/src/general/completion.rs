//! What can follow a prefix.

use alloc::string::String;
use alloc::vec::Vec;

use super::{Advance, Engine, limit_error};
use crate::Error;
use crate::job::Job;
use crate::tables::{Symbol, Tables};

/// What can follow a prefix that some valid input starts with.
///
/// ```
/// luif_macros::luif!(mod switch = "Switch ::= 'turn ' ('on' | 'off')");
///
/// let completion = switch::complete("turn of", &luif::Options::new()).unwrap();
/// assert_eq!((completion.is_complete, completion.suggestions[0].text.as_deref()), (false, Some("off")));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    /// Whether the prefix is a valid input as it is. If not, it is merely unfinished.
    pub is_complete: bool,
    /// The tokens that the prefix may have stopped in the middle of, and then those that may come next.
    pub suggestions: Vec<Suggestion>,
}

/// A token that fits at the end of a prefix.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Suggestion {
    /// What messages call it.
    pub token: String,
    /// Its text, if it has only one spelling.
    pub text: Option<String>,
    /// Where it would start: before the end of the prefix, if part of it is already there.
    pub start: usize,
}

#[inline]
fn suggest(tables: &Tables, terminals: Vec<Symbol>, start: usize) -> impl Iterator<Item = Suggestion> {
    let terminals =
        terminals.into_iter().filter(|&symbol| symbol != Symbol::END).map(|symbol| &tables.terminals[symbol.index()]);
    terminals.filter(|terminal| !terminal.skipped).map(move |terminal| Suggestion {
        token: terminal.display.clone(),
        text: terminal.spelling.clone(),
        start,
    })
}

#[inline]
pub(crate) fn complete(job: &Job<'_>) -> Result<Completion, Error> {
    let (tables, length) = (&job.machine.tables, job.input.len());
    let stack = [job.bottom()];
    let mut engine = Engine::new(job, false);
    let mut position = engine.begin(&stack)?;
    let mut suggestions = Vec::new();
    let (mut is_inside_token, mut has_reached_end) = (false, false);
    loop {
        let limit_error = |limit| limit_error(job, position, limit);
        let start =
            engine.source.next(position, engine.chart.expected(), &mut engine.tied).map_err(limit_error)?.start();
        // Layout before the end of the prefix is settled, but that which the end itself calls for is not.
        let start = engine.source.misfit().map_or(Some(start), |layout| layout.found.is_none().then_some(length));
        if let Some(start) = start.filter(|_| !has_reached_end) {
            // A token that could go on past the end may yet turn out to be a longer one.
            let unfinished =
                engine.source.lexer.unfinished_tokens(start, engine.chart.expected()).map_err(limit_error)?;
            is_inside_token |= !unfinished.is_empty();
            suggestions.extend(suggest(tables, unfinished, start));
            has_reached_end = start == length;
            let next = if has_reached_end { engine.chart.expected_terminals() } else { Vec::new() };
            suggestions.extend(suggest(tables, next, length));
        }
        match engine.advance(&stack, position)? {
            Advance::Took(end) => position = end,
            Advance::Accepted => return Ok(Completion { is_complete: true, suggestions }),
            Advance::Stuck(at) if at == length || is_inside_token => {
                return Ok(Completion { is_complete: false, suggestions });
            }
            Advance::Stuck(at) => return Err(engine.syntax_error(&stack, at)),
        }
    }
}
