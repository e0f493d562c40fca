//! Classes that do not survive being split into Rust's tokens.
//!
//! In a class every character counts, spaces and quotes too. In a hidden group, which has the same brackets,
//! they do not. So a bracket is first found doubtful, and refused only if the reader takes it for a class.

use std::ops::Range;

use luif_gen::{Grammar, Options, Source};
use proc_macro2::{Delimiter, Group, TokenTree};

use super::Refusal;
use super::pieces::{Gap, Kind, Piece, Pieces, spans_have_places};

/// A bracket, and why it is refused if it is a class.
pub(super) struct Doubt {
    refusal: Refusal,
    /// Whether it is a mistake as a hidden group too.
    is_certain: bool,
    /// Whether it starts with a sign such as `^`, which no hidden group does.
    starts_with_sign: bool,
}

/// Looks at every bracket. The gaps must still be as the spans gave them.
pub(super) fn doubts(row: &Pieces) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    for tree in &row.trees {
        let (range, pieces) = (tree.first..tree.last + 1, &row.pieces[tree.first..=tree.last]);
        if let TokenTree::Group(group) = &tree.token
            && group.delimiter() == Delimiter::Bracket
            && !pieces[0].in_rust
            && let Some(message) = fault(group, pieces)
        {
            let refusal = Refusal::new(range, message, r#"write it as a regex, such as `r"[^a-z\n]"`"#);
            let starts_with_sign = pieces[1].kind == Kind::Sign && pieces[1].text != "<";
            doubts.push(Doubt { refusal, is_certain: is_range_of_literals(pieces), starts_with_sign });
        }
    }
    doubts
}

fn fault(bracket: &Group, pieces: &[Piece]) -> Option<String> {
    // One that holds only its own quote, as in `[^""]`, means the same whether or not its quotes are members.
    let is_misleading =
        |piece: &&Piece| piece.kind == Kind::Quoted && !matches!(&*piece.text, r#""""# | r#""\"""# | r"'\''");
    if let Some(literal) = pieces.iter().find(is_misleading) {
        return Some(format!(
            "a class lists its characters without quotes: those of `{}` would be members",
            literal.text
        ));
    }
    if !spans_have_places() {
        return None;
    }
    let source = bracket.span().source_text().unwrap_or_default();
    let tokens: String = pieces.iter().map(|piece| piece.text.as_str()).collect();
    let is_whole = pieces[1..].iter().all(|piece| piece.gap != Gap::Unknown);
    let message = if is_whole && source.replace(' ', "") == tokens {
        return None;
    } else if source.starts_with('[') && (source.contains("//") || source.contains("/*")) {
        "Rust takes a part of this class for a comment"
    } else if source.starts_with('[') && source.contains(|part: char| part.is_whitespace() && part != ' ') {
        "Rust does not keep the tabs or line breaks of this class"
    } else if !source.is_ascii() && source.starts_with('[') && !source.contains('$') {
        "Rust replaces a character of this class by its normal form"
    } else {
        "the spaces of this class were lost when another macro put the grammar together"
    };
    Some(message.to_owned())
}

/// `['a'-'z']`, which as a hidden group would be `'a'` unless it is `'z'`.
fn is_range_of_literals(pieces: &[Piece]) -> bool {
    let is_character =
        |piece: &Piece| piece.kind == Kind::Quoted && piece.text.starts_with('\'') && piece.text.ends_with('\'');
    pieces.windows(3).any(|three| is_character(&three[0]) && three[1].text == "-" && is_character(&three[2]))
        && pieces.get(1).is_some_and(is_character)
}

/// The doubtful brackets that are classes, in the `text` whose pieces are at `places`.
///
/// Only the reader knows which those are, and it tells if each gets a line break: that is nothing to a hidden group,
/// but leaves a class unclosed.
pub(super) fn refusals(
    doubts: Vec<Doubt>,
    text: &str,
    places: &[Range<usize>],
    source: impl Fn(String) -> Source,
    options: &Options,
) -> Vec<Refusal> {
    if doubts.is_empty() {
        return Vec::new();
    }
    let mut breaks: Vec<usize> = doubts.iter().map(|doubt| places[doubt.refusal.pieces.end - 1].start).collect();
    breaks.sort_unstable();
    let mut probe = text.to_owned();
    for &offset in breaks.iter().rev() {
        probe.insert(offset, '\n');
    }
    // The stray bracket is an error, which spares the passes after reading.
    let report = Grammar::load(source(probe + "\n;)"), options).err().unwrap_or_default();
    let unclosed = report.diagnostics().iter().filter(|error| error.message().ends_with("is never closed"));
    let unclosed = unclosed.filter_map(|error| report.position(error)).filter(|at| at.file == super::NAME);
    let unclosed: Vec<usize> = unclosed.map(|position| position.range.start).collect();
    let shifted = |piece: usize| places[piece].start + breaks.partition_point(|&offset| offset < places[piece].start);
    let mut refusals: Vec<Refusal> = Vec::new();
    for Doubt { refusal, is_certain, starts_with_sign } in doubts {
        let Range { start, end } = refusal.pieces;
        if let Some(outer) = refusals.last_mut().filter(|outer| start < outer.pieces.end) {
            // An unclosed class makes the reader take the hidden group around it for a class too.
            if starts_with_sign {
                *outer = refusal;
            }
        } else if is_certain || unclosed.iter().any(|offset| (shifted(start)..shifted(end - 1)).contains(offset)) {
            refusals.push(refusal);
        }
    }
    refusals
}
