//! What generated builders and entry points call, beyond the items of version 1.
//!
//! A module cannot count on the prelude, so whatever needs one of its traits is done here.

use alloc::vec::Vec;
use core::ops::Range;

use crate::__v1::{Children, Frames, Stack};
use crate::{Span, Token};

/// [`Frames::reduce`] as a call. A large grammar's thousands of reductions share one copy for each length.
#[inline(never)]
pub fn reduce_frames<const LENGTH: usize>(frames: &mut Frames<'_>) -> (Children<LENGTH>, Span) {
    frames.reduce(false)
}

/// The same, where only the span is wanted.
#[inline(never)]
pub fn join_frames<const LENGTH: usize>(frames: &mut Frames<'_>) -> Span {
    frames.join(LENGTH, false)
}

/// The texts of the last `count` tokens, for an action.
#[inline]
pub fn texts<'input>(tokens: &mut Stack<Token<'input>>, count: usize) -> Vec<&'input str> {
    tokens.take(count).iter().map(Token::text).collect()
}

/// The tokens of another lexer, each with the number of its terminal.
#[inline]
pub fn numbered<Kind>(
    tokens: impl IntoIterator<Item = (impl Into<Option<Kind>>, Range<usize>)>,
    terminal: impl Fn(Kind) -> u32,
) -> impl Iterator<Item = (Option<u32>, Range<usize>)> {
    tokens.into_iter().map(move |(kind, range)| (kind.into().map(&terminal), range))
}

/// The part of Rust's prelude that a module's machinery uses.
pub mod prelude {
    pub use core::option::Option::{self, None, Some};
    pub use core::result::Result::{self, Err, Ok};
}
