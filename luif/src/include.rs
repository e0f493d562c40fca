//! The way from a build script's output into a crate.

/// Declares the module that `luif_gen::build` generated from the grammar of the same name.
///
/// This includes the parser of `json.luif` or `json.ebnf`, which only a crate with a build script has:
///
/// ```ignore
/// luif::include_parser!(pub mod json);
/// ```
#[macro_export]
macro_rules! include_parser {
    ($(#[$attribute:meta])* $visibility:vis mod $name:ident $(;)?) => {
        $(#[$attribute])*
        $visibility mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
        }
    };
}
