//! The loop that evaluates code, on stacks of its own.

use luif::Span;

use super::value::{Heap, Value};
use crate::code::{Code, CodeId, Form, FunctionId, Operation, Passing};
use crate::error::Fault;
use crate::index::index_type;
use crate::{Error, Limits};

index_type!(
    /// Where the bindings of one call start.
    Scope
);

/// No value refers to a scope, so the scope of a lazy binding outlives it on the stack.
#[derive(Clone)]
enum Binding {
    Value(Value),
    Lazy(CodeId, Scope),
}

/// An instruction that is being evaluated.
#[derive(Clone, Copy)]
struct Frame {
    code: CodeId,
    scope: Scope,
    /// How many of its operands have been dealt with.
    done: usize,
}

/// What a frame does next.
enum Move {
    /// It goes on after this code has left its value.
    Await(CodeId, Scope),
    /// It has the value of this code.
    Become(CodeId, Scope),
    Finish(Value),
    Stay,
}

pub(crate) struct Machine<'program> {
    pub(crate) code: Code,
    program: &'program str,
    heap: Heap,
}

impl<'program> Machine<'program> {
    pub(crate) fn new(program: &'program str, limits: Limits) -> Self {
        Self { code: Code::default(), program, heap: Heap::new(limits) }
    }

    /// Code for a literal. If no declared rule has a part in it, it is evaluated now, and only once.
    pub(crate) fn literal(&mut self, operation: Operation, parts: Vec<CodeId>, span: Span) -> Result<CodeId, Error> {
        let constant = |&part: &CodeId| match &self.code[part].form {
            Form::Constant(value) => Some(value.clone()),
            _ => None,
        };
        let Some(values) = parts.iter().map(constant).collect() else {
            return Ok(self.code.add(Form::Operation(operation), parts, span));
        };
        let value = self.heap.apply(operation, values).map_err(|fault| fault.at(self.program, span))?;
        Ok(self.code.add(Form::Constant(value), Vec::new(), span))
    }

    /// The printed value of code that stands outside any body.
    pub(crate) fn evaluate_to_text(&mut self, code: CodeId) -> Result<String, Error> {
        let mut run =
            Run { code: &self.code, heap: &mut self.heap, values: Vec::new(), bindings: Vec::new(), depth: 0 };
        let mut frames = vec![Frame { code, scope: Scope(0), done: 0 }];
        while let Some(frame) = frames.last_mut() {
            let next = run.advance(*frame);
            frame.done += 1;
            match next {
                Ok(Move::Await(code, scope)) => frames.push(Frame { code, scope, done: 0 }),
                Ok(Move::Become(code, scope)) => *frame = Frame { code, scope, done: 0 },
                Ok(Move::Finish(value)) => {
                    run.values.push(value);
                    frames.pop();
                }
                Ok(Move::Stay) => {}
                Err(fault) => return Err(self.locate(fault, &frames)),
            }
        }
        let value = run.pop();
        self.heap.join([&value]).map_err(|fault| fault.at(self.program, self.code[code].span))
    }

    /// Places a fault at the innermost frame, and shows the outermost use of a rule that led there.
    fn locate(&self, fault: Fault, frames: &[Frame]) -> Error {
        let mut instructions = frames.iter().map(|frame| &self.code[frame.code]);
        let span = instructions.next_back().map(|innermost| innermost.span).unwrap_or_default();
        let error = fault.at(self.program, span);
        match instructions.find(|it| matches!(it.form, Form::Call(_))) {
            Some(call) if !call.span.range().contains(&span.start()) => {
                error.with_label(call.span, "reached from here")
            }
            _ => error,
        }
    }
}

struct Run<'run> {
    code: &'run Code,
    heap: &'run mut Heap,
    values: Vec<Value>,
    bindings: Vec<Binding>,
    depth: usize,
}

impl Run<'_> {
    fn pop(&mut self) -> Value {
        self.values.pop().expect("awaited code leaves a value")
    }

    fn advance(&mut self, frame: Frame) -> Result<Move, Fault> {
        self.heap.budget.spend(1)?;
        let Frame { scope, done, .. } = frame;
        let instruction = &self.code[frame.code];
        let operands = &instruction.operands;
        Ok(match instruction.form {
            Form::Constant(ref value) => Move::Finish(value.clone()),
            Form::Parameter(parameter) => match self.bindings[scope.0 + parameter.0].clone() {
                Binding::Value(value) => Move::Finish(value),
                Binding::Lazy(code, scope) => Move::Become(code, scope),
            },
            Form::Call(function) => self.call(function, operands, frame)?,
            Form::If if done == 0 => Move::Await(operands[0], scope),
            Form::If => match self.pop() {
                Value::Boolean(truth) => Move::Become(operands[if truth { 1 } else { 2 }], scope),
                other => return Err(Fault::new(format!("`~if` needs a boolean, not {}", other.type_name()))),
            },
            Form::Comparison => self.comparison(operands, frame)?,
            Form::Statements => {
                if done > 0 {
                    self.pop();
                }
                let is_last = done + 1 == operands.len();
                if is_last { Move::Become(operands[done], scope) } else { Move::Await(operands[done], scope) }
            }
            Form::Operation(_) if done < operands.len() => Move::Await(operands[done], scope),
            Form::Operation(operation) => {
                let values = self.values.split_off(self.values.len() - done);
                Move::Finish(self.heap.apply(operation, values)?)
            }
        })
    }

    fn comparison(&mut self, chain: &[CodeId], Frame { scope, done, .. }: Frame) -> Result<Move, Fault> {
        if done >= 3 && done % 2 == 1 {
            let (right, sign, left) = (self.pop(), self.pop(), self.pop());
            let holds = self.heap.compare(&left, &sign, &right)?;
            if !holds || done == chain.len() {
                return Ok(Move::Finish(Value::Boolean(holds)));
            }
            self.values.push(right);
        }
        Ok(Move::Await(chain[done], scope))
    }

    /// Evaluates the eager arguments in turn, then the body, and then unbinds the parameters.
    fn call(&mut self, function: FunctionId, arguments: &[CodeId], frame: Frame) -> Result<Move, Fault> {
        let function = &self.code[function];
        if let Some(passing) = function.passing.get(frame.done) {
            let is_eager = matches!(passing, Passing::Eager);
            return Ok(if is_eager { Move::Await(arguments[frame.done], frame.scope) } else { Move::Stay });
        }
        if frame.done > arguments.len() {
            self.depth -= 1;
            self.bindings.truncate(self.bindings.len() - arguments.len());
            return Ok(Move::Finish(self.pop()));
        }
        self.depth += 1;
        let max_depth = self.heap.budget.limits.max_depth;
        if self.depth > max_depth {
            return Err(Fault::limit("the recursion goes deeper", "max_depth", max_depth));
        }
        let scope = Scope(self.bindings.len());
        self.bindings.extend(arguments.iter().map(|&argument| Binding::Lazy(argument, frame.scope)));
        for (place, passing) in function.passing.iter().enumerate().rev() {
            if let Passing::Eager = passing {
                self.bindings[scope.0 + place] = Binding::Value(self.pop());
            }
        }
        for (place, passing) in function.passing.iter().enumerate() {
            let binding = match (passing, &self.code[arguments[place]].form) {
                // Handing the binding on keeps a loop from making a chain of them as long as its count.
                (Passing::Lazy, Form::Parameter(outer)) => self.bindings[frame.scope.0 + outer.0].clone(),
                (Passing::PartOf(group, path), _) => match &self.bindings[scope.0 + group.0] {
                    Binding::Value(whole) => Binding::Value(self.heap.part_of(whole, path)?),
                    Binding::Lazy(..) => continue,
                },
                _ => continue,
            };
            self.bindings[scope.0 + place] = binding;
        }
        Ok(Move::Await(function.body, scope))
    }
}
