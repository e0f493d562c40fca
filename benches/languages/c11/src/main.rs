use std::process::ExitCode;

use common::{Contestant, Inputs, Language, accepts, tree_sitter};

luif::include_parser!(mod grammar);

fn main() -> ExitCode {
    common::main(&Language {
        inputs: Inputs::Files("c"),
        short_input: "int a;",
        join: |files| files.join("\n"),
        peers: &[tree_sitter::contestant(|text| tree_sitter::accepts(tree_sitter_c::LANGUAGE, text))],
        ours: &[Contestant::new("luif", |text| accepts(grammar::parse(text)))],
    })
}
