//! Warnings for text that reads as something other than what its author probably meant.

use super::Reader;
use crate::diagnostic::Diagnostic;
use crate::model::{Alternative, Expression, Form};
use crate::source::Place;

impl Reader<'_> {
    /// `'\"'` is a quote alone, though it looks like a backslash and a quote. `text` is what the literal matches.
    pub(super) fn warn_of_needless_escape(&mut self, text: &str, place: Place) {
        let written = &self.cursor.text[place.start..place.end];
        let Some((before, quote, closing)) = [('"', '\''), ('\'', '"')]
            .into_iter()
            .find_map(|(quote, closing)| Some((written.strip_suffix(&format!("\\{quote}{closing}"))?, quote, closing)))
        else {
            return;
        };
        // In `'\\"'` the backslash is itself escaped.
        if before.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1 {
            return;
        }
        let warning = Diagnostic::slip(format!("the `\\{quote}` that ends this literal is just `{quote}`"))
            .at(place)
            .with_note(format!("so it matches `{}`, with no backslash before the quote", text.replace(char::is_control, " ")))
            .with_help(format!(
                "for a backslash and a quote, write `{before}\\\\{quote}{closing}`; for the quote alone, `{before}{quote}{closing}`"
            ));
        self.diagnostics.push(warning);
    }

    /// In ISO EBNF, ABNF and most manuals, `[ A B ]` is an option. Here it is required, and hidden.
    pub(super) fn warn_of_option(&mut self, items: &[Expression]) {
        for (index, item) in items.iter().enumerate() {
            let Form::Group { alternatives, hidden: true } = &item.form else { continue };
            let text = self.cursor.text;
            let is_literal = |index: usize| items.get(index).is_some_and(|it| matches!(it.form, Form::Literal { .. }));
            let is_bracketed = index > 0 && is_literal(index - 1) && is_literal(index + 1);
            // Nobody hides a symbol along with other items, or all that brackets hold, without a reason.
            let fewest = if is_bracketed && text[item.place.start + 1..].starts_with(' ') { 1 } else { 2 };
            let looks_optional =
                |it: &Alternative| it.items.len() >= fewest && it.items.iter().any(|item| item.symbol().is_some());
            if !alternatives.iter().any(looks_optional) {
                continue;
            }
            let written = |items: &[Expression]| match (items.first(), items.last()) {
                (Some(first), Some(last)) => text[first.place.start..last.place.end].to_owned(),
                _ => String::new(),
            };
            let without = match one_line(&format!("{} {}", written(&items[..index]), written(&items[index + 1..]))) {
                rest if rest.is_empty() => "empty text".to_owned(),
                rest => format!("`{rest}` alone"),
            };
            let inside = one_line(&text[item.place.start + 1..item.place.end - 1]);
            let warning = Diagnostic::slip("these brackets hide their contents, and do not make them optional")
                .at(item.place)
                .with_note(format!("so this alternative does not match {without}"))
                .with_help(format!("for an option, write `({inside})?`; to hide it with no warning, `[({inside})]`"));
            self.diagnostics.push(warning);
        }
    }
}

fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
