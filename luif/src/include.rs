//! The way from a build script's output into a crate.

/// Declares the module that `luif_gen::build` generated from the grammar of the same name, or that
/// `luif_gen::build_as` gave this name.
///
/// These include the parsers of `json.luif` and `type.ebnf`, which only a crate with a build script has:
///
/// ```ignore
/// luif::include_parser!(pub mod json);
/// luif::include_parser!(mod r#type);
/// ```
#[macro_export]
macro_rules! include_parser {
    // No `r#` makes a name of these, so rustc has no advice of its own.
    ($(#[$attribute:meta])* $visibility:vis mod $(self)? $(Self)? $(super)? $(crate)? $(;)?) => {
        ::core::compile_error!(
            "a module cannot have this name: that of `self.luif` is `self_`, and `luif_gen::build_as` can give it another"
        );
    };
    ($(#[$attribute:meta])* $visibility:vis mod $name:ident $(;)?) => {
        $(#[$attribute])*
        $visibility mod $name {
            ::core::include!(::core::concat!(
                ::core::env!("OUT_DIR", "`include_parser!` needs a build.rs that calls `luif_gen::build`"),
                "/",
                ::core::stringify!($name),
                ".rs"
            ));
        }
    };
    ($($other:tt)*) => {
        ::core::compile_error!(
            "expected `mod name`: the module of `my-grammar.luif` is `my_grammar`, that of `3d.luif` is `_3d`, \
             and `luif_gen::build_as` can give it another name"
        );
    };
}
