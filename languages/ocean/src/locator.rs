//! Lines and columns for offsets that only grow. `Location::of` for each token would be quadratic.

use crate::Location;

pub(crate) struct Locator<'text> {
    text: &'text str,
    offset: usize,
    location: Location,
}

impl<'text> Locator<'text> {
    pub(crate) fn new(text: &'text str) -> Self {
        Self { text, offset: 0, location: Location { line: 1, column: 1 } }
    }

    pub(crate) fn advance(&mut self, offset: usize) -> Location {
        for character in self.text[self.offset..offset].chars() {
            let is_first = self.offset == 0;
            self.offset += character.len_utf8();
            match character {
                '\u{feff}' if is_first => {}
                '\r' if self.text[self.offset..].starts_with('\n') => self.location.column += 1,
                '\r' | '\n' => self.location = Location { line: self.location.line + 1, column: 1 },
                _ => self.location.column += 1,
            }
        }
        self.location
    }
}
