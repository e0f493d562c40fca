//! The value of a number, and what is wrong with a malformed one. The grammar has said which it is.

use std::ops::Range;

use dashu_int::UBig;

use crate::fault::Fault;
use crate::{Limits, Rational, TokenKind};

/// The parts of a number, as ranges of its text. Digits still have their separators.
pub(crate) struct Numeral<'text> {
    text: &'text str,
    radix: u32,
    whole: Range<usize>,
    fraction: Range<usize>,
    /// Its digits, after the mark and the sign.
    exponent: Range<usize>,
}

impl<'text> Numeral<'text> {
    pub(crate) fn split(text: &'text str) -> Self {
        let (radix, start) = match text.get(..2) {
            Some("0x") => (16, 2),
            Some("0o") => (8, 2),
            Some("0b") => (2, 2),
            _ => (10, 0),
        };
        let whole = digits_at(text, start, radix);
        // Without digits, a point or an exponent's mark is not a part of the number.
        let part_after = |end: usize, marks: &[char], signs: &[char], radix: u32| {
            let rest = text[end..].strip_prefix(marks).map(|rest| rest.strip_prefix(signs).unwrap_or(rest));
            let digits = rest.map(|rest| digits_at(text, text.len() - rest.len(), radix));
            digits.filter(|digits| !digits.is_empty()).unwrap_or(end..end)
        };
        let fraction = part_after(whole.end, &['.', ','], &[], radix);
        let exponent = part_after(fraction.end, if radix == 10 { &['e', 'E'] } else { &['p', 'P'] }, &['+', '-'], 10);
        Self { text, radix, whole, fraction, exponent }
    }

    fn digits(&self, part: &Range<usize>) -> impl Iterator<Item = char> {
        self.text[part.clone()].chars().filter(char::is_ascii_hexdigit)
    }

    pub(crate) fn evaluate(&self, limits: &Limits) -> Result<TokenKind<'text>, Fault> {
        let digits: String = self.digits(&self.whole).chain(self.digits(&self.fraction)).collect();
        if digits.len() > limits.max_digits {
            let (count, limit) = (digits.len(), limits.max_digits);
            let message = format!("this number has {count} digits, more than the `max_digits` limit of {limit}");
            return Err(Fault::new(0..self.fraction.end, message).with_help("raise the limit with `--max-digits`"));
        }
        let scale = UBig::from(if self.radix == 10 { 10u8 } else { 2 }).pow(self.exponent(limits)? as usize);
        let numerator = UBig::from_str_radix(&digits, self.radix).map_err(|_| self.diagnose())?;
        let denominator = UBig::from(self.radix).pow(self.digits(&self.fraction).count());
        let value = if self.text[..self.exponent.start].ends_with('-') {
            Rational::from_parts(numerator.into(), denominator * scale)
        } else {
            Rational::from_parts((numerator * scale).into(), denominator)
        };
        Ok(TokenKind::Number { value, suffix: &self.text[self.exponent.end..] })
    }

    /// The exponent without its sign.
    fn exponent(&self, limits: &Limits) -> Result<u32, Fault> {
        let append = |size: u32, digit: char| size.checked_mul(10)?.checked_add(digit.to_digit(10)?);
        self.digits(&self.exponent).try_fold(0, append).filter(|&size| size <= limits.max_exponent).ok_or_else(|| {
            let message = format!("this exponent is beyond the `max_exponent` limit of {}", limits.max_exponent);
            Fault::new(self.exponent.clone(), message).with_help("raise the limit with `--max-exponent`")
        })
    }

    /// The first thing that makes this no number.
    pub(crate) fn diagnose(&self) -> Fault {
        let has_leading_zero = |part: &Range<usize>| part.len() > 1 && self.text[part.start..].starts_with('0');
        if self.whole.is_empty()
            && !self.text[self.whole.end..].starts_with(|it: char| it == '_' || it.is_ascii_digit())
        {
            Fault::new(0..2, format!("`{}` needs {} digits after it", &self.text[..2], self.base_name()))
        } else if let Some(prefix @ ("0X" | "0O" | "0B")) = self.text.get(..2) {
            Fault::new(0..2, "the mark of a base is a small letter")
                .with_help(format!("write `{}`", prefix.to_lowercase()))
        } else if self.radix == 10 && has_leading_zero(&self.whole) {
            Fault::new(self.whole.clone(), "a decimal number cannot have a leading zero").with_help(
                "leave the zero out, or start an octal number with `0o`; one space does not part two numbers",
            )
        } else if has_leading_zero(&self.exponent) {
            Fault::new(self.exponent.clone(), "an exponent cannot have a leading zero")
        } else {
            self.diagnose_tail()
        }
    }

    /// What is wrong with the text after the last digit.
    fn diagnose_tail(&self) -> Fault {
        let (start, end) = (self.exponent.end, self.text.len());
        let tail = &self.text[start..];
        let letters = &tail[..tail.find(|it: char| !it.is_alphabetic()).unwrap_or(tail.len())];
        let after = start + letters.len();
        let Some(next) = self.text[after..].chars().next().filter(|_| letters.chars().count() <= 2) else {
            let fault = Fault::new(start..after, "a number's suffix has at most two letters");
            return if self.radix == 16 && self.text.contains(' ') {
                fault.with_help("one space does not end a hexadecimal number before the letters `a` to `f`; write two")
            } else {
                fault
            };
        };
        let place = after..after + next.len_utf8();
        match (letters, next) {
            (_, '_') => Fault::new(place, format!("`_` must stand between two {} digits", self.base_name())),
            ("", '0'..='9') => Fault::new(place, format!("`{next}` is not among the {} digits", self.base_name())),
            ("e" | "E" | "p" | "P", '0'..='9') if self.exponent.is_empty() => {
                let mark = if self.radix == 10 { 'e' } else { 'p' };
                Fault::new(start..end, format!("the exponent of {} numbers starts with `{mark}`", self.base_name()))
            }
            _ => Fault::new(place, format!("a number cannot go on with `{}`", next.escape_debug()))
                .with_help("a suffix is one or two letters, and nothing more"),
        }
    }

    fn base_name(&self) -> &'static str {
        match self.radix {
            2 => "binary",
            8 => "octal",
            10 => "decimal",
            _ => "hexadecimal",
        }
    }
}

/// The digits from `start` on, with the single separators between them.
fn digits_at(text: &str, start: usize, radix: u32) -> Range<usize> {
    let is_digit = |byte: &u8| char::from(*byte).is_digit(radix);
    let mut end = start;
    loop {
        match &text.as_bytes()[end..] {
            [digit, ..] if is_digit(digit) => end += 1,
            [b'_' | b' ', digit, ..] if end > start && is_digit(digit) => end += 2,
            _ => return start..end,
        }
    }
}
