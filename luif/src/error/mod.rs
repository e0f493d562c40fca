//! Why an input was rejected.

mod locator;
mod repair;
mod snippet;

use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Write};

pub(crate) use locator::Locator;
pub(crate) use repair::MOST_EDITS_TOLD;
pub use repair::{Edit, Recovered};

use crate::{Location, Options, Span};

/// The error of a fallible action: any error type, or a message, converts into it.
pub type ActionError = Box<dyn core::error::Error + Send + Sync + 'static>;

/// What went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input has text that the grammar does not allow there.
    UnexpectedText,
    /// The input stops too early: more text could complete it.
    UnexpectedEnd,
    /// The input has several trees, and [`Options::strict`] is set.
    Ambiguous,
    /// An action failed; [`Error::action_error`] has its error.
    Action,
    /// The parse met one of the limits in [`Options`].
    Limit,
    /// The call is at fault and not the input, as when the tokens of a stream are out of order.
    Misuse,
    /// The error was made by [`Error::new`].
    Other,
}

/// Why an input was rejected, and where. It does not borrow the input.
///
/// It displays as one line, such as ``1:4: expected `,` or `]`, found `2` ``.
///
/// ```
/// luif_macros::luif!(mod list = "List ::= '[' [0-9]* % ',' ']'");
///
/// let error = list::parse("[1,2").unwrap_err();
/// assert_eq!((error.kind(), error.line(), error.column()), (luif::ErrorKind::UnexpectedEnd, 1, 5));
/// assert_eq!(error.expected(), ["`,`", "`]`"]);
/// assert!(error.render("list.txt", "[1,2").contains("this `[` is never closed"));
/// ```
pub struct Error(Box<Details>);

struct Details {
    kind: ErrorKind,
    span: Span,
    location: Location,
    message: String,
    found: Option<String>,
    expected: Vec<String>,
    labels: Vec<(Span, String)>,
    repair: Vec<Edit>,
    help: Option<String>,
    cause: Option<ActionError>,
}

/// A limit that the Earley engine or recovery can meet.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Limit {
    Work,
    Memory,
    Recovery,
}

impl Error {
    /// An error that a later pass finds in `input`, so that a language can report all its errors alike.
    ///
    /// ```
    /// use luif::{Error, Span};
    ///
    /// let input = "let a; let a";
    /// let error = Error::new(input, Span::new(11, 12), "`a` is declared twice").with_label(Span::new(4, 5), "first here");
    /// assert_eq!(error.to_string(), "1:12: `a` is declared twice");
    /// println!("{}", error.with_help("rename one").render("main.let", input));
    /// ```
    #[inline]
    pub fn new(input: &str, span: Span, message: impl Into<String>) -> Self {
        Self::of_kind(ErrorKind::Other, input, span, message.into())
    }

    /// The same error, with one more place that explains it.
    #[must_use]
    pub fn with_label(mut self, span: Span, label: impl Into<String>) -> Self {
        self.0.labels.push((span, label.into()));
        self
    }

    /// The same error, with what to do about it.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    fn of_kind(kind: ErrorKind, input: &str, span: Span, message: String) -> Self {
        Self::at(kind, Location::of(input, span.start()), span, message)
    }

    fn at(kind: ErrorKind, location: Location, span: Span, message: String) -> Self {
        Self(Box::new(Details {
            kind,
            span,
            location,
            message,
            found: None,
            expected: Vec::new(),
            labels: Vec::new(),
            repair: Vec::new(),
            help: None,
            cause: None,
        }))
    }

    /// An empty `span` stands for the end of the input. `phrases` is `expected` in short.
    pub(crate) fn syntax(
        input: &str,
        (span, location): (Span, Location),
        expected: Vec<String>,
        phrases: &[String],
    ) -> Self {
        let found = (!span.is_empty()).then(|| input[span.range()].to_string());
        let shown = found.as_deref().map_or_else(|| "end of input".to_string(), quoted);
        Self::unexpected((span, location), (found, &shown), expected, phrases)
    }

    /// The same, with what was found, and the words for it.
    pub(crate) fn unexpected(
        (span, location): (Span, Location),
        (found, shown): (Option<String>, &str),
        expected: Vec<String>,
        phrases: &[String],
    ) -> Self {
        let message = match phrases {
            [] => format!("unexpected {shown}"),
            [only] => format!("expected {only}, found {shown}"),
            [first, last] => format!("expected {first} or {last}, found {shown}"),
            [most @ .., last] => format!("expected {}, or {last}, found {shown}", most.join(", ")),
        };
        let kind = if found.is_some() { ErrorKind::UnexpectedText } else { ErrorKind::UnexpectedEnd };
        let mut error = Self::at(kind, location, span, message);
        error.0.found = found;
        error.0.expected = expected;
        error
    }

    pub(crate) fn reworded(mut self, message: String) -> Self {
        self.0.message = message;
        self
    }

    pub(crate) fn moved(mut self, span: Span, location: Location) -> Self {
        (self.0.span, self.0.location) = (span, location);
        self
    }

    pub(crate) fn unfinished(mut self) -> Self {
        self.0.kind = ErrorKind::UnexpectedEnd;
        self
    }

    #[inline]
    pub(crate) fn add_edits(&mut self, edits: Vec<Edit>) {
        self.0.repair.extend(edits);
    }

    pub(crate) fn ambiguous(input: &str, span: Span, readings: &str) -> Self {
        let message = format!("{} is ambiguous: {readings}", quoted(&input[span.range()]));
        Self::of_kind(ErrorKind::Ambiguous, input, span, message)
    }

    pub(crate) fn action(input: &str, span: Span, cause: ActionError) -> Self {
        let mut error = Self::of_kind(ErrorKind::Action, input, span, cause.to_string());
        error.0.cause = Some(cause);
        error
    }

    pub(crate) fn limit(input: &str, position: usize, limit: Limit, options: &Options) -> Self {
        let message = match limit {
            Limit::Work => format!("parsing takes more than the `max_work` limit of {} steps", options.max_work),
            Limit::Recovery => format!(
                "the rest is left unread: repairs take more than the `max_recovery` limit of {} steps",
                options.max_recovery
            ),
            Limit::Memory => format!("parsing needs more than the `max_memory` limit of {} bytes", options.max_memory),
        };
        Self::of_kind(ErrorKind::Limit, input, Span::within_limit(position, position), message)
    }

    pub(crate) fn misuse(input: &str, position: usize, message: &str) -> Self {
        Self::of_kind(ErrorKind::Misuse, input, Span::within_limit(position, position), message.to_string())
    }

    pub(crate) fn check_size(input: &str, options: &Options) -> Result<(), Self> {
        if input.len() <= options.max_input {
            return Ok(());
        }
        let message =
            format!("the input has {} bytes, more than the `max_input` limit of {}", input.len(), options.max_input);
        Err(Self::of_kind(ErrorKind::Limit, input, Span::default(), message))
    }

    #[inline]
    pub(crate) fn is_syntax_error(&self) -> bool {
        matches!(self.0.kind, ErrorKind::UnexpectedText | ErrorKind::UnexpectedEnd)
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The offending text. It is empty at the end of the input, and for a token with no text.
    pub fn span(&self) -> Span {
        self.0.span
    }

    /// The line where the span starts, counted from 1.
    pub fn line(&self) -> usize {
        self.0.location.line
    }

    /// The column where the span starts, counted in characters from 1.
    pub fn column(&self) -> usize {
        self.0.location.column
    }

    /// The cause in words, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The token or character that did not fit; `None` at the end of the input, and if this is no syntax error.
    pub fn found(&self) -> Option<&str> {
        self.0.found.as_deref()
    }

    /// Every token that would have fitted, in the grammar's order and words: literals in
    /// backquotes, and other tokens by name or by their `display` adverb.
    pub fn expected(&self) -> &[String] {
        &self.0.expected
    }

    /// Other places that explain the error, such as where an unclosed bracket opened.
    pub fn labels(&self) -> &[(Span, String)] {
        &self.0.labels
    }

    /// The changes after which parsing went on. It is empty unless the parse was with recovery.
    pub fn repair(&self) -> &[Edit] {
        &self.0.repair
    }

    /// What to do about it: the repair in words, such as ``insert `,` ``.
    #[inline]
    pub fn help(&self) -> Option<String> {
        self.0.help.clone().or_else(|| repair::describe(self.repair()))
    }

    /// The error of the action that failed. `downcast_ref` gives back its own type.
    pub fn action_error(&self) -> Option<&(dyn core::error::Error + Send + Sync + 'static)> {
        self.0.cause.as_deref()
    }
}

/// Puts input text in a message: on one line, short, and with invisible characters spelled out.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 40;
    let mut shown = String::from("`");
    for character in text.chars().take(LONGEST) {
        if matches!(character, '"' | '\'' | '\\') {
            shown.push(character);
        } else {
            let _ = write!(shown, "{}", character.escape_debug());
        }
    }
    if text.chars().nth(LONGEST).is_some() {
        shown.push_str("...");
    }
    shown + "`"
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}: {}", self.0.location, self.0.message)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Error")
            .field("kind", &self.0.kind)
            .field("span", &self.0.span)
            .field("line", &self.line())
            .field("column", &self.column())
            .field("message", &self.0.message)
            .finish()
    }
}

impl core::error::Error for Error {
    // An action's error is already this error's message, so a chain goes on with its source.
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.0.cause.as_ref()?.source()
    }
}
