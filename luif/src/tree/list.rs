//! The list of generated trees.

use alloc::vec::{self, Vec};
use core::ops::{Deref, DerefMut};
use core::slice;

use super::block::{Arena, Block};
use super::deep::{Contents, bounded_traits, release_block};
use super::{Agenda, Deep, Parts, TreePart};

/// The nodes or tokens of a sequence. It dereferences to a slice, and converts to and from `Vec`.
///
/// It holds no spare capacity, and it drops, clones, compares and prints a tree of any depth
/// without overflowing the stack.
///
/// ```
/// use luif::{List, Token};
///
/// let list = List::from(vec![Token::new("a", 0)]);
/// assert_eq!(list[0], "a");
/// assert_eq!(list.into_vec().len(), 1);
/// ```
pub struct List<T: TreePart>(Contents<T>);

impl<T: TreePart> List<T> {
    /// Moves the items into a `Vec`.
    pub fn into_vec(mut self) -> Vec<T> {
        self.0.take().map_or_else(Vec::new, Block::into_vec)
    }

    /// The items, for slice patterns.
    pub fn as_slice(&self) -> &[T] {
        self
    }

    #[inline]
    fn is_released(&self) -> bool {
        self.0.is_none()
    }

    /// A list of the last `length` of `items`, which are moved out.
    #[inline(always)]
    pub(crate) fn of_tail(arena: &mut Arena, items: &mut Vec<T>, length: usize) -> Self {
        Self(Contents::new((length > 0).then(|| arena.tail(items, length))))
    }
}

impl<T: TreePart> Default for List<T> {
    fn default() -> Self {
        Self(Contents::new(None))
    }
}

impl<T: TreePart> From<Vec<T>> for List<T> {
    #[inline]
    fn from(items: Vec<T>) -> Self {
        Self(Contents::new((!items.is_empty()).then(|| Block::from_vec(items))))
    }
}

impl<T: TreePart> From<List<T>> for Vec<T> {
    fn from(list: List<T>) -> Self {
        list.into_vec()
    }
}

impl<T: TreePart> FromIterator<T> for List<T> {
    fn from_iter<Items: IntoIterator<Item = T>>(items: Items) -> Self {
        Vec::from_iter(items).into()
    }
}

impl<T: TreePart> Deref for List<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        self.0.as_ref().map_or(&[], Block::as_slice)
    }
}

impl<T: TreePart> DerefMut for List<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        self.0.as_mut().map_or(&mut [], Block::as_mut_slice)
    }
}

impl<T: TreePart> AsRef<[T]> for List<T> {
    fn as_ref(&self) -> &[T] {
        self
    }
}

impl<T: TreePart> IntoIterator for List<T> {
    type Item = T;
    type IntoIter = vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.into_vec().into_iter()
    }
}

impl<'list, T: TreePart> IntoIterator for &'list List<T> {
    type Item = &'list T;
    type IntoIter = slice::Iter<'list, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'list, T: TreePart> IntoIterator for &'list mut List<T> {
    type Item = &'list mut T;
    type IntoIter = slice::IterMut<'list, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}

impl<T: TreePart> Deep for List<T> {
    #[inline]
    fn release<'work>(&mut self, agenda: &mut Agenda<'work>) -> bool
    where
        Self: 'work,
    {
        release_block(self.0.take(), agenda)
    }

    fn outline(&self) -> Self {
        Self::default()
    }

    fn fill<'work>(&'work mut self, source: &'work Self, agenda: &mut Agenda<'work>) {
        agenda.descend(move |agenda| {
            *self = source.iter().map(T::outline).collect();
            for (copy, item) in self.iter_mut().zip(source) {
                copy.fill(item, agenda);
            }
            true
        });
    }

    fn same<'work>(&'work self, other: &'work Self, agenda: &mut Agenda<'work>) -> bool {
        self.len() == other.len()
            && agenda.descend(move |agenda| self.iter().zip(other).all(|(left, right)| left.same(right, agenda)))
    }

    fn describe<'tree>(&'tree self, parts: &mut Parts<'tree>) {
        parts.list(self);
    }
}

bounded_traits!(List);
