//! The `obexp` command.

mod arguments;
mod failure;

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use obexp::Interpreter;

use arguments::{Arguments, Command, Run};
use failure::Failure;

fn main() -> ExitCode {
    let Command::Run(arguments) = Arguments::parse().command;
    run(&arguments).map_or_else(|failure| failure.report(), |()| ExitCode::SUCCESS)
}

fn run(arguments: &Run) -> Result<(), Failure> {
    let limits = arguments.limits();
    let mut interpreter = Interpreter::with_limits(limits);
    for (number, binding) in (1..).zip(&arguments.bindings) {
        interpreter.define(&format!("<--bind {number}>"), binding)?;
    }

    let path = arguments.file.as_deref().filter(|&path| path != Path::new("-"));
    let origin = path.map_or_else(|| "<stdin>".to_owned(), |path| path.display().to_string());
    let ob = interpreter.evaluate(&origin, &read(path, &origin, limits.max_input)?)?;

    let text = interpreter.print(&ob)?;
    match writeln!(io::stdout(), "{text}") {
        // A reader that closes the pipe, as `head` does, has all that it wants.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::System(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

/// The text of a file, or of standard input. Reading stops at the limit, since a pipe may never end.
fn read(path: Option<&Path>, origin: &str, max_input: usize) -> Result<String, Failure> {
    let most = (max_input as u64).saturating_add(1);
    let mut bytes = Vec::new();
    match path {
        Some(path) => File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes)),
        None => io::stdin().take(most).read_to_end(&mut bytes),
    }
    .map_err(|error| Failure::System(format!("cannot read {origin}: {error}")))?;

    if bytes.len() > max_input {
        return Err(Failure::Input(format!(
            "{origin} is longer than the `max_input` limit of {max_input} bytes; raise it with `--max-input`"
        )));
    }
    luif::decode(bytes).map_err(|error| Failure::Input(format!("{origin}:{error}")))
}
