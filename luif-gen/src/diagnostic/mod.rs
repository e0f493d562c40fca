//! Errors and warnings, as data. `render` draws them.

mod render;

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use luif::Location;

use crate::source::{Notation, Place, Source, Sources};

pub(crate) const UNMARKED_UTF16: &str = "this looks like UTF-16 without a byte-order mark; save it as UTF-8";

/// Whether a diagnostic stops the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// It does.
    Error,
    /// It does not, but something is probably not what its author meant.
    Warning,
    /// It does not, and nothing is wrong.
    Note,
}

impl fmt::Display for Severity {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        })
    }
}

/// One problem with a grammar or an input.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Diagnostic {
    pub(crate) severity: Severity,
    pub(crate) message: String,
    /// The first is the problem's own place.
    pub(crate) labels: Vec<(Place, String)>,
    pub(crate) notes: Vec<String>,
    pub(crate) help: Vec<String>,
    /// Whether it is a warning that edition 1 gives only under [`crate::Options::pedantic`].
    pub(crate) is_slip: bool,
}

impl Diagnostic {
    pub(crate) fn error(message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            message: message.into(),
            labels: Vec::new(),
            notes: Vec::new(),
            help: Vec::new(),
            is_slip: false,
        }
    }

    pub(crate) fn warning(message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(message) }
    }

    /// A warning of what is well-formed, but likely a slip. The macro's warnings fail a crate that denies
    /// them, so a grammar of edition 1 that had none must not gain one unasked.
    pub(crate) fn slip(message: impl Into<String>) -> Self {
        Self { is_slip: true, ..Self::warning(message) }
    }

    pub(crate) fn note(message: impl Into<String>) -> Self {
        Self { severity: Severity::Note, ..Self::error(message) }
    }

    pub(crate) fn with_note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub(crate) fn at(self, place: Place) -> Self {
        self.label(place, "")
    }

    pub(crate) fn label(mut self, place: Place, label: impl Into<String>) -> Self {
        self.labels.push((place, label.into()));
        self
    }

    pub(crate) fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help.push(help.into());
        self
    }

    /// Whether it is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The cause, in one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// What else there is to know about it.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// What to do about it.
    pub fn help(&self) -> &[String] {
        &self.help
    }
}

/// Diagnostics, with the text that they point into. It displays them as rustc would.
///
/// ```
/// use luif_gen::{Grammar, Notation, Options, Source};
///
/// let report = Grammar::load(Source::new("g.luif", "S ::= Gone", Notation::Luif), &Options::new()).unwrap_err();
/// let first = &report.diagnostics()[0];
/// assert_eq!((first.message(), report.position(first).unwrap().range), ("`Gone` is not defined", 6..10));
/// ```
#[derive(Clone, Default)]
pub struct Report {
    pub(crate) sources: Arc<Sources>,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

/// Where a diagnostic points.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Position<'report> {
    /// The name of the source.
    pub file: &'report str,
    /// The bytes of the source's text.
    pub range: Range<usize>,
    /// Where the range starts.
    pub location: Location,
}

/// A place that a diagnostic points at, and what it says there.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label<'report> {
    /// The place.
    pub position: Position<'report>,
    /// Just past its last character.
    pub end: Location,
    /// The words beside it, which may be none.
    pub text: &'report str,
}

impl Report {
    /// Puts `diagnostics` in the order of the text.
    pub(crate) fn new(sources: &Arc<Sources>, mut diagnostics: Vec<Diagnostic>) -> Self {
        diagnostics.sort_by_key(|diagnostic| diagnostic.labels.first().map(|(place, _)| place.start));
        // The instances of a template can each give the same few diagnostics, in turn.
        let mut seen = std::collections::HashSet::new();
        diagnostics.retain(|diagnostic| seen.insert(diagnostic.clone()));
        Self { sources: Arc::clone(sources), diagnostics }
    }

    /// A report of why `input`, which messages call `name`, was rejected.
    pub fn of_input(name: &str, input: &str, error: &luif::Error) -> Self {
        let mut sources = Sources::default();
        sources.add(Source::new(name, input, Notation::Luif));
        let place = |span: luif::Span| Place { start: span.start(), end: span.end() };
        let mut diagnostic = Diagnostic::error(error.message()).at(place(error.span()));
        diagnostic.labels.extend(error.labels().iter().map(|(span, label)| (place(*span), label.clone())));
        diagnostic.help.extend(error.help());
        if let Some(edit) = error.repair().first() {
            // A repair that starts before the error says where.
            let is_far = input[edit.span().end().min(error.span().start())..error.span().start()]
                .contains(|character: char| !character.is_whitespace());
            diagnostic.labels.extend(is_far.then(|| (place(edit.span()), "the repair is here".to_owned())));
        }
        if input.chars().take(16).filter(|&character| character == '\0').count() >= 2 {
            diagnostic = diagnostic.with_help(UNMARKED_UTF16);
        }
        Self::new(&Arc::new(sources), vec![diagnostic])
    }

    /// A report of one message that points nowhere, for a tool's own messages to look like the rest.
    ///
    /// ```
    /// use luif_gen::{Report, Severity};
    ///
    /// assert_eq!(Report::of_message(Severity::Warning, "no grammar").to_string(), "warning: no grammar");
    /// ```
    pub fn of_message(severity: Severity, message: impl Into<String>) -> Self {
        Diagnostic { severity, ..Diagnostic::error(message) }.into()
    }

    /// The errors and warnings, in the order of the text.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Where one of this report's diagnostics points, if anywhere.
    pub fn position(&self, diagnostic: &Diagnostic) -> Option<Position<'_>> {
        diagnostic.labels.first().map(|&(place, _)| self.position_of(place))
    }

    /// All the places that one of this report's diagnostics points at. The first is its own.
    ///
    /// ```
    /// use luif_gen::{Grammar, Notation, Options, Source};
    ///
    /// let source = Source::new("list.luif", "List ::= Item+", Notation::Luif);
    /// let report = Grammar::load(source, &Options::new()).unwrap_err();
    /// let labels = report.labels(&report.diagnostics()[0]);
    /// assert_eq!((labels[0].position.location.column, labels[0].end.column), (10, 14));
    /// ```
    pub fn labels<'report>(&'report self, diagnostic: &'report Diagnostic) -> Vec<Label<'report>> {
        let label = |(place, text): &'report (Place, String)| {
            let (source, range) = self.sources.locate(*place);
            Label { position: self.position_of(*place), end: Location::of(&source.text, range.end), text }
        };
        diagnostic.labels.iter().map(label).collect()
    }

    fn position_of(&self, place: Place) -> Position<'_> {
        let (source, range) = self.sources.locate(place);
        Position { file: &source.name, location: Location::of(&source.text, range.start), range }
    }
}

impl From<Diagnostic> for Report {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { sources: Arc::default(), diagnostics: vec![Diagnostic { labels: Vec::new(), ..diagnostic }] }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.render(false))
    }
}

/// The same as `Display`, so that `unwrap` and `fn main() -> Result` show the snippets.
impl fmt::Debug for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "\n{self}")
    }
}

impl std::error::Error for Report {}

pub(crate) fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
}

/// The candidate that `name` is most likely a misspelling of.
pub(crate) fn nearest<'candidate>(
    name: &str,
    candidates: impl Iterator<Item = &'candidate str>,
) -> Option<&'candidate str> {
    let name = name.to_lowercase();
    let length = name.chars().count();
    let scored = candidates.filter_map(|candidate| {
        let lower = candidate.to_lowercase();
        if lower.chars().count().abs_diff(length) <= length / 3 + 1 && length <= 100 {
            let distance = strsim::osa_distance(&name, &lower);
            if distance <= length / 3 || (distance == 1 && length == 2) {
                return Some((distance, candidate));
            }
        }
        // `true` for `S_true`.
        lower.split(['_', '-', ' ']).any(|word| word == name && length > 2).then_some((length, candidate))
    });
    scored.min_by_key(|&(distance, _)| distance).map(|(_, candidate)| candidate)
}

/// `a`, `a and b`, or `a, b and c`, each in backquotes.
pub(crate) fn list_names(names: &[&str]) -> String {
    const MOST: usize = 6;
    let mut shown: Vec<String> = names.iter().take(MOST).map(|name| format!("`{name}`")).collect();
    if names.len() > MOST {
        shown.push(format!("{} more", names.len() - MOST));
    }
    match shown.split_last() {
        Some((last, most)) if !most.is_empty() => format!("{} and {last}", most.join(", ")),
        _ => shown.concat(),
    }
}
