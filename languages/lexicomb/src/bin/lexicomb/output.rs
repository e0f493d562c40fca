//! Printing reports and errors.

use std::collections::BTreeMap;
use std::error::Error as _;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use annotate_snippets::{Group, Level, Renderer};
use lexicomb::{Error, Interpreter, Value};

/// What keeps a command from doing its job at all.
pub enum Trouble {
    Lexicomb(Error),
    Message(String),
    /// Whoever read the output has all that they want, as `head` does.
    ClosedOutput,
}

impl From<Error> for Trouble {
    fn from(error: Error) -> Self {
        match error.source().and_then(|cause| cause.downcast_ref::<io::Error>()) {
            Some(cause) if cause.kind() == io::ErrorKind::BrokenPipe => Self::ClosedOutput,
            _ => Self::Lexicomb(error),
        }
    }
}

impl Trouble {
    pub fn writing(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedOutput,
            _ => Self::Message(format!("cannot write the output: {error}")),
        }
    }

    pub fn report(self) -> ExitCode {
        match self {
            Self::Lexicomb(error) => print_error(&error),
            Self::Message(message) => print_message(&message),
            Self::ClosedOutput => return ExitCode::SUCCESS,
        }
        ExitCode::from(2)
    }
}

pub fn print_error(error: &Error) {
    print_rendered(&error.render(true));
}

/// The first hundred are enough to start on.
pub fn print_errors(errors: &[Error]) {
    const MOST_SHOWN: usize = 100;
    errors.iter().take(MOST_SHOWN).for_each(print_error);
    if errors.len() > MOST_SHOWN {
        print_rendered(&format!("... and {} more", errors.len() - MOST_SHOWN));
    }
}

pub fn print_message(message: &str) {
    print_rendered(&Renderer::styled().render(&[Group::with_title(Level::ERROR.primary_title(message))]));
}

fn print_rendered(text: &str) {
    // If standard error is closed too, the exit status is all that is left to tell.
    let _ = anstream::stderr().write_all(format!("{text}\n\n").as_bytes());
}

pub fn print_line(line: std::fmt::Arguments<'_>) -> Result<(), Trouble> {
    let mut output = BufWriter::new(io::stdout().lock());
    writeln!(output, "{line}").and_then(|()| output.flush()).map_err(Trouble::writing)
}

/// Prints the entries that can be written, and errors for the rest. It returns whether all could be.
pub fn print_report(interpreter: &Interpreter) -> Result<bool, Trouble> {
    let mut is_whole = true;
    let entries = interpreter.report().filter_map(|entry| {
        is_whole &= entry.is_ok();
        entry.inspect_err(print_error).ok()
    });
    let report = Value::Hash(entries.collect::<BTreeMap<_, _>>());
    print_line(format_args!("{report:#}"))?;
    Ok(is_whole)
}
