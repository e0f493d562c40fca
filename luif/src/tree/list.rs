//! The list of generated trees.

use alloc::boxed::Box;
use alloc::vec::{self, Vec};
use core::ops::{Deref, DerefMut};
use core::{mem, slice};

use super::deep::bounded_traits;
use super::{Agenda, Deep, Parts};

/// The nodes or tokens of a sequence. It dereferences to a slice, and converts to and from `Vec`.
///
/// It holds no spare capacity, and it drops, clones, compares and prints a tree of any depth
/// without overflowing the stack.
///
/// ```
/// use luif::{List, Span, Token};
///
/// let list = List::from(vec![Token::new("a", Span::new(0, 1))]);
/// assert_eq!(list[0], "a");
/// assert_eq!(list.into_vec().len(), 1);
/// ```
pub struct List<T: Deep>(Box<[T]>);

impl<T: Deep> List<T> {
    /// Moves the items into a `Vec`, without copying them.
    pub fn into_vec(mut self) -> Vec<T> {
        mem::take(&mut self.0).into_vec()
    }

    /// The items, for slice patterns.
    pub fn as_slice(&self) -> &[T] {
        &self.0
    }

    #[inline]
    fn is_released(&self) -> bool {
        self.0.is_empty()
    }
}

impl<T: Deep> Default for List<T> {
    fn default() -> Self {
        Self(Box::default())
    }
}

impl<T: Deep> From<Vec<T>> for List<T> {
    #[inline]
    fn from(items: Vec<T>) -> Self {
        Self(items.into_boxed_slice())
    }
}

impl<T: Deep> From<List<T>> for Vec<T> {
    fn from(list: List<T>) -> Self {
        list.into_vec()
    }
}

impl<T: Deep> FromIterator<T> for List<T> {
    fn from_iter<Items: IntoIterator<Item = T>>(items: Items) -> Self {
        Self(items.into_iter().collect())
    }
}

impl<T: Deep> Deref for List<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T: Deep> DerefMut for List<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<T: Deep> AsRef<[T]> for List<T> {
    fn as_ref(&self) -> &[T] {
        &self.0
    }
}

impl<T: Deep> IntoIterator for List<T> {
    type Item = T;
    type IntoIter = vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.into_vec().into_iter()
    }
}

impl<'list, T: Deep> IntoIterator for &'list List<T> {
    type Item = &'list T;
    type IntoIter = slice::Iter<'list, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl<'list, T: Deep> IntoIterator for &'list mut List<T> {
    type Item = &'list mut T;
    type IntoIter = slice::IterMut<'list, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter_mut()
    }
}

impl<T: Deep> Deep for List<T> {
    #[inline]
    fn release<'work>(&mut self, agenda: &mut Agenda<'work>)
    where
        Self: 'work,
    {
        let mut items = mem::take(&mut self.0);
        if mem::needs_drop::<T>() {
            agenda.descend(move |agenda| {
                items.iter_mut().for_each(|item| item.release(agenda));
                true
            });
        }
    }

    fn outline(&self) -> Self {
        Self::default()
    }

    fn fill<'work>(&'work mut self, source: &'work Self, agenda: &mut Agenda<'work>) {
        agenda.descend(move |agenda| {
            let items = &mut self.0;
            *items = source.iter().map(T::outline).collect();
            items.iter_mut().zip(source).for_each(|(copy, item)| copy.fill(item, agenda));
            true
        });
    }

    fn same<'work>(&'work self, other: &'work Self, agenda: &mut Agenda<'work>) -> bool {
        self.len() == other.len()
            && agenda.descend(move |agenda| self.iter().zip(other).all(|(left, right)| left.same(right, agenda)))
    }

    fn describe<'tree>(&'tree self, parts: &mut Parts<'tree>) {
        parts.list(&self.0);
    }
}

bounded_traits!(List);
