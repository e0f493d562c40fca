//! An inline grammar's tokens in a row, with what their spans prove about the white space between them.
//!
//! A span proves something only if the text under it is the token's own. Another macro may have given all
//! tokens one span, or brought them together from different places.

use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};

/// What stands between a piece and the one before it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Gap {
    Nothing,
    Space,
    Line,
    Unknown,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Word,
    Sign,
    /// A string or a character, but not a number.
    Quoted,
    Opening,
    Closing,
    Documentation,
}

/// A token, one of a group's delimiters, or a doc comment, as LUIF writes it.
pub(super) struct Piece {
    pub(super) text: String,
    pub(super) kind: Kind,
    pub(super) gap: Gap,
    /// Whether it is inside braces, which hold Rust and not grammar.
    pub(super) in_rust: bool,
}

/// A token or a whole group, and the indices of its first and last piece.
pub(super) struct Tree {
    pub(super) token: TokenTree,
    pub(super) first: usize,
    pub(super) last: usize,
}

pub(super) struct Pieces {
    pub(super) pieces: Vec<Piece>,
    /// Groups come before their contents.
    pub(super) trees: Vec<Tree>,
    /// Where the last piece was written, if that is known.
    last: Option<Extent>,
    /// The innermost group around the next piece, if its place is known.
    around: Option<Extent>,
    /// Whether the last piece was a sign that the next sign touches.
    is_joint: bool,
}

/// A file, and the line and column where something starts and ends in it.
#[derive(Clone)]
struct Extent {
    file: String,
    start: (usize, usize),
    end: (usize, usize),
}

impl Extent {
    /// The extent of `span`, if the text there is as expected.
    fn of(span: Span, is_expected: impl Fn(&str) -> bool) -> Option<Self> {
        let span = span.unwrap();
        span.source_text().filter(|source| is_expected(source))?;
        let [start, end] = [span.start(), span.end()].map(|point| (point.line(), point.column()));
        (start < end).then(|| Self { file: span.file(), start, end })
    }

    fn holds(&self, inner: &Self) -> bool {
        self.file == inner.file && self.start <= inner.start && inner.end <= self.end
    }
}

/// Whether spans say anything at all. They do in rustc, but not in every editor's analysis.
pub(super) fn spans_have_places() -> bool {
    Extent::of(Span::call_site(), |_| true).is_some()
}

impl Pieces {
    pub(super) fn of(grammar: &Group) -> Self {
        let around = Extent::of(grammar.span(), |source| source.starts_with('{'));
        let mut pieces = Self { pieces: Vec::new(), trees: Vec::new(), last: None, around, is_joint: false };
        pieces.add_all(grammar.stream(), false);
        pieces
    }

    fn add_all(&mut self, tokens: TokenStream, in_rust: bool) {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let mut rest = tokens.as_slice();
        while let [token, after @ ..] = rest {
            if !in_rust && let Some(comment) = doc_comment(rest) {
                self.pieces.push(Piece { text: comment, kind: Kind::Documentation, gap: Gap::Line, in_rust });
                rest = &rest[2..];
                continue;
            }
            let (first, tree) = (self.pieces.len(), self.trees.len());
            self.trees.push(Tree { token: token.clone(), first, last: first });
            match token {
                TokenTree::Group(group) => self.add_group(group, in_rust),
                _ => self.add_token(token, in_rust),
            }
            // Only a `macro_rules!` fragment that matched nothing has no piece.
            if self.pieces.len() == first {
                self.trees.truncate(tree);
            } else {
                self.trees[tree].last = self.pieces.len() - 1;
            }
            rest = after;
        }
    }

    fn add_token(&mut self, token: &TokenTree, in_rust: bool) {
        let text = token.to_string();
        // A lifetime is two tokens, each with the span of both.
        let is_own =
            |source: &str| source == text || source.strip_prefix('\'').is_some_and(|name| text == "'" || name == text);
        let extent = Extent::of(token.span(), is_own);
        let (text, kind) = match token {
            TokenTree::Punct(_) => (text, Kind::Sign),
            TokenTree::Literal(_) if text.contains(['"', '\'']) => (as_luif_literal(text), Kind::Quoted),
            // The text is only skimmed for where a path ends; the module gets the token itself.
            _ if text == "$crate" => ("crate".to_owned(), Kind::Word),
            _ => (text, Kind::Word),
        };
        self.push(text, kind, extent, in_rust);
        self.is_joint = matches!(token, TokenTree::Punct(sign) if sign.spacing() == Spacing::Joint);
    }

    fn add_group(&mut self, group: &Group, in_rust: bool) {
        let (opening, closing) = match group.delimiter() {
            Delimiter::Parenthesis => ('(', ')'),
            Delimiter::Bracket => ('[', ']'),
            Delimiter::Brace => ('{', '}'),
            Delimiter::None => return self.add_all(group.stream(), in_rust),
        };
        let whole = Extent::of(group.span(), |source| source.starts_with(opening) && source.ends_with(closing));
        let first = whole.clone().map(|whole| Extent { end: (whole.start.0, whole.start.1 + 1), ..whole });
        let last = whole.clone().map(|whole| Extent { start: (whole.end.0, whole.end.1.saturating_sub(1)), ..whole });
        self.push(opening.into(), Kind::Opening, first, in_rust);
        let outer = std::mem::replace(&mut self.around, whole);
        self.add_all(group.stream(), in_rust || group.delimiter() == Delimiter::Brace);
        self.push(closing.into(), Kind::Closing, last, in_rust);
        self.around = outer;
    }

    fn push(&mut self, text: String, kind: Kind, extent: Option<Extent>, in_rust: bool) {
        let is_joint = std::mem::take(&mut self.is_joint);
        let gap = match self.pieces.last() {
            Some(last) if last.kind == Kind::Documentation => Gap::Line,
            Some(last) if is_joint && (kind == Kind::Sign || last.text == "'") => Gap::Nothing,
            _ => self.gap_before(extent.as_ref()),
        };
        self.pieces.push(Piece { text, kind, gap, in_rust });
        self.last = extent;
    }

    fn gap_before(&self, next: Option<&Extent>) -> Gap {
        let (Some(last), Some(next)) = (&self.last, next) else { return Gap::Unknown };
        // If only one is written inside their group, the other is the argument of a `macro_rules!`.
        let are_apart = self.around.as_ref().is_some_and(|around| around.holds(last) != around.holds(next));
        if are_apart || last.file != next.file || last.end > next.start {
            Gap::Unknown
        } else if last.end == next.start {
            Gap::Nothing
        } else if last.end.0 == next.start.0 {
            Gap::Space
        } else {
            Gap::Line
        }
    }
}

/// The lines of `///`, which arrives as `#[doc = "..."]`, as LUIF's doc comments.
fn doc_comment(tokens: &[TokenTree]) -> Option<String> {
    let [TokenTree::Punct(hash), TokenTree::Group(attribute), ..] = tokens else { return None };
    let syn::MetaNameValue { path, value, .. } = syn::parse2(attribute.stream()).ok()?;
    let text: syn::LitStr = syn::parse2(quote::quote!(#value)).ok()?;
    let text = text.value().replace("\r\n", "\n");
    let lines = text.strip_suffix('\n').unwrap_or(&text).split(['\n', '\r']);
    let lines: Vec<String> = lines.map(|line| format!("--- {}", line.strip_prefix(' ').unwrap_or(line))).collect();
    (hash.as_char() == '#' && path.is_ident("doc")).then(|| lines.join("\n"))
}

/// A string with the value that Rust gives it. Not all escapes mean the same in LUIF: there `\0` runs into
/// the digits after it, and a backslash before a line break stands for the break.
fn as_luif_literal(literal: String) -> String {
    if !literal.starts_with('"') || !literal.contains(['\\', '\n']) {
        return literal;
    }
    let Ok(string) = syn::parse_str::<syn::LitStr>(&literal) else { return literal };
    let escape = |character: char| match character {
        '\0' => "\\x00".to_owned(),
        '\'' => "'".to_owned(),
        _ => character.escape_debug().to_string(),
    };
    format!("\"{}\"{}", string.value().chars().map(escape).collect::<String>(), string.suffix())
}
