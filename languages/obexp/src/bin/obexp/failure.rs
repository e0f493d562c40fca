//! Why the command failed, and how it says so.

use std::io::Write;
use std::process::ExitCode;

use annotate_snippets::{Group, Level, Renderer};

pub enum Failure {
    Language(obexp::Error),
    /// The input was refused before it could be parsed.
    Input(String),
    /// A file could not be read, or the output written.
    System(String),
}

impl From<obexp::Error> for Failure {
    fn from(error: obexp::Error) -> Self {
        Self::Language(error)
    }
}

impl Failure {
    pub fn report(&self) -> ExitCode {
        let text = match self {
            Self::Language(error) => error.render(true),
            Self::Input(message) | Self::System(message) => {
                Renderer::styled().render(&[Group::with_title(Level::ERROR.primary_title(message))])
            }
        };
        // With standard error closed, the status alone has to tell.
        let _ = writeln!(anstream::stderr(), "{text}");
        ExitCode::from(if matches!(self, Self::System(_)) { 2 } else { 1 })
    }
}
