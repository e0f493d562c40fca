//! Parsers that between them reach each engine, both scanners and every stored format, without `std`.
//! `.ci/targets` and `.ci/sanitize` build this crate, and run its tests.

#![no_std]

extern crate alloc;

// The stored module names it.
use alloc::vec::Vec;

#[rustfmt::skip]
#[path = "../../../generated/src/json.rs"]
pub mod json;

/// A module as the first release wrote it.
#[rustfmt::skip]
#[path = "../../compatibility/src/stored.rs"]
pub mod stored;

luif::include_parser!(pub mod json_by_chart);

/// A place where a macro of the prelude means something else.
#[no_implicit_prelude]
pub mod bare {
    #[expect(unused_macros, reason = "it is there to be called by mistake")]
    macro_rules! concat {
        () => {};
    }

    ::luif::include_parser!(pub mod r#type);
}

luif_macros::luif!(pub mod ambiguous = "Pairs ::= Pairs Pairs | 'a'");

luif_macros::luif!(pub mod blocks = r"
    Block ::= Statement+
    Statement ::= Sum NEWLINE | Name ':' NEWLINE INDENT Block DEDENT
    Sum ::= Name || Sum '^' Sum, assoc = right || Sum '+' Sum
    Name ~ [\p{L}]+
    Comment ~ '(' ([^()] | Comment)* ')'
    :discard ~ ' '+ | Comment
    :layout ~ python
");
