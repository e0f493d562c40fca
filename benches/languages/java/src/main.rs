use std::process::ExitCode;

use common::{Contestant, Inputs, Language, accepts, tree_sitter};

luif::include_parser!(mod grammar);

fn main() -> ExitCode {
    common::main(&Language {
        inputs: Inputs::Files("java"),
        short_input: "class A {}",
        join,
        peers: &[tree_sitter::contestant(|text| tree_sitter::accepts(tree_sitter_java::LANGUAGE, text))],
        ours: &[
            Contestant::new("luif", |text| accepts(grammar::parse(text))),
            Contestant::new("luif-lossless", |text| {
                let recovered = grammar::parse_lossless(text, &luif::Options::new());
                accepts(recovered.tree.ok_or(())) && recovered.errors.is_empty()
            }),
        ],
    })
}

/// A file has its package and imports only at its head, so they are left out.
fn join(files: &[&str]) -> String {
    let lines = files.iter().flat_map(|file| file.split_inclusive('\n'));
    lines.filter(|line| !line.starts_with("package ") && !line.starts_with("import ")).collect()
}
