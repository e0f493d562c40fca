//! The text that every format is written in: a sequence of numbers.
//!
//! A number is written five bits to a character, lowest first. The first 32 digits end a number and
//! the other 32 continue it, so 37 is `B1`: 5 with more to come, and then 1 times 32.

use alloc::string::String;

const DIGITS: &[u8; 64] = b"0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ+-";

#[derive(Default)]
pub(super) struct Writer(String);

impl Writer {
    #[inline]
    pub(super) fn number(&mut self, mut number: u32) {
        while number >= 32 {
            self.0.push(char::from(DIGITS[32 + number as usize % 32]));
            number /= 32;
        }
        self.0.push(char::from(DIGITS[number as usize]));
    }

    pub(super) fn finish(self) -> String {
        self.0
    }
}

pub(super) struct Reader<'text>(core::str::Bytes<'text>);

impl<'text> Reader<'text> {
    pub(super) fn new(text: &'text str) -> Self {
        Self(text.bytes())
    }

    pub(super) fn number(&mut self) -> Option<u32> {
        let (mut number, mut shift) = (0, 0);
        loop {
            let digit = match self.0.next()? {
                byte @ b'0'..=b'9' => byte - b'0',
                byte @ b'a'..=b'z' => byte - b'a' + 10,
                byte @ b'A'..=b'Z' => byte - b'A' + 36,
                b'+' => 62,
                b'-' => 63,
                byte if byte.is_ascii_whitespace() => continue,
                _ => return None,
            };
            number |= u32::from(digit % 32).checked_shl(shift)?;
            if digit < 32 {
                return Some(number);
            }
            shift += 5;
        }
    }
}
