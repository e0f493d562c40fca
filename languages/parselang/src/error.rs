//! Why a program failed, and where.

use std::fmt;

use luif::Span;

/// What went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text does not fit the grammar that holds at that place.
    Syntax,
    /// An operation cannot be done on its values.
    Evaluation,
    /// The program met one of its [`Limits`](crate::Limits).
    Limit,
}

/// Why a program failed, and where. It displays as one line, such as `1:1: division by zero`.
#[derive(Debug)]
pub struct Error {
    kind: ErrorKind,
    located: luif::Error,
}

impl Error {
    pub(crate) fn of_parser(located: luif::Error) -> Self {
        let kind = if located.kind() == luif::ErrorKind::Limit { ErrorKind::Limit } else { ErrorKind::Syntax };
        Self { kind, located }
    }

    pub(crate) fn with_help(self, help: impl Into<String>) -> Self {
        Self { located: self.located.with_help(help), ..self }
    }

    pub(crate) fn with_label(self, span: Span, label: &str) -> Self {
        Self { located: self.located.with_label(span, label), ..self }
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The text at fault.
    pub fn span(&self) -> Span {
        self.located.span()
    }

    /// The cause in words, without the place.
    pub fn message(&self) -> &str {
        self.located.message()
    }

    /// The message with the lines of `program` that it is about; `name` says where those are from.
    pub fn render(&self, name: &str, program: &str) -> String {
        self.located.render(name, program)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.located.fmt(formatter)
    }
}

impl std::error::Error for Error {}

/// An error that has no place yet.
#[derive(Debug)]
pub(crate) struct Fault {
    kind: ErrorKind,
    message: String,
}

impl Fault {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Evaluation, message: message.into() }
    }

    /// `excess` is what goes past the limit, in words that "than" can follow.
    pub(crate) fn limit(excess: &str, name: &str, bound: impl fmt::Display) -> Self {
        Self { kind: ErrorKind::Limit, message: format!("{excess} than the `{name}` limit of {bound}") }
    }

    /// A limit that cannot be changed.
    pub(crate) fn fixed_limit(message: String) -> Self {
        Self { kind: ErrorKind::Limit, message }
    }

    pub(crate) fn at(self, program: &str, span: Span) -> Error {
        Error { kind: self.kind, located: luif::Error::new(program, span, self.message) }
    }
}
