//! Errors, as data. `render` draws them.

use std::fmt;

use luif::{Location, Span};

/// What went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text does not follow the grammar.
    Syntax,
    /// A `.name` is not one of the nine primitives.
    UnknownPrimitive,
    /// Nothing is bound to a `^name`.
    Unbound,
    /// One of the [`Limits`](crate::Limits) was met.
    Limit,
}

/// Why there is no result. It displays as one line, such as ``sum.ob:1:4: unknown primitive `.F` ``.
#[derive(Clone)]
pub struct Error(pub(crate) Box<Details>);

#[derive(Clone)]
pub struct Details {
    kind: ErrorKind,
    pub message: String,
    pub place: Option<Place>,
    /// The words beside the place.
    pub label: &'static str,
    /// Other places in the same text that explain the error.
    pub notes: Vec<(Span, String)>,
    pub help: Option<String>,
}

#[derive(Clone)]
pub struct Place {
    pub origin: String,
    pub text: String,
    pub span: Span,
}

/// A text, with what errors call it.
#[derive(Clone, Copy)]
pub struct Source<'input> {
    pub origin: &'input str,
    pub text: &'input str,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, message: message.into(), place: None, label: "", notes: Vec::new(), help: None }))
    }

    pub(crate) fn at(mut self, source: Source<'_>, span: Span) -> Self {
        self.0.place = Some(Place { origin: source.origin.to_owned(), text: source.text.to_owned(), span });
        self
    }

    pub(crate) fn with_label(mut self, label: &'static str) -> Self {
        self.0.label = label;
        self
    }

    pub(crate) fn with_notes(mut self, notes: &[(Span, String)]) -> Self {
        self.0.notes = notes.to_vec();
        self
    }

    pub(crate) fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause in words, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to write or do instead.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The bytes of the text that are to blame. The errors of `print` and `bind` have none.
    pub fn span(&self) -> Option<Span> {
        self.0.place.as_ref().map(|place| place.span)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(Place { origin, text, span }) = &self.0.place {
            write!(formatter, "{origin}:{}: ", Location::of(text, span.start()))?;
        }
        formatter.write_str(self.message())
    }
}

/// It leaves out the text, which can be megabytes long.
impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Error").field(&self.kind()).field(&self.to_string()).finish()
    }
}

impl std::error::Error for Error {}

/// A user's text in back-ticks, cut to fit a message.
pub fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("`{}...`", &text[..end]),
        None => format!("`{text}`"),
    }
}
