//! Generated modules as a build script writes them.
//!
//! rustc and clippy keep quiet about most of what a macro expands to, so lints are tested here.

#![deny(warnings, missing_docs)]

#[cfg(test)]
mod batch;
mod only_parse;

pub use only_parse::parse_samples;
