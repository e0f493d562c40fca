//! Untyped syntax trees, which name their nodes by the grammar's rules.
//!
//! A generated module's `parse_lossless` gives one, and so does parsing with a grammar at run time.
//! They are flat, so nothing about them recurses.
//!
//! ```
//! use luif::syntax::NodeKind;
//!
//! luif_macros::luif!(mod sum = "Sum ::= [0-9] '+' [0-9]  :discard ~ ' '");
//!
//! let tree = sum::parse_lossless("1 +2", &luif::Options::new()).tree.unwrap();
//! assert_eq!((tree.root().rule(), tree.to_text().as_str()), (Some("Sum"), "1 +2"));
//! assert_eq!(tree.root().children().nth(1).unwrap().kind(), NodeKind::Skipped);
//! ```

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt::{self, Write};

use crate::tables::{Production, Tables};
use crate::{Span, index_type};

index_type!(pub(crate) ElementId);

#[derive(Clone, Copy)]
pub(crate) struct Element {
    pub(crate) kind: NodeKind,
    /// The number of a production, or of a terminal; 0 for text that no one terminal matched.
    pub(crate) name: u32,
    pub(crate) span: Span,
    /// A range of `Tree::children`.
    pub(crate) children: (u32, u32),
}

/// What a [`Node`] is. All but rules are leaves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NodeKind {
    /// A structural rule.
    Rule,
    /// A token.
    Token,
    /// INDENT, UNDENT or NEWLINE. It has no text, and displays as its name.
    Layout,
    /// A token that a repair inserted. It has no text.
    Missing,
    /// In a lossless tree, white space, a comment or a byte-order mark.
    Skipped,
    /// In a lossless tree, text that a repair deleted.
    Unexpected,
}

/// A node for each structural rule that matched, and a leaf for each token, literals included.
///
/// Groups, sequences and levels of precedence add no node. Hidden symbols and separators are left
/// out, unless the tree is lossless. It displays as one line, such as `(E (E "1") "+" (E "2"))`.
#[derive(Clone)]
pub struct Tree<'tree> {
    pub(crate) tables: &'tree Tables,
    pub(crate) input: &'tree str,
    /// Children come before their parents, so the root is last.
    pub(crate) elements: Vec<Element>,
    pub(crate) children: Vec<ElementId>,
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
    /// A leaf.
    Token(Node<'tree>),
    /// The end of a rule's node.
    Leave(Node<'tree>),
}

impl Tree<'_> {
    /// The node of the start rule.
    #[inline]
    pub fn root(&self) -> Node<'_> {
        Node { tree: self, element: &self.elements[self.elements.len() - 1] }
    }

    /// The text of the leaves, one after the other. For a lossless tree, that is exactly the input.
    #[inline]
    pub fn to_text(&self) -> String {
        self.root()
            .walk()
            .filter_map(|event| if let Event::Token(leaf) = event { Some(leaf.text()) } else { None })
            .collect()
    }
}

impl<'tree> Node<'tree> {
    /// What it is.
    #[inline]
    pub fn kind(self) -> NodeKind {
        self.element.kind
    }

    /// The name of its rule; `None` for a leaf.
    #[inline]
    pub fn rule(self) -> Option<&'tree str> {
        Some(&self.tree.tables.rules[self.production()?.rule as usize].name)
    }

    /// The `name` adverb of the alternative that matched, if it has one.
    #[inline]
    pub fn variant(self) -> Option<&'tree str> {
        self.production()?.variant.as_deref()
    }

    #[inline]
    fn production(self) -> Option<&'tree Production> {
        (self.kind() == NodeKind::Rule).then(|| &self.tree.tables.productions[self.element.name as usize])
    }

    /// For a leaf, the name of its lexical rule, or else its literal or class as written.
    #[inline]
    pub fn token(self) -> Option<&'tree str> {
        let has_terminal = self.kind() != NodeKind::Rule && self.element.name > 0;
        has_terminal.then(|| self.tree.tables.terminals[self.element.name as usize].name.as_str())
    }

    /// The part of the input that it covers.
    #[inline]
    pub fn span(self) -> Span {
        self.element.span
    }

    /// The text that it covers.
    #[inline]
    pub fn text(self) -> &'tree str {
        &self.tree.input[self.element.span.range()]
    }

    /// Its children, in order.
    #[inline]
    pub fn children(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator {
        let (start, end) = self.element.children;
        self.tree.children[start as usize..end as usize]
            .iter()
            .map(move |child| Self { element: &self.tree.elements[child.index()], ..self })
    }

    /// Goes through it and all that is in it, in order, at any depth.
    #[inline]
    pub fn walk(self) -> impl Iterator<Item = Event<'tree>> {
        let arrive = |node: Self| if node.kind() == NodeKind::Rule { Event::Enter(node) } else { Event::Token(node) };
        let mut pending = vec![arrive(self)];
        core::iter::from_fn(move || {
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
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, event) in self.walk().enumerate() {
            let space = if index == 0 { "" } else { " " };
            match event {
                Event::Enter(node) => match node.rule().unwrap_or_default() {
                    name if name.contains(' ') => write!(formatter, "{space}(<{name}>")?,
                    name => write!(formatter, "{space}({name}")?,
                },
                Event::Token(token) if token.kind() == NodeKind::Layout => {
                    write!(formatter, "{space}{}", token.token().unwrap_or_default())?;
                }
                Event::Token(token) => {
                    formatter.write_str(space)?;
                    let note = match token.kind() {
                        NodeKind::Missing => "missing:",
                        NodeKind::Skipped => "skipped:",
                        NodeKind::Unexpected => "unexpected:",
                        _ => "",
                    };
                    formatter.write_str(note)?;
                    write_json_string(
                        formatter,
                        token.token().filter(|_| token.kind() == NodeKind::Missing).unwrap_or(token.text()),
                    )?;
                }
                Event::Leave(_) => formatter.write_char(')')?,
            }
        }
        Ok(())
    }
}

#[inline]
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
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl fmt::Display for Tree<'_> {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), formatter)
    }
}

impl fmt::Debug for Tree<'_> {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
