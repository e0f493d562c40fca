//! What an action can ask about its match.

use crate::Span;

/// The match that an action is called for. A closure gets it by naming a leading parameter `context`.
#[derive(Clone, Copy)]
pub struct Context<'input> {
    pub(crate) input: &'input str,
    pub(crate) span: Span,
}

impl<'input> Context<'input> {
    /// The part of the input that the alternative covers.
    pub fn span(&self) -> Span {
        self.span
    }

    /// The text that the alternative covers.
    pub fn literal(&self) -> &'input str {
        &self.input[self.span.range()]
    }

    /// Where `text` stands, if it is a slice of the input, as every token passed to an action is.
    pub fn span_of(&self, text: &str) -> Option<Span> {
        let start = text.as_ptr().addr().checked_sub(self.input.as_ptr().addr())?;
        (start + text.len() <= self.input.len()).then(|| Span::within_limit(start, start + text.len()))
    }
}

impl core::fmt::Debug for Context<'_> {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.debug_struct("Context").field("span", &self.span).finish_non_exhaustive()
    }
}
