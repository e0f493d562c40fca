//! Measures parsers against each other.
//!
//! - [`inputs`] generates the texts.
//! - [`peers`] holds the parsers that luif is measured against.
//! - [`parsers`] holds luif's own.
//! - [`harness`] measures time, memory and instructions, and knows no parser.
//! - [`comparisons`] says which parsers meet on which text.
//! - [`report`] turns measurements into tables.
//! - [`targets`] holds them against luif's targets.

pub use harness;

pub mod comparisons;
pub mod inputs;
pub mod parsers;
pub mod peers;
pub mod report;
pub mod targets;
