//! What parsed text means. Code is flat, so that nothing recurses on its depth.

use std::ops::Index;
use std::rc::Rc;

use luif::Span;

use crate::index::index_type;
use crate::run::Value;

index_type!(CodeId);
index_type!(
    /// A declaration, by its place in the program.
    FunctionId
);
index_type!(
    /// A parameter, by its place in its pattern.
    ParameterId
);

pub(crate) struct Instruction {
    pub(crate) form: Form,
    pub(crate) operands: Vec<CodeId>,
    pub(crate) span: Span,
}

/// The forms that choose which of their operands to evaluate, and all the rest.
pub(crate) enum Form {
    Constant(Value),
    Parameter(ParameterId),
    /// It has an operand for each parameter.
    Call(FunctionId),
    If,
    /// Operands and signs take turns.
    Comparison,
    /// The value of the last operand, after all the others.
    Statements,
    Operation(Operation),
}

/// What is done with the values of all the operands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operation {
    List,
    Map,
    Data,
    Concat,
    /// The printed operands as one string.
    Join,
    /// From a sign, digits, and a fraction or an empty string.
    Number,
    /// From the digits after a point.
    Fraction,
    /// Operands and signs take turns.
    Arithmetic,
    /// From a container and a key.
    Index,
    /// From a container, a key and a value.
    Assign,
}

/// What a declaration means.
pub(crate) struct Function {
    pub(crate) passing: Vec<Passing>,
    pub(crate) body: CodeId,
}

/// How a parameter gets its value.
#[derive(Clone)]
pub(crate) enum Passing {
    Eager,
    Lazy,
    /// It is inside an eager group, so it shares that group's one evaluation.
    PartOf(ParameterId, Rc<[Turn]>),
}

/// A step from the value of a group or a star towards that of a part of it.
#[derive(Clone, Copy)]
pub(crate) enum Turn {
    Item(usize),
    Each,
}

#[derive(Default)]
pub(crate) struct Code {
    instructions: Vec<Instruction>,
    functions: Vec<Function>,
}

impl Code {
    pub(crate) fn add(&mut self, form: Form, operands: Vec<CodeId>, span: Span) -> CodeId {
        self.instructions.push(Instruction { form, operands, span });
        CodeId(self.instructions.len() - 1)
    }

    /// Gives the next declaration its meaning.
    pub(crate) fn define(&mut self, function: Function) {
        self.functions.push(function);
    }
}

impl Index<CodeId> for Code {
    type Output = Instruction;

    fn index(&self, id: CodeId) -> &Instruction {
        &self.instructions[id.0]
    }
}

impl Index<FunctionId> for Code {
    type Output = Function;

    fn index(&self, id: FunctionId) -> &Function {
        &self.functions[id.0]
    }
}
