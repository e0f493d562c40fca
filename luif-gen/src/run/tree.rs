//! The untyped tree of a parse. It is flat, so nothing about it recurses.

use std::fmt::{self, Write};

use luif::__internal::index_type;
use luif::Span;

use crate::model::{Model, RuleId};

index_type!(pub(super) ElementId);

pub(super) struct Element {
    /// `None` for a token.
    pub(super) rule: Option<RuleId>,
    pub(super) span: Span,
    /// A range of `Tree::children`.
    pub(super) children: (u32, u32),
}

/// A node for each structural rule that matched, and a leaf for each token, literals included.
///
/// Hidden symbols and separators are left out, and groups, sequences and levels of precedence add
/// no node. It displays as one line, such as `(E (E "1") "+" (E "2"))`.
pub struct Tree<'tree> {
    pub(super) model: &'tree Model,
    pub(super) input: &'tree str,
    /// Children come before their parents, so the root is last.
    pub(super) elements: Vec<Element>,
    pub(super) children: Vec<ElementId>,
}

/// A rule or a token in a [`Tree`].
#[derive(Clone, Copy)]
pub struct Node<'tree> {
    tree: &'tree Tree<'tree>,
    element: &'tree Element,
}

/// A step of a walk through a [`Tree`].
#[derive(Clone, Copy, Debug)]
pub enum Event<'tree> {
    /// The start of a rule's node.
    Enter(Node<'tree>),
    /// A token.
    Token(Node<'tree>),
    /// The end of a rule's node.
    Leave(Node<'tree>),
}

impl Tree<'_> {
    /// The node of the start rule.
    pub fn root(&self) -> Node<'_> {
        Node { tree: self, element: &self.elements[self.elements.len() - 1] }
    }
}

impl<'tree> Node<'tree> {
    /// The name of its rule; `None` for a token.
    pub fn rule(self) -> Option<&'tree str> {
        self.element.rule.map(|rule| self.tree.model.rule(rule).name.as_str())
    }

    /// The part of the input that it covers.
    pub fn span(self) -> Span {
        self.element.span
    }

    /// The text that it covers.
    pub fn text(self) -> &'tree str {
        &self.tree.input[self.element.span.range()]
    }

    /// Its children, in order.
    pub fn children(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator {
        let (start, end) = self.element.children;
        self.tree.children[start as usize..end as usize]
            .iter()
            .map(move |child| Self { element: &self.tree.elements[child.index()], ..self })
    }

    /// Goes through it and all that is in it, in order, at any depth.
    pub fn walk(self) -> impl Iterator<Item = Event<'tree>> {
        let arrive = |node: Self| if node.element.rule.is_some() { Event::Enter(node) } else { Event::Token(node) };
        let mut pending = vec![arrive(self)];
        std::iter::from_fn(move || {
            let event = pending.pop()?;
            if let Event::Enter(node) = event {
                pending.push(Event::Leave(node));
                pending.extend(node.children().rev().map(arrive));
            }
            Some(event)
        })
    }
}

impl fmt::Display for Node<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, event) in self.walk().enumerate() {
            let space = if index == 0 { "" } else { " " };
            match event {
                Event::Enter(node) => match node.rule().unwrap_or_default() {
                    name if name.contains(' ') => write!(formatter, "{space}(<{name}>")?,
                    name => write!(formatter, "{space}({name}")?,
                },
                Event::Token(token) => {
                    formatter.write_str(space)?;
                    write_json_string(formatter, token.text())?;
                }
                Event::Leave(_) => formatter.write_char(')')?,
            }
        }
        Ok(())
    }
}

fn write_json_string(output: &mut impl Write, text: &str) -> fmt::Result {
    output.write_char('"')?;
    for character in text.chars() {
        match "\"\\\n\r\t\x08\x0c".find(character) {
            Some(index) => write!(output, "\\{}", char::from(b"\"\\nrtbf"[index]))?,
            None if character < ' ' => write!(output, "\\u{:04x}", u32::from(character))?,
            None => output.write_char(character)?,
        }
    }
    output.write_char('"')
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl fmt::Display for Tree<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), formatter)
    }
}

impl fmt::Debug for Tree<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
