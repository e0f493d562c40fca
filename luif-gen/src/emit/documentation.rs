//! Doc comments made from the grammar's own text.

use proc_macro2::TokenStream;
use quote::quote;

/// `text` without the characters that a comment must not hold, or that rustc warns of in one.
pub(super) fn printable(text: &str) -> String {
    let mut printable = String::new();
    for character in text.chars() {
        match character {
            '\t' => printable.push_str("    "),
            '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => printable.extend(character.escape_unicode()),
            _ if character.is_control() => printable.extend(character.escape_debug()),
            _ => printable.push(character),
        }
    }
    printable
}

pub(super) fn doc_lines<Line: AsRef<str>>(lines: impl IntoIterator<Item = Line>) -> TokenStream {
    let attribute = |line: Line| {
        let line = format!(" {}", printable(line.as_ref())).trim_end().to_owned();
        quote!(#[doc = #line])
    };
    lines.into_iter().map(attribute).collect()
}

/// More backquotes than `text` has in a row, and at least `least`.
fn fence(text: &str, least: usize) -> String {
    let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}

/// Grammar text as code within a line.
pub(super) fn inline_code(text: &str) -> String {
    let text = text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty()).collect::<Vec<_>>().join(" ");
    let (fence, padding) = (fence(&text, 1), if text.contains('`') { " " } else { "" });
    if text.is_empty() { "Nothing".to_owned() } else { format!("{fence}{padding}{text}{padding}{fence}") }
}

/// The author's comment, if there is one, and then grammar text as a block.
pub(super) fn with_block(comment: &[String], text: &str) -> TokenStream {
    let (fence, text) = (fence(text, 3), text.replace("\r\n", "\n"));
    let mut lines = vec![format!("{fence}text")];
    // The comments of alternatives reach their own variants.
    lines.extend(text.split(['\n', '\r']).filter(|line| !line.trim_start().starts_with("---")).map(str::to_owned));
    lines.push(fence);
    after_comment(comment, lines)
}

/// The author's comment, if there is one, and then a line of ours.
pub(super) fn with_line(comment: &[String], line: String) -> TokenStream {
    after_comment(comment, vec![line])
}

fn after_comment(comment: &[String], ours: Vec<String>) -> TokenStream {
    let gap = (!comment.is_empty()).then(String::new);
    let lines = doc_lines(without_doctests(comment).into_iter().chain(gap).chain(ours));
    let starts_list =
        |line: &String| line.trim_start().starts_with(|first: char| "-+*>".contains(first) || first.is_ascii_digit());
    let allowed = (comment.iter().any(starts_list))
        .then(|| quote!(#[allow(clippy::doc_lazy_continuation, clippy::doc_overindented_list_items)]));
    quote!(#lines #allowed)
}

/// A code block in a grammar's comment shows the grammar's language, but rustdoc would run it as Rust.
/// So a block that names no language is marked as text, and one that is left open is closed.
fn without_doctests(comment: &[String]) -> Vec<String> {
    let is_indented = |line: &String| line.starts_with("    ") || line.starts_with('\t');
    let mut lines: Vec<String> = Vec::new();
    let mut rest = comment;
    while let [line, after @ ..] = rest {
        let text = line.trim_start();
        let opening = &text[..text.len() - text.trim_start_matches(['`', '~']).len()];
        if is_indented(line) && lines.last().is_none_or(String::is_empty) {
            let block;
            (block, rest) = rest.split_at(rest.iter().take_while(|line| is_indented(line)).count());
            let fence = fence(&block.join(" "), 3);
            lines.extend([format!("{fence}text")].into_iter().chain(block.iter().cloned()).chain([fence]));
        } else if opening.len() >= 3 && !text[opening.len()..].contains('`') {
            let length = after.iter().take_while(|line| !line.trim_start().starts_with(opening)).count();
            lines.push(if text == opening { format!("{line}text") } else { line.clone() });
            lines.extend(after[..length].iter().cloned());
            lines.push(after.get(length).map_or(opening, String::as_str).to_owned());
            rest = after.get(length + 1..).unwrap_or_default();
        } else {
            lines.push(line.clone());
            rest = after;
        }
    }
    lines
}
