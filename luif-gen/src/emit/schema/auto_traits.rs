//! The nodes that state their auto traits.
//!
//! rustc finds that a type is `Send` by looking into its fields, up to seven steps for each node, and gives up after
//! 128. It stops early at a node with an `impl Send`. So where a chain of nodes can be long, some get one:
//! those that close a cycle, and then as many as keep each chain short. With `MOST_NODES` at 2, it would be:
//!
//! ```text
//! A -> B -> C -> D -> E -> A        `A` closes the cycle; `D` and `B` each stand two above a cut
//! ```

use std::collections::BTreeSet;

use super::{NodeId, Schema, Type};
use crate::graph::{Components, reachable};
use crate::model::RuleId;

/// This leaves nearly half of rustc's limit to the user's own types.
const MOST_NODES: usize = 10;

/// A node with its own implementations.
pub(in crate::emit) struct Cut {
    pub(in crate::emit) node: NodeId,
    /// The rules whose types it can hold, at any depth. It has a trait if they all do.
    pub(in crate::emit) user_types: BTreeSet<RuleId>,
}

impl Schema<'_> {
    pub(in crate::emit) fn cuts(&self) -> Vec<Cut> {
        let mut held = vec![Vec::new(); self.nodes.len()];
        let mut user_types = vec![Vec::new(); self.nodes.len()];
        for (id, node) in self.nodes.iter().enumerate() {
            for field in node.fields() {
                field.of_type.for_each_leaf(&mut |leaf| match leaf {
                    Type::Node(inner) => held[id].push(inner.index()),
                    Type::User(rule) => user_types[id].push(*rule),
                    _ => {}
                });
            }
        }
        if longest_chain(&held) <= MOST_NODES {
            return Vec::new();
        }
        let cut = |node: usize| {
            let reached = user_types.iter().zip(reachable(&held, [node])).filter(|&(_, is_reached)| is_reached);
            Cut { node: NodeId::new(node), user_types: reached.flat_map(|(rules, _)| rules).copied().collect() }
        };
        // An implementation for one instance of a generic type would take the trait from the others.
        cut_points(&held, |node| self.nodes[node].membership.is_none()).into_iter().map(cut).collect()
    }
}

/// A bound on the nodes of a path that repeats none.
fn longest_chain(held: &[Vec<usize>]) -> usize {
    let components = Components::new(held);
    let mut lengths = vec![0; components.members.len()];
    for (component, members) in components.members.iter().enumerate() {
        let below = members.iter().flat_map(|&member| &held[member]).map(|&inner| lengths[components.of[inner]]);
        lengths[component] = members.len() + below.max().unwrap_or(0);
    }
    lengths.into_iter().max().unwrap_or(0)
}

fn cut_points(held: &[Vec<usize>], can_cut: impl Fn(usize) -> bool) -> BTreeSet<usize> {
    #[derive(Clone, Copy, PartialEq)]
    enum Mark {
        New,
        Open,
        /// The most nodes on a path from it to a cut.
        Height(usize),
    }
    let (mut marks, mut cuts) = (vec![Mark::New; held.len()], BTreeSet::new());
    // A node, and the number of its fields already tried.
    let mut path: Vec<(usize, usize)> = Vec::new();
    for root in 0..held.len() {
        if marks[root] == Mark::New {
            path.push((root, 0));
        }
        while let Some((node, tried)) = path.pop() {
            marks[node] = Mark::Open;
            if let Some(&inner) = held[node].get(tried) {
                path.push((node, tried + 1));
                if marks[inner] == Mark::New {
                    path.push((inner, 0));
                } else if marks[inner] == Mark::Open {
                    // Any node of the cycle will do.
                    let mut cycle = path.iter().map(|&(node, _)| node).skip_while(|&node| node != inner);
                    cuts.extend(cycle.find(|&node| can_cut(node)));
                }
                continue;
            }
            let height_of = |inner: &usize| match marks[*inner] {
                Mark::Height(height) if !cuts.contains(inner) => height,
                _ => 0,
            };
            let height = 1 + held[node].iter().map(height_of).max().unwrap_or(0);
            if height >= MOST_NODES && can_cut(node) {
                cuts.insert(node);
            }
            marks[node] = Mark::Height(height);
        }
    }
    cuts
}
