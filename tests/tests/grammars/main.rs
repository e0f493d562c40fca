//! Reading and checking grammars, and the grammars that the repository ships.

mod adjacency;
mod diagnostics;
mod ebnf_reader;
mod editions;
mod empty_items;
mod examples;
mod lua;
mod luif_reader;
mod precedence;
mod samples;
mod shipped;
mod templates;

use luif_gen::{Engine, Grammar, Notation, Options, Report, Source};

fn load(notation: Notation, text: &str, options: &Options) -> Result<Grammar, Report> {
    let name = if notation == Notation::Luif { "test.luif" } else { "test.ebnf" };
    Grammar::load(Source::new(name, text, notation), options)
}

#[track_caller]
fn assert_language(grammar: &Grammar, accepted: &[&str], rejected: &[&str]) {
    let parser = grammar.parser().unwrap();
    for input in accepted {
        assert_eq!(parser.recognize(input).map_err(|error| error.to_string()), Ok(()), "on {input:?}");
    }
    for input in rejected {
        assert!(parser.recognize(input).is_err(), "{input:?} is accepted");
    }
}

#[track_caller]
fn tree(grammar: &Grammar, input: &str) -> String {
    grammar.parser().unwrap().parse(input).unwrap().to_string()
}

/// A grammar with no warning, on each engine.
#[track_caller]
fn on_both_engines(notation: Notation, text: &str) -> [Grammar; 2] {
    [Engine::Auto, Engine::Earley].map(|engine| {
        let grammar = load(notation, text, &Options::new().engine(engine)).unwrap();
        assert!(grammar.warnings().diagnostics().is_empty(), "{}", grammar.warnings());
        grammar
    })
}

/// The one tree of `input`, or `None` if it is rejected.
#[track_caller]
fn only_tree(grammar: &Grammar, input: &str) -> Option<String> {
    let tree = grammar.parser().unwrap().parse(input).ok()?.to_string();
    let strict = grammar.parser().unwrap().with_options(luif::Options::new().strict(true));
    assert_eq!(strict.parse(input).err().map(|error| error.to_string()), None, "on {input:?}");
    Some(tree)
}
