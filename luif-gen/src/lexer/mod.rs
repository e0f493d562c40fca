//! The lexer's automaton, for the terminals of a lowered grammar.

mod forms;
mod helpers;
mod keywords;
mod phrases;
mod tokens;

pub(crate) use forms::forms;
pub(crate) use keywords::{apply_keywords, continuing_characters};
pub(crate) use tokens::{build, first_characters};
