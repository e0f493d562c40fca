//! `Debug` for trees of any depth, in the format of the derived implementation.

use alloc::vec::Vec;
use core::fmt::{self, Debug, Write};

use super::Deep;
use crate::Span;

/// What remains to be printed, last first.
#[doc(hidden)]
pub struct Parts<'tree>(Vec<Part<'tree>>);

enum Part<'tree> {
    Leaf(&'tree dyn Debug),
    Child(&'tree dyn Deep),
    Open(&'static str, Bracket),
    Item { label: Option<&'static str>, first: bool },
    Close(Bracket),
}

#[derive(Clone, Copy, PartialEq)]
enum Bracket {
    Round,
    Square,
    Curly,
}

impl<'tree> Parts<'tree> {
    /// A value that holds no node.
    pub fn leaf(&mut self, value: &'tree dyn Debug) {
        self.0.push(Part::Leaf(value));
    }

    /// A value that is printed in its turn.
    pub fn child(&mut self, value: &'tree dyn Deep) {
        self.0.push(Part::Child(value));
    }

    /// `Name(value)`.
    pub fn tuple(&mut self, name: &'static str, value: &'tree dyn Deep) {
        let item = Part::Item { label: None, first: true };
        self.0.extend([Part::Open(name, Bracket::Round), item, Part::Child(value), Part::Close(Bracket::Round)]);
    }

    /// `Name {`; at least one field must follow.
    pub fn open(&mut self, name: &'static str) {
        self.0.push(Part::Open(name, Bracket::Curly));
    }

    /// `label:`; a leaf or child must follow.
    pub fn field(&mut self, label: &'static str) {
        let first = matches!(self.0.last(), Some(Part::Open(..)));
        self.0.push(Part::Item { label: Some(label.trim_start_matches("r#")), first });
    }

    /// `}`.
    pub fn close(&mut self) {
        self.0.push(Part::Close(Bracket::Curly));
    }

    /// `span: 1..2 }`, which is how every node ends.
    pub fn close_with(&mut self, span: &'tree Span) {
        self.field("span");
        self.leaf(span);
        self.close();
    }

    pub(super) fn list<T: Deep>(&mut self, items: &'tree [T]) {
        if items.is_empty() {
            return self.leaf(&[(); 0]);
        }
        self.0.push(Part::Open("", Bracket::Square));
        for (index, item) in items.iter().enumerate() {
            self.0.extend([Part::Item { label: None, first: index == 0 }, Part::Child(item)]);
        }
        self.0.push(Part::Close(Bracket::Square));
    }
}

pub(super) fn print(tree: &dyn Deep, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
    let pretty = formatter.alternate();
    let mut output = Indented { formatter, depth: 0 };
    let mut parts = Parts(alloc::vec![Part::Child(tree)]);
    while let Some(part) = parts.0.pop() {
        match part {
            Part::Leaf(value) if pretty => write!(output, "{value:#?}")?,
            Part::Leaf(value) => value.fmt(output.formatter)?,
            Part::Child(child) => {
                let below = parts.0.len();
                child.describe(&mut parts);
                parts.0[below..].reverse();
            }
            Part::Open(name, bracket) => {
                output.depth += 1;
                output.write_str(name)?;
                output.write_str(match bracket {
                    Bracket::Round => "(",
                    Bracket::Square => "[",
                    Bracket::Curly if pretty => " {",
                    Bracket::Curly => " { ",
                })?;
            }
            Part::Item { label, first } => {
                output.write_str(match (pretty, first) {
                    (true, true) => "\n",
                    (true, false) => ",\n",
                    (false, true) => "",
                    (false, false) => ", ",
                })?;
                label.map_or(Ok(()), |label| write!(output, "{label}: "))?;
            }
            Part::Close(bracket) => {
                output.depth -= 1;
                output.write_str(if pretty { ",\n" } else { "" })?;
                output.write_str(match bracket {
                    Bracket::Round => ")",
                    Bracket::Square => "]",
                    Bracket::Curly if pretty => "}",
                    Bracket::Curly => " }",
                })?;
            }
        }
    }
    Ok(())
}

struct Indented<'borrow, 'formatter> {
    formatter: &'borrow mut fmt::Formatter<'formatter>,
    depth: usize,
}

impl Write for Indented<'_, '_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for line in text.split_inclusive('\n') {
            self.formatter.write_str(line)?;
            if line.ends_with('\n') {
                (0..self.depth).try_for_each(|_| self.formatter.write_str("    "))?;
            }
        }
        Ok(())
    }
}
