//! The box of generated trees.

use core::ops::{Deref, DerefMut};

use super::block::{Arena, Block};
use super::deep::{Contents, bounded_traits, release_block};
use super::{Agenda, Deep, Parts, TreePart};
use crate::{Span, Spanned};

/// A node on the heap, where a node contains its own type. It dereferences to the node.
///
/// It differs from `Box` in that it drops, clones, compares and prints a tree of any depth
/// without overflowing the stack.
///
/// ```
/// luif_macros::luif!(mod nest = "Nest ::= '(' Nest? ')'");
///
/// let inner: luif::Boxed<nest::Nest> = nest::parse("(())").unwrap().nest.unwrap();
/// assert_eq!(inner.span.range(), 1..3);
/// assert_eq!(inner.into_inner().nest, None);
/// ```
pub struct Boxed<T: TreePart>(Contents<T>);

const FILLED: &str = "a box is empty only while it is being cloned or dropped";

impl<T: TreePart> Boxed<T> {
    /// Moves a node to the heap.
    #[inline]
    pub fn new(node: T) -> Self {
        Self(Contents::new(Some(Block::new(node))))
    }

    /// Moves the node out.
    pub fn into_inner(mut self) -> T {
        self.0.take().and_then(|block| block.into_vec().pop()).expect(FILLED)
    }

    #[inline]
    fn is_released(&self) -> bool {
        self.0.is_none()
    }
}

impl Arena {
    /// Moves a node to the heap.
    #[inline(always)]
    pub fn boxed<T: TreePart>(&mut self, node: T) -> Boxed<T> {
        Boxed(Contents::new(Some(self.one(node))))
    }
}

impl<T: TreePart> From<T> for Boxed<T> {
    fn from(node: T) -> Self {
        Self::new(node)
    }
}

impl<T: TreePart> Deref for Boxed<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        &self.0.as_ref().expect(FILLED).as_slice()[0]
    }
}

impl<T: TreePart> DerefMut for Boxed<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0.as_mut().expect(FILLED).as_mut_slice()[0]
    }
}

impl<T: TreePart> AsRef<T> for Boxed<T> {
    fn as_ref(&self) -> &T {
        self
    }
}

impl<T: TreePart + Spanned> Spanned for Boxed<T> {
    fn span(&self) -> Span {
        T::span(self)
    }
}

impl<T: TreePart> Deep for Boxed<T> {
    #[inline]
    fn release<'work>(&mut self, agenda: &mut Agenda<'work>) -> bool
    where
        Self: 'work,
    {
        release_block(self.0.take(), agenda)
    }

    fn outline(&self) -> Self {
        Self(Contents::new(None))
    }

    fn fill<'work>(&'work mut self, source: &'work Self, agenda: &mut Agenda<'work>) {
        agenda.descend(move |agenda| {
            self.0.insert(Block::new(T::outline(source))).as_mut_slice()[0].fill(source, agenda);
            true
        });
    }

    fn same<'work>(&'work self, other: &'work Self, agenda: &mut Agenda<'work>) -> bool {
        agenda.descend(move |agenda| T::same(self, other, agenda))
    }

    fn describe<'tree>(&'tree self, parts: &mut Parts<'tree>) {
        parts.child(&**self);
    }
}

bounded_traits!(Boxed);
