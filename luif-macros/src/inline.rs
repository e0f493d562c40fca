//! An inline grammar's tokens as text for the one reader, and the way back from text to tokens.

use std::ops::Range;

use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};

pub(crate) struct Transcript {
    text: String,
    /// Every token, with groups before their contents.
    tokens: Vec<(Range<usize>, TokenTree)>,
    /// Where the last token ended in the user's file.
    last_end: Option<(usize, usize)>,
    /// Whether the last token was a sign that the next one touches.
    is_joint: bool,
    closing: Span,
}

/// The line and column where a span starts, and where it ends.
fn extent(span: Span) -> [(usize, usize); 2] {
    let span = span.unwrap();
    [span.start(), span.end()].map(|point| (point.line(), point.column()))
}

impl Transcript {
    pub(crate) fn new(grammar: &Group) -> Self {
        let mut transcript = Self {
            text: String::new(),
            tokens: Vec::new(),
            last_end: None,
            is_joint: false,
            closing: grammar.span_close(),
        };
        transcript.add_all(grammar.stream(), false);
        transcript
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    fn add_all(&mut self, tokens: TokenStream, in_rust: bool) {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let mut rest = tokens.as_slice();
        while let [token, after @ ..] = rest {
            if let Some(comment) = doc_comment(rest).filter(|_| !in_rust) {
                comment
                    .lines()
                    .chain(comment.is_empty().then_some(""))
                    .for_each(|line| self.text.extend(["\n--- ", line.strip_prefix(' ').unwrap_or(line), "\n"]));
                rest = &rest[2..];
                continue;
            }
            self.add(token, in_rust);
            rest = after;
        }
    }

    fn add(&mut self, token: &TokenTree, in_rust: bool) {
        let TokenTree::Group(group) = token else {
            let text = match token {
                TokenTree::Literal(literal) if !in_rust => as_luif_literal(&literal.to_string()),
                _ => token.to_string(),
            };
            let start = self.write(&text, token.span());
            self.is_joint = matches!(token, TokenTree::Punct(sign) if sign.spacing() == Spacing::Joint);
            return self.tokens.push((start..self.text.len(), token.clone()));
        };
        let (opening, closing) = match group.delimiter() {
            Delimiter::Parenthesis => ("(", ")"),
            Delimiter::Bracket => ("[", "]"),
            Delimiter::Brace => ("{", "}"),
            Delimiter::None => ("", ""),
        };
        let (start, place) = (self.write(opening, group.span_open()), self.tokens.len());
        self.tokens.push((start..start, token.clone()));
        self.add_all(group.stream(), in_rust || group.delimiter() == Delimiter::Brace);
        self.write(closing, group.span_close());
        self.tokens[place].0.end = self.text.len();
    }

    /// Adds text, spaced from the last token as it was in the file: `[a-z]` is not `[a - z]`.
    /// Returns where it starts.
    fn write(&mut self, text: &str, span: Span) -> usize {
        let [start, end] = extent(span);
        let is_joint = std::mem::take(&mut self.is_joint);
        let joins_words = self.text.ends_with(char::is_alphanumeric) && text.starts_with(char::is_alphanumeric);
        match self.last_end {
            Some(last) if !is_joint && last.0 != start.0 => self.text.push('\n'),
            Some(last) if !is_joint && (last != start || joins_words) => self.text.push(' '),
            _ => {}
        }
        self.last_end = Some(end);
        self.text.push_str(text);
        self.text.len() - text.len()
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

/// The text of `///`, which arrives as `#[doc = "..."]`.
fn doc_comment(tokens: &[TokenTree]) -> Option<String> {
    let [TokenTree::Punct(hash), TokenTree::Group(attribute), ..] = tokens else { return None };
    let syn::MetaNameValue { path, value: syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(text), .. }), .. } =
        syn::parse2(attribute.stream()).ok()?
    else {
        return None;
    };
    (hash.as_char() == '#' && path.is_ident("doc")).then(|| text.value())
}

/// Rust's escapes mean the same in LUIF, except that `\0` would run into digits after it, and that a
/// backslash before a line break continues the string.
fn as_luif_literal(literal: &str) -> String {
    if !literal.starts_with('"') {
        return literal.to_owned();
    }
    let parts =
        literal.split("\\\\").map(|part| part.replace("\\0", "\\x00").replace("\\\n", "\\z").replace('\n', "\\n"));
    parts.collect::<Vec<_>>().join("\\\\")
}
