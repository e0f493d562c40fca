//! The deterministic engine: the LR table, the parser's stack, and trials.

mod branches;
mod frames;
mod precedents;
mod rivalry;
mod table;
mod trial;

pub use frames::{Children, Frames};
pub(crate) use frames::{Frame, Step};
pub(crate) use table::{Decision, LrTable, Question, StateRow};
pub(crate) use trial::{Scan, Setting, Trial};
