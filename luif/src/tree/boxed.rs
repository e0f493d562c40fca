//! The box of generated trees.

use alloc::boxed::Box;
use core::ops::{Deref, DerefMut};

use super::deep::bounded_traits;
use super::{Agenda, Deep, Parts};
use crate::{Span, Spanned};

/// A node on the heap, where a node contains its own type. It dereferences to the node.
///
/// It differs from `Box` in that it drops, clones, compares and prints a tree of any depth
/// without overflowing the stack.
pub struct Boxed<T: Deep>(Option<Box<T>>);

const FILLED: &str = "a box is empty only while it is being cloned or dropped";

impl<T: Deep> Boxed<T> {
    /// Moves a node to the heap.
    #[inline]
    pub fn new(node: T) -> Self {
        Self(Some(Box::new(node)))
    }

    /// Moves the node out.
    pub fn into_inner(mut self) -> T {
        *self.0.take().expect(FILLED)
    }

    #[inline]
    fn is_released(&self) -> bool {
        self.0.is_none()
    }
}

impl<T: Deep> From<T> for Boxed<T> {
    fn from(node: T) -> Self {
        Self::new(node)
    }
}

impl<T: Deep> Deref for Boxed<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        self.0.as_deref().expect(FILLED)
    }
}

impl<T: Deep> DerefMut for Boxed<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        self.0.as_deref_mut().expect(FILLED)
    }
}

impl<T: Deep> AsRef<T> for Boxed<T> {
    fn as_ref(&self) -> &T {
        self
    }
}

impl<T: Deep + Spanned> Spanned for Boxed<T> {
    fn span(&self) -> Span {
        T::span(self)
    }
}

impl<T: Deep> Deep for Boxed<T> {
    #[inline]
    fn release<'work>(&mut self, agenda: &mut Agenda<'work>)
    where
        Self: 'work,
    {
        if let Some(mut node) = self.0.take() {
            agenda.descend(move |agenda| {
                node.release(agenda);
                true
            });
        }
    }

    fn outline(&self) -> Self {
        Self(None)
    }

    fn fill<'work>(&'work mut self, source: &'work Self, agenda: &mut Agenda<'work>) {
        agenda.descend(move |agenda| {
            T::fill(self.0.insert(Box::new(T::outline(source))), source, agenda);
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
