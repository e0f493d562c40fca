//! Obs as a graph in which equal obs are one node, so that comparing them is comparing indices.
//!
//! A node's parts always come before it. A pass in that order takes the place of recursion, and visits a
//! shared part once however often the tree repeats it.

use foldhash::fast::RandomState;
use indexmap::IndexSet;

use crate::Primitive;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ObId(u32);

impl ObId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NameId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Primitive(Primitive),
    Lindy(NameId),
    Enclosure(ObId),
    Pair(ObId, ObId),
}

pub struct Store {
    nodes: IndexSet<Node, RandomState>,
    /// Whether each node is a trace. Every application asks, so it must not take a walk.
    traces: Vec<bool>,
    names: IndexSet<Box<str>, RandomState>,
}

impl Store {
    /// The machine stops past this many nodes, which leaves room in 32 bits to import another such store.
    pub const CAPACITY: usize = 1 << 30;

    /// A node with its hash, its slot in the table at the usual load, and whether it is a trace.
    pub const NODE_BYTES: usize = 40;

    pub fn new() -> Self {
        let mut store = Self { nodes: IndexSet::default(), traces: Vec::new(), names: IndexSet::default() };
        for primitive in Primitive::ALL {
            store.add(Node::Primitive(primitive));
        }
        store
    }

    /// Every store starts with the primitives, in their order.
    pub fn primitive(primitive: Primitive) -> ObId {
        ObId(primitive as u32)
    }

    pub fn lindy(&mut self, name: &str) -> ObId {
        let index = self.names.get_index_of(name).unwrap_or_else(|| self.names.insert_full(name.into()).0);
        self.add(Node::Lindy(NameId(narrow(index))))
    }

    pub fn enclose(&mut self, inner: ObId) -> ObId {
        self.add(Node::Enclosure(inner))
    }

    pub fn pair(&mut self, first: ObId, second: ObId) -> ObId {
        self.add(Node::Pair(first, second))
    }

    fn add(&mut self, node: Node) -> ObId {
        let (index, is_new) = self.nodes.insert_full(node);
        if is_new {
            self.traces.push(match node {
                Node::Lindy(_) => true,
                Node::Pair(first, second) => self.is_trace(first) && self.is_trace(second),
                Node::Primitive(_) | Node::Enclosure(_) => false,
            });
        }
        ObId(narrow(index))
    }

    pub fn node(&self, ob: ObId) -> Node {
        self.nodes[ob.index()]
    }

    /// The nodes up to `last`, among which are all of its parts.
    pub fn nodes_through(&self, last: ObId) -> impl DoubleEndedIterator<Item = Node> + ExactSizeIterator {
        self.nodes[..=last.index()].iter().copied()
    }

    pub fn name(&self, name: NameId) -> &str {
        &self.names[name.0 as usize]
    }

    pub fn is_trace(&self, ob: ObId) -> bool {
        self.traces[ob.index()]
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Copies `root` and its parts, and nothing else, from another store.
    pub fn import(&mut self, from: &Self, root: ObId) -> ObId {
        let mut is_needed = vec![false; root.index() + 1];
        is_needed[root.index()] = true;
        for (index, node) in from.nodes_through(root).enumerate().rev() {
            match node {
                Node::Enclosure(inner) if is_needed[index] => is_needed[inner.index()] = true,
                Node::Pair(first, second) if is_needed[index] => {
                    is_needed[first.index()] = true;
                    is_needed[second.index()] = true;
                }
                _ => {}
            }
        }

        let mut copies = vec![Self::primitive(Primitive::Nil); is_needed.len()];
        for (index, node) in from.nodes_through(root).enumerate().filter(|&(index, _)| is_needed[index]) {
            copies[index] = match node {
                Node::Primitive(primitive) => Self::primitive(primitive),
                Node::Lindy(name) => self.lindy(from.name(name)),
                Node::Enclosure(inner) => self.enclose(copies[inner.index()]),
                Node::Pair(first, second) => self.pair(copies[first.index()], copies[second.index()]),
            };
        }
        copies[root.index()]
    }
}

fn narrow(index: usize) -> u32 {
    u32::try_from(index).expect("the machine keeps a store near its capacity")
}
