//! Drawing errors as rustc does.

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use luif::{Location, Span};

use crate::error::{Details, Error, Place};

/// How far before an error its lines may start, in bytes. The renderer takes many times the size of what it
/// is given, and an expression can be one line of many megabytes.
const REACH: usize = 1 << 16;

/// The characters shown from the start of an error.
const CONTEXT: usize = 120;

impl Error {
    /// The error with its line of the text and its help; with ANSI colours if `color` is set.
    pub fn render(&self, color: bool) -> String {
        let details = &self.0;
        let mut group = Group::with_title(Level::ERROR.primary_title(&details.message));
        if let Some(place) = &details.place {
            group = match snippet(details, place) {
                Some(snippet) => group.element(snippet),
                None => {
                    let Location { line, column } = Location::of(&place.text, place.span.start());
                    group.element(Origin::path(&place.origin).line(line).char_column(column))
                }
            };
        }
        let group = group.elements(details.help.iter().map(|help| Level::HELP.message(help)));
        if color { Renderer::styled() } else { Renderer::plain() }.render(&[group])
    }
}

/// The lines from the first note to the error; `None` if the error is too far into its line.
fn snippet<'error>(details: &'error Details, place: &'error Place) -> Option<Snippet<'error, Annotation<'error>>> {
    let Place { origin, text, span } = place;
    let body = text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len();
    let first = span.start().max(body);
    let line_start = |span: Span| text[..span.start()].rfind(['\n', '\r']).map_or(body, |end| end + 1);
    let is_in_reach = |span: Span| (first.saturating_sub(REACH)..=first).contains(&line_start(span));
    if !is_in_reach(*span) {
        return None;
    }
    let notes = details.notes.iter().filter(|&&(span, _)| is_in_reach(span));
    let start = notes.clone().map(|&(span, _)| line_start(span)).fold(line_start(*span), usize::min);
    let rest = text[first..].chars().take_while(|character| !matches!(character, '\n' | '\r'));
    let end = first + rest.take(CONTEXT).map(char::len_utf8).sum::<usize>();

    // The renderer ends a line only at LF, and has no line at all where there is no character.
    // These changes move no offset.
    let mut shown = text[start..end].replace("\r\n", " \n").replace('\r', "\n");
    if shown.is_empty() || shown.ends_with('\n') {
        shown.push(' ');
    }
    let range = |span: Span| span.start().clamp(start, end) - start..span.end().clamp(start, end) - start;
    let label = Some(details.label).filter(|label| !label.is_empty());
    let snippet = Snippet::source(shown)
        .path(origin)
        .line_start(Location::of(text, start).line)
        .annotation(AnnotationKind::Primary.span(range(*span)).label(label))
        .annotations(notes.map(|(span, note)| AnnotationKind::Context.span(range(*span)).label(note)));
    Some(snippet)
}
