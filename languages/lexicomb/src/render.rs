//! Drawing errors as rustc does.

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

use crate::error::{Error, Link, Place, counted, quoted};

/// The bytes shown from the start of a label in a very long line.
const CONTEXT: usize = 200;

impl Error {
    /// The error with its source line, a hint where there is one, and the chain of calls back to the
    /// stream's line; with ANSI colours if `color` is set.
    pub fn render(&self, color: bool) -> String {
        let details = &self.0;
        let title = Group::with_title(Level::ERROR.primary_title(&details.message));
        let mut groups = vec![
            title
                .elements(details.place.iter().map(snippet))
                .elements(details.help.iter().map(|help| Level::HELP.message(help))),
        ];
        groups.extend(details.calls.iter().map(note));
        if color { Renderer::styled() } else { Renderer::plain() }.render(&groups)
    }
}

fn note(link: &Link) -> Group<'_> {
    let titled = |title: String| Group::with_title(Level::NOTE.secondary_title(title));
    match link {
        Link::Call { place, times } => {
            let repeats = if *times > 1 { format!(", {times} times") } else { String::new() };
            titled(format!("{} was called here{repeats}", quoted(place.text()))).element(snippet(place))
        }
        Link::Gap(count) => titled(format!("... through {} ...", counted(*count, "more call"))),
    }
}

/// The line where `place` starts.
fn snippet(place: &Place) -> Snippet<'_, Annotation<'_>> {
    let (text, first) = (&place.source.text, place.range.start);
    let start = text[..first].rfind('\n').map_or(0, |end| end + 1);
    let line_end = text[first..].find('\n').map_or(text.len(), |end| first + end);
    let end = (first..=line_end.min(first + CONTEXT)).rfind(|&at| text.is_char_boundary(at)).unwrap_or(first);

    // The renderer needs a character to point at on an empty line.
    let line = if start == end { " " } else { &text[start..end] };
    Snippet::source(line)
        .path(&*place.source.name)
        .line_start(place.location().line)
        .annotation(AnnotationKind::Primary.span(first - start..place.range.end.min(end) - start))
}
