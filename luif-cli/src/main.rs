//! The `luif` command.

mod arguments;
mod dot;
mod forest;
mod format;
mod generate;
mod input;
mod messages;
mod output;
mod packed;
mod parse;
mod profile;
#[cfg(feature = "lua")]
mod run;
mod sample;

use std::path::Path;
use std::process::ExitCode;

use arguments::{Arguments, Command, DocumentArguments, GrammarArguments, MessageFormat};
use clap::{CommandFactory, Parser};
use luif_gen::{Engine, Grammar, Options, Severity, Source};
use messages::{Failure, Messages};

fn main() -> ExitCode {
    let outcome = match Arguments::try_parse() {
        Ok(arguments) => run(arguments.command, Messages::new(arguments.message_format)),
        Err(error) if error.use_stderr() && MessageFormat::is_json_asked_for() => {
            Err(Messages::new(MessageFormat::Json).bad_call(&error))
        }
        Err(error) => error.exit(),
    };
    outcome.map_or_else(|failure| ExitCode::from(failure as u8), |()| ExitCode::SUCCESS)
}

fn run(command: Command, messages: Messages) -> Result<(), Failure> {
    match command {
        Command::Gen(arguments) => generate::run(&arguments, messages),
        Command::Check(arguments) => check(&arguments, messages),
        Command::Parse(arguments) => parse::run(&arguments, messages),
        #[cfg(feature = "lua")]
        Command::Run(arguments) => run::run(&arguments, messages),
        #[cfg(not(feature = "lua"))]
        Command::Run(_) => {
            messages.say(Severity::Error, "this luif was built without Lua; build it with the `lua` feature");
            Err(Failure::Unusable)
        }
        Command::Doc(arguments) => document(&arguments, messages),
        Command::Sample(arguments) => sample::run(&arguments, messages),
        Command::Completions { shell } => {
            // The script is written in memory, because its generator panics on a closed pipe.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "luif", &mut script);
            output::print(messages, |output| output.write_all(&script))
        }
    }
}

fn check(arguments: &GrammarArguments, messages: Messages) -> Result<(), Failure> {
    let grammar = arguments.load(Engine::Auto, messages)?;
    messages.show(grammar.warnings());
    let report = grammar.analyze();
    messages.show(&report);
    let has_error = report.diagnostics().iter().any(|diagnostic| diagnostic.severity() == Severity::Error);
    if has_error { Err(Failure::Unusable) } else { Ok(()) }
}

fn document(arguments: &DocumentArguments, messages: Messages) -> Result<(), Failure> {
    let grammar = arguments.grammar.load(Engine::Auto, messages)?;
    messages.show(grammar.warnings());
    let page = grammar.diagrams();
    let Some(path) = &arguments.output else {
        return output::print(messages, |output| output.write_all(page.as_bytes()));
    };
    output::protect_grammar(path, &grammar, messages)?;
    output::save(&[(path.clone(), page)], messages)
}

fn load(path: &Path, options: &Options, messages: Messages) -> Result<Grammar, Failure> {
    let source = Source::read(path).map_err(|report| {
        report.diagnostics().iter().for_each(|cause| messages.about_grammar_file(path.display(), cause.message()));
        Failure::Unusable
    })?;
    Grammar::load(source, options).map_err(|report| messages.unusable(&report))
}
