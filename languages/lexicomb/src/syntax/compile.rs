//! From the tree of a script to its instructions.

use std::collections::HashMap;
use std::iter::once;
use std::sync::Arc;

use luif::{Span, Token};
use luif_generated::lexicomb as tree;

use super::script::{Instruction, Label, Operand, Origin, Path, Script, Variable};
use super::syntax_error;
use crate::error::{Error, ErrorKind, Source};
use crate::runtime::{Numeral, Operator};

/// Something still to be compiled. An agenda of these stands in for recursion on the tree's depth.
enum Task<'tree> {
    Emit(Instruction, Span),
    Mark(Label),
    Block(&'tree tree::Block<'tree>),
    Statement(&'tree tree::Statement<'tree>),
    Call(&'tree tree::TagStatement<'tree>),
    Expression(&'tree tree::Expression<'tree>),
    Conjunction(&'tree tree::Conjunction<'tree>),
    Negation(&'tree tree::Negation<'tree>),
    Comparison(&'tree tree::Comparison<'tree>),
    Sum(&'tree tree::Sum<'tree>),
    Term(&'tree tree::Term<'tree>),
    Factor(&'tree tree::Factor<'tree>),
}

struct Compiler<'tree> {
    script: Script,
    variables: HashMap<&'tree str, Variable>,
    /// What the current task is made of, in order.
    parts: Vec<Task<'tree>>,
}

impl Script {
    pub fn compile(source: Arc<Source>) -> Result<Self, Error> {
        let tree = tree::parse_script(&source.text).map_err(|error| syntax_error(&error, &source))?;
        let script =
            Self { source: Arc::clone(&source), instructions: Vec::new(), labels: Vec::new(), variables: Vec::new() };
        let mut compiler = Compiler { script, variables: HashMap::new(), parts: Vec::new() };
        match &tree.body {
            tree::Body::Block(block) => compiler.then(Task::Block(block)),
            tree::Body::TagStatement(call) => compiler.call_statement(Some(call)),
            tree::Body::Statement(statement) => compiler.then(Task::Statement(statement)),
        }
        compiler.emit(Instruction::None, tree.span);
        compiler.emit(Instruction::Return, tree.span);

        let mut agenda = Vec::new();
        loop {
            agenda.extend(compiler.parts.drain(..).rev());
            let Some(task) = agenda.pop() else { return Ok(compiler.script) };
            compiler.perform(task)?;
        }
    }
}

impl<'tree> Compiler<'tree> {
    fn perform(&mut self, task: Task<'tree>) -> Result<(), Error> {
        match task {
            Task::Emit(instruction, span) => self.script.instructions.push((instruction, span)),
            Task::Mark(label) => self.script.labels[label.0] = self.script.instructions.len(),
            Task::Block(block) => self.block(block),
            Task::Statement(statement) => self.statement(statement),
            Task::Call(call) => self.call(call)?,
            Task::Expression(tree::Expression { first, rest, span }) => {
                self.logic(Task::Conjunction(first), rest.iter().map(Task::Conjunction), true, *span);
            }
            Task::Conjunction(tree::Conjunction { first, rest, span }) => {
                self.logic(Task::Negation(first), rest.iter().map(Task::Negation), false, *span);
            }
            Task::Negation(tree::Negation::Not { negation, span }) => {
                self.then(Task::Negation(negation));
                self.emit(Instruction::Not, *span);
            }
            Task::Negation(tree::Negation::Comparison(comparison)) => self.then(Task::Comparison(comparison)),
            Task::Comparison(tree::Comparison::Binary { left, operator, right, .. }) => {
                self.binary(Task::Comparison(left), operator, Task::Sum(right));
            }
            Task::Comparison(tree::Comparison::Sum(sum)) => self.then(Task::Sum(sum)),
            Task::Sum(tree::Sum::Binary { left, operator, right, .. }) => {
                self.binary(Task::Sum(left), operator, Task::Term(right));
            }
            Task::Sum(tree::Sum::Term(term)) => self.then(Task::Term(term)),
            Task::Term(tree::Term::Binary { left, operator, right, .. }) => {
                self.binary(Task::Term(left), operator, Task::Factor(right));
            }
            Task::Term(tree::Term::Factor(factor)) => self.then(Task::Factor(factor)),
            Task::Factor(factor) => self.factor(factor),
        }
        Ok(())
    }

    fn block(&mut self, block: &'tree tree::Block<'tree>) {
        for step in &block.steps {
            match step {
                tree::Step::Line { tag_statement, .. } => self.call_statement(Some(tag_statement)),
                tree::Step::Semicolon { tag_statement, .. } => self.call_statement(tag_statement.as_ref()),
                tree::Step::Statement { tag_statement, statement, .. } => {
                    self.call_statement(tag_statement.as_ref());
                    self.then(Task::Statement(statement));
                }
            }
        }
        self.call_statement(block.last.as_ref());
    }

    fn call_statement(&mut self, call: Option<&'tree tree::TagStatement<'tree>>) {
        if let Some(call) = call {
            self.then(Task::Call(call));
            self.emit(Instruction::Discard, call.span);
        }
    }

    fn statement(&mut self, statement: &'tree tree::Statement<'tree>) {
        match statement {
            tree::Statement::Assignment { target, source, .. } => {
                self.source(source);
                self.access(Instruction::Write, target);
            }
            tree::Statement::Return { source, span } => {
                match source {
                    Some(source) => self.source(source),
                    None => self.emit(Instruction::None, *span),
                }
                self.emit(Instruction::Return, *span);
            }
            tree::Statement::Conditional(conditional) => {
                let end = self.label();
                self.conditional(conditional, end);
                self.then(Task::Mark(end));
            }
            tree::Statement::Repeat { conditional, .. } => {
                let start = self.label();
                self.then(Task::Mark(start));
                self.conditional(conditional, start);
            }
        }
    }

    /// A branch that is taken goes on at `after_branch`; the final else falls through.
    fn conditional(&mut self, conditional: &'tree tree::Conditional<'tree>, after_branch: Label) {
        for branch in once(&conditional.first).chain(&conditional.rest) {
            let next = self.label();
            self.then(Task::Expression(&branch.condition));
            self.emit(Instruction::JumpUnless(next), branch.condition.span);
            self.then(Task::Block(&branch.block));
            self.emit(Instruction::Jump(after_branch), branch.condition.span);
            self.then(Task::Mark(next));
        }
        self.parts.extend(conditional.otherwise.as_ref().map(Task::Block));
    }

    fn source(&mut self, source: &'tree tree::Source<'tree>) {
        match source {
            tree::Source::Expression(expression) => self.then(Task::Expression(expression)),
            tree::Source::TagStatement(call) => self.then(Task::Call(call)),
            tree::Source::Hash { span } => self.emit(Instruction::NewHash, *span),
        }
    }

    fn call(&mut self, call: &'tree tree::TagStatement<'tree>) -> Result<(), Error> {
        let mut previous = call.tag.span();
        for argument in once(&call.first).chain(&call.rest) {
            match argument {
                tree::Argument::Number(number) => self.emit(Instruction::Number(Numeral::new(number)), number.span()),
                tree::Argument::DigitWord(word) => self.emit(Instruction::Text(word.text().into()), word.span()),
                tree::Argument::Access(access) if access.indexes.is_empty() => {
                    self.refuse_swallowed_return(previous, &access.name)?;
                    let variable = self.variable(&access.name);
                    self.emit(Instruction::Word(variable), access.span);
                }
                tree::Argument::Access(access) => self.access(Instruction::Read, access),
            }
            previous = argument.span();
        }
        self.emit(Instruction::Call(1 + call.rest.len()), call.tag.span());
        Ok(())
    }

    /// Without its `;`, an assignment would silently take the `return` on the next line as arguments.
    fn refuse_swallowed_return(&self, previous: Span, word: &Token<'_>) -> Result<(), Error> {
        let source = &self.script.source;
        if *word == "return" && source.text[previous.end()..word.span().start()].contains('\n') {
            let error = Error::new(ErrorKind::Syntax, "expected `;` before the `return` on the next line");
            return Err(error.at(source.place(previous.end()..previous.end())));
        }
        Ok(())
    }

    fn logic(
        &mut self,
        first: Task<'tree>,
        rest: impl ExactSizeIterator<Item = Task<'tree>>,
        decisive: bool,
        span: Span,
    ) {
        self.then(first);
        if rest.len() > 0 {
            let end = self.label();
            for operand in rest {
                self.emit(Instruction::ShortCircuit { decisive, end }, span);
                self.then(operand);
            }
            self.then(Task::Mark(end));
        }
    }

    fn binary(&mut self, left: Task<'tree>, sign: &Token<'_>, right: Task<'tree>) {
        let operator = Operator::ALL.into_iter().find(|operator| *sign == operator.sign());
        self.parts.extend([left, right]);
        self.emit(Instruction::Binary(operator.expect("the grammar has no other operator")), sign.span());
    }

    fn factor(&mut self, factor: &'tree tree::Factor<'tree>) {
        match factor {
            tree::Factor::Number(number) => self.emit(Instruction::Number(Numeral::new(number)), number.span()),
            tree::Factor::Access(access) => self.access(Instruction::Read, access),
            tree::Factor::Existence { access, .. } => self.access(Instruction::Exists, access),
            tree::Factor::Parenthesized { expression, .. } => self.then(Task::Expression(expression)),
        }
    }

    fn access(&mut self, instruction: fn(Path) -> Instruction, access: &'tree tree::Access<'tree>) {
        let variable = self.variable(&access.name);
        let indexes = access.indexes.iter().map(|index| match index {
            tree::Index::Name(name) => (Operand::Variable(self.variable(name)), name.span()),
            tree::Index::Number(number) => (Operand::Number(Numeral::new(number)), number.span()),
        });
        let path = Path { variable, name: access.name.span(), indexes: indexes.collect() };
        self.emit(instruction(path), access.span);
    }

    fn variable(&mut self, name: &Token<'tree>) -> Variable {
        *self.variables.entry(name.text()).or_insert_with(|| {
            self.script.variables.push((name.text().into(), Origin::of(name)));
            Variable(self.script.variables.len() - 1)
        })
    }

    fn label(&mut self) -> Label {
        self.script.labels.push(0);
        Label(self.script.labels.len() - 1)
    }

    fn emit(&mut self, instruction: Instruction, span: Span) {
        self.then(Task::Emit(instruction, span));
    }

    fn then(&mut self, task: Task<'tree>) {
        self.parts.push(task);
    }
}
