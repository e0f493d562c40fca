//! The text of grammars, and places in it.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The notation that a grammar is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// LUIF: BNF with sequences, precedence and adverbs.
    Luif,
    /// The EBNF of the XML recommendation.
    Ebnf,
}

impl Notation {
    /// EBNF for a name that ends in `.ebnf` or `.bnf`, and otherwise LUIF.
    pub fn of_path(path: impl AsRef<Path>) -> Self {
        let extension = path.as_ref().extension().unwrap_or_default();
        if extension.eq_ignore_ascii_case("ebnf") || extension.eq_ignore_ascii_case("bnf") {
            Self::Ebnf
        } else {
            Self::Luif
        }
    }
}

/// The text of a grammar, with the name that messages give it.
///
/// ```
/// use luif_gen::{Notation, Source};
///
/// let in_memory = Source::new("digits.ebnf", "Digits ::= [0-9]+", Notation::Ebnf);
/// assert!(Source::read("no/such/file.luif").is_err());
/// ```
#[derive(Clone, Debug)]
pub struct Source {
    pub(crate) name: String,
    pub(crate) text: String,
    pub(crate) notation: Notation,
    /// The file that it was read from.
    pub(crate) path: Option<PathBuf>,
    /// Where its imports are looked for.
    pub(crate) folder: Option<PathBuf>,
}

impl Source {
    /// A grammar that is already in memory. It cannot import files, unless [`Source::with_folder`] lets it.
    pub fn new(name: impl Into<String>, text: impl Into<String>, notation: Notation) -> Self {
        Self { name: name.into(), text: text.into(), notation, path: None, folder: None }
    }

    /// The same grammar under another name.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// The same grammar, with the paths that it imports starting from `folder`.
    #[must_use]
    pub fn with_folder(self, folder: impl Into<PathBuf>) -> Self {
        Self { folder: Some(folder.into()), ..self }
    }
}

/// A range of bytes in [`Sources`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Place {
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Place {
    pub(crate) fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }
}

/// All the text that a grammar comes from, laid end to end: its file first, then its imports, options
/// and extensions.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sources {
    /// Each source with its first offset.
    files: Vec<(usize, Arc<Source>)>,
    /// The places of the grammar's files, each after those that it imports.
    pub(crate) finished: Vec<Place>,
}

impl Sources {
    /// Adds a source, and returns its place.
    pub(crate) fn add(&mut self, source: Source) -> Place {
        let start = self.next_start();
        let place = Place { start, end: start + source.text.len() };
        self.files.push((start, Arc::new(source)));
        place
    }

    /// Another place for the same text, which messages show as they do the first.
    pub(crate) fn alias(&mut self, place: Place) -> Place {
        let (first, source) = self.files[self.files.partition_point(|(start, _)| *start <= place.start) - 1].clone();
        let start = self.next_start();
        self.files.push((start, source));
        Place { start: start + place.start - first, end: start + place.end - first }
    }

    /// The gap keeps the end of one source apart from the start of the next.
    fn next_start(&self) -> usize {
        self.files.last().map_or(0, |(start, last)| start + last.text.len() + 1)
    }

    pub(crate) fn main(&self) -> &Source {
        &self.files[0].1
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = &Source> {
        let mut seen = std::collections::HashSet::new();
        self.files.iter().map(|(_, source)| &**source).filter(move |&source| seen.insert(std::ptr::from_ref(source)))
    }

    /// The text of the source at `place`, after as much padding as makes an offset in it a place.
    pub(crate) fn padded(&self, place: Place) -> String {
        "\n".repeat(place.start) + self.text(place)
    }

    /// The source of a place, and its range there.
    pub(crate) fn locate(&self, place: Place) -> (&Source, Range<usize>) {
        let (start, source) = &self.files[self.files.partition_point(|(start, _)| *start <= place.start) - 1];
        (source, place.start - start..place.end - start)
    }

    pub(crate) fn text(&self, place: Place) -> &str {
        let (source, range) = self.locate(place);
        &source.text[range]
    }

    /// The text of a place on one line, shortened to fit a message.
    pub(crate) fn excerpt(&self, place: Place) -> String {
        const LONGEST: usize = 60;
        let text = self.text(place).split_whitespace().collect::<Vec<_>>().join(" ");
        match text.char_indices().nth(LONGEST) {
            Some((end, _)) => format!("{}...", &text[..end]),
            None => text,
        }
    }
}
