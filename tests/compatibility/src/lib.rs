//! A user's crate as of luif 0.1, with a program for each way in. It is `no_std`.
//!
//! Nothing in this folder is ever changed or regenerated: if a test here fails, luif has broken a
//! promise. A new version of the stored format gets a new module beside the old one.

#![no_std]
#![deny(warnings)]

extern crate alloc;

use alloc::vec::Vec;

luif::include_parser!(pub mod recipe);
luif::include_parser!(pub mod pairs);

/// `grammars/recipe.luif`, as `luif gen` wrote it.
#[rustfmt::skip]
pub mod stored;

luif_macros::luif!(pub mod from_file = file "grammars/recipe.luif");

luif_macros::luif! {
    pub mod inline {
        /// A sum.
        Total -> usize ::= Term+ % '+', action = |terms| { terms.iter().sum() }
        Term -> usize ::= r"[a-z]+", action = str::len
    }
}

luif_macros::luif!(pub mod text = ebnf "list ::= ITEM+  ITEM ::= [0-9]+", tokens = "ITEM", skip = " ");
