//! Visiting a tree of any depth.

use alloc::vec::Vec;

use super::{Boxed, List, TreePart};
use crate::Token;

/// What a visitor wants after entering a node.
///
/// ```
/// luif_macros::luif!(mod nest = "Nest ::= '(' Nest* ')'");
///
/// struct FirstEmpty(Option<luif::Span>);
/// impl<'tree, 'input: 'tree> nest::Visitor<'tree, 'input> for FirstEmpty {
///     fn enter_nest(&mut self, nest: &'tree nest::Nest) -> luif::Walk {
///         self.0 = nest.nests.is_empty().then_some(nest.span);
///         if self.0.is_some() { luif::Walk::Stop } else { luif::Walk::Children }
///     }
/// }
/// let mut first = FirstEmpty(None);
/// nest::parse("((())())").unwrap().walk(&mut first);
/// assert_eq!(first.0, Some(luif::Span::new(2, 4)));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Walk {
    /// Visit the node's children, then leave it.
    #[default]
    Children,
    /// Leave the node at once.
    Skip,
    /// End the walk here, leaving no node.
    Stop,
}

/// A part of a tree that a visitor of type `V` can go through.
#[doc(hidden)]
pub trait Walkable<'tree, 'input, V: ?Sized> {
    /// Tells the visitor of `self`, and schedules its children in order.
    fn enter(&'tree self, traversal: &mut Traversal<'_, 'tree, 'input, V>);

    /// Tells the visitor that `self` is done.
    fn leave(&'tree self, _visitor: &mut V) {}
}

enum Step<'tree, 'input, V: ?Sized> {
    Enter(&'tree dyn Walkable<'tree, 'input, V>),
    Leave(&'tree dyn Walkable<'tree, 'input, V>),
}

/// A walk in progress.
#[doc(hidden)]
pub struct Traversal<'visitor, 'tree, 'input, V: ?Sized> {
    visitor: &'visitor mut V,
    visit_token: fn(&mut V, &'tree Token<'input>),
    pending: Vec<Step<'tree, 'input, V>>,
    stopped: bool,
}

impl<'tree, 'input, V: ?Sized> Traversal<'_, 'tree, 'input, V> {
    /// Enters `node`, whose `children` are in the input's order.
    pub fn node<Node: Walkable<'tree, 'input, V>>(
        &mut self,
        node: &'tree Node,
        enter: impl FnOnce(&mut V, &'tree Node) -> Walk,
        children: impl FnOnce(&mut Self),
    ) {
        match enter(self.visitor, node) {
            Walk::Children => children(self),
            Walk::Skip => {}
            Walk::Stop => self.stopped = true,
        }
        self.pending.push(Step::Leave(node));
    }

    /// Schedules a child of the node being entered.
    pub fn child(&mut self, child: &'tree dyn Walkable<'tree, 'input, V>) {
        self.pending.push(Step::Enter(child));
    }
}

/// Takes `visitor` through `tree`.
#[doc(hidden)]
pub fn walk<'tree, 'input, V: ?Sized>(
    tree: &'tree dyn Walkable<'tree, 'input, V>,
    visitor: &mut V,
    visit_token: fn(&mut V, &'tree Token<'input>),
) {
    let mut traversal = Traversal { visitor, visit_token, pending: alloc::vec![Step::Enter(tree)], stopped: false };
    while !traversal.stopped
        && let Some(step) = traversal.pending.pop()
    {
        match step {
            Step::Leave(node) => node.leave(traversal.visitor),
            Step::Enter(part) => {
                let below = traversal.pending.len();
                part.enter(&mut traversal);
                traversal.pending[below..].reverse();
            }
        }
    }
}

impl<'tree, 'input, V: ?Sized> Walkable<'tree, 'input, V> for Token<'input> {
    fn enter(&'tree self, traversal: &mut Traversal<'_, 'tree, 'input, V>) {
        (traversal.visit_token)(traversal.visitor, self);
    }
}

impl<'tree, 'input, V: ?Sized, T: Walkable<'tree, 'input, V>> Walkable<'tree, 'input, V> for Option<T> {
    fn enter(&'tree self, traversal: &mut Traversal<'_, 'tree, 'input, V>) {
        if let Some(value) = self {
            traversal.child(value);
        }
    }
}

impl<'tree, 'input, V: ?Sized, T: TreePart + Walkable<'tree, 'input, V>> Walkable<'tree, 'input, V> for Boxed<T> {
    fn enter(&'tree self, traversal: &mut Traversal<'_, 'tree, 'input, V>) {
        traversal.child(&**self);
    }
}

impl<'tree, 'input, V: ?Sized, T: TreePart + Walkable<'tree, 'input, V>> Walkable<'tree, 'input, V> for List<T> {
    fn enter(&'tree self, traversal: &mut Traversal<'_, 'tree, 'input, V>) {
        for item in self {
            traversal.child(item);
        }
    }
}
