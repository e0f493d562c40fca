//! The value of a string literal, and what is wrong with a malformed one.

use std::borrow::Cow;
use std::ops::Range;

use crate::fault::Fault;

pub(crate) const LINE_BREAKS: [char; 2] = ['\r', '\n'];
const TRIPLE: usize = 3;

/// A literal with its quotes.
pub(crate) struct Literal<'text> {
    text: &'text str,
    quote: char,
}

impl<'text> Literal<'text> {
    pub(crate) fn new(text: &'text str) -> Self {
        Self { text, quote: char::from(text.as_bytes()[0]) }
    }

    fn is_raw(&self) -> bool {
        self.quote == '`'
    }

    pub(crate) fn single_line(&self) -> Result<Cow<'text, str>, Fault> {
        let Some(content) = self.text[1..].strip_suffix(self.quote) else {
            let triple = self.quote.to_string().repeat(TRIPLE);
            return Err(Fault::new(0..self.text.len(), "unterminated string")
                .with_help(format!("close it on this line, or put {triple} around a string of several lines")));
        };
        if self.is_raw() || !content.contains('\\') {
            return Ok(Cow::Borrowed(content));
        }
        let (mut value, end) = (String::new(), self.text.len() - 1);
        match self.append(1..end, &mut value)? {
            Ending::Plain => Ok(Cow::Owned(value)),
            Ending::Backslash => Err(self.escaped_quote(end - 1)),
        }
    }

    pub(crate) fn multi_line(&self) -> Result<Cow<'text, str>, Fault> {
        let closing_line = self.text.rfind(LINE_BREAKS).map_or(0, |line_break| line_break + 1);
        let indent = &self.text[closing_line..self.text.len() - TRIPLE];
        let mut value = String::new();
        let mut start = self.next_line(TRIPLE);
        while start < closing_line {
            let line = self.text[start..].split(LINE_BREAKS).next().unwrap_or_default();
            let end = start + line.len();
            if !line.is_empty() && !line.starts_with(indent) {
                let common = line.bytes().zip(indent.bytes()).take_while(|(found, wanted)| found == wanted).count();
                return Err(Fault::new(start + common..end, "this line lacks the indent of the closing quotes")
                    .with_label(closing_line..closing_line + indent.len(), "that indent")
                    .with_help("start each line that is not empty with exactly these spaces and tabs"));
            }
            if self.append(end.min(start + indent.len())..end, &mut value)? == Ending::Plain {
                value.push('\n');
            }
            start = self.next_line(end);
        }
        Ok(Cow::Owned(value))
    }

    fn next_line(&self, line_end: usize) -> usize {
        line_end + if self.text[line_end..].starts_with("\r\n") { 2 } else { 1 }
    }

    /// Adds the value of a part of one line.
    fn append(&self, Range { mut start, end }: Range<usize>, value: &mut String) -> Result<Ending, Fault> {
        while !self.is_raw()
            && let Some(plain) = self.text[start..end].find('\\')
        {
            value.push_str(&self.text[start..start + plain]);
            start += plain;
            let Some(kind) = self.text[start + 1..end].chars().next() else { return Ok(Ending::Backslash) };
            let (character, escape_end) = self.escape(kind, start..end)?;
            value.push(character);
            start = escape_end;
        }
        value.push_str(&self.text[start..end]);
        Ok(Ending::Plain)
    }

    /// The character for the escape that `rest` starts with, and where the escape ends.
    fn escape(&self, kind: char, rest: Range<usize>) -> Result<(char, usize), Fault> {
        let character = match kind {
            '\\' => '\\',
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'b' => '\x08',
            'q' => self.quote,
            'f' => '\x0c',
            'v' => '\x0b',
            'a' => '\x07',
            '0'..='7' => return self.code_point(rest, Digits::Octal, 3),
            'x' => return self.code_point(rest, Digits::Hexadecimal, 2),
            'u' => return self.code_point(rest, Digits::Hexadecimal, 4),
            'U' => return self.code_point(rest, Digits::Hexadecimal, 8),
            _ if kind == self.quote => return Err(self.escaped_quote(rest.start)),
            _ => {
                let shown = if kind.is_ascii_graphic() { kind.to_string() } else { kind.escape_debug().to_string() };
                return Err(Fault::new(
                    rest.start..rest.start + 1 + kind.len_utf8(),
                    format!("unknown escape `\\{shown}`"),
                )
                .with_help(r"the escapes are \\ \n \r \t \b \q \f \v \a \NNN \xNN \uNNNN and \UNNNNNNNN"));
            }
        };
        Ok((character, rest.start + 2))
    }

    fn code_point(&self, rest: Range<usize>, digits: Digits, wanted: usize) -> Result<(char, usize), Fault> {
        let (start, radix, name) = match digits {
            Digits::Octal => (rest.start + 1, 8, "octal"),
            Digits::Hexadecimal => (rest.start + 2, 16, "hexadecimal"),
        };
        let found = self.text[start..rest.end].chars().take(wanted).map_while(|digit| digit.to_digit(radix));
        let (count, code) = found.fold((0, 0), |(count, code), digit| (count + 1, code * radix + digit));
        let place = rest.start..start + count;
        let cause = match char::from_u32(code) {
            _ if count < wanted => format!("needs exactly {wanted} {name} digits"),
            _ if digits == Digits::Octal && code > 0o377 => r"is above `\377`".to_owned(),
            Some(character) => return Ok((character, place.end)),
            None if code > u32::from(char::MAX) => "is above 10FFFF, the last code point".to_owned(),
            None => "is a surrogate, which is no character".to_owned(),
        };
        Err(Fault::new(place.clone(), format!("the escape `{}` {cause}", &self.text[place])))
    }

    fn escaped_quote(&self, backslash: usize) -> Fault {
        Fault::new(backslash..backslash + 2, "a quote cannot be escaped")
            .with_help(r"write `\q` for the quote, or `\\` for a backslash")
    }
}

/// How a part of a line ends.
#[derive(PartialEq, Eq)]
enum Ending {
    Plain,
    /// With a backslash that has nothing to escape but what follows the part.
    Backslash,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Digits {
    Octal,
    Hexadecimal,
}
