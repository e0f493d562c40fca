//! Application and scripts: the theory's `ap` and `ev`, on a stack of their own.

use crate::store::{Node, ObId, Store};
use crate::{Limits, Primitive};

/// The limit that stopped the machine.
#[derive(Clone, Copy)]
pub enum Exhausted {
    Steps,
    Memory,
    /// The store has as many obs as it can number.
    Capacity,
}

/// What `.SELF` and `.ARG` stand for.
#[derive(Clone, Copy)]
struct Scope {
    script: ObId,
    operand: ObId,
}

enum Task {
    Apply { operator: ObId, operand: ObId },
    Evaluate { part: ObId, scope: Scope },
    Return(ObId),
}

/// What a script does with the values of two of its parts.
#[derive(Clone, Copy)]
enum Combination {
    Pair,
    Compare,
    Apply,
}

/// Work that waits for a value. None waits for the last thing that a script does, so a loop needs no stack.
enum Frame {
    /// The value is the first of two, and `second` is still to be evaluated.
    First { second: ObId, scope: Scope, combination: Combination },
    /// The value is the second of two.
    Second { first: ObId, combination: Combination },
    /// The value is to be evaluated in its turn, for `.EV`.
    Again(Scope),
}

pub struct Machine {
    pub store: Store,
    frames: Vec<Frame>,
    steps_left: u64,
    max_memory: usize,
}

impl Machine {
    pub fn new(limits: &Limits) -> Self {
        Self { store: Store::new(), frames: Vec::new(), steps_left: limits.max_steps, max_memory: limits.max_memory }
    }

    pub fn apply(&mut self, operator: ObId, operand: ObId) -> Result<ObId, Exhausted> {
        let mut task = Task::Apply { operator, operand };
        loop {
            task = match task {
                Task::Apply { operator, operand } => {
                    self.count_step()?;
                    self.start_application(operator, operand)
                }
                Task::Evaluate { part, scope } => {
                    self.count_step()?;
                    self.start_part(part, scope)
                }
                Task::Return(value) => match self.frames.pop() {
                    Some(frame) => self.resume(frame, value),
                    None => return Ok(value),
                },
            };
        }
    }

    fn count_step(&mut self) -> Result<(), Exhausted> {
        self.steps_left = self.steps_left.checked_sub(1).ok_or(Exhausted::Steps)?;
        self.check_memory()
    }

    /// Each frame counts with the pair that it may yet make, so that returning needs no check.
    pub fn check_memory(&self) -> Result<(), Exhausted> {
        let nodes = self.store.len() + self.frames.len();
        if nodes > Store::CAPACITY {
            Err(Exhausted::Capacity)
        } else if nodes.saturating_mul(Store::NODE_BYTES) > self.max_memory {
            Err(Exhausted::Memory)
        } else {
            Ok(())
        }
    }

    fn start_application(&mut self, operator: ObId, operand: ObId) -> Task {
        if self.store.is_trace(operator) {
            let recorded = if self.store.is_trace(operand) { operand } else { self.store.enclose(operand) };
            return Task::Return(self.store.pair(operator, recorded));
        }
        match self.store.node(operator) {
            Node::Enclosure(constant) => Task::Return(constant),
            Node::Pair(..) => Task::Evaluate { part: operator, scope: Scope { script: operator, operand } },
            Node::Primitive(primitive) => Task::Return(self.apply_primitive(primitive, operand)),
            Node::Lindy(_) => unreachable!("a lindy is a trace"),
        }
    }

    fn apply_primitive(&mut self, primitive: Primitive, operand: ObId) -> ObId {
        let store = &mut self.store;
        let operator = Store::primitive(primitive);
        match (primitive, store.node(operand)) {
            (Primitive::A, Node::Pair(part, _) | Node::Enclosure(part)) | (Primitive::B, Node::Pair(_, part)) => part,
            (Primitive::Nil | Primitive::A | Primitive::B, _) => operand,
            (Primitive::E, _) => store.enclose(operand),
            // These take two operands, so the first gives a script that waits for the second.
            (Primitive::C | Primitive::D, _) => {
                let first = store.enclose(operand);
                let operands = store.pair(first, Store::primitive(Primitive::Argument));
                store.pair(operator, operands)
            }
            (Primitive::Itself | Primitive::Argument | Primitive::Evaluate, _) => {
                let (operator, operand) = (store.enclose(operator), store.enclose(operand));
                store.pair(operator, operand)
            }
        }
    }

    fn start_part(&mut self, part: ObId, scope: Scope) -> Task {
        let (head, tail) = match self.store.node(part) {
            Node::Enclosure(constant) => return Task::Return(constant),
            Node::Primitive(Primitive::Itself) => return Task::Return(scope.script),
            Node::Primitive(Primitive::Argument) => return Task::Return(scope.operand),
            Node::Primitive(_) | Node::Lindy(_) => return Task::Return(part),
            Node::Pair(head, tail) => (head, tail),
        };
        let (first, second, combination) = match (self.store.node(head), self.store.node(tail)) {
            (Node::Primitive(Primitive::C), Node::Pair(first, second)) => (first, second, Combination::Pair),
            (Node::Primitive(Primitive::D), Node::Pair(first, second)) => (first, second, Combination::Compare),
            (Node::Primitive(Primitive::Evaluate), _) => {
                self.frames.push(Frame::Again(scope));
                return Task::Evaluate { part: tail, scope };
            }
            _ => (head, tail, Combination::Apply),
        };
        self.frames.push(Frame::First { second, scope, combination });
        Task::Evaluate { part: first, scope }
    }

    fn resume(&mut self, frame: Frame, value: ObId) -> Task {
        match frame {
            Frame::First { second, scope, combination } => {
                self.frames.push(Frame::Second { first: value, combination });
                Task::Evaluate { part: second, scope }
            }
            Frame::Second { first, combination } => match combination {
                Combination::Pair => Task::Return(self.store.pair(first, value)),
                Combination::Compare if first == value => Task::Return(Store::primitive(Primitive::A)),
                Combination::Compare => Task::Return(Store::primitive(Primitive::B)),
                Combination::Apply => Task::Apply { operator: first, operand: value },
            },
            Frame::Again(scope) => Task::Evaluate { part: value, scope },
        }
    }
}
