//! From the text of an expression to its ob, and back.

use std::collections::HashMap;
use std::ptr;

use luif::Span;
use luif_generated::obexp::Expression;

use crate::compile::{Bindings, Instruction, Operation, compile};
use crate::error::{Error, ErrorKind, Source};
use crate::machine::{Exhausted, Machine};
use crate::store::{ObId, Store};
use crate::{Limits, Ob, print, syntax};

/// Evaluates expressions, and holds what each `^name` stands for.
#[derive(Clone, Debug, Default)]
pub struct Interpreter {
    limits: Limits,
    bindings: Bindings,
}

impl Interpreter {
    /// An interpreter with the default limits and nothing bound.
    pub fn new() -> Self {
        Self::default()
    }

    /// An interpreter with nothing bound.
    pub fn with_limits(limits: Limits) -> Self {
        Self { limits, bindings: Bindings::new() }
    }

    /// The ob that the expression `text` computes. Errors call the text `origin`, which is usually a file's name.
    pub fn evaluate(&self, origin: &str, text: &str) -> Result<Ob, Error> {
        let source = Source { origin, text };
        self.run(syntax::parse_expression(source, &self.limits)?, source)
    }

    /// Reads `name = expression`, and binds the name to the expression's ob in place of any earlier one.
    /// The expression sees the names that are bound so far. Errors call the text `origin`.
    pub fn define(&mut self, origin: &str, text: &str) -> Result<(), Error> {
        let source = Source { origin, text };
        let binding = syntax::parse_binding(source, &self.limits)?;
        let ob = self.run(binding.expression, source)?;
        self.bindings.insert(binding.name.to_string(), ob);
        Ok(())
    }

    /// Makes `^name` stand for `ob`. It fails unless `name` is spelled as a lindy is.
    pub fn bind(&mut self, name: &str, ob: Ob) -> Result<(), Error> {
        syntax::check_name(name)?;
        self.bindings.insert(name.to_owned(), ob);
        Ok(())
    }

    /// The text of `ob`, which evaluates to it again. It fails at once if that would pass [`Limits::max_output`].
    pub fn print(&self, ob: &Ob) -> Result<String, Error> {
        let (length, most) = (print::length(&ob.store, ob.root), self.limits.max_output);
        // No string can hold more, whatever the limit is.
        if isize::try_from(length).is_ok() && length <= most as u64 {
            return Ok(print::pieces(&ob.store, ob.root).collect());
        }
        let length = if length == u64::MAX { format!("at least {length}") } else { length.to_string() };
        let message = format!("the result takes {length} bytes to print, more than the `max_output` limit of {most}");
        let help = "select a part with `.A` or `.B`, compare it with `.D`, or raise the limit with `--max-output`";
        Err(Error::new(ErrorKind::Limit, message).with_help(help))
    }

    fn run<'program>(&'program self, expression: Expression<'program>, source: Source<'program>) -> Result<Ob, Error> {
        let instructions = compile(&expression, source, &self.bindings)?;
        // The tree is many times the size of its text, and evaluation has no use for it.
        drop(expression);

        let mut machine = Machine::new(&self.limits);
        let mut stack = Vec::new();
        let mut imported = HashMap::new();
        for Instruction { operation, span } in instructions {
            let value = execute(&operation, &mut machine, &mut stack, &mut imported)
                .map_err(|exhausted| self.limit_error(exhausted, &operation, source, span))?;
            stack.push(value);
        }
        Ok(Ob::extract(&machine.store, pop(&mut stack)))
    }

    fn limit_error(&self, exhausted: Exhausted, operation: &Operation<'_>, source: Source<'_>, span: Span) -> Error {
        let Limits { max_steps, max_memory, .. } = self.limits;
        let (message, help) = match exhausted {
            Exhausted::Steps => (
                format!("evaluation takes more than the `max_steps` limit of {max_steps} steps"),
                "it may never end; if it does, raise the limit with `--max-steps`",
            ),
            Exhausted::Memory => (
                format!("evaluation needs more than the `max_memory` limit of {max_memory} bytes"),
                "it may never end; if it does, raise the limit with `--max-memory`",
            ),
            Exhausted::Capacity => (
                format!("evaluation needs more than {} obs", Store::CAPACITY),
                "it may never end; if it does, bind its parts one by one, which frees what each leaves behind",
            ),
        };
        let label = if matches!(operation, Operation::Apply) { "while this was the operand" } else { "" };
        Error::new(ErrorKind::Limit, message).at(source, span).with_label(label).with_help(help)
    }
}

/// Takes the operation's inputs from `stack`, and returns its result. `imported` has the bound obs that are
/// in the machine's store already, so that a large one is copied once however often it is named.
fn execute(
    operation: &Operation<'_>,
    machine: &mut Machine,
    stack: &mut Vec<ObId>,
    imported: &mut HashMap<*const Ob, ObId>,
) -> Result<ObId, Exhausted> {
    let value = match *operation {
        Operation::Primitive(primitive) => Store::primitive(primitive),
        Operation::Lindy(name) => machine.store.lindy(name),
        Operation::Bound(ob) => {
            *imported.entry(ptr::from_ref(ob)).or_insert_with(|| machine.store.import(&ob.store, ob.root))
        }
        Operation::Enclose => machine.store.enclose(pop(stack)),
        Operation::Pair => {
            let second = pop(stack);
            machine.store.pair(pop(stack), second)
        }
        Operation::Apply => {
            let operand = pop(stack);
            machine.apply(pop(stack), operand)?
        }
    };
    machine.check_memory().map(|()| value)
}

fn pop(stack: &mut Vec<ObId>) -> ObId {
    stack.pop().expect("the instructions push each ob before they use it")
}
