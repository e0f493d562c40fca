//! A script as a flat list of instructions, which runs and drops without recursion at any depth of nesting.

use std::sync::Arc;

use luif::Span;

use crate::error::{Place, Source};
use crate::runtime::{Numeral, Operator};

pub struct Script {
    pub source: Arc<Source>,
    /// Each with the text that its errors point at. The last is a `Return`.
    pub instructions: Vec<(Instruction, Span)>,
    /// The instruction that each [`Label`] stands before.
    pub(super) labels: Vec<usize>,
    /// What each [`Variable`] is called, and what it holds when a call begins.
    pub variables: Vec<(Arc<str>, Origin)>,
}

#[derive(Clone, Copy)]
pub struct Label(pub(super) usize);

#[derive(Clone, Copy)]
pub struct Variable(pub usize);

#[derive(Clone, Copy)]
pub enum Origin {
    /// `arg0`, `arg1` and so on.
    Argument(usize),
    /// `args`.
    Arguments,
    Other,
}

/// A variable and the indexes after it.
pub struct Path {
    pub variable: Variable,
    pub name: Span,
    pub indexes: Box<[(Operand, Span)]>,
}

pub enum Operand {
    Variable(Variable),
    Number(Numeral),
}

/// An operation on a stack of values.
pub enum Instruction {
    None,
    Number(Numeral),
    Text(Arc<str>),
    NewHash,
    /// Pushes the variable if it is defined, and otherwise its name.
    Word(Variable),
    Read(Path),
    Exists(Path),
    /// Pops a value into the path.
    Write(Path),
    Not,
    Binary(Operator),
    /// Replaces this many arguments by the result of the tag that the instruction's span names.
    Call(usize),
    Discard,
    Jump(Label),
    /// Pops a condition.
    JumpUnless(Label),
    /// Jumps if the top value's truth is `decisive`, and otherwise pops it.
    ShortCircuit {
        decisive: bool,
        end: Label,
    },
    Return,
}

impl Script {
    pub fn position(&self, label: Label) -> usize {
        self.labels[label.0]
    }

    pub fn name(&self, variable: Variable) -> &Arc<str> {
        &self.variables[variable.0].0
    }

    /// The tag's name in each call.
    pub fn calls(&self) -> impl Iterator<Item = Place> {
        let calls = self.instructions.iter().filter(|(instruction, _)| matches!(instruction, Instruction::Call(_)));
        calls.map(|&(_, span)| self.source.place(span))
    }
}

impl Origin {
    pub(super) fn of(name: &str) -> Self {
        match name.strip_prefix("arg") {
            Some("s") => Self::Arguments,
            Some(digits) if digits == "0" || !digits.starts_with('0') => {
                digits.parse().map_or(Self::Other, Self::Argument)
            }
            _ => Self::Other,
        }
    }
}
