//! Errors whose places are still those of the code.

use std::ops::Range;

use crate::{Error, Source};

pub(crate) struct Fault {
    range: Range<usize>,
    message: String,
    labels: Vec<(Range<usize>, String)>,
    help: Option<String>,
}

impl Fault {
    pub(crate) fn new(range: Range<usize>, message: impl Into<String>) -> Self {
        Self { range, message: message.into(), labels: Vec::new(), help: None }
    }

    pub(crate) fn with_label(mut self, range: Range<usize>, label: &str) -> Self {
        self.labels.push((range, label.to_owned()));
        self
    }

    pub(crate) fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// The error, with its ranges counted from the offset `start` of the code.
    pub(crate) fn locate(self, source: &Source<'_>, start: usize) -> Error {
        let span = |range: Range<usize>| source.span(start + range.start..start + range.end);
        let mut error = Error::new(source.text(), span(self.range), self.message);
        for (range, label) in self.labels {
            error = error.with_label(span(range), label);
        }
        match self.help {
            Some(help) => error.with_help(help),
            None => error,
        }
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        let labels = error.labels().iter().map(|(span, label)| (span.range(), label.clone())).collect();
        Self { range: error.span().range(), message: error.message().to_owned(), labels, help: error.help() }
    }
}
