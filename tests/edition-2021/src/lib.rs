//! Generated modules compile without a warning in the 2021 edition too.

#![deny(warnings, missing_docs, rust_2018_idioms, rust_2024_compatibility)]

#[path = "../../emitted/src/only_parse.rs"]
mod only_parse;

pub use only_parse::parse_samples;
