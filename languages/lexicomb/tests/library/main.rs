//! Lexicomb through its public API.

mod embedding;
mod encodings;
mod engine;
mod errors;
mod example;
mod grammar;
mod language;
mod limits;

use lexicomb::{Configuration, Error, Interpreter, Lexicon, Limits};

const EXAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/example/lexicon");

/// The tags of `scripts`, and three that most tests need.
fn lexicon(scripts: &[(&str, &str)]) -> Lexicon {
    let mut lexicon = Lexicon::new();
    for (tag, script) in
        [("Same", "return arg0;"), ("List", "return args;"), ("Nothing", "return;")].iter().chain(scripts)
    {
        lexicon.define(tag, script).unwrap();
    }
    lexicon
}

fn limited(scripts: &[(&str, &str)], adjust: impl FnOnce(&mut Limits)) -> Interpreter {
    let mut configuration = Configuration::default();
    adjust(&mut configuration.limits);
    Interpreter::with_configuration(lexicon(scripts), &configuration)
}

/// The JSON of each statement's result.
#[track_caller]
fn results(scripts: &[(&str, &str)], statements: &[&str]) -> Vec<String> {
    let mut interpreter = Interpreter::new(lexicon(scripts));
    statements.iter().map(|statement| interpreter.run(statement).unwrap().to_string()).collect()
}

/// The JSON that a block of these statements returns.
fn block(statements: &str) -> Result<String, Error> {
    let mut lexicon = lexicon(&[]);
    lexicon.define("Test", &format!("{{ {statements} }}"))?;
    Interpreter::new(lexicon).run("Test left right").map(|value| value.to_string())
}

fn report(interpreter: &Interpreter) -> String {
    lexicomb::Value::Hash(interpreter.report().collect::<Result<_, _>>().unwrap()).to_string()
}
