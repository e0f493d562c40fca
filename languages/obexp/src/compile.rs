//! From a syntax tree to instructions for a stack of obs.
//!
//! Every name is looked up here, so a mistyped one is reported even after an application that never ends.

use std::collections::BTreeMap;

use luif::{Span, Token};
use luif_generated::obexp::{Application, Argument, Expression, ListForm, Operands, Term, Unary, Visitor};

use crate::error::{Error, ErrorKind, Source, quoted};
use crate::{Ob, Primitive};

/// What each `^name` stands for. It is ordered so that suggestions do not vary from run to run.
pub type Bindings = BTreeMap<String, Ob>;

pub enum Operation<'program> {
    Primitive(Primitive),
    Lindy(&'program str),
    Bound(&'program Ob),
    /// Replaces the top ob with its enclosure.
    Enclose,
    /// Replaces the top two obs with their pair.
    Pair,
    /// Replaces the top two obs with the lower one applied to the upper.
    Apply,
}

pub struct Instruction<'program> {
    pub operation: Operation<'program>,
    /// The text to blame if it meets a limit. For an application, that is the operand.
    pub span: Span,
}

/// Instructions that leave the value of `expression`, and nothing else, on the stack.
pub fn compile<'program>(
    expression: &Expression<'program>,
    source: Source<'program>,
    bindings: &'program Bindings,
) -> Result<Vec<Instruction<'program>>, Error> {
    let mut compiler = Compiler { source, bindings, instructions: Vec::new(), error: None };
    expression.walk(&mut compiler);
    compiler.error.map_or(Ok(compiler.instructions), Err)
}

struct Compiler<'program> {
    source: Source<'program>,
    bindings: &'program Bindings,
    instructions: Vec<Instruction<'program>>,
    error: Option<Error>,
}

impl<'program> Compiler<'program> {
    fn emit(&mut self, operation: Operation<'program>, span: Span) {
        self.instructions.push(Instruction { operation, span });
    }

    /// Joins the top `count + 1` obs of the stack, from the right.
    fn emit_pairs(&mut self, count: usize, span: Span) {
        (0..count).for_each(|_| self.emit(Operation::Pair, span));
    }

    fn look_up(&self, term: &Term<'program>) -> Result<Operation<'program>, Error> {
        let text = &self.source.text[term.span().range()];
        match term {
            Term::Lindy(_) => Ok(Operation::Lindy(text)),
            Term::Primitive(token) => {
                Primitive::from_spelling(text).map(Operation::Primitive).ok_or_else(|| self.unknown_primitive(token))
            }
            Term::BindingName(token) => {
                self.bindings.get(without_sign(token)).map(Operation::Bound).ok_or_else(|| self.unbound(token))
            }
        }
    }

    fn unknown_primitive(&self, token: &Token<'_>) -> Error {
        let spellings = Primitive::ALL.map(Primitive::spelling);
        let help = match nearest(without_sign(token), spellings.into_iter().map(without_sign)) {
            Some(name) => format!("did you mean `.{name}`?"),
            None => format!("the primitives are `{}`; a name of your own has no `.`", spellings.join(" ")),
        };
        let message = format!("unknown primitive {}", quoted(token));
        Error::new(ErrorKind::UnknownPrimitive, message).at(self.source, token.span()).with_help(help)
    }

    fn unbound(&self, token: &Token<'_>) -> Error {
        let name = without_sign(token);
        let help = match nearest(name, self.bindings.keys().map(String::as_str)) {
            Some(name) => format!("did you mean `^{name}`?"),
            None => format!(
                "bind it first, with {}; for the name itself, leave out the `^`",
                quoted(&format!("--bind {name}=EXP"))
            ),
        };
        let message = format!("nothing is bound to {}", quoted(token));
        Error::new(ErrorKind::Unbound, message).at(self.source, token.span()).with_help(help)
    }
}

// A walk leaves a node after its children, which is the order that a stack wants.
impl<'tree, 'program: 'tree> Visitor<'tree, 'program> for Compiler<'program> {
    fn leave_term(&mut self, term: &'tree Term<'program>) {
        if self.error.is_none() {
            match self.look_up(term) {
                Ok(operation) => self.emit(operation, term.span()),
                Err(error) => self.error = Some(error),
            }
        }
    }

    fn leave_list_form(&mut self, list: &'tree ListForm<'program>) {
        match list {
            ListForm::Empty { span } => self.emit(Operation::Primitive(Primitive::Nil), *span),
            ListForm::Closed { elements, span } => {
                self.emit(Operation::Primitive(Primitive::Nil), *span);
                self.emit_pairs(elements.len(), *span);
            }
            ListForm::Open { elements, span } => self.emit_pairs(elements.len() - 1, *span),
        }
    }

    fn leave_argument(&mut self, argument: &'tree Argument<'program>) {
        self.emit(Operation::Apply, argument.span);
    }

    fn leave_operands(&mut self, operands: &'tree Operands<'program>) {
        if let Operands::ListForm(list) = operands {
            self.emit(Operation::Apply, list.span());
        }
    }

    fn leave_unary(&mut self, unary: &'tree Unary<'program>) {
        if let Unary::EnclosedObapForm { span, .. } | Unary::EnclosedUnary { span, .. } = unary {
            self.emit(Operation::Enclose, *span);
        }
    }

    fn leave_application(&mut self, application: &'tree Application<'program>) {
        let operands = match application {
            Application::OfObapForm { rest, .. } => &rest[..],
            Application::OfUnaries { unaries, .. } => &unaries[1..],
        };
        for operand in operands.iter().rev() {
            self.emit(Operation::Apply, Span::new(operand.span().start(), application.span().end()));
        }
    }

    fn leave_expression(&mut self, expression: &'tree Expression<'program>) {
        self.emit_pairs(expression.applications.len() - 1, expression.span);
    }
}

/// A primitive without its `.`, or a binding name without its `^`.
fn without_sign(text: &str) -> &str {
    &text[1..]
}

/// The candidate that `name` is likely a slip for.
fn nearest<'candidate>(name: &str, candidates: impl Iterator<Item = &'candidate str>) -> Option<&'candidate str> {
    /// The distance takes quadratic time, and nobody types a longer name.
    const LONGEST: usize = 100;
    if name.len() > LONGEST {
        return None;
    }
    let name = name.to_lowercase();
    let most_edits = name.chars().count() / 3;
    let distances = candidates.map(|candidate| (strsim::osa_distance(&name, &candidate.to_lowercase()), candidate));
    distances.min().filter(|&(distance, _)| distance <= most_edits).map(|(_, candidate)| candidate)
}
