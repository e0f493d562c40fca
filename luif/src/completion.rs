//! What can follow a prefix.

use alloc::string::String;
use alloc::vec::Vec;

use crate::Error;
use crate::earley::{Advance, ChartParser, Checkpoint, Task};
use crate::lex::Gap;
use crate::lr::Frame;
use crate::tables::{Supplier, Symbol, Tables};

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
pub(crate) fn complete(task: &Task<'_>) -> Result<Completion, Error> {
    let (tables, length) = (&task.machine.tables, task.input.len());
    let stack = [task.bottom()];
    let mut parser = ChartParser::new(task, false);
    let mut position = parser.begin(&stack)?;
    let mut suggestions = Vec::new();
    let (mut is_inside_token, mut has_reached_end) = (false, false);
    loop {
        let (before, limit_error) = (parser.checkpoint(position), |limit| task.limit_error(position, limit));
        let mut start =
            parser.feed.next(position, parser.chart.expected(), &mut parser.readings).map_err(limit_error)?.start();
        let gap = parser.feed.layout.as_ref().map(|layout| layout.standing.gap).unwrap_or_default();
        if let Gap::Measured { next, is_broken, .. } = gap {
            start = next;
            if next == length && is_broken && !core::mem::replace(&mut has_reached_end, true) {
                suggestions.extend(suggest(tables, parser.openers_of_last_line(&stack, before)?, length));
            }
        }
        // Until the layout before a token has been taken, the chart does not yet expect that token.
        if !has_reached_end && (start == length || parser.feed.misfit().is_none()) {
            // A token that could go on past the end may yet turn out to be a longer one.
            let acceptable = parser.acceptable_at(start);
            let unfinished = parser.feed.lexer.unfinished_tokens(start, acceptable.row(0)).map_err(limit_error)?;
            is_inside_token |= !unfinished.is_empty();
            suggestions.extend(suggest(tables, unfinished, start));
            has_reached_end = start == length;
            let next = if has_reached_end { parser.chart.terminals_of(acceptable.row(0)) } else { Vec::new() };
            suggestions.extend(suggest(tables, next, length));
        }
        let is_complete = match parser.advance(&stack, position)? {
            Advance::Took(end) => {
                position = end;
                continue;
            }
            Advance::Accepted => true,
            Advance::Stuck(at) if at == length || is_inside_token => false,
            Advance::Stuck(at) => return Err(parser.syntax_error(&stack, at)),
        };
        // A token and its adjacent copy are one to the user.
        let mut distinct = Vec::new();
        for suggestion in suggestions {
            if !parser.feed.has_adjacent || !distinct.contains(&suggestion) {
                distinct.push(suggestion);
            }
        }
        return Ok(Completion { is_complete, suggestions: distinct });
    }
}

impl ChartParser<'_> {
    /// The tokens that can start the line that the prefix ends on, as it is indented; or else the
    /// layout that is wanted in their place. It goes back to `from`, the end of the last token.
    #[inline]
    fn openers_of_last_line(&mut self, stack: &[Frame], from: Checkpoint) -> Result<Vec<Symbol>, Error> {
        self.go_back(from);
        self.feed.set_open_ended(true);
        while let Advance::Took(_) = self.advance(stack, from.position)? {}
        let (terminals, is_misplaced) = (&self.task.machine.tables.terminals, self.feed.misfit().is_some());
        let mut openers = self.chart.expected_terminals();
        let is_layout = |terminal: &Symbol| terminals[terminal.index()].supplier == Supplier::Layout;
        let wants_text = !is_misplaced && !openers.iter().all(is_layout);
        openers.retain(|terminal| is_layout(terminal) != wants_text);
        self.feed.set_open_ended(false);
        self.go_back(from);
        Ok(openers)
    }
}
