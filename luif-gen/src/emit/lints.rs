//! What keeps a module clean under the lints of the crate that holds it.
//!
//! To allow a lint that the crate forbids is an error. So the code is written to draw none of rustc's, and
//! allows one only where it would be drawn anyway. Clippy's groups are allowed whole, since they grow with each release.

use proc_macro2::TokenStream;
use quote::quote;

/// The attribute of a generated item: clippy's opinions on style, and `more`.
pub(super) fn allow(more: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    let more = more.into_iter();
    quote!(#[allow(clippy::all, clippy::pedantic, clippy::nursery #(, #more)*)])
}

/// The attribute of the machinery, which also counts and indexes.
pub(super) fn allow_in_machinery() -> TokenStream {
    allow([quote!(clippy::restriction)])
}

/// The attribute of the functions that hold the user's code. It allows only what their signatures can draw.
pub(super) fn allow_in_signatures() -> TokenStream {
    quote! {
        #[allow(
            clippy::boxed_local, clippy::doc_markdown, clippy::elidable_lifetime_names, clippy::fn_params_excessive_bools,
            clippy::ignored_unit_patterns, clippy::match_same_arms, clippy::missing_const_for_fn, clippy::needless_lifetimes,
            clippy::needless_pass_by_ref_mut, clippy::needless_pass_by_value, clippy::option_option, clippy::ptr_arg,
            clippy::semicolon_if_nothing_returned, clippy::single_match_else, clippy::too_many_arguments,
            clippy::type_complexity, clippy::unnecessary_wraps, clippy::unused_unit, clippy::useless_conversion,
            clippy::vec_box, clippy::wrong_self_convention
        )]
    }
}
