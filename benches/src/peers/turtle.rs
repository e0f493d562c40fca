//! Turtle with oxttl.
//!
//! It does more than recognize syntax: it expands prefixed names, validates IRIs and language
//! tags, unescapes strings, names blank nodes and turns collections into triples. It also does
//! less than a tree builder, since each triple is dropped before the next is read.

use std::hint::black_box;

use oxttl::{TurtleParser, TurtleSyntaxError};

/// Builds every triple and returns how many there were.
pub fn parse(text: &str) -> Result<usize, TurtleSyntaxError> {
    let mut count = 0;
    for triple in TurtleParser::new().for_slice(text) {
        black_box(triple?);
        count += 1;
    }
    Ok(count)
}
