//! All that version 1 of the generated code calls, apart from the public API.
//!
//! Users check generated modules in, so once this is released nothing here may change or go, and
//! neither may the layout of the encoded tables. A new need gets a new item or a new version.

use alloc::boxed::Box;
pub use alloc::vec::Vec;

use core::mem::ManuallyDrop;

use once_cell::race::OnceBox;

pub use crate::__v1_node as node;
pub use crate::driver::Builder;
use crate::driver::{self, Job};
pub use crate::fast::{Scanner, Scanning, run_of, run_until};
pub use crate::frames::{Children, Frames};
use crate::machine::Machine;
use crate::syntax::Tree;
use crate::tables::Tables;
pub use crate::tree::{Agenda, Arena, Deep, Parts, Traversal, Walkable, walk};
use crate::{Completion, Context, Error, List, Options, Recovered, Span, Token, Tokens};

/// A generated builder that can start again.
pub trait Values: Builder {
    /// Whether its actions can reach the user's state.
    const HAS_STATE: bool;

    /// The same builder with no value in it.
    fn emptied(self) -> Self;
}

/// A grammar's encoded tables, loaded on first use.
pub struct Parser {
    encoded: &'static str,
    machine: OnceBox<Machine>,
}

impl Parser {
    /// A parser with these tables.
    pub const fn new(encoded: &'static str) -> Self {
        Self { encoded, machine: OnceBox::new() }
    }

    fn machine(&self) -> &Machine {
        self.machine.get_or_init(|| {
            let tables = Tables::decode(self.encoded).expect("the generated tables were edited; generate them again");
            Box::new(Machine::new(tables))
        })
    }

    /// Parses `input` from the start rule number `start`, and returns that rule's span.
    #[inline]
    pub fn parse(
        &self,
        start: usize,
        input: &str,
        options: &Options,
        scanner: impl Scanner,
        builder: &mut impl Builder,
    ) -> Result<Span, Error> {
        driver::parse(&Job::new(self.machine(), start, input, options), scanner, builder)
    }

    /// Parses `input` into `values`, and on a syntax error parses the repaired input instead.
    #[inline]
    pub fn recover<V: Values>(
        &self,
        start: usize,
        input: &str,
        options: &Options,
        scanner: impl Scanner,
        mut values: V,
    ) -> Recovered<(V, Span)> {
        // An action that changes the user's state must not run for an attempt that is thrown away.
        let checked = if V::HAS_STATE { self.machine().recognize(start, input, options) } else { Ok(()) };
        match checked.and_then(|()| self.parse(start, input, options, scanner, &mut values)) {
            Ok(span) => Recovered { tree: Some((values, span)), errors: Vec::new() },
            Err(error) => {
                let mut values = values.emptied();
                let Recovered { tree, errors } =
                    driver::recover(&Job::new(self.machine(), start, input, options), error, &mut values);
                Recovered { tree: tree.map(|span| (values, span)), errors }
            }
        }
    }

    /// The lossless tree of `input`.
    #[inline]
    pub fn lossless<'input>(
        &'static self,
        start: usize,
        input: &'input str,
        options: &Options,
    ) -> Recovered<Tree<'input>> {
        self.machine().recover(start, input, options, true)
    }

    /// What can follow `prefix`.
    #[inline]
    pub fn complete(&self, start: usize, prefix: &str, options: &Options) -> Result<Completion, Error> {
        self.machine().complete(start, prefix, options)
    }

    /// The tokens of `input`; `kinds` has one element for each terminal that is not skipped.
    pub fn tokens<'input, Kind>(&'static self, input: &'input str, kinds: &'static [Kind]) -> Tokens<'input, Kind> {
        Tokens::new(self.machine(), input, kinds)
    }
}

/// Whether dropping the value does nothing.
#[inline(always)]
pub fn has_no_drop<T>(_: &T) -> bool {
    !core::mem::needs_drop::<T>()
}

/// The context of an action whose alternative covers `span`.
#[inline]
pub fn context(input: &str, span: Span) -> Context<'_> {
    Context { input, span }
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
pub struct Stack<T>(Vec<T>);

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
