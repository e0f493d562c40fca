//! The lexer's automaton, for the terminals of a lowered grammar.

mod keywords;
mod tokens;

pub(crate) use keywords::{apply_keywords, continuing_characters};
pub(crate) use tokens::{build, first_characters};
