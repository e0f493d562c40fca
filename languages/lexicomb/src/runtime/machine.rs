//! The loop that runs one statement. Calls are frames in a list, so recursion uses none of the thread's stack.

use std::sync::Arc;

use super::access::Scope;
use super::copy;
use super::heap::{Datum, Entries, Heap, Object};
use crate::error::{Error, ErrorKind, Place, quoted};
use crate::lexicon::{Call, Definition, Function};
use crate::syntax::{Argument, Instruction, Origin, Script, Statement};
use crate::{LANGUAGE_LOGGER, Lexicon};

/// A call of a script that has not returned.
struct Frame<'run> {
    tag: &'run Arc<str>,
    script: &'run Script,
    /// The instruction that is running, and the one after it.
    current: usize,
    next: usize,
    /// Where the script's variables start in those of the machine.
    first_variable: usize,
    argument_count: usize,
    table: Entries,
}

pub struct Machine<'run> {
    lexicon: &'run Lexicon,
    heap: &'run mut Heap,
    streams_table: &'run mut Entries,
    frames: Vec<Frame<'run>>,
    variables: Vec<Option<Datum>>,
    stack: Vec<Datum>,
}

impl<'run> Machine<'run> {
    pub fn new(lexicon: &'run Lexicon, heap: &'run mut Heap, streams_table: &'run mut Entries) -> Self {
        Self { lexicon, heap, streams_table, frames: Vec::new(), variables: Vec::new(), stack: Vec::new() }
    }

    pub fn run(&mut self, statement: &Statement) -> Result<Datum, Error> {
        self.heap.meter.start_statement();
        self.heap.meter.check_memory()?;
        self.collect_if_due()?;
        for argument in &statement.arguments {
            self.stack.push(match argument {
                Argument::Word(span) => Datum::String(self.heap.string(statement.text(*span))),
                Argument::Number(numeral) => Datum::Number(numeral.value(&mut self.heap.meter)?),
            });
        }
        self.call(statement.text(statement.tag), statement.arguments.len())?;
        while let Some(frame) = self.frames.last_mut() {
            (frame.current, frame.next) = (frame.next, frame.next + 1);
            let (script, position) = (frame.script, frame.current);
            self.heap.meter.spend(1);
            self.heap.meter.check_steps()?;
            self.collect_if_due()?;
            self.execute(script, position)?;
        }
        Ok(self.pop())
    }

    /// Gives `error` the chain of calls back to `statement`, and abandons them.
    pub fn unwind(&mut self, error: Error, statement: Place) -> Error {
        let running = self.frames.iter().rev();
        let places = running.map(|frame| frame.script.source.place(frame.script.instructions[frame.current].1));
        // An error that has a place of its own in the running instruction needs no second one.
        let skipped = usize::from(self.frames.last().is_some_and(|frame| is_within(&error, frame)));
        let error = error.through(places.skip(skipped).chain([statement]));

        // The next statement must not be refused for memory that only this one held.
        if !self.frames.is_empty() && self.heap.meter.check_memory().is_err() {
            self.frames.clear();
            self.variables.clear();
            self.stack.clear();
            self.collect();
        }
        error
    }

    fn execute(&mut self, script: &'run Script, position: usize) -> Result<(), Error> {
        let (instruction, span) = &script.instructions[position];
        match instruction {
            Instruction::None => self.stack.push(Datum::None),
            Instruction::Number(numeral) => self.stack.push(Datum::Number(numeral.value(&mut self.heap.meter)?)),
            Instruction::Text(text) => self.stack.push(Datum::String(Arc::clone(text))),
            Instruction::NewHash => self.stack.push(self.heap.add(Object::Hash(Entries::new()))),
            Instruction::Word(variable) => {
                let value = self.scope().variable(*variable).cloned();
                self.stack.push(value.unwrap_or_else(|| Datum::String(Arc::clone(script.name(*variable)))));
            }
            Instruction::Read(path) => {
                let value = self.scope().read(path)?;
                self.stack.push(value);
            }
            Instruction::Exists(path) => {
                let exists = self.scope().exists(path)?;
                self.stack.push(Datum::Boolean(exists));
            }
            Instruction::Write(path) => {
                let value = self.pop();
                self.scope().write(path, value)?;
            }
            Instruction::Not => {
                let holds = self.pop_condition();
                self.stack.push(Datum::Boolean(!holds));
            }
            Instruction::Binary(operator) => {
                let (right, left) = (self.pop(), self.pop());
                self.stack.push(operator.apply(&left, &right, self.heap)?);
            }
            Instruction::Call(count) => self.call(&script.source.text[span.range()], *count)?,
            Instruction::Discard => drop(self.pop()),
            Instruction::Jump(label) => self.jump(script.position(*label)),
            Instruction::JumpUnless(label) => {
                if !self.pop_condition() {
                    self.jump(script.position(*label));
                }
            }
            Instruction::ShortCircuit { decisive, end } => {
                let operand = self.pop();
                if self.heap.is_truthy(&operand) == *decisive {
                    self.stack.push(operand);
                    self.jump(script.position(*end));
                }
            }
            Instruction::Return => {
                let result = self.leave();
                self.stack.push(result);
            }
        }
        Ok(())
    }

    /// Takes `count` arguments from the stack. The result takes their place when the tag returns.
    fn call(&mut self, tag: &str, count: usize) -> Result<(), Error> {
        let (tag, definition) = self.lexicon.find(tag)?;
        tracing::debug!(target: LANGUAGE_LOGGER, %tag, arguments = count, depth = self.frames.len(), "call");
        let first_argument = self.stack.len() - count;
        match definition {
            Definition::Script(script) => self.enter(tag, script, first_argument)?,
            Definition::Rust(function) => {
                let result = self.call_function(tag, &**function, first_argument)?;
                let result = self.record(tag, result);
                self.stack.push(result);
            }
            Definition::Broken(error) => return Err(error.clone()),
        }
        Ok(())
    }

    fn enter(&mut self, tag: &'run Arc<str>, script: &'run Script, first_argument: usize) -> Result<(), Error> {
        let limit = self.heap.meter.limits.max_call_depth;
        if self.frames.len() >= limit {
            return Err(Error::limit("calls nest deeper than", "max_call_depth", limit));
        }
        let (arguments, first_variable) = (&self.stack[first_argument..], self.variables.len());
        self.heap.meter.allocate(size_of::<Frame<'_>>() + script.variables.len() * size_of::<Datum>());
        self.variables.extend(script.variables.iter().map(|(_, origin)| match origin {
            Origin::Argument(position) => arguments.get(*position).cloned(),
            Origin::Arguments => Some(self.heap.add(Object::List(arguments.into()))),
            Origin::Other => None,
        }));
        let argument_count = arguments.len();
        self.frames.push(Frame {
            tag,
            script,
            current: 0,
            next: 0,
            first_variable,
            argument_count,
            table: Entries::new(),
        });
        self.stack.truncate(first_argument);
        Ok(())
    }

    fn leave(&mut self) -> Datum {
        let result = self.pop();
        let frame = self.frames.pop().expect("only a script returns");
        self.variables.truncate(frame.first_variable);
        let table = self.frames.last_mut().map_or(&mut *self.streams_table, |caller| &mut caller.table);
        for (tag, entry) in frame.table {
            self.heap.record(table, &tag, entry);
        }
        self.record(frame.tag, result)
    }

    fn call_function(&mut self, tag: &str, function: &Function, first_argument: usize) -> Result<Datum, Error> {
        let mut arguments = Vec::with_capacity(self.stack.len() - first_argument);
        let mut bytes = 0;
        for argument in self.stack.drain(first_argument..) {
            let copy = copy::export(self.heap, &argument, &"an argument")?;
            bytes += copy.bytes;
            self.heap.meter.check_size(bytes)?;
            self.heap.meter.spend(copy.steps);
            arguments.push(copy.value);
        }
        let result = function(&Call { arguments: &arguments }).map_err(|cause| {
            Error::new(ErrorKind::Tag, format!("{} failed: {cause}", quoted(tag))).caused_by(cause.into())
        })?;
        copy::import(self.heap, &result, 0)
    }

    /// Enters a result in the table of the scope that made the call, and gives what the call yields.
    fn record(&mut self, tag: &Arc<str>, result: Datum) -> Datum {
        tracing::trace!(target: LANGUAGE_LOGGER, %tag, result = self.heap.describe(&result), "return");
        if matches!(result, Datum::None) {
            return result;
        }
        let table = self.frames.last_mut().map_or(&mut *self.streams_table, |caller| &mut caller.table);
        self.heap.record(table, tag, result)
    }

    fn scope(&mut self) -> Scope<'_> {
        let (frame, callers) = self.frames.split_last().expect("only a script has variables");
        Scope {
            script: frame.script,
            variables: &mut self.variables[frame.first_variable..],
            argument_count: frame.argument_count,
            callers_table: callers.last().map_or(&*self.streams_table, |caller| &caller.table),
            own_table: &frame.table,
            heap: self.heap,
        }
    }

    fn jump(&mut self, position: usize) {
        self.frames.last_mut().expect("only a script jumps").next = position;
    }

    fn pop(&mut self) -> Datum {
        self.stack.pop().expect("the compiler pushes every operand")
    }

    fn pop_condition(&mut self) -> bool {
        let condition = self.pop();
        self.heap.is_truthy(&condition)
    }

    fn collect_if_due(&mut self) -> Result<(), Error> {
        if self.heap.meter.is_collection_due() {
            self.collect();
            self.heap.meter.check_memory()?;
        }
        Ok(())
    }

    /// Only between instructions, where every live value is in one of these places.
    fn collect(&mut self) {
        let tables = self.frames.iter().map(|frame| &frame.table).chain([&*self.streams_table]);
        let roots = tables.flat_map(Entries::values).chain(self.variables.iter().flatten()).chain(&self.stack);
        self.heap.collect(roots, size_of_val(&self.frames[..]) + size_of_val(&self.variables[..]));
    }
}

fn is_within(error: &Error, frame: &Frame<'_>) -> bool {
    error.0.place.as_ref().is_some_and(|place| Arc::ptr_eq(&place.source, &frame.script.source))
}
