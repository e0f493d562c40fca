//! Reading a program: a head, which changes the grammar, then its body, and so on to the final expression.

mod head;
mod lower;
mod order;
mod windows;

use luif::Span;
use luif::syntax::Node;

use crate::code::{CodeId, Form, Function, FunctionId};
use crate::error::Fault;
use crate::grammar::{Compiler, Goal, Rules};
use crate::run::Machine;
use crate::{Error, ErrorKind, Limits};
use lower::Origin;
use windows::Windows;

/// Gives `machine` the code of each declaration, and returns that of the program itself.
pub(crate) fn read<'program>(
    program: &'program str,
    limits: Limits,
    machine: &mut Machine<'program>,
) -> Result<CodeId, Error> {
    if program.len() > limits.max_input {
        return Err(Fault::limit("the program has more bytes", "max_input", limits.max_input).at("", Span::default()));
    }
    let (compiler, windows) = (Compiler::new(program, limits), Windows::new(program));
    let mut reader = Reader { program, limits, machine, compiler, windows, rules: Rules::new(), position: 0 };
    let mut statements = Vec::new();
    while let Some(opening) = reader.opening()? {
        match opening {
            Opening::Head(function) => reader.body(function)?,
            Opening::Statement(code) => statements.push(code),
        }
    }
    let last = reader.part(Goal::Rest, Reader::lower_in_order).map_err(|error| reader.explain(Goal::Rest, error))?;
    statements.push(last);
    let span = machine.code[last].span;
    Ok(machine.code.add(Form::Statements, statements, span))
}

enum Opening {
    Head(FunctionId),
    /// A match of a rule that was added to `Declaration`.
    Statement(CodeId),
}

struct Reader<'program, 'machine> {
    program: &'program str,
    limits: Limits,
    machine: &'machine mut Machine<'program>,
    compiler: Compiler<'program>,
    windows: Windows,
    rules: Rules,
    position: usize,
}

impl Reader<'_, '_> {
    /// `None` if no declaration comes next. If one was meant, reading the rest finds what is wrong with it.
    fn opening(&mut self) -> Result<Option<Opening>, Error> {
        let start = self.position;
        let opening = self.part(Goal::Opening, |reader, next, _| {
            match next.children().flat_map(Node::children).find(|node| node.rule() == Some("Head")) {
                Some(head) => reader.declare(head).map(Opening::Head),
                None => reader.lower(next, Origin::default()).map(Opening::Statement),
            }
        });
        match opening {
            Ok(opening) => Ok((self.position > start).then_some(opening)),
            Err(error) if error.kind() == ErrorKind::Syntax => Ok(None),
            Err(error) => Err(error),
        }
    }

    fn body(&mut self, function: FunctionId) -> Result<(), Error> {
        let goal = Goal::Body(function);
        let body = self.part(goal, Self::lower_in_order).map_err(|error| self.explain(goal, error))?;
        let passing = self.rules.pattern(function).parameters.iter().map(|it| it.passing.clone()).collect();
        self.machine.code.define(Function { passing, body });
        Ok(())
    }

    /// Parses the next part of the program in ever larger windows, and gives its tree to `interpret`.
    fn part<T>(
        &mut self,
        goal: Goal,
        interpret: impl FnOnce(&mut Self, Node<'_>, Origin<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut signs = match goal {
            Goal::Body(_) => 1,
            Goal::Opening => 2,
            Goal::Rest => usize::MAX,
        };
        loop {
            let window = self.windows.up_to_sign(self.position, signs);
            let dialect = self.compiler.dialect_for(&self.rules, goal, window.clone())?;
            match self.compiler.parse(&dialect, goal, window.clone()) {
                Ok(tree) => {
                    self.position = self.position.max(tree.root().span().end());
                    return interpret(self, tree.root(), Origin { dialect: Some(&dialect), ..Origin::default() });
                }
                Err(error) if error.kind() != ErrorKind::Syntax || window.end == self.program.len() => {
                    return Err(error);
                }
                Err(_) => signs *= 2,
            }
        }
    }

    fn explain(&mut self, goal: Goal, error: Error) -> Error {
        self.compiler.explain(&self.rules, goal, self.position, error)
    }
}
