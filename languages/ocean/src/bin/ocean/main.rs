//! The `ocean` command.

mod arguments;
mod listing;

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::process::ExitCode;

use clap::Parser;
use ocean::{Scanner, Source};

use arguments::{Arguments, Command, Scan};

/// Why the command failed, as the whole message.
enum Failure {
    Input(String),
    /// The options are at fault, or a file could not be read, or the output written.
    Call(String),
}

fn main() -> ExitCode {
    let Command::Scan(arguments) = Arguments::parse().command;
    let (status, message) = match scan(&arguments) {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Input(message)) => (1, message),
        Err(Failure::Call(message)) => (2, message),
    };
    // With standard error closed, the status alone has to tell.
    let _ = writeln!(io::stderr(), "{message}");
    ExitCode::from(status)
}

fn scan(arguments: &Scan) -> Result<(), Failure> {
    let scanner = Scanner::new(arguments.configuration()).map_err(|error| Failure::Call(format!("error: {error}")))?;
    let origin = arguments.path().map_or_else(|| "<stdin>".to_owned(), |path| path.display().to_string());
    let text = read(arguments, &origin)?;
    let source = if arguments.is_literate() { Source::literate(&text) } else { Source::plain(&text) };

    let mut bad_input = None;
    let tokens = scanner.scan(&source).map_while(|token| token.map_err(|error| bad_input = Some(error)).ok());
    let mut output = BufWriter::new(io::stdout().lock());
    let written =
        if arguments.brief { listing::brief(tokens, &mut output) } else { listing::full(tokens, &mut output) };
    match (written.and_then(|()| output.flush()), bad_input) {
        (_, Some(error)) => Err(Failure::Input(error.render(&origin, &text))),
        // A reader that closes the pipe, as `head` does, has all that it wants.
        (Err(error), None) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Call(format!("error: cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

/// The text of the file, or of standard input. Reading stops at the limit, since a pipe may never end.
fn read(arguments: &Scan, origin: &str) -> Result<String, Failure> {
    let limit = u64::from(arguments.max_input);
    let mut bytes = Vec::new();
    match arguments.path() {
        Some(path) => File::open(path).and_then(|file| file.take(limit + 1).read_to_end(&mut bytes)),
        None => io::stdin().take(limit + 1).read_to_end(&mut bytes),
    }
    .map_err(|error| Failure::Call(format!("error: cannot read {origin}: {error}")))?;

    if bytes.len() as u64 > limit {
        return Err(Failure::Input(format!(
            "error: {origin} is longer than the `max_input` limit of {limit} bytes; raise it with `--max-input`"
        )));
    }
    luif::decode(bytes).map_err(|error| Failure::Input(format!("error: {origin}:{error}")))
}
