//! Random grammars and inputs, and what they mean by exhaustive search.
//!
//! This crate follows `docs/notation.md` and depends on no part of luif. It works on a grammar as it
//! is written, with no lowering and no automata, so that it cannot share their mistakes.

mod grammar;
mod inputs;
mod lexer;
mod pratt;
mod precedence;
mod random;
mod readings;
mod recognizer;
mod search;
mod text;

pub use grammar::{Alternative, Grammar, Item, Rule};
pub use inputs::Inputs;
pub use random::Family;
pub use readings::{Oracle, Verdict};
