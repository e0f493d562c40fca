//! An inline grammar's tokens as text for the one reader, and the way back from text to tokens.
//!
//! Rust drops white space and comments, and LUIF needs them: `[a-z]` is not `[a - z]`. `pieces` recovers what the
//! spans prove, `spacing` works out the rest, and `classes` refuses what would silently change its meaning.

mod classes;
mod pieces;
mod spacing;

use std::ops::Range;
use std::path::Path;

use luif_gen::{Notation, Options, Source};
use pieces::{Gap, Pieces};
use proc_macro2::{Group, Span, TokenStream, TokenTree};

/// What diagnostics call the transcript.
pub(crate) const NAME: &str = "<tokens>";

pub(crate) struct Transcript {
    text: String,
    /// Every token, with groups before their contents.
    tokens: Vec<(Range<usize>, TokenTree)>,
    closing: Span,
}

/// Pieces whose meaning is not certain once they are Rust's tokens.
struct Refusal {
    pieces: Range<usize>,
    message: String,
}

impl Refusal {
    fn new(pieces: Range<usize>, cause: impl AsRef<str>, cure: impl AsRef<str>) -> Self {
        let (cause, cure) = (cause.as_ref(), cure.as_ref());
        let message =
            format!("{cause}\nhelp: {cure}\nhelp: or give the grammar as a string: `luif!(mod name = r#\"...\"#)`");
        Self { pieces, message }
    }
}

/// The source of a transcript's `text`, whose imports start from `folder`.
fn source(text: String, folder: &Path) -> Source {
    Source::new(NAME, text, Notation::Luif).with_folder(folder)
}

impl Transcript {
    /// The error is a call of `compile_error!` for each part that cannot be transcribed.
    pub(crate) fn new(grammar: &Group, folder: &Path, options: &Options) -> Result<Self, TokenStream> {
        let mut row = Pieces::of(grammar);
        let doubts = classes::doubts(&row);
        let settled = spacing::settle(&mut row.pieces);
        let (mut text, mut places) = (String::new(), Vec::new());
        for piece in &row.pieces {
            text.push_str(match piece.gap {
                Gap::Nothing => "",
                Gap::Space | Gap::Unknown => " ",
                Gap::Line => "\n",
            });
            places.push(text.len()..text.len() + piece.text.len());
            text.push_str(&piece.text);
        }
        let refusals = match settled {
            Ok(()) => classes::refusals(doubts, &text, &places, |text| source(text, folder), options),
            Err(refusal) => vec![refusal],
        };
        let tokens = row.trees.into_iter().map(|tree| (places[tree.first].start..places[tree.last].end, tree.token));
        let transcript = Self { text, tokens: tokens.collect(), closing: grammar.span_close() };
        let show = |Refusal { pieces, message }: &Refusal| {
            crate::error(transcript.spans(places[pieces.start].start..places[pieces.end - 1].end), message)
        };
        if refusals.is_empty() { Ok(transcript) } else { Err(refusals.iter().map(show).collect()) }
    }

    pub(crate) fn source(&self, folder: &Path) -> Source {
        source(self.text.clone(), folder)
    }

    /// The outermost tokens that lie within `range`.
    fn within(&self, range: Range<usize>) -> impl Iterator<Item = &TokenTree> {
        let first = self.tokens.partition_point(|(token, _)| token.start < range.start);
        let mut next = range.start;
        let candidates = self.tokens[first..].iter().take_while(move |(token, _)| token.start < range.end);
        candidates.filter_map(move |(place, token)| {
            let is_whole = place.start >= next && place.end <= range.end;
            next = if is_whole { place.end } else { next };
            is_whole.then_some(token)
        })
    }

    /// The user's own tokens for a range of the text.
    pub(crate) fn tokens(&self, range: Range<usize>) -> Option<TokenStream> {
        Some(self.within(range).cloned().collect::<TokenStream>()).filter(|tokens| !tokens.is_empty())
    }

    /// The first and last token of a range, or else the innermost one around its start.
    pub(crate) fn spans(&self, range: Range<usize>) -> (Span, Span) {
        let around = self.tokens.iter().rfind(|(token, _)| token.start <= range.start && range.start <= token.end);
        let around = around.map_or(self.closing, |(_, token)| token.span());
        let mut spans = self.within(range).map(TokenTree::span);
        let first = spans.next().unwrap_or(around);
        (first, spans.last().unwrap_or(first))
    }
}
