//! For each node, the way to it from the start rule that makes the shortest sentence.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::graph::{Graph, Node, NodeId};
use super::lengths::Lengths;

pub(super) struct Routes {
    /// The length of the shortest sentence that uses each node.
    shortest: Vec<u64>,
    parents: Vec<Option<NodeId>>,
}

impl Routes {
    /// Dijkstra's algorithm, in which a step costs what it adds to its parent's shortest text.
    pub(super) fn new(graph: &Graph, lengths: &Lengths) -> Self {
        let mut routes = Self { shortest: vec![u64::MAX; graph.len()], parents: vec![None; graph.len()] };
        let mut queue = BinaryHeap::from([Reverse((lengths.least(graph.root), graph.root, None))]);
        while let Some(Reverse((length, id, parent))) = queue.pop() {
            if routes.shortest[id.index()] != u64::MAX {
                continue;
            }
            (routes.shortest[id.index()], routes.parents[id.index()]) = (length, parent);
            for &child in graph.node(id).children().iter().filter(|&&child| lengths.of(child).is_some()) {
                let added = match graph.node(id) {
                    Node::Choice(_) | Node::Repetition(..) => lengths.least(child).saturating_sub(lengths.least(id)),
                    Node::Character(_) | Node::End | Node::Sequence(_) | Node::Token(..) => 0,
                };
                queue.push(Reverse((length + added, child, Some(id))));
            }
        }
        routes
    }

    /// The length of the shortest sentence that uses `node`; the largest number if none does.
    pub(super) fn shortest_with(&self, node: NodeId) -> u64 {
        self.shortest[node.index()]
    }

    /// The nodes from the root down to `target`, each with what the rest of the way adds to its length.
    pub(super) fn to(&self, target: NodeId) -> Vec<(NodeId, u64)> {
        let upward = std::iter::successors(Some(target), |node| self.parents[node.index()]);
        let mut route: Vec<_> = upward.map(|id| (id, self.shortest_with(target) - self.shortest_with(id))).collect();
        route.reverse();
        route
    }
}
