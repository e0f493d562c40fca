//! What goes beyond one grammar, one lexer and one tree.

mod c;
mod custom_tokens;
mod derives;
mod events;
mod forests;
mod guards;
mod imports;
mod layout;
mod manual;
mod named;
mod run_time;
mod streams;

use luif_gen::{Engine, Grammar, Notation, Options, Report, Source};

fn try_load(text: &str, options: &Options) -> Result<Grammar, Report> {
    Grammar::load(Source::new("test.luif", text, Notation::Luif), options)
}

#[track_caller]
fn load(text: &str) -> Grammar {
    try_load(text, &Options::new()).unwrap()
}

#[track_caller]
fn on_both_engines(text: &str) -> [Grammar; 2] {
    [Engine::Auto, Engine::Earley].map(|engine| try_load(text, &Options::new().engine(engine)).unwrap())
}

/// The tree, or else the error.
#[track_caller]
fn outcome(grammar: &Grammar, input: &str) -> String {
    grammar.parser().unwrap().parse(input).map_or_else(|error| error.to_string(), |tree| tree.to_string())
}

/// Each message with its line and column.
fn messages(report: &Report) -> Vec<String> {
    let located = |it| report.position(it).map_or(String::new(), |position| format!("{}: ", position.location));
    report.diagnostics().iter().map(|it| format!("{}{}", located(it), it.message())).collect()
}

#[track_caller]
fn errors(text: &str) -> Vec<String> {
    messages(&try_load(text, &Options::new()).and_then(|grammar| grammar.generate()).unwrap_err())
}
