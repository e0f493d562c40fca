//! What went wrong, where, and through which calls.

use std::fmt;
use std::io;
use std::ops::Range;
use std::sync::Arc;

use luif::Location;

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Reading or writing failed. [`source`](std::error::Error::source) has the [`io::Error`], if there was one.
    Io,
    /// The bytes are not text in UTF-8, nor in UTF-16 with a byte-order mark.
    Encoding,
    /// A configuration file is not valid.
    Configuration,
    /// A statement, a script or the name of a tag is not Lexicomb.
    Syntax,
    /// The lexicon has no tag of that name.
    UnknownTag,
    /// A script did something that has no meaning, such as dividing by zero.
    Evaluation,
    /// One of the [`Limits`](crate::Limits) was met.
    Limit,
    /// A tag written in Rust failed. [`source`](std::error::Error::source) has its error.
    Tag,
}

/// A failure. It displays as one line; [`render`](Self::render) adds the source lines and the chain of calls.
#[derive(Clone)]
pub struct Error(pub(crate) Box<Details>);

#[derive(Clone)]
pub(crate) struct Details {
    pub kind: ErrorKind,
    pub message: String,
    pub help: Option<String>,
    pub place: Option<Place>,
    /// Innermost first.
    pub calls: Vec<Link>,
    cause: Option<Arc<dyn std::error::Error + Send + Sync>>,
}

/// A script, a configuration file, or one line of a stream. Its lines end with LF.
pub(crate) struct Source {
    pub name: Arc<str>,
    pub first_line: usize,
    pub text: String,
}

#[derive(Clone)]
pub(crate) struct Place {
    pub source: Arc<Source>,
    pub range: Range<usize>,
}

/// A step in the chain of calls.
#[derive(Clone)]
pub(crate) enum Link {
    /// The tag's name in a call, which a recursion may have gone through several times in a row.
    Call { place: Place, times: usize },
    /// This many calls are left out.
    Gap(usize),
}

impl Source {
    pub fn place(self: &Arc<Self>, range: impl Into<Range<usize>>) -> Place {
        Place { source: Arc::clone(self), range: range.into() }
    }
}

impl Place {
    pub fn text(&self) -> &str {
        &self.source.text[self.range.clone()]
    }

    pub fn location(&self) -> Location {
        let within = Location::of(&self.source.text, self.range.start);
        Location { line: within.line + self.source.first_line - 1, ..within }
    }

    fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.source, &other.source) && self.range == other.range
    }
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        let message = message.into();
        Self(Box::new(Details { kind, message, help: None, place: None, calls: Vec::new(), cause: None }))
    }

    pub(crate) fn evaluation(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Evaluation, message)
    }

    /// `name` is a field of `Limits`.
    pub(crate) fn limit(what: &str, name: &str, value: impl fmt::Display) -> Self {
        let option = name.replace('_', "-");
        Self::new(ErrorKind::Limit, format!("{what} the `{name}` limit of {value}"))
            .with_help(format!("if this is intended, raise it with `--{option}`, or `{name}` under `[limits]`"))
    }

    pub(crate) fn io(action: impl fmt::Display, cause: io::Error) -> Self {
        Self::new(ErrorKind::Io, format!("cannot {action}: {cause}")).caused_by(Arc::new(cause))
    }

    pub(crate) fn caused_by(mut self, cause: Arc<dyn std::error::Error + Send + Sync>) -> Self {
        self.0.cause = Some(cause);
        self
    }

    pub(crate) fn with_help(mut self, help: impl Into<Option<String>>) -> Self {
        self.0.help = help.into();
        self
    }

    pub(crate) fn at(mut self, place: Place) -> Self {
        self.0.place = Some(place);
        self
    }

    /// Adds the places that were running, innermost first. An error with no place yet takes the first.
    pub(crate) fn through(mut self, mut places: impl Iterator<Item = Place>) -> Self {
        /// The calls shown at each end of a long chain.
        const SHOWN: usize = 5;

        if self.0.place.is_none() {
            self.0.place = places.next();
        }
        let calls = &mut self.0.calls;
        for place in places {
            match calls.last_mut() {
                Some(Link::Call { place: last, times }) if last.is(&place) => *times += 1,
                _ => calls.push(Link::Call { place, times: 1 }),
            }
        }
        if calls.len() > 2 * SHOWN + 1 {
            let middle = calls.drain(SHOWN..calls.len() - SHOWN);
            let count = middle.map(|(Link::Call { times, .. } | Link::Gap(times))| times).sum();
            calls.insert(SHOWN, Link::Gap(count));
        }
        self
    }

    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause in words, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The name of the script, stream or configuration file that has the error.
    pub fn file(&self) -> Option<&str> {
        self.0.place.as_ref().map(|place| &*place.source.name)
    }

    /// The line in [`file`](Self::file), counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.place.as_ref().map(|place| place.location().line)
    }

    /// The column in [`line`](Self::line), counted in characters from 1.
    pub fn column(&self) -> Option<usize> {
        self.0.place.as_ref().map(|place| place.location().column)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = &self.0.place {
            write!(formatter, "{}:{}: ", place.source.name, place.location())?;
        }
        formatter.write_str(&self.0.message)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.render(false))
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.cause.as_deref().map(|cause| cause as _)
    }
}

/// Puts a user's text in a message: short, and with invisible characters spelled out.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    let end = text.char_indices().nth(LONGEST).map_or(text.len(), |(offset, _)| offset);
    let mut shown = String::from("`");
    for character in text[..end].chars() {
        match character {
            '"' | '\'' | '\\' => shown.push(character),
            _ => shown.extend(character.escape_debug()),
        }
    }
    shown + if end < text.len() { "...`" } else { "`" }
}

/// `1 item` or `2 items`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
