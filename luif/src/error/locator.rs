//! Finding the lines and columns of many errors, in one pass over the input.

use crate::Location;

/// The last place that was asked for.
#[derive(Clone, Copy)]
pub(crate) struct Locator {
    offset: usize,
    location: Location,
}

impl Locator {
    pub(crate) const START: Self = Self { offset: 0, location: Location { line: 1, column: 1 } };

    /// The same as [`Location::of`], counted from the last place if that comes before.
    pub(crate) fn locate(&mut self, input: &str, offset: usize) -> Location {
        let from = if self.offset <= offset { *self } else { Self::START };
        let Location { line, column } = location_in_bulk(&input[from.offset..], offset - from.offset);
        let column = if line == 1 { from.location.column + column - 1 } else { column };
        let location = Location { line: from.location.line + line - 1, column };
        // Text is not cut inside a CRLF, nor before what would pass for a byte-order mark.
        if let Some((before, after)) = input.split_at_checked(offset)
            && !(before.ends_with('\r') && after.starts_with('\n') || after.starts_with('\u{feff}'))
        {
            *self = Self { offset, location };
        }
        location
    }
}

/// The same as [`Location::of`], and several times as quick on a long text.
fn location_in_bulk(text: &str, offset: usize) -> Location {
    /// A count of up to this many fits in a byte, so that it can be made with vectors.
    const CHUNK: usize = 128;
    let bytes = text.as_bytes();
    let Some(last) = text.get(..offset).and_then(|before| before.rfind('\n')) else {
        return Location::of(text, offset);
    };
    let mut location = Location::of(&text[last..], offset - last);
    for (chunk, following) in bytes[..last].chunks(CHUNK).zip(bytes[1..].chunks(CHUNK)) {
        let ends_line = |(&byte, &next): (&u8, &u8)| u8::from((byte == b'\n') | (byte == b'\r') & (next != b'\n'));
        location.line += usize::from(chunk.iter().zip(following).map(ends_line).fold(0, u8::wrapping_add));
    }
    location
}
