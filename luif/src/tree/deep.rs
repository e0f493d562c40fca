//! Dropping, cloning and comparing trees in bounded stack space.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::Parts;
use super::block::{Block, Shares};
use crate::Token;

/// What a [`List`](crate::List) or a [`Boxed`](crate::Boxed) can hold: a generated node, a [`Token`], or an
/// `Option`, `List` or `Boxed` of those. It is the bound for generic code, and is not for implementing.
///
/// ```
/// use luif::{List, Span, Spanned, Token, TreePart};
///
/// fn last_span<T: TreePart + Spanned>(list: &List<T>) -> Option<Span> {
///     list.last().map(T::span)
/// }
///
/// assert_eq!(last_span(&List::from(vec![Token::new("a", 3)])), Some(Span::new(3, 4)));
/// ```
pub trait TreePart: Deep {}

impl<T: Deep> TreePart for T {}

/// The operations on a part of a tree. Generated code implements them for each node, field by field.
#[doc(hidden)]
pub trait Deep {
    /// Frees everything behind the containers in `self`, leaving them empty. Says whether that
    /// leaves nothing to drop, which spares a second look at the node. A node with a `Drop` of the
    /// user's is left as it is.
    fn release<'work>(&mut self, agenda: &mut Agenda<'work>) -> bool
    where
        Self: 'work;

    /// A copy whose containers are still empty.
    fn outline(&self) -> Self
    where
        Self: Sized;

    /// Completes an outline of `source`.
    fn fill<'work>(&'work mut self, source: &'work Self, agenda: &mut Agenda<'work>)
    where
        Self: Sized;

    /// Whether the two are equal, apart from what is left on the agenda.
    fn same<'work>(&'work self, other: &'work Self, agenda: &mut Agenda<'work>) -> bool
    where
        Self: Sized;

    /// Says how to print the top level of `self`.
    fn describe<'tree>(&'tree self, parts: &mut Parts<'tree>);
}

type Task<'work> = Box<dyn FnOnce(&mut Agenda<'work>) -> bool + 'work>;

/// Recursion with a bound: shallow work is done at once, which costs nothing, and deep work later.
#[doc(hidden)]
pub struct Agenda<'work> {
    depth: u32,
    /// Where the stack stood when the work began.
    base: usize,
    deferred: Vec<Task<'work>>,
    shares: Shares,
}

impl<'work> Agenda<'work> {
    const DEEPEST: u32 = 48;
    /// One level can be dozens of nodes inside each other, with unoptimized frames of kilobytes each.
    const MOST_STACK: usize = 16 << 10;

    /// Runs `task` and all that it defers, until one of them returns false.
    #[inline]
    pub(super) fn run(task: impl FnOnce(&mut Self) -> bool) -> bool {
        let mut agenda = Self { depth: 0, base: stack_position(), deferred: Vec::new(), shares: Shares::default() };
        let mut holds = task(&mut agenda);
        while holds && let Some(task) = agenda.deferred.pop() {
            debug_assert_eq!(agenda.depth, 0, "deferred work starts from the top");
            holds = task(&mut agenda);
        }
        holds
    }

    /// Runs `task` one level down, now or later.
    #[inline]
    pub(super) fn descend(&mut self, task: impl FnOnce(&mut Self) -> bool + 'work) -> bool {
        if self.depth == Self::DEEPEST || self.base.abs_diff(stack_position()) > Self::MOST_STACK {
            self.defer(task);
            return true;
        }
        self.depth += 1;
        let holds = task(self);
        self.depth -= 1;
        holds
    }

    #[cold]
    fn defer(&mut self, task: impl FnOnce(&mut Self) -> bool + 'work) {
        self.deferred.push(Box::new(task));
    }
}

/// An address in the caller's frame. Where that says nothing about the stack, work is only deferred sooner or later.
#[inline(always)]
fn stack_position() -> usize {
    let local = core::mem::MaybeUninit::<u8>::uninit();
    local.as_ptr().addr()
}

impl Deep for Token<'_> {
    #[inline]
    fn release<'work>(&mut self, _: &mut Agenda<'work>) -> bool
    where
        Self: 'work,
    {
        true
    }

    fn outline(&self) -> Self {
        *self
    }

    fn fill<'work>(&'work mut self, _: &'work Self, _: &mut Agenda<'work>) {}

    fn same<'work>(&'work self, other: &'work Self, _: &mut Agenda<'work>) -> bool {
        self == other
    }

    fn describe<'tree>(&'tree self, parts: &mut Parts<'tree>) {
        parts.leaf(self);
    }
}

impl<T: Deep> Deep for Option<T> {
    #[inline]
    fn release<'work>(&mut self, agenda: &mut Agenda<'work>) -> bool
    where
        Self: 'work,
    {
        self.as_mut().is_none_or(|value| value.release(agenda))
    }

    fn outline(&self) -> Self {
        self.as_ref().map(T::outline)
    }

    fn fill<'work>(&'work mut self, source: &'work Self, agenda: &mut Agenda<'work>) {
        if let (Some(copy), Some(source)) = (self, source) {
            copy.fill(source, agenda);
        }
    }

    fn same<'work>(&'work self, other: &'work Self, agenda: &mut Agenda<'work>) -> bool {
        match (self, other) {
            (Some(left), Some(right)) => left.same(right, agenda),
            _ => self.is_none() && other.is_none(),
        }
    }

    fn describe<'tree>(&'tree self, parts: &mut Parts<'tree>) {
        match self {
            Some(value) => parts.tuple("Some", value),
            None => parts.leaf(&None::<()>),
        }
    }
}

/// What a container holds. Its `Drop` always takes the block out, so code to drop one there would be dead, and a
/// large grammar would have a copy of it for each field of each node.
pub(super) type Contents<T> = core::mem::ManuallyDrop<Option<Block<T>>>;

/// Frees a container's values, one level down.
#[inline(always)]
pub(super) fn release_block<'work, T: Deep + 'work>(block: Option<Block<T>>, agenda: &mut Agenda<'work>) -> bool {
    if let Some(mut block) = block.filter(|_| core::mem::needs_drop::<T>()) {
        agenda.descend(move |agenda| {
            if block.as_mut_slice().iter_mut().fold(true, |is_spent, value| value.release(agenda) & is_spent) {
                block.forget_values(&mut agenda.shares);
            }
            true
        });
    }
    true
}

/// Gives a container the standard traits in terms of [`Deep`].
macro_rules! bounded_traits {
    ($container:ident) => {
        impl<T: TreePart> Drop for $container<T> {
            #[inline]
            fn drop(&mut self) {
                // A container inside a tree has been emptied by the time its turn comes.
                if !self.is_released() {
                    $crate::tree::deep::release(self);
                }
            }
        }

        impl<T: TreePart> Clone for $container<T> {
            fn clone(&self) -> Self {
                let mut copy = self.outline();
                let target = &mut copy;
                Agenda::run(move |agenda| {
                    Deep::fill(target, self, agenda);
                    true
                });
                copy
            }
        }

        impl<T: TreePart> PartialEq for $container<T> {
            fn eq(&self, other: &Self) -> bool {
                Agenda::run(|agenda| self.same(other, agenda))
            }
        }

        impl<T: TreePart + Eq> Eq for $container<T> {}

        impl<T: TreePart> core::fmt::Debug for $container<T> {
            fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                $crate::tree::print::print(self, formatter)
            }
        }
    };
}
pub(super) use bounded_traits;

#[inline(never)]
pub(super) fn release<T: Deep>(tree: &mut T) {
    Agenda::run(|agenda| {
        tree.release(agenda);
        true
    });
}
