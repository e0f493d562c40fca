//! The deterministic engine: the LR table, the parser's stack, and trials.

mod branches;
mod frames;
mod precedents;
mod rivalry;
mod rows;
mod table;
mod trial;

pub use frames::{Children, Frames};
pub(crate) use frames::{Frame, Step};
pub(crate) use rows::{Decision, Question, StateRow};
pub(crate) use table::LrTable;
pub(crate) use trial::{Scan, Setting, Trial};
