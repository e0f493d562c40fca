//! Dividing the text between tokens, for a lossless tree.

use super::ExactLexer;
use crate::Span;
use crate::tables::{Supplier, Symbol};

pub(crate) struct GapReader<'job> {
    lexer: ExactLexer<'job>,
    text_start: usize,
}

impl<'job> GapReader<'job> {
    #[inline]
    pub(crate) fn new(lexer: ExactLexer<'job>, text_start: usize) -> Self {
        Self { lexer, text_start }
    }

    /// The first piece from `start` up to `end`: skipped text with its terminal, or deleted text.
    #[inline]
    pub(crate) fn next(&mut self, start: usize, end: usize) -> Option<(Option<Symbol>, Span)> {
        if start >= end {
            return None;
        }
        if start < self.text_start {
            return Some((Some(Symbol::END), Span::within_limit(start, self.text_start)));
        }
        Some(match self.lexer.skip_one(start) {
            Ok(Some(hit)) => (Some(hit.terminal), Span::within_limit(start, hit.end.min(end))),
            _ => (None, Span::within_limit(start, self.lexer.offending(start).end().min(end))),
        })
    }

    /// Goes past a token, since skipped text after it may depend on the state that it leaves.
    #[inline]
    pub(crate) fn pass(&mut self, terminal: Symbol, span: Span) {
        let is_custom = self.lexer.tables.terminals[terminal.index()].supplier == Supplier::Matcher;
        if !is_custom || self.lexer.match_custom(terminal, span.start()).is_some() {
            self.lexer.commit(&[terminal], span);
        }
    }
}
