//! Reading and checking grammars, and the grammars that the repository ships.

mod diagnostics;
mod ebnf_reader;
mod lua;
mod luif_reader;
mod shipped;

use luif_gen::{Grammar, Notation, Options, Report, Source};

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
