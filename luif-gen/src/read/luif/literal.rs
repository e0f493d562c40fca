//! Literals, which are Lua's strings, and regexes.

use super::Reader;
use crate::diagnostic::Diagnostic;
use crate::model::Form;
use crate::read::cursor::{Cursor, Read, closing_quotes, is_line_end, is_name_part};
use crate::read::regex;

impl Reader<'_> {
    pub(super) fn literal(&mut self) -> Read<Form> {
        let start = self.cursor.position;
        let closing = self.cursor.next().and_then(closing_quotes).unwrap_or_default();
        // As in Lua, a numeric escape is a byte, so several may make up one character.
        let mut bytes = Vec::new();
        loop {
            match self.cursor.next_in_line() {
                None => {
                    let error = Diagnostic::error("this literal is never closed").at(self.cursor.since(start));
                    return Err(error.with_help("a backslash starts an escape; a literal backslash is `'\\\\'`"));
                }
                Some(quote) if closing.contains(&quote) => break,
                Some('\\') => self.string_escape(&mut bytes)?,
                Some(character) => push_character(&mut bytes, character),
            }
        }
        let text = String::from_utf8(bytes).map_err(|_| {
            let error =
                Diagnostic::error("the escaped bytes of this literal are not UTF-8").at(self.cursor.since(start));
            error.with_help("write a character by its code point, as in `\\u{E9}`")
        })?;
        self.warn_of_needless_escape(&text, self.cursor.since(start));
        let ignore_case = !self.cursor.peek_second().is_some_and(is_name_part) && self.cursor.eat("i");
        self.end_token()?;
        Ok(Form::Literal { text, ignore_case })
    }

    fn string_escape(&mut self, bytes: &mut Vec<u8>) -> Read<()> {
        let start = self.cursor.position - 1;
        let digits = self.cursor.rest().bytes().take(3).take_while(u8::is_ascii_digit).count();
        if digits > 0 {
            let value = self.cursor.rest()[..digits].parse();
            self.cursor.position += digits;
            bytes.push(
                value.map_err(|_| {
                    Diagnostic::error("a decimal escape is at most `\\255`").at(self.cursor.since(start))
                })?,
            );
            return Ok(());
        }
        match self.cursor.next() {
            None => {}
            Some('x') => bytes.push(hexadecimal_byte(&mut self.cursor, start)?),
            Some('u') => push_character(bytes, code_point(&mut self.cursor, start)?),
            Some('z') => drop(self.cursor.eat_while(char::is_whitespace)),
            Some(end) if is_line_end(end) => {
                self.cursor.eat(if end == '\r' { "\n" } else { "" });
                bytes.push(b'\n');
            }
            Some(letter) => {
                if letter.is_ascii_alphabetic() && control_character(letter).is_none() {
                    let warning =
                        Diagnostic::warning(format!("`\\{letter}` is no escape, so it stands for `{letter}`"));
                    let help = format!("a class is in brackets, and a backslash and a letter are `\\\\{letter}`");
                    self.diagnostics.push(warning.at(self.cursor.since(start)).with_help(help));
                }
                push_character(bytes, control_character(letter).unwrap_or(letter));
            }
        }
        Ok(())
    }

    pub(super) fn sees_regex(&self) -> bool {
        self.cursor.rest().strip_prefix('r').is_some_and(|rest| rest.trim_start_matches('#').starts_with('"'))
    }

    /// `r"..."` or `r#"..."#`, as in Rust.
    pub(super) fn regex(&mut self) -> Read<Form> {
        let opening = self.cursor.position;
        self.cursor.next();
        let closing = format!("\"{}", self.cursor.eat_while(|character| character == '#'));
        self.cursor.next();
        let start = self.cursor.position;
        let text = self.cursor.eat_through(&closing);
        let text =
            text.ok_or_else(|| Diagnostic::error("this regex is never closed").at(self.cursor.since(opening)))?;
        let is_cut_short = text.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1;
        let pattern = regex::read(text, start, self.limits).map_err(|error| match is_cut_short {
            true => error.with_help(r##"a backslash does not escape the quote that ends a regex; write `r#"..."#`"##),
            false => error,
        })?;
        self.end_token()?;
        Ok(Form::Pattern(pattern))
    }
}

fn push_character(bytes: &mut Vec<u8>, character: char) {
    bytes.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
}

/// What a backslash and this letter stand for.
pub(super) fn control_character(letter: char) -> Option<char> {
    "abfnrtv".find(letter).map(|index| char::from(b"\x07\x08\x0c\n\r\t\x0b"[index]))
}

/// The rest of the escape `\xHH` at `start`.
pub(super) fn hexadecimal_byte(cursor: &mut Cursor<'_>, start: usize) -> Read<u8> {
    let digits = cursor.rest().get(..2).filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()));
    let byte = digits.and_then(|digits| u8::from_str_radix(digits, 16).ok());
    let byte = byte.ok_or_else(|| Diagnostic::error("`\\x` takes two hexadecimal digits").at(cursor.since(start)))?;
    cursor.position += 2;
    Ok(byte)
}

/// The rest of the escape `\u{H...}` at `start`.
pub(super) fn code_point(cursor: &mut Cursor<'_>, start: usize) -> Read<char> {
    let digits = if cursor.eat("{") { cursor.eat_while(|digit| digit.is_ascii_hexdigit()) } else { "" };
    if digits.is_empty() || !cursor.eat("}") {
        return Err(
            Diagnostic::error("`\\u` takes hexadecimal digits in braces, as in `\\u{1F600}`").at(cursor.since(start))
        );
    }
    let character = u32::from_str_radix(digits, 16).ok().and_then(char::from_u32);
    character.ok_or_else(|| Diagnostic::error("this is not the code point of a character").at(cursor.since(start)))
}
