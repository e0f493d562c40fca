//! Random grammars, compiled, against the parser that needs no compiling.
//!
//! `LUIF_BATCH_SEED` and `LUIF_BATCH_SCALE`, when building, give another batch or a larger one.

mod actions;
mod trees;

use luif::ErrorKind;
use luif_gen::{Engine, Grammar, Notation, Options, Parser, Source};

include!(concat!(env!("OUT_DIR"), "/batch.rs"));

struct Sample {
    grammar: &'static str,
    is_ebnf: bool,
    edition: u32,
    inputs: &'static [&'static str],
}

impl Sample {
    /// Calls `check` with the Earley engine, each input, and words that say which case this is.
    fn for_each_input(&self, mut check: impl FnMut(&Parser<'_>, &str, &str)) {
        let source = Source::new("random", self.grammar, if self.is_ebnf { Notation::Ebnf } else { Notation::Luif });
        let grammar = Grammar::load(source, &Options::new().engine(Engine::Earley).edition(self.edition)).unwrap();
        let parser = grammar.parser().unwrap();
        // A long input of a very ambiguous grammar takes cubic time.
        let impatient = parser.clone().with_options(luif::Options::new().strict(true).max_work(100_000));
        for input in self.inputs {
            if !impatient.recognize(input).is_err_and(|error| error.kind() == ErrorKind::Limit) {
                check(&parser, input, &format!("on {input:?} with\n{}", self.grammar));
            }
        }
    }
}

/// All that a user can see of an error.
fn details(error: &luif::Error) -> String {
    format!("{error:?}, found {:?}, expected {:?}", error.found(), error.expected())
}
