//! Tokens, and the iterator for those who want only a lexer.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Deref;

use crate::general::TokenStream;
use crate::machine::Machine;
use crate::{Error, Span, Spanned};

/// A piece of the input, and where it stands. It dereferences to `str`.
///
/// ```
/// let token = luif::Token::new("42", luif::Span::new(8, 10));
/// assert_eq!(token, "42");
/// assert_eq!(token.parse(), Ok(42));
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Token<'input> {
    text: &'input str,
    span: Span,
}

impl<'input> Token<'input> {
    /// A token with this text, for building or rewriting a tree.
    #[inline]
    pub fn new(text: &'input str, span: Span) -> Self {
        Self { text, span }
    }

    /// The text, borrowed from the input rather than from the token.
    #[inline]
    pub fn text(&self) -> &'input str {
        self.text
    }

    /// The part of the input that this covers.
    #[inline]
    pub fn span(&self) -> Span {
        self.span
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
        self.text
    }
}

impl AsRef<str> for Token<'_> {
    fn as_ref(&self) -> &str {
        self.text
    }
}

impl PartialEq<str> for Token<'_> {
    fn eq(&self, other: &str) -> bool {
        self.text == other
    }
}

impl PartialEq<&str> for Token<'_> {
    fn eq(&self, other: &&str) -> bool {
        self.text == *other
    }
}

impl fmt::Display for Token<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text.fmt(formatter)
    }
}

impl fmt::Debug for Token<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:?}@{:?}", self.text, self.span)
    }
}

/// The tokens of an input, each with its kind: what a generated module's `tokens` returns.
///
/// With no parser to say what fits, every token competes at every position. Skipped text is left
/// out. Text that matches no token yields an error, and the iterator goes on after its first
/// character.
pub struct Tokens<'input, Kind: 'static> {
    stream: TokenStream<'static, 'input>,
    /// The kind of each terminal after the end of input, which is terminal 0.
    kinds: &'static [Kind],
}

impl<'input, Kind> Tokens<'input, Kind> {
    pub(crate) fn new(machine: &'static Machine, input: &'input str, kinds: &'static [Kind]) -> Self {
        Self { stream: TokenStream::new(machine, input), kinds }
    }
}

impl<'input, Kind: Copy> Iterator for Tokens<'input, Kind> {
    type Item = Result<(Kind, Token<'input>), Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = self.stream.next()?;
        Some(next.map(|(terminal, token)| (self.kinds[terminal.index() - 1], token)))
    }
}

impl<Kind: Copy> FusedIterator for Tokens<'_, Kind> {}

impl<Kind> fmt::Debug for Tokens<'_, Kind> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Tokens").finish_non_exhaustive()
    }
}
