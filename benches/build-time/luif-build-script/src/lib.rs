luif::include_parser!(pub mod json);
