//! The grammar as a program has extended it, and parsing with it.
//!
//! luif compiles a grammar as a whole, so to compile every rule for every declaration would take quadratic
//! time. But a rule cannot match unless its terminals are in the text. So each parse uses only the rules
//! that can match in its window: that gives the same trees, and most windows need very few.

mod extension;
mod fragments;
mod parser;
mod pattern;
mod rivals;
mod rules;
mod selection;
mod symbols;
mod terminals;

pub(crate) use extension::Meaning;
pub(crate) use parser::{Compiler, Dialect, Goal};
pub(crate) use pattern::{Element, Pattern, Shape};
pub(crate) use rivals::{Contest, FILLER, Rank};
pub(crate) use rules::{Position, Rules};
