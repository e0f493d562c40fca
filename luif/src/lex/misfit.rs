//! The feed's part in errors: telling of a token that is not the lexer's, and making repairs.

use alloc::boxed::Box;
use alloc::string::{String, ToString};

use super::layout::{Due, Gap, Standing};
use super::{Bookmark, Feed, Hooks, Readings};
use crate::Span;
use crate::collections::BitRow;
use crate::error::{Limit, quoted};
use crate::tables::Symbol;

/// A token that does not fit and is not the lexer's, as a message tells of it.
pub(crate) struct Misfit {
    pub(crate) span: Span,
    /// Its text, unless it stands for the end of the input.
    pub(crate) found: Option<String>,
    pub(crate) shown: String,
    pub(crate) is_misaligned: bool,
}

/// A bookmark with its own copy of the user's state, so that it outlasts [`Feed::forget_bookmarks`].
pub(crate) struct SavedFeed<'job> {
    bookmark: Bookmark,
    hooks: Option<Box<dyn Hooks + 'job>>,
}

impl<'job> Feed<'job> {
    #[inline]
    pub(crate) fn save(&mut self) -> SavedFeed<'job> {
        let hooks = self.lexer.hooks.take();
        let saved = SavedFeed { bookmark: self.bookmark(), hooks: hooks.as_ref().map(|hooks| hooks.fresh()) };
        self.lexer.hooks = hooks;
        saved
    }

    /// Goes back to what was saved after the token that ends at `last_end`.
    #[inline]
    pub(crate) fn load(&mut self, saved: SavedFeed<'job>, last_end: usize) {
        self.lexer.hooks = None;
        self.restore(&saved.bookmark);
        (self.lexer.hooks, self.last_end) = (saved.hooks, last_end);
    }

    /// What was last offered, unless that was text for the lexer.
    pub(crate) fn misfit(&self) -> Option<Misfit> {
        let (input, terminals) = (self.lexer.input, &self.lexer.tables.terminals);
        let at = |position: usize, shown: &str| Misfit {
            span: Span::within_limit(position, position),
            found: Some(String::new()),
            shown: shown.to_string(),
            is_misaligned: false,
        };
        let end = Misfit { found: None, ..at(input.len(), "end of input") };
        if let Some(stream) = &self.stream {
            let Some(&(terminal, span)) = stream.get(self.taken) else { return Some(end) };
            let text = &input[span.range()];
            return Some(match terminal.filter(|_| text.is_empty()) {
                Some(terminal) => at(span.start(), &terminals[terminal.index()].display),
                None => Misfit { span, found: Some(text.to_string()), ..at(0, &quoted(text)) },
            });
        }
        let layout = self.layout.as_ref()?;
        let Standing { gap: Gap::Measured { next, is_broken, .. }, last_end, .. } = layout.standing else {
            return None;
        };
        let due = layout.due()?;
        let shown = layout.terminal(due).map_or("", |terminal| &terminals[terminal.index()].display);
        Some(match due {
            Due::Newline if is_broken => at(last_end, shown),
            _ if next == input.len() => end,
            _ => Misfit { is_misaligned: due == Due::Misaligned, ..at(next, shown) },
        })
    }

    /// Notes a token that a repair has made up at `span`.
    #[inline]
    pub(crate) fn insert(&mut self, terminal: Symbol, span: Span) {
        self.lexer.commit(&[terminal], span);
        if let Some(layout) = &mut self.layout {
            layout.count_brackets(terminal);
        }
    }

    /// Passes over the next token, whether it fits or not. Returns where to go on, and its span.
    #[inline]
    pub(crate) fn delete(&mut self, position: usize, acceptable: BitRow<'_>) -> Result<Option<(usize, Span)>, Limit> {
        let span = self.next(position, acceptable, &mut Readings::default())?;
        if let Some(stream) = &self.stream {
            let deleted = stream.get(self.taken).map(|&(_, span)| (span.end(), span));
            self.taken += usize::from(deleted.is_some());
            return Ok(deleted);
        }
        if let Some((due, layout)) = self.layout.as_mut().and_then(|layout| Some((layout.due()?, layout))) {
            layout.pass(due, false);
            return Ok(Some((position, span)));
        }
        let span = if span.is_empty() { self.lexer.any_token(span.start())? } else { span };
        if let Some(layout) = self.layout.as_mut().filter(|_| !span.is_empty()) {
            layout.pass_text(span.end());
        }
        self.last_end = span.end();
        Ok((!span.is_empty()).then_some((span.end(), span)))
    }

    /// Passes over all that is left.
    #[inline]
    pub(crate) fn exhaust(&mut self) {
        self.layout = None;
        self.taken = self.stream.as_ref().map_or(0, |stream| stream.len());
    }
}
