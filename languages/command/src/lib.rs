//! What the commands of the small languages share: their input, their output and their exit status.

use std::fs::File;
use std::io::{self, BufWriter, Read, StdoutLock, Write};
use std::path::Path;
use std::process::ExitCode;

/// Why a command failed, as the whole message.
#[derive(Debug)]
pub enum Failure {
    /// The input is at fault. The status is 1.
    Input(String),
    /// The options are at fault, or a file could not be read, or the output written. The status is 2.
    Call(String),
}

/// Shows the failure, if there is one, with its colours only on a terminal that wants them.
pub fn finish(outcome: Result<(), Failure>) -> ExitCode {
    let (status, message) = match outcome {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Input(message)) => (1, message),
        Err(Failure::Call(message)) => (2, message),
    };
    // With standard error closed, the status alone has to tell.
    let _ = writeln!(anstream::stderr(), "{}", message.trim_end());
    ExitCode::from(status)
}

/// A text, and what messages call it.
#[derive(Debug)]
pub struct Input {
    /// Its path, or `<stdin>`.
    pub name: String,
    /// Its characters.
    pub text: String,
}

impl Input {
    /// Reads a file; standard input for none, or for `-`. Reading stops at the limit, since a pipe may never end.
    pub fn read(path: Option<&Path>, max_input: usize) -> Result<Self, Failure> {
        let path = path.filter(|&path| path != Path::new("-"));
        let name = path.map_or_else(|| "<stdin>".to_owned(), |path| path.display().to_string());
        let (most, mut bytes) = ((max_input as u64).saturating_add(1), Vec::new());
        match path {
            Some(path) => File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes)),
            None => io::stdin().take(most).read_to_end(&mut bytes),
        }
        .map_err(|error| Failure::Call(format!("error: cannot read {name}: {error}")))?;
        if bytes.len() > max_input {
            let limit = format!("the `max_input` limit of {max_input} bytes");
            return Err(Failure::Input(format!("error: {name} is longer than {limit}; raise it with `--max-input`")));
        }
        let text = luif::decode(bytes).map_err(|error| Failure::Input(format!("error: {name}:{error}")))?;
        Ok(Self { name, text })
    }
}

/// Writes to standard output. A reader that closes the pipe, as `head` does, has all that it wants.
pub fn print(write: impl FnOnce(&mut BufWriter<StdoutLock<'static>>) -> io::Result<()>) -> Result<(), Failure> {
    let mut output = BufWriter::new(io::stdout().lock());
    match write(&mut output).and_then(|()| output.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Call(format!("error: cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}
