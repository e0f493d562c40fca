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

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn append(&mut self, other: &Self) {
        self.0.push_str(&other.0);
    }

    pub(super) fn finish(self) -> String {
        self.0
    }
}

/// The value of each byte as a digit, or else `SPACE` or more.
const VALUES: [u8; 256] = {
    let mut values = [u8::MAX; 256];
    let mut byte = 0;
    while byte < 64 {
        values[DIGITS[byte] as usize] = byte as u8;
        if (byte as u8).is_ascii_whitespace() {
            values[byte] = SPACE;
        }
        byte += 1;
    }
    values
};
const SPACE: u8 = 64;

pub(super) struct Reader {
    text: &'static [u8],
    position: usize,
}

impl Reader {
    pub(super) fn new(text: &'static [u8]) -> Self {
        Self { text, position: 0 }
    }

    /// White space before or in the number is passed over.
    pub(super) fn number(&mut self) -> Option<u32> {
        let (mut number, mut shift) = (0, 0);
        loop {
            let digit = VALUES[usize::from(*self.text.get(self.position)?)];
            self.position += 1;
            match digit {
                0..32 => return Some(number | u32::from(digit).checked_shl(shift)?),
                32..SPACE => (number, shift) = (number | u32::from(digit - 32).checked_shl(shift)?, shift + 5),
                SPACE => {}
                _ => return None,
            }
        }
    }

    /// The next `length` bytes as they are. They are not looked at, so that their pages stay on the disk.
    pub(super) fn bytes(&mut self, length: usize) -> Option<&'static [u8]> {
        self.position += length;
        self.text.get(self.position - length..self.position)
    }

    /// No list has more items than this, which keeps a damaged length from taking all memory.
    pub(super) fn left(&self) -> usize {
        self.text.len() - self.position
    }
}
