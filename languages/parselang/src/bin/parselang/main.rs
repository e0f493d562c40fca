//! The `parselang` command.

mod arguments;

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;

use arguments::{Arguments, Command, Run};

/// Why the command failed, as a whole message.
enum Failure {
    Program(String),
    /// A file could not be read, or the output written.
    System(String),
}

fn main() -> ExitCode {
    let Command::Run(arguments) = Arguments::parse().command;
    let (message, status) = match run(&arguments) {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Program(message)) => (message, 1),
        Err(Failure::System(message)) => (message, 2),
    };
    // With standard error closed, the status alone has to tell.
    let _ = writeln!(io::stderr(), "{}", message.trim_end());
    ExitCode::from(status)
}

fn run(arguments: &Run) -> Result<(), Failure> {
    let limits = arguments.limits();
    let path = arguments.file.as_deref().filter(|&path| path != Path::new("-"));
    let origin = path.map_or_else(|| "<stdin>".to_owned(), |path| path.display().to_string());
    let program = read(path, &origin, limits.max_input)?;
    let text = parselang::run_with(&program, limits).map_err(|it| Failure::Program(it.render(&origin, &program)))?;
    match writeln!(io::stdout(), "{text}") {
        // A reader that closes the pipe, as `head` does, has all that it wants.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::System(format!("error: cannot write the output: {error}")))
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
    .map_err(|error| Failure::System(format!("error: cannot read {origin}: {error}")))?;

    if bytes.len() > max_input {
        let message = format!("error: {origin} has more bytes than the `max_input` limit of {max_input}");
        return Err(Failure::Program(message));
    }
    luif::decode(bytes).map_err(|error| Failure::Program(format!("error: {origin}:{error}")))
}
