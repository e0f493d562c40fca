//! What a single token matches.

mod closings;
mod exceptions;
mod literals;
mod lookahead;
mod naive;
mod random;

use luif_gen::{Engine, Grammar, Notation, Options, Report, Source};

fn try_load(text: &str, engine: Engine) -> Result<Grammar, Report> {
    Grammar::load(Source::new("test.luif", text, Notation::Luif), &Options::new().engine(engine))
}

/// One grammar on both engines.
struct Both([Grammar; 2]);

impl Both {
    #[track_caller]
    fn new(text: &str) -> Self {
        Self([Engine::Auto, Engine::Earley].map(|engine| try_load(text, engine).unwrap_or_else(|it| panic!("{it}"))))
    }

    /// The tree, or else the error. The engines must agree.
    #[track_caller]
    fn read(&self, input: &str) -> String {
        let [fast, general] = self.0.each_ref().map(|grammar| {
            grammar.parser().unwrap().parse(input).map_or_else(|error| error.to_string(), |tree| tree.to_string())
        });
        assert_eq!(fast, general, "the engines differ on {input:?}");
        fast
    }

    /// With no work allowed beyond the share of each byte, this shows that the input takes linear time.
    #[track_caller]
    fn accepts_within_budget(&self, input: &str) {
        for grammar in &self.0 {
            let parser = grammar.parser().unwrap().with_options(luif::Options::new().max_work(1000));
            parser.recognize(input).unwrap();
        }
    }

    #[track_caller]
    fn check(&self, accepted: &[&str], rejected: &[&str]) {
        for input in accepted {
            assert!(self.read(input).starts_with('('), "{input:?}: {}", self.read(input));
        }
        for input in rejected {
            assert!(!self.read(input).starts_with('('), "{input:?}: {}", self.read(input));
        }
    }
}

#[track_caller]
fn error(text: &str) -> String {
    try_load(text, Engine::Auto).unwrap_err().diagnostics()[0].message().to_owned()
}
