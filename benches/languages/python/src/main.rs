use std::process::ExitCode;

use common::{Contestant, Inputs, Language, accepts, tree_sitter};

luif::include_parser!(mod grammar);

fn main() -> ExitCode {
    common::main(&Language {
        inputs: Inputs::Files("python"),
        short_input: "a = 1\n",
        join: |files| files.join("\n"),
        peers: &[
            Contestant::new("ruff", |text| accepts(ruff_python_parser::parse_module(text))),
            tree_sitter::contestant(|text| tree_sitter::accepts(tree_sitter_python::LANGUAGE, text)),
        ],
        ours: &[Contestant::new("luif", |text| accepts(grammar::parse(text)))],
    })
}
