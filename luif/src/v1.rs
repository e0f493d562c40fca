//! All that version 1 of the generated code calls, apart from the public API.
//!
//! Users check generated modules in, and this version is released, so nothing here may change or go.

pub use alloc::vec::Vec;

use core::mem::ManuallyDrop;

pub use crate::__v1_node as node;
pub use crate::context::Site;
pub use crate::driver::{Builder, Job, Replay, Values};
use crate::lex::TableScanner;
pub use crate::lex::{Scanner, Scanning, run_of, run_until};
pub use crate::lr::{Children, Frames};
use crate::stored;
pub use crate::tree::{Agenda, Arena, Deep, Parts, Traversal, Walkable, walk};
use crate::{Context, List, Span, Token};

/// A grammar's tables in format 1.
pub type Parser = stored::Parser<stored::Format1>;

/// The scanner that works from the tables alone, and so for any job.
#[inline]
pub fn table_scanner() -> impl Scanner {
    TableScanner::WHOLE
}

/// Whether dropping the value does nothing.
#[inline(always)]
pub fn has_no_drop<T>(_: &T) -> bool {
    !core::mem::needs_drop::<T>()
}

/// The context of an action or event whose alternative covers `span`.
#[inline]
pub fn context<'input>(input: &'input str, span: Span, site: Site<'input>) -> Context<'input> {
    Context { input, span, site }
}

impl<const LENGTH: usize> Children<LENGTH> {
    /// The text that a child covers.
    #[inline(always)]
    pub fn text<'input>(&self, child: usize, input: &'input str) -> &'input str {
        &input[self.span(child).range()]
    }

    /// A child as a token.
    #[inline(always)]
    pub fn token<'input>(&self, child: usize, input: &'input str) -> Token<'input> {
        Token::at(input, self.span(child))
    }

    /// Whether an optional child is there.
    #[inline(always)]
    pub fn is_present(&self, child: usize) -> bool {
        self.count(child) > 0
    }

    /// The number of items in a sequence without separators.
    #[inline(always)]
    pub fn items(&self, child: usize) -> usize {
        self.count(child)
    }

    /// The number of items in a sequence with separators.
    #[inline(always)]
    pub fn separated_items(&self, child: usize) -> usize {
        self.count(child).div_ceil(2)
    }
}

/// The values of one type that wait for their parent. Each type has its own stack, so a value
/// carries no tag, and a sequence's items stay put until one exact allocation takes them all.
pub struct Stack<T>(pub(crate) Vec<T>);

impl<T> Stack<T> {
    /// From this length on, a sequence's spare capacity is worth a call to the allocator.
    const LONG: usize = 1 << 14;

    /// An empty stack.
    #[inline]
    #[expect(clippy::new_without_default, reason = "only generated code makes one")]
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    /// Adds a value.
    #[inline(always)]
    pub fn push(&mut self, value: T) {
        // With no way to unwind while the value would need dropping, it is built straight in its
        // place. Otherwise it is built aside and copied, which stalls on the processor's store buffer.
        let value = ManuallyDrop::new(value);
        self.0.reserve(1);
        if self.0.len() < self.0.capacity() {
            self.0.push(ManuallyDrop::into_inner(value));
        }
    }

    /// Takes the last value.
    #[inline(always)]
    pub fn pop(&mut self) -> T {
        self.0.pop().expect("each symbol with a value has pushed one")
    }

    /// Takes the last `count` values.
    #[inline(always)]
    pub fn take(&mut self, count: usize) -> Vec<T> {
        if count >= Self::LONG && count == self.0.len() {
            return core::mem::take(&mut self.0);
        }
        self.0.split_off(self.0.len() - count)
    }

    /// Takes the last `count` nodes or tokens.
    #[inline(always)]
    pub fn list(&mut self, count: usize, arena: &mut Arena) -> List<T>
    where
        T: Deep,
    {
        if count >= Self::LONG && count == self.0.len() {
            self.0.shrink_to_fit();
            return core::mem::take(&mut self.0).into();
        }
        List::of_tail(arena, &mut self.0, count)
    }

    /// Drops the last `count` values.
    #[inline]
    pub fn discard(&mut self, count: usize) {
        self.0.truncate(self.0.len() - count);
    }
}
