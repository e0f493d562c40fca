//! What a repair is made of, and making it in a chart.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use crate::earley::{Advance, ChartParser};
use crate::lr::Frame;
use crate::tables::Symbol;
use crate::{Edit, Error, Span};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Change {
    Insert(Symbol),
    Delete,
    /// Takes the next token as it is, between two other changes.
    Keep,
}

#[derive(Default)]
pub(super) struct Repair {
    /// How many tokens before the error it starts.
    pub(super) back: usize,
    pub(super) changes: Vec<Change>,
    /// For each of the first changes, the rule that its token stands in for.
    pub(super) rules: Vec<Option<String>>,
    /// Whether it changes one token.
    pub(super) is_plain: bool,
    /// Whether the changes are the shortest ending, and the rest of the input is deleted.
    pub(super) ends_input: bool,
}

impl ChartParser<'_> {
    /// Makes one change. Returns the new position and what the change covers, unless it cannot be made.
    #[inline]
    pub(super) fn change(
        &mut self,
        stack: &[Frame],
        position: usize,
        change: Change,
    ) -> Result<Option<(usize, Span)>, Error> {
        if change != Change::Keep {
            self.forget_verdicts();
        }
        Ok(match change {
            Change::Insert(symbol) if !self.chart.expected().contains(symbol.index()) => None,
            Change::Insert(symbol) => {
                // Deleted text may lie between the last token and `position`.
                let end = self.chart.position_of(stack, self.chart.last_set()) as usize;
                let span = Span::within_limit(end, end);
                self.chart.record_token(span);
                self.chart.scan(stack, &[symbol]);
                // A search also tries a whole rule in a token's place.
                if symbol.index() < self.task.machine.tables.terminals.len() {
                    self.feed.insert(symbol, span);
                }
                self.chart.close_set(stack).map_err(|limit| self.task.limit_error(position, limit))?;
                Some((position, span))
            }
            Change::Delete => self
                .feed
                .delete(position, self.chart.expected())
                .map_err(|limit| self.task.limit_error(position, limit))?,
            Change::Keep => match self.advance(stack, position)? {
                Advance::Took(end) => Some((end, Span::default())),
                _ => None,
            },
        })
    }

    /// Makes the repair of the error at `error`. Returns where to go on, and the edits that users see.
    #[inline]
    pub(super) fn apply(
        &mut self,
        stack: &[Frame],
        mut position: usize,
        repair: Repair,
        error: usize,
    ) -> Result<(usize, Vec<Edit>), Error> {
        let (mut edits, mut rules) = (Vec::new(), repair.rules.into_iter());
        let mut deleted: Option<Span> = None;
        for (index, &change) in repair.changes.iter().enumerate() {
            let Some((next, span)) = self.change(stack, position, change)? else { break };
            let rule = rules.next().flatten();
            position = next;
            if let Change::Insert(terminal) = change {
                let terminal = &self.task.machine.tables.terminals[terminal.index()];
                if !terminal.is_marker {
                    edits.push(Edit::Insert {
                        span,
                        token: terminal.display.clone(),
                        text: terminal.spelling.clone(),
                        rule,
                    });
                }
            } else if change == Change::Delete {
                let run = deleted.get_or_insert(span);
                run.end = run.end.max(span.end);
                if repair.changes.get(index + 1) != Some(&Change::Delete) {
                    edits.push(self.deletion(*run));
                    deleted = None;
                }
            }
        }
        if repair.ends_input {
            position = self.task.input.len();
            self.feed.exhaust();
            if error < position {
                edits.push(self.deletion(Span::within_limit(error, position)));
            }
        }
        Ok((position, edits))
    }

    #[inline]
    fn deletion(&self, span: Span) -> Edit {
        Edit::Delete { span, text: self.task.input[span.range()].to_string() }
    }
}
