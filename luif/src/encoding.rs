//! From the bytes of a file to its text.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use crate::Location;

/// Bytes that are not text in UTF-8 or UTF-16. It displays as `line:column: cause`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DecodeError {
    location: Location,
    cause: String,
}

impl DecodeError {
    fn after(text: &str, cause: impl Into<String>) -> Self {
        Self { location: Location::of(text, text.len()), cause: cause.into() }
    }

    /// Where the text stops being valid.
    #[inline]
    pub fn location(&self) -> Location {
        self.location
    }

    /// The cause in words, without the place.
    #[inline]
    pub fn message(&self) -> &str {
        &self.cause
    }
}

impl fmt::Display for DecodeError {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}: {}", self.location, self.cause)
    }
}

impl core::error::Error for DecodeError {}

/// Decodes a file: UTF-16 if it starts with that byte-order mark, and otherwise UTF-8.
///
/// No character is altered, and a byte-order mark stays; parsers pass over it.
///
/// ```
/// assert_eq!(luif::decode(b"\xff\xfeh\0i\0".to_vec()).unwrap(), "\u{feff}hi");
/// assert!(luif::decode(b"caf\xe9".to_vec()).is_err());
/// ```
#[inline]
pub fn decode(bytes: Vec<u8>) -> Result<String, DecodeError> {
    match *bytes.as_slice() {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Err(DecodeError::after("", "this is UTF-32; save it as UTF-8")),
        [0xff, 0xfe, ..] => decode_utf16(&bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] => decode_utf16(&bytes, u16::from_be_bytes),
        _ => String::from_utf8(bytes).map_err(|error| {
            let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
            let cause = format!(
                "byte 0x{:02X} is not valid UTF-8; if the file is in another encoding, such as Windows-1252, save it as UTF-8",
                rest[0]
            );
            DecodeError::after(&String::from_utf8_lossy(valid), cause)
        }),
    }
}

#[inline]
fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, DecodeError> {
    let (pairs, rest) = bytes.as_chunks::<2>();
    let mut text = String::with_capacity(pairs.len());
    for character in char::decode_utf16(pairs.iter().map(|&pair| unit(pair))) {
        text.push(character.map_err(|_| DecodeError::after(&text, "this UTF-16 has half of a surrogate pair"))?);
    }
    if rest.is_empty() {
        Ok(text)
    } else {
        Err(DecodeError::after(&text, "this UTF-16 ends in the middle of a character"))
    }
}
