//! The values that users hold.

use std::fmt;
use std::sync::Arc;

use crate::store::{Node, ObId, Store};
use crate::{Primitive, print};

/// The value of an expression: a finite tree, compared by its structure.
///
/// A repeated part is held once, so comparing takes time only for the distinct parts, and nothing recurses
/// on the depth. The text of an ob can be exponentially longer than that, so it comes from
/// [`Interpreter::print`](crate::Interpreter::print), which has a limit; `Debug` shows how it starts.
#[derive(Clone)]
pub struct Ob {
    pub(crate) store: Arc<Store>,
    pub(crate) root: ObId,
}

/// What an [`Ob`] is made of.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape<'ob> {
    /// A primitive, such as `.NIL`.
    Primitive(Primitive),
    /// A name that stands for itself.
    Lindy(&'ob str),
    /// `` `x ``, with its `x`.
    Enclosure(Ob),
    /// `x :: y`, with its `x` and `y`.
    Pair(Ob, Ob),
}

impl Ob {
    /// Takes only what `root` needs, so that a result does not keep all that its evaluation made.
    pub(crate) fn extract(from: &Store, root: ObId) -> Self {
        let mut store = Store::new();
        let root = store.import(from, root);
        Self { store: Arc::new(store), root }
    }

    /// The outermost layer of this ob. Its parts are shared, not copied.
    pub fn shape(&self) -> Shape<'_> {
        let part = |root| Self { store: Arc::clone(&self.store), root };
        match self.store.node(self.root) {
            Node::Primitive(primitive) => Shape::Primitive(primitive),
            Node::Lindy(name) => Shape::Lindy(self.store.name(name)),
            Node::Enclosure(inner) => Shape::Enclosure(part(inner)),
            Node::Pair(first, second) => Shape::Pair(part(first), part(second)),
        }
    }
}

impl PartialEq for Ob {
    fn eq(&self, other: &Self) -> bool {
        if Arc::ptr_eq(&self.store, &other.store) {
            return self.root == other.root;
        }
        let mut common = Store::new();
        common.import(&self.store, self.root) == common.import(&other.store, other.root)
    }
}

impl Eq for Ob {}

impl fmt::Debug for Ob {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        const LONGEST: usize = 1000;
        let mut characters = print::pieces(&self.store, self.root).flat_map(str::chars);
        let start: String = characters.by_ref().take(LONGEST).collect();
        write!(formatter, "Ob({start}{})", if characters.next().is_some() { "..." } else { "" })
    }
}
