//! Names in nested scopes, for guards.

use alloc::vec::Vec;
use core::fmt;

use crate::sync::Arc;

/// What names mean, in nested scopes: a lexer's state for a `guard` to read and a `taken` function to change.
///
/// A parser copies that state whenever it looks ahead. This type is copied in constant time, where a
/// `Vec` of `HashMap`s would take time in proportion to all that has been declared.
///
/// ```
/// let mut scopes = luif::Scopes::new();
/// scopes.declare("size", "type");
/// scopes.enter();
/// scopes.declare("size", "variable");
/// assert_eq!(scopes.get("size"), Some(&"variable"));
/// scopes.leave();
/// assert_eq!((scopes.get("size"), scopes.get("other")), (Some(&"type"), None));
/// ```
#[derive(Clone)]
pub struct Scopes<Meaning> {
    /// Every name that is visible.
    names: Names<Meaning>,
    outer: Option<Arc<Self>>,
}

/// A trie on the names' hashes, whose nodes are shared between copies.
type Names<Meaning> = Option<Arc<Node<Meaning>>>;

#[derive(Clone)]
enum Node<Meaning> {
    /// The names of one hash, in order.
    Leaf(u64, Vec<(Arc<str>, Meaning)>),
    Branch([Names<Meaning>; WIDTH]),
}

const BITS: u32 = 3;
const WIDTH: usize = 1 << BITS;

/// FNV-1a, turned so that its best bits are used first.
#[inline]
fn hash(name: &str) -> u64 {
    let mix = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    name.bytes().fold(0xcbf2_9ce4_8422_2325, mix).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(32)
}

#[inline]
fn slot(hash: u64, depth: u32) -> usize {
    hash.rotate_right(depth * BITS) as usize % WIDTH
}

impl<Meaning> Scopes<Meaning> {
    /// One scope, with no names.
    pub const fn new() -> Self {
        Self { names: None, outer: None }
    }

    /// What `name` means in the innermost scope that declares it.
    pub fn get(&self, name: &str) -> Option<&Meaning> {
        let (hash, mut node, mut depth) = (hash(name), self.names.as_deref()?, 0);
        loop {
            match node {
                Node::Branch(children) => node = children[slot(hash, depth)].as_deref()?,
                Node::Leaf(_, entries) => return entries.iter().find(|(known, _)| **known == *name).map(|(_, it)| it),
            }
            depth += 1;
        }
    }
}

impl<Meaning: Clone> Scopes<Meaning> {
    /// Gives `name` a meaning until the current scope is left.
    pub fn declare(&mut self, name: &str, meaning: Meaning) {
        let (hash, mut names, mut depth) = (hash(name), &mut self.names, 0);
        loop {
            let shared = names.get_or_insert_with(|| Arc::new(Node::Leaf(hash, Vec::new())));
            if let Node::Leaf(other, _) = **shared
                && other != hash
            {
                let mut children = [const { None }; WIDTH];
                children[slot(other, depth)] = Some(Arc::clone(shared));
                *shared = Arc::new(Node::Branch(children));
            }
            match Arc::make_mut(shared) {
                Node::Branch(children) => names = &mut children[slot(hash, depth)],
                Node::Leaf(_, entries) => {
                    return match entries.binary_search_by(|(known, _)| (**known).cmp(name)) {
                        Ok(place) => entries[place].1 = meaning,
                        Err(place) => entries.insert(place, (name.into(), meaning)),
                    };
                }
            }
            depth += 1;
        }
    }

    /// Opens a scope inside the current one.
    pub fn enter(&mut self) {
        self.outer = Some(Arc::new(Self { names: self.names.clone(), outer: self.outer.take() }));
    }

    /// Closes the current scope, unless it is the outermost.
    pub fn leave(&mut self) {
        if let Some(outer) = self.outer.take() {
            *self = Self::clone(&outer);
        }
    }
}

impl<Meaning> Default for Scopes<Meaning> {
    fn default() -> Self {
        Self::new()
    }
}

/// Scopes nest as deep as the input does, so they are not dropped by recursion.
impl<Meaning> Drop for Scopes<Meaning> {
    fn drop(&mut self) {
        let mut next = self.outer.take();
        while let Some(mut scope) = next.and_then(Arc::into_inner) {
            next = scope.outer.take();
        }
    }
}

/// A trie's shape follows from its names alone, and it is at most 22 deep.
fn are_equal<Meaning: PartialEq>(first: &Names<Meaning>, second: &Names<Meaning>) -> bool {
    let (Some(first), Some(second)) = (first, second) else { return first.is_none() && second.is_none() };
    Arc::ptr_eq(first, second)
        || match (&**first, &**second) {
            (Node::Leaf(_, first), Node::Leaf(_, second)) => first == second,
            (Node::Branch(first), Node::Branch(second)) => {
                first.iter().zip(second).all(|(one, other)| are_equal(one, other))
            }
            _ => false,
        }
}

impl<Meaning: PartialEq> PartialEq for Scopes<Meaning> {
    fn eq(&self, other: &Self) -> bool {
        let mut pair = (self, other);
        while are_equal(&pair.0.names, &pair.1.names) {
            match (&pair.0.outer, &pair.1.outer) {
                (Some(first), Some(second)) if !Arc::ptr_eq(first, second) => pair = (first, second),
                (first, second) => return first.is_some() == second.is_some(),
            }
        }
        false
    }
}

impl<Meaning: Eq> Eq for Scopes<Meaning> {}

/// The visible names, in no particular order.
impl<Meaning: fmt::Debug> fmt::Debug for Scopes<Meaning> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut map, mut pending) = (formatter.debug_map(), Vec::from_iter(self.names.as_deref()));
        while let Some(node) = pending.pop() {
            match node {
                Node::Branch(children) => pending.extend(children.iter().filter_map(Option::as_deref)),
                Node::Leaf(_, entries) => _ = map.entries(entries.iter().map(|(name, meaning)| (name, meaning))),
            }
        }
        map.finish()
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::ToString;

    use super::Scopes;

    #[test]
    fn a_copy_keeps_its_own_names_and_order_does_not_matter() {
        let (mut forwards, mut backwards) = (Scopes::new(), Scopes::new());
        for number in 0..2000 {
            forwards.declare(&number.to_string(), number);
            backwards.declare(&(1999 - number).to_string(), 1999 - number);
        }
        let copy = forwards.clone();
        forwards.declare("7", -1);
        assert!((0..2000).all(|number| copy.get(&number.to_string()) == Some(&number)));
        assert_eq!((forwards.get("7"), forwards.get("2000")), (Some(&-1), None));
        assert!(copy == backwards && forwards != backwards);
        backwards.enter();
        assert_ne!(copy, backwards);
    }

    #[test]
    fn a_million_scopes_are_compared_and_dropped_without_recursion() {
        let deep = || {
            let mut scopes = Scopes::<()>::new();
            for _ in 0..1_000_000 {
                scopes.enter();
            }
            scopes
        };
        assert!(deep() == deep());
    }
}
