//! All that the command says on standard error, for people or for programs.

use std::fmt::Display;
use std::io::{self, Write};

use luif::Location;
use luif_gen::{Diagnostic, Label, Report, Severity};
use serde_json::{Value, json};

use crate::arguments::MessageFormat;

/// Why the command did not succeed. Its message has been shown.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Failure {
    /// An input is rejected or cannot be decoded, or a generated file is stale.
    Rejected = 1,
    /// The grammar or the call is bad.
    Unusable = 2,
}

/// Shows messages. If standard error is closed there is nobody to tell, so its failures are ignored.
#[derive(Clone, Copy)]
pub(crate) struct Messages(MessageFormat);

impl Messages {
    pub(crate) fn new(format: MessageFormat) -> Self {
        Self(format)
    }

    pub(crate) fn show(self, report: &Report) {
        match self.0 {
            MessageFormat::Human if report.diagnostics().is_empty() => {}
            MessageFormat::Human => write_styled(format_args!("{}\n", report.render(true))),
            MessageFormat::Json => report.diagnostics().iter().for_each(|it| write_json(&object(report, it))),
        }
    }

    pub(crate) fn unusable(self, report: &Report) -> Failure {
        self.show(report);
        Failure::Unusable
    }

    /// Shows a message that is about no file.
    pub(crate) fn say(self, severity: Severity, message: impl Display) {
        self.show_line(severity, &message.to_string(), |_| {});
    }

    /// Shows a message of one line about a place in a file, with no snippet.
    pub(crate) fn at(self, severity: Severity, file: &str, location: Location, cause: &str) {
        self.show_line(severity, &format!("{file}:{location}: {cause}"), |object| {
            (object["file"], object["message"]) = (file.into(), cause.into());
            (object["line"], object["column"]) = (location.line.into(), location.column.into());
        });
    }

    /// Shows why a grammar cannot be read. If it cannot be decoded, the place is only in the message's words.
    pub(crate) fn about_grammar_file(self, file: impl Display, message: &str) {
        let file = file.to_string();
        match message.strip_prefix(&file).and_then(split_location) {
            Some((location, cause)) => self.at(Severity::Error, &file, location, cause),
            None => self.about_file(file, message),
        }
    }

    /// Shows an error about a file that has no text to point into.
    pub(crate) fn about_file(self, file: impl Display, message: impl Display) {
        self.show_line(Severity::Error, &message.to_string(), |object| object["file"] = file.to_string().into());
    }

    /// The same, as the cause of a failure.
    pub(crate) fn fail(self, failure: Failure, file: impl Display, message: impl Display) -> Failure {
        self.about_file(file, message);
        failure
    }

    /// Shows what is wrong with the command line.
    pub(crate) fn bad_call(self, error: &clap::Error) -> Failure {
        let rendered = error.to_string();
        let mut paragraphs = rendered.split("\n\n").map(|it| it.split_whitespace().collect::<Vec<_>>().join(" "));
        let first = paragraphs.next().unwrap_or_default();
        self.show_line(Severity::Error, first.strip_prefix("error: ").unwrap_or(&first), |object| {
            object["help"] = paragraphs.collect();
            object["rendered"] = rendered.trim_end().into();
        });
        Failure::Unusable
    }

    fn show_line(self, severity: Severity, message: &str, add_details: impl FnOnce(&mut Value)) {
        let report = Report::of_message(severity, message);
        match self.0 {
            MessageFormat::Human => write_styled(report.render(true)),
            MessageFormat::Json => {
                let mut object = object(&report, &report.diagnostics()[0]);
                add_details(&mut object);
                write_json(&object);
            }
        }
    }
}

/// The parts of `:line:column: cause`.
fn split_location(text: &str) -> Option<(Location, &str)> {
    let (location, cause) = text.strip_prefix(':')?.split_once(": ")?;
    let (line, column) = location.split_once(':')?;
    Some((Location { line: line.parse().ok()?, column: column.parse().ok()? }, cause))
}

/// The stream takes the colours out unless it is a terminal that wants them.
fn write_styled(text: impl Display) {
    let _ = writeln!(anstream::stderr(), "{text}");
}

/// In one write, so that the lines of commands that share a pipe do not mix.
fn write_json(object: &Value) {
    let _ = io::stderr().write_all(format!("{object}\n").as_bytes());
}

fn object(report: &Report, diagnostic: &Diagnostic) -> Value {
    let labels = report.labels(diagnostic);
    let position = labels.first().map(|label| &label.position);
    json!({
        "severity": diagnostic.severity().to_string(),
        "message": diagnostic.message(),
        "file": position.map(|position| position.file),
        "line": position.map(|position| position.location.line),
        "column": position.map(|position| position.location.column),
        "labels": labels.iter().map(label_object).collect::<Value>(),
        "notes": diagnostic.notes(),
        "help": diagnostic.help(),
        "rendered": report.render_one(diagnostic),
    })
}

fn label_object(label: &Label<'_>) -> Value {
    json!({
        "text": label.text,
        "file": label.position.file,
        "span": [label.position.range.start, label.position.range.end],
        "line": label.position.location.line,
        "column": label.position.location.column,
        "end_line": label.end.line,
        "end_column": label.end.column,
    })
}
