//! What the function of a custom token is given, and what it answers.

use alloc::string::String;

use crate::Span;

/// A place where the opening of a custom token has matched: what its `matcher` function is given.
///
/// ```
/// use luif::{Candidate, Match};
///
/// /// After an opening such as `[==[`, finds the `]==]` that closes it.
/// fn long_bracket(candidate: Candidate<'_>) -> Match {
///     let closing = candidate.opening().replace('[', "]");
///     candidate.rest().find(&closing).map_or(Match::Unterminated, |at| Match::Through(at + closing.len()))
/// }
///
/// luif_macros::luif!(mod strings = "Strings ::= Text+  Text ~ '[' '='* '[', matcher = long_bracket");
///
/// fn main() {
///     assert_eq!(strings::parse("[=[]]]=][[]]").unwrap().texts.len(), 2);
/// }
/// ```
#[derive(Clone, Copy)]
pub struct Candidate<'input> {
    pub(crate) input: &'input str,
    pub(crate) opening: Span,
    pub(crate) token: &'input str,
}

impl<'input> Candidate<'input> {
    /// The name of the token's rule.
    pub fn token(&self) -> &'input str {
        self.token
    }

    /// The input before the token.
    pub fn before(&self) -> &'input str {
        &self.input[..self.opening.start()]
    }

    /// The longest text that the rule's own pattern matches here.
    pub fn opening(&self) -> &'input str {
        &self.input[self.opening.range()]
    }

    /// The input after the opening.
    pub fn rest(&self) -> &'input str {
        &self.input[self.opening.end()..]
    }
}

impl core::fmt::Debug for Candidate<'_> {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.debug_struct("Candidate").field("token", &self.token).field("opening", &self.opening).finish()
    }
}

/// What a custom token's function finds. Offsets are in bytes, from the start of [`Candidate::rest`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Match {
    /// The token is the opening and this much of the rest. It competes with other tokens on length.
    Through(usize),
    /// The token is not here, and other tokens may be.
    No,
    /// The input ends inside the token. That is a syntax error, whatever else could match.
    Unterminated,
    /// The token goes wrong at this offset, for this reason. That too is a syntax error.
    Malformed(usize, String),
}
