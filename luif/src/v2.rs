//! All that version 2 of the generated code calls, apart from the public API.
//!
//! Users check generated modules in, so once this is released nothing here may change or go.

pub use crate::__v1::*;

/// A grammar's tables in format 2.
pub type Parser = crate::stored::Parser<crate::stored::Format2>;

pub use alloc::boxed::Box;

pub use crate::building::*;
pub use crate::tree::probes::*;
pub use crate::{
    __v2_auto_traits as auto_traits, __v2_generic_node as generic_node, __v2_import_all as import_all,
    __v2_visited as visited,
};
