//! Character classes: Lua's, with backslash escapes as well.

use super::Reader;
use super::literal::{code_point, control_character, hexadecimal_byte};
use crate::diagnostic::Diagnostic;
use crate::model::Form;
use crate::pattern::{Class, Pattern, class_of};
use crate::read::cursor::{Read, ordered_range};
use crate::read::{regex, sets};
use crate::source::Notation;

enum Member {
    Character(char),
    Set(Class),
}

impl Reader<'_> {
    pub(super) fn class(&mut self) -> Read<Form> {
        let start = self.cursor.position;
        self.cursor.next();
        let negated = self.cursor.eat("^");
        let mut class = Class::empty();
        let (mut is_first, mut operator) = (true, None);
        // As in Lua, a `]` that comes first is a member.
        while std::mem::take(&mut is_first) || !self.cursor.eat("]") {
            let member_start = self.cursor.position;
            operator = operator.or(sets::operator_at(self.cursor));
            match self.member(start)? {
                Member::Set(set) => class.union(&set),
                Member::Character(first) if self.cursor.sees("-") && !self.cursor.sees("-]") => {
                    operator = operator.or(sets::operator_at(self.cursor));
                    self.cursor.next();
                    let (last, place) = (self.member(start)?, self.cursor.since(member_start));
                    let range = match last {
                        Member::Character(last) => ordered_range(first, last, place),
                        Member::Set(_) => Err(Diagnostic::error("a range must end with one character").at(place)),
                    };
                    // Reading goes on, since the second pass may find this bracket to be a group.
                    class.union(&class_of(range.map_err(|error| self.diagnostics.push(error)).ok()));
                }
                Member::Character(character) => class.union(&class_of([(character, character)])),
            }
        }
        if negated {
            class.negate();
        }
        if let Some(operator) = operator {
            let (source, place) = ((self.cursor.text, Notation::Luif), self.cursor.since(start));
            self.diagnostics.extend(sets::warning(source, (&class, place), operator, self.limits));
        }
        let text = &self.cursor.text[start..self.cursor.position];
        self.end_token()?;
        Ok(Form::Pattern(Pattern::class(class).named(text)))
    }

    fn member(&mut self, class_start: usize) -> Read<Member> {
        let start = self.cursor.position;
        let mut next = || {
            self.cursor.next_in_line().ok_or_else(|| {
                let error = Diagnostic::error("this class is never closed").at(self.cursor.since(class_start));
                error.with_help(
                    "in a class, a backslash is `\\\\`, a percent sign is `%%` and a closing bracket is `\\]`",
                )
            })
        };
        let escape = next()?;
        if escape != '%' && escape != '\\' {
            return Ok(Member::Character(escape));
        }
        let letter = next()?;
        Ok(match (escape, letter) {
            (_, other) if !other.is_ascii_alphanumeric() => Member::Character(other),
            ('\\', 'x') => Member::Character(hexadecimal_byte(&mut self.cursor, start)?.into()),
            ('\\', 'u') => Member::Character(code_point(&mut self.cursor, start)?),
            ('\\', '0'..='9') => {
                self.cursor.position -= 1;
                let digits = self.cursor.rest().bytes().take(3).take_while(u8::is_ascii_digit);
                let (length, code) =
                    digits.fold((0, 0), |(length, code), digit| (length + 1, code * 10 + u32::from(digit - b'0')));
                self.cursor.position += length;
                Member::Character(char::from_u32(code).unwrap_or_default())
            }
            ('\\', 'p' | 'P') => Member::Set(self.unicode_property(start)?),
            _ => match control_character(letter).filter(|_| escape == '\\') {
                Some(control) => Member::Character(control),
                None => Member::Set(ascii_set(escape, letter).ok_or_else(|| {
                    let error = Diagnostic::error(format!("unknown escape `{escape}{letter}` in a class"));
                    error.at(self.cursor.since(start)).with_help(format!("a literal `{escape}` is `{escape}{escape}`"))
                })?),
            },
        })
    }

    fn unicode_property(&mut self, start: usize) -> Read<Class> {
        if self.cursor.next_in_line() == Some('{') {
            self.cursor.eat_while(|character| !matches!(character, '}' | ']' | '\n' | '\r'));
            self.cursor.eat("}");
        }
        let property = regex::read(&self.cursor.text[start..self.cursor.position], start, self.limits)?;
        Ok(property.as_class().cloned().unwrap_or_else(Class::empty))
    }
}

/// The set that `%a` or `\d` stands for. A capital letter is the complement.
fn ascii_set(escape: char, letter: char) -> Option<Class> {
    let belongs: fn(&u8) -> bool = match (escape, letter.to_ascii_lowercase()) {
        (_, 'd') => u8::is_ascii_digit,
        (_, 's') => |byte| b" \t\n\x0b\x0c\r".contains(byte),
        ('\\', 'w') => |byte| byte.is_ascii_alphanumeric() || *byte == b'_',
        ('%', 'w') => u8::is_ascii_alphanumeric,
        ('%', 'a') => u8::is_ascii_alphabetic,
        ('%', 'c') => u8::is_ascii_control,
        ('%', 'g') => u8::is_ascii_graphic,
        ('%', 'l') => u8::is_ascii_lowercase,
        ('%', 'p') => u8::is_ascii_punctuation,
        ('%', 'u') => u8::is_ascii_uppercase,
        ('%', 'x') => u8::is_ascii_hexdigit,
        ('%', 'z') => |byte| *byte == 0,
        _ => return None,
    };
    let mut set = class_of((0..128).filter(belongs).map(|byte| (byte.into(), byte.into())));
    if letter.is_ascii_uppercase() {
        set.negate();
    }
    Some(set)
}
