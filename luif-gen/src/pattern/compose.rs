//! The marked automaton of a pattern, some parts of which may look at the text after them.
//!
//! It is the subset construction, where a *thread* that has left such a part carries the part's
//! condition along until that is decided. In `'<' (Any* - (Any* '->' Any*)) '->'` the closing `->` decides
//! it, so the whole needs nothing after it.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use luif::__internal::{Letter, index_type};

use super::determinize::too_large;
use super::marked::{Marked, Outcome};
use super::{Alphabet, Bounds, Construct, Pattern, determinize};
use crate::diagnostic::Diagnostic;
use crate::options::Limits;

index_type!(NodeId);
index_type!(PartId);

enum Node {
    Matched,
    Union(Vec<NodeId>),
    Part { part: PartId, then: NodeId },
}

#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Thread {
    node: NodeId,
    /// The state of the node's part.
    state: u32,
    /// The conditions that must yet hold, in order.
    owed: Vec<(PartId, u32)>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Threads {
    is_past_mark: bool,
    threads: BTreeSet<Thread>,
}

struct Composer<'alphabet> {
    alphabet: &'alphabet Arc<Alphabet>,
    limits: Limits,
    nodes: Vec<Node>,
    parts: Vec<Marked>,
    known: HashMap<*const Pattern, PartId>,
}

const MATCHED: NodeId = NodeId(0);

impl Marked {
    /// The automaton of a regular pattern, which `alphabet` must have been made for. An error has no place yet.
    pub(crate) fn of(pattern: &Pattern, alphabet: &Arc<Alphabet>, limits: Limits) -> Result<Self, Diagnostic> {
        if let Some(narrowing) = &pattern.narrowing {
            return Ok(narrowing.marked.over(alphabet));
        }
        if !pattern.looks_ahead {
            let plain = determinize(&[pattern], alphabet, limits)?;
            let row = |&state: &u32| {
                let state = &plain.states[state as usize];
                let next = state.next.iter().map(|&next| if next == 0 { Outcome::Fails } else { Outcome::Open(next) });
                next.chain([if state.accepts.is_empty() { Outcome::Fails } else { Outcome::Holds }]).collect()
            };
            return Self::explore(alphabet, limits, Self::START, |_| 0, row);
        }
        let mut composer =
            Composer { alphabet, limits, nodes: vec![Node::Matched], parts: Vec::new(), known: HashMap::new() };
        let node = composer.add_pattern(pattern, MATCHED)?;
        let threads = composer.closure(vec![Thread { node, state: Self::START, owed: Vec::new() }]);
        let size = |key: &Threads| key.threads.len() * size_of::<Thread>();
        Self::explore(alphabet, limits, Threads { is_past_mark: false, threads }, size, |key| composer.row(key))
    }
}

impl Composer<'_> {
    fn add(&mut self, node: Node) -> Result<NodeId, Diagnostic> {
        self.nodes.push(node);
        let fits = self.nodes.len() * size_of::<Node>() <= self.limits.automaton;
        if fits { Ok(NodeId::new(self.nodes.len() - 1)) } else { Err(too_large(self.limits)) }
    }

    fn add_pattern(&mut self, pattern: &Pattern, then: NodeId) -> Result<NodeId, Diagnostic> {
        let is_composite = pattern.looks_ahead && pattern.narrowing.is_none();
        match &pattern.construct {
            Construct::Concatenation(parts) if is_composite => {
                parts.iter().rev().try_fold(then, |then, part| self.add_pattern(part, then))
            }
            Construct::Choice(parts) if is_composite => {
                let starts = parts.iter().map(|part| self.add_pattern(part, then)).collect::<Result<_, _>>()?;
                self.add(Node::Union(starts))
            }
            Construct::Repetition(item, bounds) if is_composite => self.add_repetition(item, *bounds, then),
            _ => {
                let next = PartId::new(self.parts.len());
                let part = *self.known.entry(pattern).or_insert(next);
                if part == next {
                    self.parts.push(Marked::of(pattern, self.alphabet, self.limits)?);
                }
                self.add(Node::Part { part, then })
            }
        }
    }

    fn add_repetition(&mut self, item: &Pattern, bounds: Bounds, then: NodeId) -> Result<NodeId, Diagnostic> {
        let mut start = then;
        if let Some(most) = bounds.most {
            for _ in bounds.least..most {
                let once_more = self.add_pattern(item, start)?;
                start = self.add(Node::Union(vec![once_more, then]))?;
            }
        } else {
            start = self.add(Node::Union(Vec::new()))?;
            self.nodes[start.index()] = Node::Union(vec![self.add_pattern(item, start)?, then]);
        }
        (0..bounds.least).try_fold(start, |then, _| self.add_pattern(item, then))
    }

    /// All that `pending` leads to without a letter.
    fn closure(&self, mut pending: Vec<Thread>) -> BTreeSet<Thread> {
        let mut threads = BTreeSet::new();
        while let Some(thread) = pending.pop() {
            if !threads.insert(thread.clone()) {
                continue;
            }
            match &self.nodes[thread.node.index()] {
                Node::Matched => {}
                Node::Union(nodes) => pending.extend(nodes.iter().map(|&node| Thread { node, ..thread.clone() })),
                &Node::Part { part, then } => {
                    let (marked, mut owed) = (&self.parts[part.index()], thread.owed);
                    match marked.outcome(marked.ending(thread.state)) {
                        Outcome::Fails => continue,
                        Outcome::Holds => {}
                        Outcome::Open(condition) => owed.push((part, condition)),
                    }
                    owed.sort_unstable();
                    owed.dedup();
                    pending.push(Thread { node: then, state: Marked::START, owed });
                }
            }
        }
        threads.retain(|thread| !matches!(self.nodes[thread.node.index()], Node::Union(_)));
        threads
    }

    fn step(&self, thread: &Thread, letter: Letter, is_past_mark: bool) -> Option<Thread> {
        let state = match self.nodes[thread.node.index()] {
            Node::Part { part, .. } => self.parts[part.index()].step(thread.state, letter),
            _ if is_past_mark => thread.state,
            _ => Marked::DEAD,
        };
        if state == Marked::DEAD {
            return None;
        }
        let mut owed = Vec::new();
        for &(part, condition) in &thread.owed {
            let marked = &self.parts[part.index()];
            match marked.outcome(marked.step(condition, letter)) {
                Outcome::Fails => return None,
                Outcome::Holds => {}
                Outcome::Open(condition) => owed.push((part, condition)),
            }
        }
        owed.sort_unstable();
        owed.dedup();
        Some(Thread { node: thread.node, state, owed })
    }

    fn row(&self, &Threads { is_past_mark, ref threads }: &Threads) -> Vec<Outcome<Threads>> {
        let outcome = |is_past_mark: bool, threads: BTreeSet<Thread>| match () {
            () if threads.is_empty() => Outcome::Fails,
            () if is_past_mark && threads.iter().any(|thread| thread.owed.is_empty()) => Outcome::Holds,
            () => Outcome::Open(Threads { is_past_mark, threads }),
        };
        let mut row = Vec::new();
        for letter in (0..self.alphabet.classes.len()).map(Letter::new) {
            let stepped = threads.iter().filter_map(|thread| self.step(thread, letter, is_past_mark));
            row.push(outcome(is_past_mark, self.closure(stepped.collect())));
        }
        let matched = threads.iter().filter(|thread| thread.node == MATCHED && !is_past_mark);
        row.push(outcome(true, matched.cloned().collect()));
        row
    }
}
