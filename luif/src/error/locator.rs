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
        let Location { line, column } = Location::of(&input[from.offset..], offset - from.offset);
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
