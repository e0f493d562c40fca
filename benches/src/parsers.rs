//! The parsers that luif generates for the comparisons; `build.rs` says from what.

luif::include_parser!(pub mod ambiguous);
luif::include_parser!(pub mod calculator);
luif::include_parser!(pub mod json);
luif::include_parser!(pub mod json_ambiguous);
luif::include_parser!(pub mod json_earley);
luif::include_parser!(pub mod json_lookahead);
luif::include_parser!(pub mod right_recursive);
luif::include_parser!(pub mod right_recursive_earley);
#[cfg(turtle)]
luif::include_parser!(pub mod turtle);
#[cfg(xml)]
luif::include_parser!(pub mod xml);
