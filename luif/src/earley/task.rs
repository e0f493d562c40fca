//! An input, with all that says how to parse it.

use alloc::boxed::Box;

use super::Machine;
use super::recursive::LazyMatcher;
use crate::budget::Budget;
use crate::error::Limit;
use crate::lex::{ExactLexer, Feed, Hooks, Stream};
use crate::lr::Frame;
use crate::sync::Arc;
use crate::{Error, Options};

#[derive(Clone)]
pub(crate) struct Task<'job> {
    pub(crate) machine: &'job Machine,
    /// The start rule's place in the tables.
    pub(crate) start: usize,
    pub(crate) input: &'job str,
    pub(crate) options: Options,
    /// Where reading begins.
    pub(crate) from: usize,
    /// The user's functions, with the state that they start with.
    pub(crate) hooks: Option<Arc<Box<dyn Hooks + 'job>>>,
    pub(crate) stream: Option<Stream>,
}

impl<'job> Task<'job> {
    #[inline]
    pub(crate) fn new(machine: &'job Machine, start: usize, input: &'job str, options: &Options) -> Self {
        const MARK: char = '\u{feff}';
        let has_mark = machine.tables.lexer.skips_byte_order_mark && input.starts_with(MARK);
        let from = if has_mark { MARK.len_utf8() } else { 0 };
        Self { machine, start, input, options: options.clone(), from, hooks: None, stream: None }
    }

    /// Whether the feed must be told of every token: for layout, a stream, or the user's guards.
    #[inline]
    pub(crate) fn is_supplied(&self) -> bool {
        self.stream.is_some() || !self.machine.tables.layouts.is_empty() || self.machine.lexicon.has_guards
    }

    /// The frame that the stack starts with.
    pub(crate) fn bottom(&self) -> Frame {
        Frame::bottom(self.machine.lr.start_row(self.start), self.from)
    }

    pub(crate) fn budget(&self) -> Budget {
        Budget::new(&self.options, self.input)
    }

    pub(crate) fn lexer(&self) -> ExactLexer<'job> {
        let mut lexer = ExactLexer::new(&self.machine.tables, &self.machine.lexicon, self.input, self.budget());
        lexer.hooks = self.hooks.as_ref().map(|hooks| hooks.fresh());
        if let Some(recursive) = &self.machine.recursive {
            lexer.recursive = Some(Box::new(LazyMatcher::new(recursive, self.input, self.budget())));
        }
        lexer
    }

    pub(crate) fn feed(&self) -> Feed<'job> {
        let layout = self.machine.tables.layouts.get(self.start).filter(|_| self.stream.is_none());
        Feed::new(self.lexer(), &self.machine.lexicon, layout, self.stream.clone(), self.from)
    }

    pub(crate) fn limit_error(&self, position: usize, limit: Limit) -> Error {
        Error::limit(self.input, position, limit, &self.options)
    }
}
