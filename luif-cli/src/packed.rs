//! Several trees of one input, merged so that what they have in common is there once.

use std::collections::{HashMap, HashSet};

use luif::Span;
use luif::syntax::{Event, Node, NodeKind};

use crate::dot;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct NodeId(usize);

impl NodeId {
    /// Its place in [`PackedForest::nodes`].
    pub(crate) fn index(self) -> usize {
        self.0
    }
}

/// A rule or a token over a span.
pub(crate) struct PackedNode {
    pub(crate) kind: NodeKind,
    pub(crate) label: String,
    pub(crate) span: Span,
    /// In the order of the trees, so the preferred one is first. A token has none.
    pub(crate) derivations: Vec<Derivation>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Derivation {
    variant: Option<String>,
    pub(crate) children: Vec<NodeId>,
}

/// What makes the nodes of two trees the same.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Identity {
    kind: NodeKind,
    name: Option<String>,
    span: Span,
}

#[derive(Default)]
pub(crate) struct PackedForest {
    nodes: Vec<PackedNode>,
    /// One tree can have several equal nodes with no text, such as two UNDENTs, so each has its occurrence too.
    known_nodes: HashMap<(Identity, usize), NodeId>,
    known_derivations: HashSet<(NodeId, Derivation)>,
}

impl PackedForest {
    pub(crate) fn nodes(&self) -> &[PackedNode] {
        &self.nodes
    }

    pub(crate) fn add(&mut self, root: Node<'_>) {
        let (mut occurrences, mut finished) = (HashMap::new(), Vec::new());
        for event in root.walk() {
            let (Event::Token(node) | Event::Leave(node)) = event else { continue };
            let name = node.rule().or(node.token()).map(str::to_owned);
            let identity = Identity { kind: node.kind(), name, span: node.span() };
            let occurrence = *occurrences.entry(identity.clone()).and_modify(|count| *count += 1).or_insert(0);
            let id = *self.known_nodes.entry((identity, occurrence)).or_insert_with(|| {
                let (kind, label, span) = (node.kind(), dot::label(node), node.span());
                self.nodes.push(PackedNode { kind, label, span, derivations: Vec::new() });
                NodeId(self.nodes.len() - 1)
            });
            if node.kind() == NodeKind::Rule {
                let children = finished.split_off(finished.len() - node.children().len());
                let derivation = Derivation { variant: node.variant().map(str::to_owned), children };
                if self.known_derivations.insert((id, derivation.clone())) {
                    self.nodes[id.index()].derivations.push(derivation);
                }
            }
            finished.push(id);
        }
    }
}
