//! Places in the input.

use core::fmt;
use core::ops::Range;

/// A range of bytes in the input. It never starts or ends with skipped text.
///
/// ```
/// let span = luif::Span::new(4, 7);
/// assert_eq!(&"let sum"[span.range()], "sum");
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    /// The span from `start` up to `end`.
    ///
    /// # Panics
    ///
    /// If `start` is past `end`, or `end` does not fit in 32 bits.
    pub fn new(start: usize, end: usize) -> Self {
        assert!(start <= end && u32::try_from(end).is_ok(), "{start}..{end} is not a span");
        Self::within_limit(start, end)
    }

    /// For offsets into an input whose size has been checked.
    #[inline]
    pub(crate) fn within_limit(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    /// The offset of the first byte.
    #[inline]
    pub fn start(self) -> usize {
        self.start as usize
    }

    /// The offset just past the last byte.
    #[inline]
    pub fn end(self) -> usize {
        self.end as usize
    }

    /// The length in bytes.
    #[inline]
    pub fn len(self) -> usize {
        self.end() - self.start()
    }

    /// Whether the span covers nothing.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// The span as a range, for slicing the input.
    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start()..self.end()
    }
}

impl From<Span> for Range<usize> {
    fn from(span: Span) -> Self {
        span.range()
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}..{}", self.start, self.end)
    }
}

/// A token or a node. Each also has an inherent `span` method, so only generic code needs this.
pub trait Spanned {
    /// The part of the input that this covers.
    fn span(&self) -> Span;
}

/// A line and a column, both counted from 1. Columns count characters.
///
/// ```
/// let location = luif::Location::of("one\r\ntwo", 7);
/// assert_eq!(location.to_string(), "2:3");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Location {
    /// The line. Lines end with LF, CRLF or CR.
    pub line: usize,
    /// The column. A byte-order mark takes none.
    pub column: usize,
}

impl Location {
    /// The location of the byte at `offset` in `text`.
    pub fn of(text: &str, offset: usize) -> Self {
        let end = (0..=offset.min(text.len())).rev().find(|&end| text.is_char_boundary(end)).unwrap_or(0);
        // The CR of a CRLF does not end its line; counting in bulk keeps many errors in one file quick.
        let is_inside_crlf = text[..end].ends_with('\r') && text[end..].starts_with('\n');
        let before = &text[..end - usize::from(is_inside_crlf)];
        let count = |wanted: u8| before.bytes().filter(|&byte| byte == wanted).count();
        let lone_returns = if count(b'\r') == 0 { 0 } else { count(b'\r') - before.matches("\r\n").count() };
        let line_start = before.rfind('\n').max(before.rfind('\r')).map(|end| end + 1);
        let line = line_start.map_or(before.strip_prefix('\u{feff}').unwrap_or(before), |start| &before[start..]);
        Self { line: 1 + count(b'\n') + lone_returns, column: 1 + line.chars().count() + usize::from(is_inside_crlf) }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}", self.line, self.column)
    }
}
