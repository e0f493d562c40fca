//! The `lexicomb` command.

mod arguments;
mod logging;
mod output;
mod repl;

use std::fs::File;
use std::io;
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use lexicomb::{Configuration, ErrorKind, Interpreter, Lexicon, Stream};

use arguments::{Arguments, Check, Command, Run};
use output::{Trouble, print_error, print_errors, print_line, print_message, print_report};

fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Run(arguments) => run(&arguments),
        Command::Check(arguments) => check(arguments),
        Command::Repl(settings) => settings.configuration().map_err(Trouble::from).and_then(|configuration| {
            logging::start(&configuration.logger)?;
            repl::run(&configuration).map(|()| true)
        }),
    };
    match outcome {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(trouble) => trouble.report(),
    }
}

/// Returns whether every statement succeeded.
fn run(arguments: &Run) -> Result<bool, Trouble> {
    let configuration = arguments.settings.configuration()?;
    logging::start(&configuration.logger)?;
    let mut interpreter = Interpreter::with_configuration(load(&configuration)?, &configuration);

    let mut has_failed = false;
    let mut stream = open(arguments.stream.as_deref())?;
    if arguments.each {
        stream = stream.json_lines(io::stdout());
    }
    if arguments.keep_going {
        stream = stream.keep_going(|error| {
            has_failed = true;
            print_error(&error);
        });
    }
    let mut outcome = match interpreter.run_stream(stream) {
        Ok(_) => Ok(true),
        // A script that cannot be read fails its statement, and has that statement as its place.
        Err(error) if error.kind() == ErrorKind::Io && error.file().is_none() => Err(error.into()),
        Err(error) => {
            has_failed = true;
            print_error(&error);
            Ok(true)
        }
    };
    if outcome.is_ok() && !arguments.each {
        outcome = print_report(&interpreter);
    }
    match outcome {
        Ok(is_whole) => Ok(is_whole && !has_failed),
        Err(Trouble::ClosedOutput) => Ok(!has_failed),
        Err(trouble) => Err(trouble),
    }
}

/// Returns whether the lexicon has no errors.
fn check(mut arguments: Check) -> Result<bool, Trouble> {
    arguments.files.lexicon = arguments.directory.or(arguments.files.lexicon);
    let configuration = arguments.files.configuration()?;
    logging::start(&configuration.logger)?;
    let lexicon = load(&configuration)?;
    let errors = lexicon.check();
    print_errors(&errors);
    let plural = |count| if count == 1 { "" } else { "s" };
    match (lexicon.tags().count(), errors.len()) {
        (0, 0) => print_message("the lexicon has no scripts; each tag is a file such as `Register.ls`"),
        (tags, 0) => return print_line(format_args!("{tags} tag{}, no errors", plural(tags))).map(|()| true),
        (_, errors) => print_message(&format!("the lexicon has {errors} error{}", plural(errors))),
    }
    Ok(false)
}

fn load(configuration: &Configuration) -> Result<Lexicon, Trouble> {
    let missing = "no lexicon is given; use `--lexicon DIR`, or set `lexicon` in the file of `--config`";
    Ok(Lexicon::load(configuration.lexicon.as_ref().ok_or_else(|| Trouble::Message(missing.to_string()))?)?)
}

fn open<'sink>(path: Option<&Path>) -> Result<Stream<'sink>, Trouble> {
    let Some(path) = path.filter(|&path| path != Path::new("-")) else {
        return Ok(Stream::new("<stdin>", io::stdin()));
    };
    let name = path.display().to_string();
    let file = File::open(path).map_err(|error| Trouble::Message(format!("cannot read {name}: {error}")))?;
    Ok(Stream::new(&name, file))
}
