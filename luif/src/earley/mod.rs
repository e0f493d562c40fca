//! The Earley engine, which parses every context-free grammar and is the meaning of each.
//!
//! A chart opens on top of the parser's stack. Each frame below it serves as an Earley set, whose
//! items are those of the frame's LR state. The chart closes as soon as everything still alive in
//! it agrees on one stack.

mod ambiguity;
mod arbiter;
mod blame;
mod chart;
mod derivations;
mod ending;
mod index;
mod leo;
mod machine;
mod parser;
mod preference;
mod recursive;
mod settle;
mod task;

pub(crate) use chart::{Chart, Serial, Waiter};
pub(crate) use derivations::{Derivations, EntryId, Family, Link, SetId};
pub(crate) use index::Dot;
pub use machine::Machine;
pub(crate) use parser::{Advance, ChartParser, Checkpoint};
pub(crate) use task::Task;
