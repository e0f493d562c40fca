//! A grammar's text as HTML.

use crate::model::{Model, Rule};

use std::fmt::{self, Write};

use railroad::svg::encode_minimal;

/// `text` with escapes for the characters that cannot be seen, or that would reorder their neighbours.
pub(super) fn visible(text: &str) -> String {
    let mut visible = String::new();
    for character in text.chars() {
        match character {
            '"' | '\'' | '\\' => visible.push(character),
            // After a letter, a combining mark is left to do its job.
            _ if !character.is_ascii()
                && visible.ends_with(char::is_alphabetic)
                && format!("a{character}").escape_debug().count() == 2 =>
            {
                visible.push(character);
            }
            _ => visible.extend(character.escape_debug()),
        }
    }
    visible
}

/// `text` for an element or a quoted attribute. Lines and tabs stay as they are.
pub(super) fn escaped(text: &str) -> String {
    let line = |line: &str| line.split('\t').map(visible).collect::<Vec<_>>().join("\t");
    let lines: Vec<String> = text.replace("\r\n", "\n").split(['\n', '\r']).map(line).collect();
    encode_minimal(&lines.join("\n")).into_owned()
}

/// The `id` of a rule's section. It is safe in a URL, and no two names share one.
pub(super) fn anchor(model: &Model, rule: &Rule) -> String {
    let name = &rule.name;
    let mut anchor = String::from("rule-");
    for character in name.chars() {
        if character.is_ascii_alphanumeric() || matches!(character, '_' | '-') {
            anchor.push(character);
        } else {
            anchor.push_str(&format!(".{:x}.", u32::from(character)));
        }
    }
    // A part of an imported rule can have the name of another rule.
    if model.find(name).is_none_or(|named| model.rule(named).place() != rule.place()) {
        anchor.push_str(&format!("..{}", rule.place().start));
    }
    anchor
}

/// Writes a doc comment. Of Markdown it knows paragraphs, list items and code; the rest stays text.
pub(super) fn write_comment(output: &mut impl Write, mut lines: &[String]) -> fmt::Result {
    let is_fence = |line: &str| ["```", "~~~"].iter().any(|fence| line.trim_start().starts_with(fence));
    let is_item = |line: &str| ["- ", "* "].iter().any(|bullet| line.trim_start().starts_with(bullet));
    while let [first, rest @ ..] = lines {
        if first.trim().is_empty() {
            lines = rest;
        } else if is_fence(first) {
            let length = rest.iter().take_while(|line| !is_fence(line)).count();
            writeln!(output, "<pre>{}</pre>", escaped(&rest[..length].join("\n")))?;
            lines = rest.get(length + 1..).unwrap_or_default();
        } else {
            let goes_on = |line: &&String| !(line.trim().is_empty() || is_fence(line) || is_item(line));
            let paragraph;
            (paragraph, lines) = lines.split_at(1 + rest.iter().take_while(goes_on).count());
            let text = paragraph.join("\n");
            if is_item(first) {
                writeln!(output, "<p class=\"item\">{}</p>", with_code(&text.trim_start()["- ".len()..]))?;
            } else {
                writeln!(output, "<p>{}</p>", with_code(&text))?;
            }
        }
    }
    Ok(())
}

/// `text` with what it has between backquotes as code.
fn with_code(mut text: &str) -> String {
    let mut html = String::new();
    while let Some(start) = text.find('`') {
        let inside = text[start..].trim_start_matches('`');
        let Some((code, after)) = inside.split_once(&text[start..text.len() - inside.len()]) else { break };
        html.push_str(&format!("{}<code>{}</code>", escaped(&text[..start]), escaped(code)));
        text = after;
    }
    html + &escaped(text)
}
