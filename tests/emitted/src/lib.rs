//! Generated modules as a build script writes them.
//!
//! rustc and clippy keep quiet about most of what a macro expands to, so lints are tested here.

#![deny(warnings, missing_docs)]
// A grammar's doc comments are its author's Markdown, and one here is faulty on purpose.
#![allow(rustdoc::bare_urls, rustdoc::invalid_html_tags)]

#[cfg(test)]
mod batch;
#[cfg(test)]
mod large;
mod only_parse;
pub mod strict;
#[cfg(test)]
mod user_code;

pub use only_parse::parse_samples;
