//! All that version 2 of the generated code calls, apart from the public API.
//!
//! Users check generated modules in, so once this is released nothing here may change or go.

pub use crate::__v1::*;

/// A grammar's tables in format 2.
pub type Parser = crate::stored::Parser<crate::stored::Format2>;
