//! From a tree to code. Each symbol of the base grammar gets its value here.

use std::ops::Range;

use luif::Span;
use luif::syntax::{Event, Node};

use super::Reader;
use crate::Error;
use crate::code::{Code, CodeId, Form, FunctionId, Operation, Passing, Turn};
use crate::error::Fault;
use crate::grammar::{Dialect, Meaning};
use crate::run::Value;

/// Where a tree is from.
#[derive(Clone, Copy, Default)]
pub(super) struct Origin<'dialect> {
    pub(super) dialect: Option<&'dialect Dialect>,
    /// The place in the program that its spans count from.
    pub(super) offset: usize,
    /// How many placeholders it is inside of.
    pub(super) depth: usize,
}

/// Whether a node has no value, and means nothing to its parent.
pub(super) fn is_filler(node: Node<'_>) -> bool {
    matches!(node.rule(), Some("Space" | "Gap" | "ConcatWord" | "IfWord" | "MapWord" | "DataWord"))
}

/// The value of a node that its children have no part in.
fn constant_of(node: Node<'_>, text: &str) -> Option<Value> {
    if let Some(meaning) = Meaning::of(node) {
        return matches!(meaning, Meaning::Text).then(|| Value::text(text));
    }
    Some(match (node.rule()?, node.variant()) {
        ("NonZeroNumber", _) | ("Number", Some("Zero")) => Value::digit(text.as_bytes()[0] - b'0'),
        ("BooleanLiteral", variant) => Value::Boolean(variant == Some("True")),
        ("OptionalExpression", _) if node.children().len() == 0 => Value::Null,
        ("PotentialVariable" | "OptionalAssignment" | "OptionalDecimalPlaces", _) if text.is_empty() => Value::text(""),
        ("UpperCase" | "LowerCase" | "SafeSpecial" | "WhiteSpace", _)
        | ("Comparator" | "PlusOrMinus" | "TimesDivisionOrModulo" | "OptionalMinus", _)
        | ("Declaration" | "GTorLT" | "Token" | "BracketToken" | "PotentialStar" | "PotentialLazy", _) => {
            Value::text(text)
        }
        _ => return None,
    })
}

impl Reader<'_, '_> {
    pub(super) fn lower(&mut self, root: Node<'_>, origin: Origin<'_>) -> Result<CodeId, Error> {
        // The code of the children of the open nodes, and where each node's children start.
        let (mut finished, mut starts) = (Vec::new(), Vec::new());
        let mut events = root.walk();
        let range = |node: Node<'_>| origin.offset + node.span().start()..origin.offset + node.span().end();
        while let Some(event) = events.next() {
            match event {
                Event::Enter(node) if is_filler(node) => skip_node(&mut events),
                Event::Enter(node) if Meaning::of(node) == Some(Meaning::Placeholder) => {
                    finished.push(self.unmask(node.rule().unwrap_or_default(), range(node), origin)?);
                    skip_node(&mut events);
                }
                Event::Enter(node) => match constant_of(node, &self.program[range(node)]) {
                    Some(value) => {
                        finished.push(self.constant(value, self.trimmed(range(node))));
                        skip_node(&mut events);
                    }
                    None => starts.push(finished.len()),
                },
                Event::Leave(node) => {
                    let start = starts.pop().expect("a node is entered before it is left");
                    let code = self.combine(node, self.trimmed(range(node)), &mut finished, start)?;
                    finished.extend(code);
                }
                Event::Token(_) => {}
            }
        }
        Ok(finished[0])
    }

    /// Takes the code of the children of `node` from `start` on, or else leaves them to its parent.
    fn combine(
        &mut self,
        node: Node<'_>,
        span: Span,
        finished: &mut Vec<CodeId>,
        start: usize,
    ) -> Result<Option<CodeId>, Error> {
        let count = finished.len() - start;
        let mut children = || finished.split_off(start);
        let form = match (Meaning::of(node), node.rule().unwrap_or_default(), node.variant()) {
            (Some(Meaning::Call(function)), ..) => return Ok(Some(self.call(function, children(), span))),
            (Some(Meaning::Parameter(parameter)), ..) => Form::Parameter(parameter),
            (Some(Meaning::List), ..) | (None, "ListLiteral", _) => Form::Operation(Operation::List),
            (Some(_), ..) => return Ok(None),
            (_, "HighLevel" | "DeclarationContent", _) if count > 1 => Form::Statements,
            (_, "ComparitiveExpression", _) if count > 1 => Form::Comparison,
            (_, "AdditiveExpression" | "MultiplicativeExpression", _) if count > 1 => {
                Form::Operation(Operation::Arithmetic)
            }
            (_, "SingleExpression", _) if count > 1 => {
                let children = children();
                return Ok(Some(self.index(children[0], &children[1..], span)));
            }
            (_, "SimpleExpression", Some("Concat")) => Form::Operation(Operation::Concat),
            (_, "SimpleExpression", Some("If")) => Form::If,
            (_, "SimpleExpression", Some("Map")) => Form::Operation(Operation::Map),
            (_, "Data", _) => return self.data(node, &children(), span).map(Some),
            (_, "StringLiteral" | "NonTerminal" | "Variable", _) => {
                return self.machine.literal(Operation::Join, children(), span).map(Some);
            }
            (_, "OptionalDecimalPlaces", _) => {
                return self.machine.literal(Operation::Fraction, children(), span).map(Some);
            }
            (_, "NumberLiteral", _) => return self.machine.literal(Operation::Number, children(), span).map(Some),
            _ => return Ok(None),
        };
        Ok(Some(self.machine.code.add(form, children(), span)))
    }

    fn call(&mut self, function: FunctionId, elements: Vec<CodeId>, span: Span) -> CodeId {
        let code = &mut self.machine.code;
        let whole = code.add(Form::Operation(Operation::List), elements, span);
        let parameters = &self.rules.pattern(function).parameters;
        let arguments = parameters.iter().map(|parameter| match parameter.passing {
            // Its value comes from that of its group, so this code is never run.
            Passing::PartOf(..) => whole,
            _ => follow(code, whole, &parameter.path),
        });
        let arguments = arguments.collect();
        code.add(Form::Call(function), arguments, span)
    }

    fn data(&mut self, node: Node<'_>, children: &[CodeId], span: Span) -> Result<CodeId, Error> {
        let data = self.machine.code.add(Form::Operation(Operation::Data), Vec::new(), span);
        let is_read = node.children().next_back().is_some_and(|assignment| assignment.text().is_empty());
        match *children {
            [ref keys @ .., _] if is_read => Ok(self.index(data, keys, span)),
            [ref keys @ .., key, value] => {
                let container = self.index(data, keys, span);
                Ok(self.machine.code.add(Form::Operation(Operation::Assign), vec![container, key, value], span))
            }
            _ => Err(Fault::new("`~data` itself cannot be replaced")
                .at(self.program, span)
                .with_help("assign to a key, as in `~data['name'] = 1`")),
        }
    }

    fn index(&mut self, container: CodeId, keys: &[CodeId], span: Span) -> CodeId {
        let read =
            |container, &key| self.machine.code.add(Form::Operation(Operation::Index), vec![container, key], span);
        keys.iter().fold(container, read)
    }

    fn constant(&mut self, value: Value, span: Span) -> CodeId {
        self.machine.code.add(Form::Constant(value), Vec::new(), span)
    }

    /// An expression takes in the white space after it, which a message should not underline.
    fn trimmed(&self, range: Range<usize>) -> Span {
        Span::new(range.start, range.start + self.program[range].trim_end().len())
    }
}

/// Passes over the rest of the node that was just entered.
fn skip_node<'tree>(events: &mut impl Iterator<Item = Event<'tree>>) {
    let mut depth = 1;
    while depth > 0 {
        match events.next() {
            Some(Event::Enter(_)) => depth += 1,
            Some(Event::Leave(_)) | None => depth -= 1,
            Some(Event::Token(_)) => {}
        }
    }
}

/// The code of the element that `path` leads to. Through a star, that is a list with an item for each round.
fn follow(code: &mut Code, list: CodeId, path: &[Turn]) -> CodeId {
    match path {
        [] => list,
        [Turn::Item(place), rest @ ..] => follow(code, code[list].operands[*place], rest),
        [Turn::Each, rest @ ..] => {
            let items = code[list].operands.clone().into_iter().map(|round| follow(code, round, rest)).collect();
            code.add(Form::Operation(Operation::List), items, code[list].span)
        }
    }
}
