//! The ways to print a tree.

use std::io::{self, Write};

use luif::syntax::{Event, Node, NodeKind};

use crate::arguments::Format;
use crate::dot;

pub(crate) fn write(output: &mut dyn Write, root: Node<'_>, format: Format) -> io::Result<()> {
    match format {
        Format::Tree => write_outline(output, root),
        Format::Sexp => writeln!(output, "{root}"),
        Format::Json => write_json(output, root),
        Format::Dot => dot::write_tree(output, root),
    }
}

fn write_outline(output: &mut dyn Write, root: Node<'_>) -> io::Result<()> {
    /// Past this depth a line gives its depth as a number, or a deep tree's output would be quadratic.
    const DEEPEST_INDENT: usize = 60;
    let mut depth = 0;
    for event in root.walk() {
        let (Event::Enter(node) | Event::Token(node)) = event else {
            depth -= 1;
            continue;
        };
        output.write_all(&[b' '; 2 * DEEPEST_INDENT][..2 * depth.min(DEEPEST_INDENT)])?;
        if depth > DEEPEST_INDENT {
            write!(output, "[{depth}] ")?;
        }
        match node.rule() {
            Some(rule) => writeln!(output, "{rule} {:?}", node.span())?,
            None => writeln!(output, "{node} {:?}", node.span())?,
        }
        depth += usize::from(node.rule().is_some());
    }
    Ok(())
}

fn write_json(output: &mut dyn Write, root: Node<'_>) -> io::Result<()> {
    let mut follows_sibling = false;
    for event in root.walk() {
        if let Event::Enter(node) | Event::Token(node) = event {
            let key = if node.rule().is_some() { "rule" } else { "text" };
            write!(output, "{}{{\"{key}\":", if follows_sibling { "," } else { "" })?;
            serde_json::to_writer(&mut *output, node.rule().unwrap_or(node.text()))?;
            let kind = match node.kind() {
                NodeKind::Layout => "layout",
                NodeKind::Missing => "missing",
                NodeKind::Skipped => "skipped",
                NodeKind::Unexpected => "unexpected",
                _ => "",
            };
            if !kind.is_empty() {
                write!(output, ",\"kind\":\"{kind}\"")?;
            }
            if let Some(name) = node.token().filter(|&name| name != node.text()) {
                output.write_all(b",\"token\":")?;
                serde_json::to_writer(&mut *output, name)?;
            }
            if let Some(variant) = node.variant() {
                output.write_all(b",\"variant\":")?;
                serde_json::to_writer(&mut *output, variant)?;
            }
            write!(output, ",\"span\":[{},{}]", node.span().start(), node.span().end())?;
        }
        output.write_all(match event {
            Event::Enter(_) => b",\"children\":[",
            Event::Token(_) => b"}",
            Event::Leave(_) => b"]}",
        })?;
        follows_sibling = !matches!(event, Event::Enter(_));
    }
    writeln!(output)
}
