//! A token of a typed tree.

use core::fmt;
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;
use core::ops::Deref;
use core::ptr::NonNull;

use crate::{Span, Spanned};

/// A piece of the input, and where it stands. It dereferences to `str`.
///
/// ```
/// let token = luif::Token::new("42", 8);
/// assert_eq!((token.parse(), token.span().range()), (Ok(42), 8..10));
/// assert_eq!(token, "42");
/// ```
#[derive(Clone, Copy)]
pub struct Token<'input> {
    /// The start of a `&'input str` that is as long as the span. Not storing the length twice makes
    /// a token two words, and so most nodes a word smaller.
    start: NonNull<u8>,
    span: Span,
    borrow: PhantomData<&'input str>,
}

// SAFETY: a token is a `&str` and a span.
#[expect(unsafe_code, reason = "see the `start` field")]
unsafe impl Send for Token<'_> {}
// SAFETY: as above.
#[expect(unsafe_code, reason = "see the `start` field")]
unsafe impl Sync for Token<'_> {}

impl<'input> Token<'input> {
    /// A token whose text starts at the offset `start`, for building or rewriting a tree.
    ///
    /// # Panics
    ///
    /// If it would end past the largest offset that a [`Span`] holds.
    #[inline]
    pub fn new(text: &'input str, start: usize) -> Self {
        // `text` trusts the span's length, so a sum that saturated would cut a character in two.
        let end = start.checked_add(text.len()).expect("the token ends past the largest offset");
        Self { start: NonNull::from(text).cast(), span: Span::new(start, end), borrow: PhantomData }
    }

    /// The token of `input` at `span`.
    #[inline(always)]
    pub(crate) fn at(input: &'input str, span: Span) -> Self {
        Self { start: NonNull::from(&input[span.range()]).cast(), span, borrow: PhantomData }
    }

    /// The text, borrowed from the input rather than from the token.
    #[inline]
    #[expect(unsafe_code, reason = "see the `start` field")]
    pub fn text(&self) -> &'input str {
        // SAFETY: both constructors take `start` from a `&'input str` of the span's length, and
        // nothing changes the fields afterwards.
        unsafe { core::str::from_utf8_unchecked(core::slice::from_raw_parts(self.start.as_ptr(), self.span.len())) }
    }

    /// The part of the input that this covers.
    #[inline]
    pub fn span(&self) -> Span {
        self.span
    }
}

impl PartialEq for Token<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.span == other.span && self.text() == other.text()
    }
}

impl Eq for Token<'_> {}

impl Hash for Token<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.text(), self.span).hash(hasher);
    }
}

impl Spanned for Token<'_> {
    fn span(&self) -> Span {
        self.span
    }
}

impl Deref for Token<'_> {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.text()
    }
}

impl AsRef<str> for Token<'_> {
    fn as_ref(&self) -> &str {
        self.text()
    }
}

impl PartialEq<str> for Token<'_> {
    fn eq(&self, other: &str) -> bool {
        self.text() == other
    }
}

impl PartialEq<&str> for Token<'_> {
    fn eq(&self, other: &&str) -> bool {
        self.text() == *other
    }
}

impl fmt::Display for Token<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text().fmt(formatter)
    }
}

impl fmt::Debug for Token<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:?}@{:?}", self.text(), self.span)
    }
}

#[cfg(test)]
mod tests {
    use super::Token;

    #[test]
    fn a_token_can_end_at_the_largest_offset() {
        assert_eq!(Token::new("é", u32::MAX as usize - 2).text(), "é");
    }

    #[test]
    #[should_panic]
    fn a_token_cannot_end_past_it() {
        let _ = Token::new("é", u32::MAX as usize - 1);
    }
}
