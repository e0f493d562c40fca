//! The `luif` command.

mod arguments;
mod format;
mod generate;
mod parse;

use std::io::{self, Write};
use std::process::ExitCode;

use arguments::{Command, GrammarArguments};
use clap::Parser;
use luif_gen::{Engine, Grammar, Report, Severity, Source};

/// Why the command did not succeed. Its message has been shown.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Failure {
    /// An input is rejected or cannot be decoded, or a generated file is stale.
    Rejected = 1,
    /// The grammar or the call is bad.
    Unusable = 2,
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Gen(arguments) => generate::run(&arguments),
        Command::Check(arguments) => check(&arguments),
        Command::Parse(arguments) => parse::run(&arguments),
    };
    outcome.map_or_else(|failure| ExitCode::from(failure as u8), |()| ExitCode::SUCCESS)
}

fn check(arguments: &GrammarArguments) -> Result<(), Failure> {
    let grammar = load(arguments, Engine::Auto)?;
    show(grammar.warnings());
    let report = grammar.analyze();
    show(&report);
    let has_error = report.diagnostics().iter().any(|diagnostic| diagnostic.severity() == Severity::Error);
    if has_error { Err(Failure::Unusable) } else { Ok(()) }
}

fn load(arguments: &GrammarArguments, engine: Engine) -> Result<Grammar, Failure> {
    let options = arguments.options().engine(engine);
    Source::read(&arguments.grammar).and_then(|source| Grammar::load(source, &options)).map_err(unusable)
}

fn show(report: &Report) {
    if !report.diagnostics().is_empty() {
        // The stream takes the colours out unless it is a terminal that wants them.
        let _ = writeln!(anstream::stderr(), "{}\n", report.render(true));
    }
}

fn unusable(report: Report) -> Failure {
    show(&report);
    Failure::Unusable
}

fn complain(failure: Failure, message: impl std::fmt::Display) -> Failure {
    let _ = writeln!(io::stderr(), "error: {message}");
    failure
}

/// Writes to standard output. A reader that has gone away, as `head` does, is no failure.
fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut output = io::BufWriter::new(io::stdout().lock());
    match write(&mut output).and_then(|()| output.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(complain(Failure::Unusable, format_args!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}
