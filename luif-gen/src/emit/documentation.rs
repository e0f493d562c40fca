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
    let mut lines = comment.to_vec();
    lines.extend((!comment.is_empty()).then(String::new));
    lines.push(format!("{fence}text"));
    // The comments of alternatives reach their own variants.
    lines.extend(text.split(['\n', '\r']).filter(|line| !line.trim_start().starts_with("---")).map(str::to_owned));
    lines.push(fence);
    doc_lines(lines)
}

/// The author's comment, if there is one, and then a line of ours.
pub(super) fn with_line(comment: &[String], line: String) -> TokenStream {
    doc_lines(comment.iter().cloned().chain((!comment.is_empty()).then(String::new)).chain([line]))
}
