//! Drawing an error with its source lines, for programs that have no renderer of their own.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Write;

use crate::{Error, Location, Span};

/// The characters shown on each side of a mark in a long line.
const CONTEXT: usize = 60;

impl Error {
    /// The error as rustc would show it, without colours. `input` is what was parsed, and `name` is
    /// what to call it. Wide characters are counted as one column; for those and for colours, give
    /// [`Error::span`] and [`Error::labels`] to a crate such as miette.
    #[inline]
    pub fn render(&self, name: &str, input: &str) -> String {
        let mut marks = alloc::vec![(self.span(), '^', "")];
        for (span, label) in self.labels() {
            marks.insert(marks.partition_point(|(other, ..)| other <= span), (*span, '-', label));
        }
        marks.retain(|(span, ..)| input.get(span.range()).is_some());
        let line_of = |span: Span| Location::of(input, span.start()).line;
        let width = marks.last().map_or(0, |&(span, ..)| line_of(span).to_string().len());
        let margin = " ".repeat(width);
        let mut text = alloc::format!(
            "error: {}\n{margin}--> {name}:{}:{}\n{margin} |",
            self.message(),
            self.line(),
            self.column()
        );
        let mut last_shown = String::new();
        for (span, sign, label) in marks {
            let (before, after) = input.split_at(span.start());
            let before =
                before.trim_start_matches('\u{feff}').chars().rev().take_while(|&character| !is_line_end(character));
            let before: Vec<char> = before.take(CONTEXT + 1).collect();
            let indent: String = before.iter().take(CONTEXT).rev().map(|&character| visible(character)).collect();
            let indent = if before.len() > CONTEXT { "...".to_string() + &indent } else { indent };
            let rest = after.char_indices().take_while(|&(_, character)| !is_line_end(character)).take(CONTEXT);
            let marked = rest.clone().filter(|&(offset, _)| offset < span.len()).count().max(1);
            let rest: String = rest.map(|(_, character)| visible(character)).collect();
            let shown = alloc::format!("\n{:width$} | {indent}{rest}", line_of(span));
            if shown != last_shown {
                text.push_str(shown.trim_end());
                last_shown = shown;
            }
            let underline: String = core::iter::repeat_n(sign, marked).collect();
            let _ = write!(text, "\n{margin} | {:1$}{underline}", "", indent.chars().count());
            if !label.is_empty() {
                let _ = write!(text, " {label}");
            }
        }
        if let Some(help) = self.help() {
            let _ = write!(text, "\n{margin} |\n{margin} = help: {help}");
        }
        text
    }
}

#[inline]
fn is_line_end(character: char) -> bool {
    character == '\n' || character == '\r'
}

/// Keeps the input from moving a terminal's cursor, and the marks under their characters.
#[inline]
fn visible(character: char) -> char {
    match character {
        '\t' => ' ',
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}
