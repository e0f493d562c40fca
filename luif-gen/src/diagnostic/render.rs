//! Drawing diagnostics as rustc does.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use luif::Location;

use super::{Diagnostic, Report, Severity};
use crate::source::Source;

/// A file that is not a grammar at all would otherwise bury the first, useful messages.
const MOST_SHOWN: usize = 100;

/// The bytes kept after a label in a very long line.
const CONTEXT: usize = 120;

impl Report {
    /// The diagnostics with their source snippets; with ANSI colours if `color` is set.
    pub fn render(&self, color: bool) -> String {
        let renderer = if color { Renderer::styled() } else { Renderer::plain() };
        let mut shown: Vec<&Diagnostic> = self.diagnostics.iter().collect();
        if shown.len() > MOST_SHOWN {
            shown.sort_by_key(|diagnostic| diagnostic.severity);
            shown.truncate(MOST_SHOWN);
        }
        let mut parts: Vec<String> =
            shown.iter().map(|diagnostic| renderer.render(&[self.group(diagnostic)])).collect();
        if self.diagnostics.len() > MOST_SHOWN {
            parts.push(format!("... and {} more", self.diagnostics.len() - MOST_SHOWN));
        }
        parts.join("\n\n")
    }

    /// One of the diagnostics with its source snippet, without colours.
    pub fn render_one(&self, diagnostic: &Diagnostic) -> String {
        Renderer::plain().render(&[self.group(diagnostic)])
    }

    fn group<'report>(&'report self, diagnostic: &'report Diagnostic) -> Group<'report> {
        let level = match diagnostic.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let mut group = Group::with_title(level.primary_title(&diagnostic.message));
        // A snippet for each source that it points into, its own first.
        let mut shown: Vec<&Source> = Vec::new();
        for &(place, _) in &diagnostic.labels {
            let (source, _) = self.sources.locate(place);
            if shown.iter().any(|&other| std::ptr::eq(source, other)) {
                continue;
            }
            let labels = diagnostic.labels.iter().filter_map(|(place, label)| {
                let (other, range) = self.sources.locate(*place);
                std::ptr::eq(source, other).then_some((range, label.as_str()))
            });
            group =
                group.element(snippet(&source.text, &labels.collect::<Vec<_>>(), shown.is_empty()).path(&source.name));
            shown.push(source);
        }
        group = group.elements(diagnostic.notes.iter().map(|note| Level::NOTE.message(note)));
        group.elements(diagnostic.help.iter().map(|help| Level::HELP.message(help)))
    }
}

/// The lines of `text` that `labels` touch. The first label is the primary one, if it `has_primary`.
fn snippet<'report>(
    text: &str,
    labels: &[(Range<usize>, &'report str)],
    has_primary: bool,
) -> Snippet<'report, annotate_snippets::Annotation<'report>> {
    let first = labels.iter().map(|(range, _)| range.start).min().unwrap_or(0);
    let last = labels.iter().map(|(range, _)| range.end).max().unwrap_or(0);
    let mark = if text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 };
    let first = first.max(mark);
    let last = last.max(first);
    let start = text[..first].rfind(['\n', '\r']).map_or(mark, |end| end + 1);
    let line_end = text[last..].find(['\n', '\r']).map_or(text.len(), |end| last + end);
    let end = (last..=line_end.min(last + CONTEXT)).rfind(|&at| text.is_char_boundary(at)).unwrap_or(last);

    // The renderer breaks lines at LF alone, and needs a character to point at on an empty line.
    let mut shown = String::with_capacity(end - start + 1);
    for (offset, character) in text[start..end].char_indices() {
        let is_lone_return = character == '\r' && !text[start + offset..].starts_with("\r\n");
        shown.push(if is_lone_return { '\n' } else { character });
    }
    if shown.is_empty() {
        shown.push(' ');
    }
    let annotations = labels.iter().enumerate().map(|(index, (range, label))| {
        let kind = if index == 0 && has_primary { AnnotationKind::Primary } else { AnnotationKind::Context };
        let range = range.start.max(start) - start..range.end.max(start) - start;
        kind.span(range).label((!label.is_empty()).then_some(*label))
    });
    Snippet::source(shown).line_start(Location::of(text, start).line).annotations(annotations)
}
