//! What a scan gives.

use std::borrow::Cow;
use std::fmt;

use crate::{Location, Rational, Span};

/// One token. It displays as its text, or as INDENT, UNDENT or NEWLINE.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Token<'source> {
    /// What it is, with its value.
    pub kind: TokenKind<'source>,
    /// How it is written. The tokens of layout have no text, and stand at the end of the token before.
    pub text: &'source str,
    /// Its bytes in the input. In a literate program, these also have the margins of a multi-line string.
    pub span: Span,
    /// The line and column of the input where it starts.
    pub location: Location,
}

/// The kinds of token, with the values of literals.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TokenKind<'source> {
    /// A word that is not reserved.
    Identifier,
    /// A reserved word.
    ReservedWord,
    /// A special symbol.
    Symbol,
    /// A numeric literal.
    Number {
        /// Its exact value, which is never negative.
        value: Rational,
        /// The one or two letters after it, or nothing.
        suffix: &'source str,
    },
    /// A string literal, with its indent stripped and its escapes replaced.
    String(Cow<'source, str>),
    /// The start of lines that are indented more.
    Indent,
    /// The end of those lines.
    Undent,
    /// The end of a line, and of the indented lines that follow it.
    Newline,
}

impl TokenKind<'_> {
    /// The word for the kind, such as `number` or `INDENT`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Identifier => "identifier",
            Self::ReservedWord => "reserved",
            Self::Symbol => "symbol",
            Self::Number { .. } => "number",
            Self::String(_) => "string",
            Self::Indent => "INDENT",
            Self::Undent => "UNDENT",
            Self::Newline => "NEWLINE",
        }
    }
}

impl fmt::Display for Token<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(if self.text.is_empty() { self.kind.name() } else { self.text })
    }
}
