//! From the tree of a head to its rule.
//!
//! Names and terminals are taken as they are written. Where a declared rule stands in for a sign or a
//! terminal, there is nothing written to go by, so it is evaluated at once.

use luif::syntax::Node;

use super::Reader;
use super::lower::{Origin, is_filler};
use crate::Error;
use crate::code::FunctionId;
use crate::error::Fault;
use crate::grammar::{Element, Meaning, Pattern, Position, Shape};

fn parts(node: Node<'_>) -> Vec<Node<'_>> {
    node.children().filter(|child| child.rule().is_some() && !is_filler(*child)).collect()
}

/// The name that a `PotentialVariable` or a `Variable` gives, and whether it is lazy.
fn variable(node: Node<'_>) -> Option<(String, bool)> {
    let text = node.text();
    let inner = node.children().find(|child| child.rule() == Some("Variable")).unwrap_or(node);
    let mark = match inner.children().next_back() {
        Some(mark) if Meaning::of(inner).is_none() => mark.text().len(),
        _ => usize::from(text.ends_with('\'')),
    };
    let name = &text[..text.len() - mark];
    (!name.is_empty()).then(|| (name.to_owned(), mark > 0))
}

impl Reader<'_, '_> {
    pub(super) fn declare(&mut self, head: Node<'_>) -> Result<FunctionId, Error> {
        let parts = parts(head);
        let [symbol, parent] = [parts[0], parts[2]].map(|name| self.rules.symbols.named(name.text()));
        let position = self.position_of(parts[1])?;
        let pattern = Pattern::new(self.elements(&parts[3..], 0)?);
        Ok(self.rules.declare(symbol, position, parent, pattern))
    }

    fn position_of(&mut self, sign: Node<'_>) -> Result<Position, Error> {
        match self.value_of(sign)?.as_str() {
            "<" | "true" => Ok(Position::First),
            ">" | "false" => Ok(Position::Last),
            _ => Err(Fault::new("a `GTorLT` must give `<` or true for first, or `>` or false for last")
                .at(self.program, sign.span())),
        }
    }

    fn elements(&mut self, tokens: &[Node<'_>], depth: u8) -> Result<Vec<Element>, Error> {
        tokens.iter().map(|&token| self.element(token, depth)).collect()
    }

    fn element(&mut self, token: Node<'_>, depth: u8) -> Result<Element, Error> {
        if Meaning::of(token).is_some() {
            return Ok(Element { shape: Shape::Terminal(self.value_of(token)?), is_starred: false, variable: None });
        }
        let parts = parts(token);
        let shape = self.shape(parts[0], depth)?;
        Ok(match token.variant() {
            Some("StarredSymbol") => Element { shape, is_starred: true, variable: variable(parts[1]) },
            _ => Element {
                shape,
                is_starred: !parts[1].text().is_empty(),
                variable: parts.get(2).copied().and_then(variable),
            },
        })
    }

    fn shape(&mut self, node: Node<'_>, depth: u8) -> Result<Shape, Error> {
        let text = node.text();
        Ok(match node.rule() {
            Some("NonTerminal") => Shape::Symbol(self.rules.symbols.named(text)),
            _ if Meaning::of(node).is_some() => Shape::Terminal(self.value_of(node)?),
            Some("StringLiteral") => Shape::Terminal(text[1..text.len() - 1].to_owned()),
            _ if depth < self.limits.max_nesting => Shape::Group(self.elements(&parts(node), depth + 1)?),
            _ => {
                let fault = Fault::limit("this group is nested deeper", "max_nesting", self.limits.max_nesting);
                return Err(fault.at(self.program, node.span()));
            }
        })
    }

    fn value_of(&mut self, node: Node<'_>) -> Result<String, Error> {
        let code = self.lower(node, Origin::default())?;
        self.machine.evaluate_to_text(code)
    }
}
