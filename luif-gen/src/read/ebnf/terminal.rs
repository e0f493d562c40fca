//! Strings, classes and `#xN`. A backslash is an ordinary character in all of them.

use super::Reader;
use crate::diagnostic::Diagnostic;
use crate::model::Form;
use crate::pattern::{Class, Pattern, class_of};
use crate::read::cursor::{Read, closing_quotes, is_name_part, ordered_range};
use crate::read::sets;
use crate::source::Notation;

/// The digits of `#00B7`, which is `#x00B7` with its `x` forgotten.
fn digits_without_x(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('#')?;
    let word = &rest[..rest.find(|part| !is_name_part(part)).unwrap_or(rest.len())];
    let is_hexadecimal = word.len() >= 2 && word.bytes().all(|digit| digit.is_ascii_hexdigit());
    // A word such as `#add` starts a comment.
    (is_hexadecimal && (word.contains(|digit: char| digit.is_ascii_digit()) || word == word.to_uppercase()))
        .then_some(word)
}

fn is_code_point(text: &str) -> bool {
    text.strip_prefix("#x").is_some_and(|rest| rest.starts_with(|digit: char| digit.is_ascii_hexdigit()))
}

/// Whether a `#` starts a character, well or badly written, rather than a comment.
pub(super) fn looks_like_code_point(text: &str) -> bool {
    is_code_point(text) || digits_without_x(text).is_some()
}

impl Reader<'_, '_> {
    pub(super) fn string(&mut self) -> Read<Form> {
        let start = self.cursor.position;
        let closing = self.cursor.next().and_then(closing_quotes).unwrap_or_default();
        let text =
            self.cursor.eat_while(|character| !closing.contains(&character) && !matches!(character, '\n' | '\r'));
        if self.cursor.next_in_line().is_none() {
            let error = Diagnostic::error("this string is never closed").at(self.cursor.since(start));
            return Err(error.with_help("a backslash is an ordinary character here, so a quote is `\"'\"` or `'\"'`"));
        }
        Ok(if text.is_empty() {
            Form::Group { alternatives: vec![Default::default()], hidden: false }
        } else {
            Form::Literal { text: text.to_owned(), ignore_case: false }
        })
    }

    pub(super) fn character(&mut self) -> Read<Form> {
        let start = self.cursor.position;
        let character = char::from_u32(self.code_point()?);
        let character = character
            .ok_or_else(|| Diagnostic::error("a surrogate is not a character").at(self.cursor.since(start)))?;
        Ok(Form::Literal { text: character.to_string(), ignore_case: false })
    }

    /// A forgotten `x` is reported and read past, so that each one in a file is pointed at.
    fn code_point(&mut self) -> Read<u32> {
        let start = self.cursor.position;
        let has_x = self.cursor.eat("#x") || !self.cursor.eat("#");
        let digits = self.cursor.eat_while(|digit| digit.is_ascii_hexdigit());
        let place = self.cursor.since(start);
        if !has_x {
            let error = Diagnostic::error(format!("`#{digits}` lacks its `x`")).at(place);
            self.diagnostics.push(error.with_help(format!("write `#x{digits}`")));
        }
        let code = u32::from_str_radix(digits, 16).ok().filter(|&code| code <= u32::from(char::MAX));
        code.ok_or_else(|| Diagnostic::error("there is no character above `#x10FFFF`").at(place))
    }

    pub(super) fn class(&mut self) -> Read<Form> {
        let start = self.cursor.position;
        self.cursor.next();
        let negated = self.cursor.eat("^");
        let mut class = Class::empty();
        if self.cursor.eat("]") {
            return Err(Diagnostic::error("this class is empty")
                .at(self.cursor.since(start))
                .with_help("in a class, `]` is `#x5D`"));
        }
        let mut operator = None;
        while !self.cursor.eat("]") {
            let member_start = self.cursor.position;
            operator = operator.or(sets::operator_at(self.cursor));
            let first = self.member(start)?;
            let last = if !self.cursor.sees("-]") && self.cursor.eat("-") { self.member(start)? } else { first };
            // No input holds a surrogate, so a range simply leaves them out.
            let characters = (char::from_u32(first).unwrap_or('\u{e000}'), char::from_u32(last).unwrap_or('\u{d7ff}'));
            if first > last || characters.0 <= characters.1 {
                class.union(&class_of([ordered_range(characters.0, characters.1, self.cursor.since(member_start))?]));
            }
        }
        if negated {
            class.negate();
        }
        if let Some(operator) = operator {
            let (source, place) = ((self.cursor.text, Notation::Ebnf), self.cursor.since(start));
            self.diagnostics.extend(sets::warning(source, (&class, place), operator, self.limits));
        }
        Ok(Form::Pattern(Pattern::class(class).named(&self.cursor.text[start..self.cursor.position])))
    }

    fn member(&mut self, class_start: usize) -> Read<u32> {
        let rest = self.cursor.rest();
        // `[#01]` may well be three characters; `[#00C0]` and `[#20-#7E]` are not.
        let lacks_x = digits_without_x(rest).is_some_and(|digits| {
            digits.len() >= 4
                || rest[1 + digits.len()..].starts_with("-#")
                || self.cursor.text[..self.cursor.position].ends_with('-')
        });
        if is_code_point(rest) || lacks_x {
            return self.code_point();
        }
        let character = self.cursor.next_in_line().map(u32::from);
        character.ok_or_else(|| Diagnostic::error("this class is never closed").at(self.cursor.since(class_start)))
    }
}
