//! Adverbs: what is said of an alternative after its items.

use super::{Expression, Supplied, Word};
use crate::source::Place;

#[derive(Clone, Debug)]
pub(crate) struct Adverb {
    /// The adverb's own name.
    pub(crate) key: Word,
    pub(crate) setting: Setting,
}

#[derive(Clone, Debug)]
pub(crate) enum Setting {
    Action {
        code: Code,
        fallible: bool,
    },
    Event {
        code: Code,
        is_completion: bool,
    },
    /// The function that finds the end of a custom token.
    Matcher(Code),
    Supplied(Supplied),
    /// The name of a structural grammar's lexer.
    Lexer(Word),
    Associativity(Associativity),
    /// The name of a variant.
    Name(Word),
    Display(String),
    Priority(u32),
    Keywords {
        reserved: bool,
    },
    /// The text that must not follow the token.
    Boundary(Expression),
    /// The text that must follow the token, and is not a part of it.
    FollowedBy(Expression),
    Shortest,
    /// The alternative's items are only an opening, and the token goes on through the first of these closings.
    ClosedBy(Vec<ClosingPart>),
    /// The function that accepts or refuses a text as this token.
    Guard(Code),
    /// The function that hears that the parser has taken this token.
    Taken(Code),
    /// `skip = none`: nothing is skipped between the alternative's own symbols.
    Adjacent,
    /// The rule is one of its lexer's tokens.
    Lexeme,
}

/// A part of what `closed_by` looks for.
#[derive(Clone, Debug)]
pub(crate) enum ClosingPart {
    Literal(String),
    /// The text of the opening's item with this label. [`super::Alternative::labelled`] finds it.
    Label(Word),
}

/// Which operand of an alternative stays on its level of precedence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Associativity {
    /// The first.
    Left,
    /// The last.
    Right,
    /// All are on the loosest level.
    Group,
    /// None, so that the level's operators do not chain. It needs edition 2.
    None,
}

/// A function, kept as its place in the text.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Code {
    pub(crate) form: CodeForm,
    pub(crate) place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CodeForm {
    Path,
    RustClosure,
    LuaFunction,
}

impl Setting {
    pub(crate) fn code(&self) -> Option<Code> {
        match *self {
            Self::Action { code, .. } | Self::Event { code, .. } => Some(code),
            Self::Matcher(code) | Self::Guard(code) | Self::Taken(code) => Some(code),
            _ => None,
        }
    }

    /// The text after a token that it speaks of.
    pub(crate) fn lookahead(&self) -> Option<&Expression> {
        match self {
            Self::Boundary(text) | Self::FollowedBy(text) => Some(text),
            _ => None,
        }
    }
}
