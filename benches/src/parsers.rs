//! luif's parsers in the comparisons. For those that are included, `build.rs` says from what.

use std::sync::LazyLock;

use luif_gen::{Grammar, Notation, Options, Parser, Source};
pub use luif_generated::lua;

/// JSON with no generated code. The grammar is loaded on first use, and pest's is compiled, so neither is timed.
pub static JSON_AT_RUN_TIME: LazyLock<Parser<'static>> = LazyLock::new(|| {
    static GRAMMAR: LazyLock<Grammar> = LazyLock::new(|| {
        let source = Source::new("json.luif", include_str!("../../specs/json.luif"), Notation::Luif);
        Grammar::load(source, &Options::new()).expect("the shipped grammar is valid")
    });
    GRAMMAR.parser().expect("it has a structural rule")
});

luif::include_parser!(pub mod ambiguous);
luif::include_parser!(pub mod calculator);
luif::include_parser!(pub mod calculator_edition_2);
luif::include_parser!(pub mod json);
luif::include_parser!(pub mod json_ambiguous);
luif::include_parser!(pub mod json_conflict);
luif::include_parser!(pub mod json_earley);
luif::include_parser!(pub mod json_edition_2);
luif::include_parser!(pub mod json_lookahead);
luif::include_parser!(pub mod right_recursive);
luif::include_parser!(pub mod right_recursive_earley);
#[cfg(turtle)]
luif::include_parser!(pub mod turtle);
#[cfg(xml)]
luif::include_parser!(pub mod xml);
