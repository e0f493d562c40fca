luif::include_parser!(mod self);
luif::include_parser!(pub mod 3d);
luif::include_parser!(mod my-grammar);

fn main() {}
