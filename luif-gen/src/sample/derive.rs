//! Random walks through the graph, each of about a given length.
//!
//! Every node is told where in the text it should end. So what one part leaves unused goes to the
//! next, and what it takes too much comes out of the next. With no room left, a node takes its
//! shortest way, which is why a walk always ends.

use std::collections::HashMap;

use super::graph::{Graph, Node, NodeId};
use super::lengths::Lengths;
use super::random::Random;
use crate::lower::TerminalId;
use crate::model::Bounds;

pub(super) struct Deriver<'sampler> {
    pub(super) graph: &'sampler Graph,
    pub(super) lengths: &'sampler Lengths,
    pub(super) random: &'sampler mut Random,
    /// The nodes that a sentence must go through, as `Routes::to` gives them.
    pub(super) route: &'sampler [(NodeId, u64)],
    /// How many times likelier a list is to go on than to end. It makes a sentence wide rather than deep.
    pub(super) breadth: u64,
}

#[derive(Default)]
pub(super) struct Derivation {
    pub(super) tokens: Vec<Token>,
    /// The nodes that it went through, outside its tokens.
    pub(super) used: Vec<NodeId>,
}

pub(super) struct Token {
    pub(super) terminal: TerminalId,
    pub(super) text: String,
    /// The skipped text after it.
    pub(super) gap: String,
    pub(super) used: Vec<NodeId>,
    spelling: Task,
}

#[derive(Clone, Copy)]
struct Task {
    node: NodeId,
    /// The length that the whole text should have after it.
    end: u64,
    /// Its place in the route, if it is on it.
    step: Option<usize>,
    /// Whether all that comes after it can be empty.
    can_be_last: bool,
}

/// A walk above the tokens makes tokens, and a walk inside one makes text.
#[derive(Default)]
struct Walk {
    derivation: Derivation,
    text: String,
    length: u64,
    /// Where each node last started in the text, if the grammar has echoes.
    starts: HashMap<NodeId, usize>,
}

impl Walk {
    /// Notes that `node` starts here, and adds its text if it is an echo.
    fn enter(&mut self, node: NodeId, graph: &Graph) {
        if graph.echoes.is_empty() {
            return;
        }
        self.starts.insert(node, self.text.len());
        if let Some((first, next)) = graph.echoes.get(&node) {
            let range = self.starts[first]..self.starts[next];
            self.length += self.text[range.clone()].chars().count() as u64;
            self.text.extend_from_within(range);
        }
    }
}

impl Deriver<'_> {
    pub(super) fn sentence(&mut self, length: u64) -> Derivation {
        self.walk(Task { node: self.graph.root, end: length, step: Some(0), can_be_last: true }).derivation
    }

    /// A spelling that has up to `spare` characters more than it needs.
    pub(super) fn text(&mut self, node: NodeId, spare: u64) -> String {
        let end = self.lengths.least(node) + self.random.up_to(spare);
        self.walk(Task { node, end, step: None, can_be_last: false }).text
    }

    /// Gives a token a new spelling. Most are short, but any may be long enough to nest.
    pub(super) fn spell(&mut self, token: &mut Token) {
        let spare = if self.random.one_in(16) { 24 } else { 5 };
        let end = self.needed(token.spelling) + self.random.up_to(spare);
        let walk = self.walk(Task { end, ..token.spelling });
        (token.text, token.used) = (walk.text, walk.derivation.used);
    }

    fn walk(&mut self, start: Task) -> Walk {
        let (mut walk, mut pending) = (Walk::default(), vec![start]);
        // Rules that can be empty could wander for very long without using up any room.
        let mut free_steps = 1_000 + 100 * start.end;
        while let Some(task) = pending.pop() {
            free_steps = free_steps.saturating_sub(1);
            walk.enter(task.node, self.graph);
            let spare = if free_steps == 0 { 0 } else { task.end.saturating_sub(walk.length + self.needed(task)) };
            let is_empty = self.lengths.of(task.node) == Some(Default::default());
            if is_empty && spare == 0 && task.step.is_none() {
                continue;
            }
            walk.derivation.used.push(task.node);
            match self.graph.node(task.node) {
                Node::Character(class) => {
                    walk.text.extend(self.random.character(class));
                    walk.length += 1;
                }
                Node::End => free_steps = 0,
                Node::Sequence(children) => self.share(task, children, walk.length, spare, &mut pending),
                Node::Choice(alternatives) => {
                    pending.extend(self.choose(task, alternatives, spare).map(|node| self.child(task, node)));
                }
                Node::Repetition(item, bounds) => {
                    let items = vec![*item; self.count(task, *item, *bounds, spare) as usize];
                    self.share(task, &items, walk.length, spare.saturating_sub(self.added(task, &items)), &mut pending);
                }
                Node::Token(terminal, spelling) => {
                    let (spelling, text, gap) = (self.child(task, *spelling), String::new(), String::new());
                    let mut token = Token { terminal: *terminal, text, gap, used: Vec::new(), spelling };
                    self.spell(&mut token);
                    if token.used.iter().any(|&node| matches!(self.graph.node(node), Node::End)) {
                        free_steps = 0;
                    }
                    walk.length += token.text.chars().count() as u64 + self.lengths.gap;
                    walk.derivation.tokens.push(token);
                }
            }
        }
        walk
    }

    /// The least room in which a task can be done.
    fn needed(&self, task: Task) -> u64 {
        self.lengths.least(task.node) + task.step.map_or(0, |step| self.route[step].1)
    }

    /// What these items of a repetition take beyond its fewest.
    fn added(&self, task: Task, items: &[NodeId]) -> u64 {
        items.iter().map(|&item| self.lengths.least(item)).sum::<u64>().saturating_sub(self.lengths.least(task.node))
    }

    fn next_on_route(&self, task: Task) -> Option<NodeId> {
        self.route.get(task.step? + 1).map(|&(node, _)| node)
    }

    fn child(&self, parent: Task, node: NodeId) -> Task {
        let step = parent.step.filter(|_| self.next_on_route(parent) == Some(node)).map(|step| step + 1);
        Task { node, step, ..parent }
    }

    /// Any alternative that fits may be chosen, but one that can use the room is far likelier.
    fn choose(&mut self, task: Task, alternatives: &[NodeId], spare: u64) -> Option<NodeId> {
        let (graph, lengths, breadth) = (self.graph, self.lengths, self.breadth);
        let room = lengths.least(task.node) + spare;
        let weight = |&alternative: &NodeId| match lengths.of(alternative) {
            Some(length) if length.least > room || length.ends_input && !task.can_be_last => 0,
            Some(_) if graph.extends_list(alternative) => (1 + spare * spare / 8) * breadth,
            Some(_) if lengths.most(alternative) >= room => 1 + spare * spare / 8,
            Some(_) => 1,
            None => 0,
        };
        // With no room to use up, an alternative that leads back here could go on for ever.
        let is_safe = |&alternative: &NodeId| spare > 0 || lengths.height(alternative) < lengths.height(task.node);
        self.next_on_route(task)
            .or_else(|| self.random.weighted(alternatives, |it| if is_safe(it) { weight(it) } else { 0 }).copied())
            .or_else(|| lengths.way_out(task.node))
    }

    fn count(&mut self, task: Task, item: NodeId, bounds: Bounds, spare: u64) -> u64 {
        let least = u64::from(bounds.least).max(self.next_on_route(task).is_some().into());
        let Some(length) = self.lengths.of(item).filter(|length| task.can_be_last || !length.ends_input) else {
            return least;
        };
        let most = (least + spare / length.least.max(1)).min(bounds.most.map_or(u64::MAX, u64::from));
        least + self.random.mostly_high(most - least)
    }

    /// Makes tasks of `children`, and shares `spare` among those that can grow. The richer get more.
    fn share(&mut self, parent: Task, children: &[NodeId], start: u64, spare: u64, pending: &mut Vec<Task>) {
        let lengths = self.lengths;
        let weigh = |&child: &NodeId| match lengths.most(child).saturating_sub(lengths.least(child)) {
            0 => 0,
            growth => 1 + self.random.up_to(lengths.height(child).min(1 << 10) * growth.min(spare)),
        };
        let mut weights: Vec<u64> = children.iter().map(weigh).collect();
        if self.graph.extends_list(parent.node) {
            weights[0] *= self.breadth;
        }
        let total = weights.iter().map(|&weight| u128::from(weight)).sum::<u128>().max(1);
        let routed = children.iter().position(|&child| Some(child) == self.next_on_route(parent));
        let last_solid = children.iter().rposition(|&child| lengths.least(child) > 0).unwrap_or(0);
        let (first, mut needed, mut weighed) = (pending.len(), start, 0);
        for (index, (&node, weight)) in children.iter().zip(weights).enumerate() {
            let step = parent.step.filter(|_| routed == Some(index)).map(|step| step + 1);
            let task = Task { node, end: 0, step, can_be_last: parent.can_be_last && index >= last_solid };
            needed += self.needed(task);
            weighed += u128::from(weight);
            pending.push(Task { end: needed + (u128::from(spare) * weighed / total) as u64, ..task });
        }
        pending[first..].reverse();
    }
}
