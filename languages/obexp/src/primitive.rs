//! The nine primitives.

use std::fmt;

/// An individual with a meaning of its own. It displays with its dot, as `.NIL`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Primitive {
    /// `.NIL` ends a list, and applies as the identity.
    Nil,
    /// `.A` selects the first part of a pair, or what an enclosure holds.
    A,
    /// `.B` selects the second part of a pair.
    B,
    /// `.C` makes a pair.
    C,
    /// `.D` compares two obs.
    D,
    /// `.E` encloses.
    E,
    /// `.SELF`, in a script, is that script.
    Itself,
    /// `.ARG`, in a script, is its operand.
    Argument,
    /// `.EV`, in a script, evaluates a result as more of the script.
    Evaluate,
}

impl Primitive {
    pub(crate) const ALL: [Self; 9] =
        [Self::Nil, Self::A, Self::B, Self::C, Self::D, Self::E, Self::Itself, Self::Argument, Self::Evaluate];

    /// Case is ignored, as later versions of the language have it.
    pub(crate) fn from_spelling(text: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|primitive| primitive.spelling().eq_ignore_ascii_case(text))
    }

    pub(crate) fn spelling(self) -> &'static str {
        match self {
            Self::Nil => ".NIL",
            Self::A => ".A",
            Self::B => ".B",
            Self::C => ".C",
            Self::D => ".D",
            Self::E => ".E",
            Self::Itself => ".SELF",
            Self::Argument => ".ARG",
            Self::Evaluate => ".EV",
        }
    }
}

impl fmt::Display for Primitive {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.spelling())
    }
}
