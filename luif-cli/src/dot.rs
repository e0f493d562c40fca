//! Pictures in Graphviz's language. [`Graph`] knows the language, and nothing of what is drawn.

use std::io::{self, Write};

use luif::Span;
use luif::syntax::{Event, Node, NodeKind};

use crate::packed::PackedForest;

pub(crate) fn write_tree(output: &mut dyn Write, root: Node<'_>) -> io::Result<()> {
    let mut graph = Graph::open(output)?;
    let mut ancestors = Vec::new();
    for event in root.walk() {
        let (Event::Enter(node) | Event::Token(node)) = event else {
            ancestors.pop();
            continue;
        };
        let vertex = graph.vertex(Look::of(node.kind()), &label(node), node.span())?;
        if let Some(&parent) = ancestors.last() {
            graph.edge(parent, vertex)?;
        }
        ancestors.extend(node.rule().map(|_| vertex));
    }
    graph.close()
}

/// A node with several derivations has a numbered circle for each, and the circles have the children.
pub(crate) fn write_forest(output: &mut dyn Write, forest: &PackedForest) -> io::Result<()> {
    let mut graph = Graph::open(output)?;
    let mut vertices = Vec::new();
    for node in forest.nodes() {
        let look = if node.derivations.len() > 1 { Look::Ambiguous } else { Look::of(node.kind) };
        // A node's place in the picture no longer tells which text it covers.
        vertices.push(graph.vertex(look, &format!("{} {:?}", node.label, node.span), node.span)?);
    }
    for (node, &vertex) in forest.nodes().iter().zip(&vertices) {
        for (number, derivation) in (1..).zip(&node.derivations) {
            let mut parent = vertex;
            if node.derivations.len() > 1 {
                parent = graph.vertex(Look::Derivation, &number.to_string(), node.span)?;
                graph.edge(vertex, parent)?;
            }
            derivation.children.iter().try_for_each(|child| graph.edge(parent, vertices[child.index()]))?;
        }
    }
    graph.close()
}

pub(crate) fn label(node: Node<'_>) -> String {
    node.rule().map_or_else(|| node.to_string(), str::to_owned)
}

#[derive(Clone, Copy)]
enum Look {
    Rule,
    Ambiguous,
    Derivation,
    Token,
    Layout,
    Skipped,
    Repair,
}

impl Look {
    fn of(kind: NodeKind) -> Self {
        match kind {
            NodeKind::Rule => Self::Rule,
            NodeKind::Layout => Self::Layout,
            NodeKind::Skipped => Self::Skipped,
            NodeKind::Missing | NodeKind::Unexpected => Self::Repair,
            _ => Self::Token,
        }
    }

    fn attributes(self) -> &'static str {
        match self {
            Self::Rule => r##"style=filled, fillcolor="#dde8f8", fontname=Helvetica"##,
            Self::Ambiguous => r##"style="filled,bold", fillcolor="#f9d9c4", fontname=Helvetica"##,
            Self::Derivation => r##"shape=circle, margin=0, style=filled, fillcolor="#f9d9c4", fontsize=10"##,
            Self::Layout => r##"style="rounded,filled", fillcolor="#e2f0d9", fontname="Helvetica-Oblique""##,
            Self::Token => r##"style="rounded,filled", fillcolor="#fdf1cf""##,
            Self::Skipped => r#"style="rounded,dotted", fontcolor=gray40"#,
            Self::Repair => r#"style="rounded,dashed", color=red3, fontcolor=red3"#,
        }
    }
}

#[derive(Clone, Copy)]
struct VertexId(usize);

/// A directed graph, written as it grows. A vertex can have several parents, and its edges are drawn in order.
struct Graph<'output> {
    output: &'output mut dyn Write,
    vertices: usize,
}

impl<'output> Graph<'output> {
    fn open(output: &'output mut dyn Write) -> io::Result<Self> {
        writeln!(output, "digraph {{\n  ordering=out; ranksep=0.3; nodesep=0.15")?;
        writeln!(output, "  node [shape=box, height=0.3, width=0.3, fontname=Courier]\n  edge [arrowhead=none]")?;
        Ok(Self { output, vertices: 0 })
    }

    fn vertex(&mut self, look: Look, label: &str, span: Span) -> io::Result<VertexId> {
        let id = self.vertices;
        self.vertices += 1;
        writeln!(self.output, "  {id} [label=\"{}\", tooltip=\"{span:?}\", {}]", escaped(label), look.attributes())?;
        Ok(VertexId(id))
    }

    fn edge(&mut self, parent: VertexId, child: VertexId) -> io::Result<()> {
        writeln!(self.output, "  {} -> {}", parent.0, child.0)
    }

    fn close(self) -> io::Result<()> {
        writeln!(self.output, "}}")
    }
}

/// `text` for use between quotes, where Graphviz reads both backslash escapes and HTML's entities.
fn escaped(text: &str) -> String {
    /// A longer label spoils the picture, and a very long one is a syntax error.
    const LONGEST: usize = 60;
    let mut escaped = String::new();
    for character in text.chars().take(LONGEST) {
        match character {
            '"' | '\\' => escaped.extend(['\\', character]),
            '&' => escaped.push_str("&amp;"),
            // Graphviz would copy these into SVG, which cannot hold them.
            _ if character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}') => {
                escaped.push_str(&format!("\\\\u{:04x}", u32::from(character)));
            }
            _ => escaped.push(character),
        }
    }
    escaped.extend(text.chars().nth(LONGEST).map(|_| '…'));
    escaped
}
