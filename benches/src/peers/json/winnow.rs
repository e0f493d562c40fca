//! winnow, choosing each alternative by its first byte.
//!
//! The input is a `&str` so that strings can be borrowed without checking their UTF-8 again, but
//! runs are scanned as bytes so that no character is decoded.

use winnow::combinator::{alt, delimited, opt, preceded, separated, separated_pair, terminated};
use winnow::error::{EmptyError, ParseError};
use winnow::prelude::*;
use winnow::stream::Stream;
use winnow::token::{any, one_of, take_while};

use super::Value;

/// An error that carries nothing is winnow's fastest, and `parse` still reports an offset.
type Parsed<Output> = Result<Output, EmptyError>;

pub fn parse(text: &str) -> Result<Value<'_>, ParseError<&str, EmptyError>> {
    preceded(space, value).parse(text)
}

/// A value and the white space after it.
fn value<'text>(input: &mut &'text str) -> Parsed<Value<'text>> {
    let value = match input.as_bytes().first() {
        Some(b'"') => Value::String(string(input)?),
        Some(b'-' | b'0'..=b'9') => Value::Number(number(input)?),
        Some(b'[') => Value::Array(array(input)?),
        Some(b'{') => Value::Object(object(input)?),
        Some(b't') => "true".value(Value::Boolean(true)).parse_next(input)?,
        Some(b'f') => "false".value(Value::Boolean(false)).parse_next(input)?,
        Some(b'n') => "null".value(Value::Null).parse_next(input)?,
        _ => return Err(EmptyError),
    };
    space(input)?;
    Ok(value)
}

fn array<'text>(input: &mut &'text str) -> Parsed<Vec<Value<'text>>> {
    delimited(('[', space), separated(0.., value, (',', space)), ']').parse_next(input)
}

fn object<'text>(input: &mut &'text str) -> Parsed<Vec<(&'text str, Value<'text>)>> {
    let member = separated_pair(terminated(string, space), (':', space), value);
    delimited(('{', space), separated(0.., member, (',', space)), '}').parse_next(input)
}

fn string<'text>(input: &mut &'text str) -> Parsed<&'text str> {
    delimited('"', characters.take(), '"').parse_next(input)
}

fn characters(input: &mut &str) -> Parsed<()> {
    loop {
        skip_bytes(input, |byte| !matches!(byte, b'"' | b'\\' | ..0x20));
        if !input.starts_with('\\') {
            return Ok(());
        }
        escape(input)?;
    }
}

fn escape(input: &mut &str) -> Parsed<()> {
    match preceded('\\', any).parse_next(input)? {
        '"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't' => Ok(()),
        'u' => take_while(4, |digit: char| digit.is_ascii_hexdigit()).void().parse_next(input),
        _ => Err(EmptyError),
    }
}

fn number<'text>(input: &mut &'text str) -> Parsed<&'text str> {
    let integer = alt(('0'.void(), digits));
    let fraction = ('.', digits);
    let exponent = (one_of(['e', 'E']), opt(one_of(['+', '-'])), digits);
    (opt('-'), integer, opt(fraction), opt(exponent)).take().parse_next(input)
}

fn digits(input: &mut &str) -> Parsed<()> {
    match skip_bytes(input, |byte| byte.is_ascii_digit()) {
        0 => Err(EmptyError),
        _ => Ok(()),
    }
}

fn space(input: &mut &str) -> Parsed<()> {
    skip_bytes(input, |byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n'));
    Ok(())
}

/// Skips a run and returns its length. To stop between characters, `belongs` must give one answer
/// for all bytes outside ASCII.
fn skip_bytes(input: &mut &str, belongs: impl Fn(u8) -> bool) -> usize {
    let length = input.bytes().position(|byte| !belongs(byte)).unwrap_or(input.len());
    input.next_slice(length).len()
}
