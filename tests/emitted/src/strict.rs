//! Public modules in a crate that forbids much, has no prelude, and has its own use for the prelude's names.

#![no_implicit_prelude]
#![forbid(missing_docs, unsafe_code, dead_code, unused_variables, unused_imports, unused_mut, unreachable_patterns)]
#![forbid(unused_qualifications, unused_results, unused_lifetimes, trivial_casts, trivial_numeric_casts)]
#![forbid(elided_lifetimes_in_paths, missing_debug_implementations, let_underscore_drop, unreachable_pub)]
#![forbid(unused_import_braces, redundant_lifetimes, explicit_outlives_requirements, non_local_definitions)]
#![deny(single_use_lifetimes, missing_copy_implementations)]
#![deny(clippy::pedantic, clippy::nursery, clippy::unwrap_used, clippy::expect_used, clippy::panic)]
#![deny(clippy::indexing_slicing, clippy::string_slice, clippy::as_conversions, clippy::undocumented_unsafe_blocks)]

/// Each of these would silently do something else than the standard one.
macro_rules! hide_macros {
    ($($name:ident)*) => {$(
        #[expect(unused_macros, reason = "generated code must not call it")]
        macro_rules! $name { () => {} }
    )*};
}
hide_macros!(matches stringify vec format assert unreachable panic write);

macro_rules! hide_types {
    ($($name:ident)*) => {$(
        #[doc(hidden)]
        #[derive(Clone, Copy, Debug)]
        #[allow(non_camel_case_types)]
        pub struct $name;
    )*};
}
hide_types!(Some None Ok Err Option Result Vec Box Send Sync Sized Into Iterator bool str u32 usize runtime);

/// The state of [`hostile`].
#[derive(Clone, Copy, Debug)]
pub struct Log(pub ::core::primitive::usize);

/// A value of [`hostile`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Count(pub ::core::primitive::usize);

const fn note(log: &mut Log, _: ::luif::Context<'_>) {
    log.0 += 100;
}

fn count(digit: &::core::primitive::str) -> ::core::result::Result<Count, ::core::num::ParseIntError> {
    digit.parse().map(Count)
}

macro_rules! modules {
    ($($name:ident)*) => {$(
        /// Generated.
        pub mod $name {
            ::core::include!(::core::concat!(::core::env!("OUT_DIR"), "/", ::core::stringify!($name), ".rs"));
        }
    )*};
}
modules!(hostile characters comments lexer one_literal one_token two_lines ladder);
