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

/// A rule that is a list, while its items are still on their own stack.
pub struct OpenList {
    items: usize,
    span: Span,
}

impl Stack<OpenList> {
    /// Notes that the last `items` of some stack are a list.
    #[inline(always)]
    pub fn open(&mut self, items: usize, span: Span) {
        self.push(OpenList { items, span });
    }

    /// Takes the last list's number of items, and its span.
    #[inline(always)]
    pub fn close(&mut self) -> (usize, Span) {
        let OpenList { items, span } = self.pop();
        (items, span)
    }
}

impl<T> Stack<T> {
    /// The value that [`Stack::pop`] would take.
    #[inline(always)]
    pub fn last(&self) -> &T {
        self.0.last().expect("each symbol with a value has pushed one")
    }

    /// Adds a value before the last `count`.
    #[inline]
    pub fn insert_under(&mut self, count: usize, value: T) {
        self.0.insert(self.0.len() - count, value);
    }

    /// Turns the last `count` values round.
    #[inline]
    pub fn reverse_last(&mut self, count: usize) {
        let kept = self.0.len() - count;
        self.0[kept..].reverse();
    }
}

impl<const LENGTH: usize> Children<LENGTH> {
    /// The span that the children from `first` to `last` would have as one node.
    #[inline]
    pub fn span_of(&self, first: usize, last: usize) -> Span {
        // An empty child stands at the end of the token before it.
        let solid = (first..last).find(|&child| !self.span(child).is_empty()).unwrap_or(last);
        Span { start: self.span(solid).start, end: self.span(last).end }
    }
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
