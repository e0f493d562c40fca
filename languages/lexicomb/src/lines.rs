//! From bytes to lines of text. Streams, scripts and configuration files are all read here.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use crate::error::{Error, ErrorKind, Source};

const READ_SIZE: usize = 32 * 1024;

/// A line without its ending.
pub struct Line {
    pub number: usize,
    pub text: String,
}

impl Line {
    pub fn to_source(&self, name: &Arc<str>) -> Arc<Source> {
        Arc::new(Source { name: Arc::clone(name), first_line: self.number, text: self.text.clone() })
    }
}

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    Utf16(fn([u8; 2]) -> u16),
}

/// The lines of an input, each as soon as it is complete. They end with LF, CRLF or CR.
///
/// A line that is too long or cannot be decoded is an error, and the next line follows it. An error
/// that concerns the whole input is the last item.
pub struct Lines<R> {
    input: R,
    name: Arc<str>,
    longest: usize,
    /// `None` until enough bytes have come to tell.
    encoding: Option<Encoding>,
    buffer: Vec<u8>,
    /// Where the current line starts in `buffer`, and how far it is known to go on.
    start: usize,
    searched: usize,
    number: usize,
    is_after_return: bool,
    /// The current line was reported as too long.
    is_skipping: bool,
    is_exhausted: bool,
}

/// The whole of a file, with LF for each line ending.
pub fn read_file(path: &Path) -> Result<Arc<Source>, Error> {
    let file = File::open(path).map_err(|cause| Error::io(format_args!("read {}", path.display()), cause))?;
    read_all(path.display().to_string().into(), file)
}

/// The whole of an input, with LF for each line ending.
pub fn read_all(name: Arc<str>, input: impl Read) -> Result<Arc<Source>, Error> {
    let lines = Lines::new(Arc::clone(&name), input, usize::MAX).map(|line| line.map(|line| line.text));
    let text = lines.collect::<Result<Vec<_>, _>>()?.join("\n");
    Ok(Arc::new(Source { name, first_line: 1, text }))
}

impl<R: Read> Lines<R> {
    pub fn new(name: Arc<str>, input: R, longest: usize) -> Self {
        Self {
            input,
            name,
            longest,
            encoding: None,
            buffer: Vec::new(),
            start: 0,
            searched: 0,
            number: 0,
            is_after_return: false,
            is_skipping: false,
            is_exhausted: false,
        }
    }

    /// The next line, if it can be had without waiting for the input.
    pub fn next_ready(&mut self) -> Option<Result<Line, Error>> {
        let encoding = self.encoding?;
        let width = if matches!(encoding, Encoding::Utf8) { 1 } else { 2 };
        while let Some((end, is_return)) = self.find_ending(encoding) {
            let start = self.start;
            (self.start, self.searched) = (end + width, end + width);
            let completes_ending = self.is_after_return && !is_return && start == end;
            self.is_after_return = is_return;
            if !std::mem::take(&mut self.is_skipping) && !completes_ending {
                return Some(self.line(encoding, start, end));
            }
        }
        let (start, end) = (self.start, if self.is_exhausted { self.buffer.len() } else { self.searched });
        if self.is_skipping {
            (self.start, self.searched) = (end, end);
        } else if end - start > self.longest || (self.is_exhausted && start < end) {
            (self.start, self.searched, self.is_skipping) = (end, end, true);
            return Some(self.line(encoding, start, end));
        }
        None
    }

    /// The offset of the next CR or LF, and whether it is a CR.
    fn find_ending(&mut self, encoding: Encoding) -> Option<(usize, bool)> {
        let ending = |(index, unit): (usize, u16)| matches!(unit, 0x0A | 0x0D).then_some((index, unit == 0x0D));
        let rest = &self.buffer[self.searched..];
        let (width, found) = match encoding {
            Encoding::Utf8 => (1, rest.iter().map(|&byte| u16::from(byte)).enumerate().find_map(ending)),
            Encoding::Utf16(unit) => {
                (2, rest.as_chunks().0.iter().map(|&pair| unit(pair)).enumerate().find_map(ending))
            }
        };
        self.searched += found.map_or(rest.len() / width, |(index, _)| index) * width;
        found.map(|(_, is_return)| (self.searched, is_return))
    }

    fn line(&mut self, encoding: Encoding, start: usize, end: usize) -> Result<Line, Error> {
        /// The bytes shown of a line that is too long.
        const SHOWN: usize = 80;

        self.number += 1;
        let is_too_long = end - start > self.longest;
        let (mut text, flaw) =
            decode(&self.buffer[start..if is_too_long { end.min(start + SHOWN) } else { end }], encoding);
        // Files that were joined have a mark in the middle too.
        if text.starts_with('\u{feff}') {
            text.remove(0);
        }
        let line = Line { number: self.number, text };
        let (error, offset) = if is_too_long {
            (Error::limit("this line is longer than", "max_line_length", format_args!("{} bytes", self.longest)), 0)
        } else if let Some(flaw) = flaw {
            (flaw, line.text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0))
        } else {
            return Ok(line);
        };
        Err(error.at(line.to_source(&self.name).place(offset..offset)))
    }

    fn fill(&mut self) -> Result<(), Error> {
        self.buffer.drain(..self.start);
        self.searched -= std::mem::take(&mut self.start);
        let held = self.buffer.len();
        self.buffer.resize(held + READ_SIZE, 0);
        let count = loop {
            match self.input.read(&mut self.buffer[held..]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                other => break other.map_err(|cause| Error::io(format_args!("read {}", self.name), cause))?,
            }
        };
        self.buffer.truncate(held + count);
        self.is_exhausted = count == 0;
        // No statement and its line ending are shorter than four bytes, so this holds none back.
        if self.encoding.is_none() && (self.buffer.len() >= 4 || self.is_exhausted) {
            self.encoding = Some(self.detect()?);
        }
        Ok(())
    }

    fn detect(&self) -> Result<Encoding, Error> {
        let refused = match self.buffer[..] {
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] | [_, 0, 0, 0, ..] | [0, 0, 0, _, ..] => "UTF-32",
            [0xFF, 0xFE, ..] => return Ok(Encoding::Utf16(u16::from_le_bytes)),
            [0xFE, 0xFF, ..] => return Ok(Encoding::Utf16(u16::from_be_bytes)),
            [_, 0, ..] | [0, _, ..] => "UTF-16 without a byte-order mark",
            _ => return Ok(Encoding::Utf8),
        };
        let error = Error::new(ErrorKind::Encoding, format!("{} looks like {refused}", self.name));
        Err(error.with_help("save it as UTF-8".to_string()))
    }
}

impl<R: Read> Iterator for Lines<R> {
    type Item = Result<Line, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let line = self.next_ready();
            if line.is_some() || self.is_exhausted {
                return line;
            }
            if let Err(error) = self.fill() {
                (self.encoding, self.is_exhausted) = (None, true);
                return Some(Err(error));
            }
        }
    }
}

/// The text, with a replacement character for whatever is not valid, and the error if there is any such.
fn decode(bytes: &[u8], encoding: Encoding) -> (String, Option<Error>) {
    match encoding {
        Encoding::Utf8 => match str::from_utf8(bytes) {
            Ok(text) => (text.to_string(), None),
            Err(error) => {
                let message = format!("byte 0x{:02X} is not valid UTF-8", bytes[error.valid_up_to()]);
                let help = "if the file is in another encoding, such as Windows-1252, save it as UTF-8".to_string();
                (String::from_utf8_lossy(bytes).into(), Some(Error::new(ErrorKind::Encoding, message).with_help(help)))
            }
        },
        Encoding::Utf16(unit) => {
            let (pairs, odd) = bytes.as_chunks();
            let units: Vec<u16> = pairs.iter().map(|&pair| unit(pair)).collect();
            match String::from_utf16(&units) {
                Ok(text) if odd.is_empty() => (text, None),
                _ => {
                    let error = Error::new(ErrorKind::Encoding, "this UTF-16 has half of a character");
                    (String::from_utf16_lossy(&units), Some(error))
                }
            }
        }
    }
}
