//! Generated modules as a build script writes them.
//!
//! rustc and clippy keep quiet about most of what a macro expands to, so lints are tested here.

#![deny(warnings, missing_docs)]

#[cfg(test)]
mod batch;
#[cfg(test)]
mod large;
mod only_parse;
pub mod strict;
#[cfg(test)]
mod user_code;

pub use only_parse::parse_samples;
