//! How short and how long the text of each node can be, in characters.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::graph::{Graph, Node, NodeId};
use crate::graph::Components;

/// Longer than any sample, and small enough that sums of lengths do not overflow.
const ENDLESS: u64 = 1 << 31;

/// What a token is expected to take beyond its shortest spelling, if it has longer ones.
const TOKEN_ALLOWANCE: u64 = 2;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Length {
    /// Whether the node cannot do without the end of the input. That is worse than any length.
    pub(super) ends_input: bool,
    pub(super) least: u64,
}

pub(super) struct Lengths {
    /// None for a node that has no text at all.
    shortest: Vec<Option<Length>>,
    /// For a choice, its shortest alternative. Following these always comes to an end.
    way_out: Vec<Option<NodeId>>,
    most: Vec<u64>,
    /// How many layers of rules a node is built of, as a measure of how much it has to show.
    heights: Vec<u64>,
    /// What is set aside for the skipped text after a token.
    pub(super) gap: u64,
}

impl Lengths {
    pub(super) fn new(graph: &Graph) -> Self {
        let count = graph.len();
        let mut lengths = Self {
            shortest: vec![None; count],
            way_out: vec![None; count],
            most: vec![0; count],
            heights: vec![0; count],
            gap: u64::from(!graph.skipped.is_empty()),
        };
        // A token's length depends on its spelling's longest, and the longest of a rule on its tokens' lengths.
        lengths.find_longest(graph);
        lengths.find_shortest(graph);
        lengths.find_longest(graph);
        lengths
    }

    pub(super) fn of(&self, node: NodeId) -> Option<Length> {
        self.shortest[node.index()]
    }

    pub(super) fn least(&self, node: NodeId) -> u64 {
        self.of(node).map_or(ENDLESS, |length| length.least)
    }

    pub(super) fn most(&self, node: NodeId) -> u64 {
        self.most[node.index()]
    }

    pub(super) fn way_out(&self, choice: NodeId) -> Option<NodeId> {
        self.way_out[choice.index()]
    }

    pub(super) fn height(&self, node: NodeId) -> u64 {
        self.heights[node.index()]
    }

    fn find_longest(&mut self, graph: &Graph) {
        self.heights.fill(0);
        let children = |id| graph.node(id).children().iter().map(|child| child.index()).collect();
        let successors: Vec<Vec<usize>> = graph.ids().map(children).collect();
        for members in &Components::new(&successors).members {
            let below = members.iter().flat_map(|&member| &successors[member]).map(|&child| self.heights[child]);
            let height = below.max().unwrap_or(0) + members.len() as u64;
            for &member in members {
                let children = successors[member].iter().map(|&child| self.most[child]);
                let (most, height) = match graph.node(NodeId::new(member)) {
                    _ if members.len() > 1 || successors[member].contains(&member) => (ENDLESS, height),
                    Node::Character(_) | Node::End => (1, height),
                    Node::Sequence(_) => (children.sum(), height),
                    Node::Choice(_) => (children.max().unwrap_or(0), height),
                    Node::Repetition(_, bounds) => {
                        (children.sum::<u64>() * bounds.most.map_or(ENDLESS, u64::from), height)
                    }
                    // Room is for more tokens, not for longer ones.
                    Node::Token(..) => (self.of(NodeId::new(member)).map_or(0, |length| length.least), 0),
                };
                (self.most[member], self.heights[member]) = (most.min(ENDLESS), height);
            }
        }
    }

    /// Knuth's generalization of Dijkstra's algorithm: nodes are settled from the shortest up.
    fn find_shortest(&mut self, graph: &Graph) {
        let mut parents = vec![Vec::new(); graph.len()];
        let mut unsettled = vec![0; graph.len()];
        let mut queue = BinaryHeap::new();
        for id in graph.ids() {
            let needed = match graph.node(id) {
                Node::Repetition(_, bounds) if bounds.least == 0 => &[],
                node => node.children(),
            };
            needed.iter().for_each(|child| parents[child.index()].push(id));
            unsettled[id.index()] = needed.len();
            if needed.is_empty() && !matches!(graph.node(id), Node::Choice(_)) {
                queue.push(Reverse((self.combine(graph, id), id)));
            }
        }
        while let Some(Reverse((length, id))) = queue.pop() {
            self.shortest[id.index()] = Some(length);
            for &parent in &parents[id.index()] {
                unsettled[parent.index()] -= 1;
                let is_ready = match graph.node(parent) {
                    Node::Choice(_) if self.way_out(parent).is_some() => false,
                    Node::Choice(_) => self.way_out[parent.index()].replace(id).is_none(),
                    _ => unsettled[parent.index()] == 0,
                };
                queue.extend(is_ready.then(|| Reverse((self.combine(graph, parent), parent))));
            }
        }
    }

    /// The shortest length of a node, from those of the children that it needs.
    fn combine(&self, graph: &Graph, id: NodeId) -> Length {
        let of = |child: NodeId| self.of(child).unwrap_or_default();
        let (ends_input, least) = match graph.node(id) {
            Node::Character(_) => (false, 1),
            // It counts as a character, so that the limit on length also bounds the work.
            Node::End => (true, 1),
            Node::Sequence(children) => {
                (children.iter().any(|&child| of(child).ends_input), children.iter().map(|&it| of(it).least).sum())
            }
            Node::Choice(_) => return self.way_out(id).map(of).unwrap_or_default(),
            Node::Repetition(item, bounds) => {
                (bounds.least > 0 && of(*item).ends_input, of(*item).least * u64::from(bounds.least))
            }
            Node::Token(_, spelling) => {
                let expected = self.most(*spelling).min(of(*spelling).least + TOKEN_ALLOWANCE);
                (of(*spelling).ends_input, expected + self.gap)
            }
        };
        Length { ends_input, least: least.min(ENDLESS) }
    }
}
