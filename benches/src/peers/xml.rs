//! XML with roxmltree, which also matches tags, resolves namespaces and expands references.

use roxmltree::{Document, Error, Node};

pub fn parse(text: &str) -> Result<Document<'_>, Error> {
    Document::parse(text)
}

/// Counts elements only, because parsers differ in how they divide text into nodes.
pub fn count_elements(document: &Document) -> usize {
    document.descendants().filter(Node::is_element).count()
}
