//! A position in a grammar's text, and what both readers do with it.

use crate::diagnostic::Diagnostic;
use crate::options::Limits;
use crate::source::Place;

pub(super) type Read<T> = Result<T, Diagnostic>;

#[derive(Clone, Copy)]
pub(super) struct Cursor<'text> {
    pub(super) text: &'text str,
    pub(super) position: usize,
}

pub(super) const END_OF_GRAMMAR: &str = "the end of the grammar";

pub(super) fn is_line_end(character: char) -> bool {
    character == '\n' || character == '\r'
}

/// White space, with the invisible characters that come along when text is copied from a page.
pub(super) fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{feff}' | '\u{2060}')
}

pub(super) fn is_name_start(character: char) -> bool {
    character.is_alphabetic() || character == '_'
}

pub(super) fn is_name_part(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The characters that can close a literal. Word processors and web pages curl quotes, and not
/// always the right way round.
pub(super) fn closing_quotes(opening: char) -> Option<&'static [char]> {
    match opening {
        '\'' => Some(&['\'']),
        '"' => Some(&['"']),
        '‘' | '’' => Some(&['’', '‘']),
        '“' | '”' => Some(&['”', '“']),
        _ => None,
    }
}

impl<'text> Cursor<'text> {
    pub(super) fn rest(&self) -> &'text str {
        &self.text[self.position..]
    }

    pub(super) fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub(super) fn peek_second(&self) -> Option<char> {
        self.rest().chars().nth(1)
    }

    pub(super) fn sees(&self, prefix: &str) -> bool {
        self.rest().starts_with(prefix)
    }

    pub(super) fn next(&mut self) -> Option<char> {
        let character = self.peek()?;
        self.position += character.len_utf8();
        Some(character)
    }

    pub(super) fn next_in_line(&mut self) -> Option<char> {
        self.peek().filter(|&character| !is_line_end(character)).and_then(|_| self.next())
    }

    pub(super) fn eat(&mut self, prefix: &str) -> bool {
        let seen = self.sees(prefix);
        self.position += if seen { prefix.len() } else { 0 };
        seen
    }

    pub(super) fn eat_while(&mut self, belongs: impl Fn(char) -> bool) -> &'text str {
        let rest = self.rest();
        let length = rest.find(|character| !belongs(character)).unwrap_or(rest.len());
        self.position += length;
        &rest[..length]
    }

    pub(super) fn eat_line(&mut self) -> &'text str {
        self.eat_while(|character| !is_line_end(character))
    }

    /// Moves past the next `closing`, and returns what came before it.
    pub(super) fn eat_through(&mut self, closing: &str) -> Option<&'text str> {
        let (before, _) = self.rest().split_once(closing)?;
        self.position += before.len() + closing.len();
        Some(before)
    }

    /// A name whose words may be joined by single `joiners`, such as hyphens.
    pub(super) fn eat_name(&mut self, joiners: &[char]) -> Option<&'text str> {
        let start = self.position;
        self.peek().filter(|&first| is_name_start(first))?;
        self.eat_while(is_name_part);
        while self.rest().starts_with(joiners) && self.peek_second().is_some_and(is_name_part) {
            self.next();
            self.eat_while(is_name_part);
        }
        Some(&self.text[start..self.position])
    }

    /// `<a name>`, with each run of spaces as one.
    pub(super) fn eat_angle_name(&mut self) -> Option<String> {
        let mut ahead = *self;
        ahead.eat("<").then_some(())?;
        let name = ahead.eat_while(|character| is_name_part(character) || character == '-' || is_space(character));
        (ahead.eat(">") && name.contains(is_name_part)).then(|| {
            *self = ahead;
            name.split(is_space).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
        })
    }

    /// Whether only white space stands before the cursor on its line.
    pub(super) fn starts_line(&self) -> bool {
        let mut before = self.text[..self.position].chars().rev();
        before.find(|&character| is_line_end(character) || !is_space(character)).is_none_or(is_line_end)
    }

    /// The number of characters before the cursor on its line.
    pub(super) fn column(&self) -> usize {
        self.text[..self.position].chars().rev().take_while(|&character| !is_line_end(character)).count()
    }

    pub(super) fn since(&self, start: usize) -> Place {
        Place { start, end: self.position }
    }

    /// The next word or character.
    pub(super) fn upcoming(&self) -> Place {
        let mut ahead = *self;
        if ahead.eat_while(is_name_part).is_empty() {
            ahead.next();
        }
        ahead.since(self.position)
    }

    /// An error for the next word or character.
    pub(super) fn expected(&self, what: &str) -> Diagnostic {
        let place = self.upcoming();
        let found = match self.peek() {
            None => END_OF_GRAMMAR.to_owned(),
            Some(character) if character.is_ascii_graphic() || is_name_part(character) => {
                format!("`{}`", &self.text[place.start..place.end])
            }
            Some(character) => format!("`{}` (U+{:04X})", character.escape_debug(), u32::from(character)),
        };
        let error = Diagnostic::error(format!("expected {what}, found {found}")).at(place);
        match self.peek() {
            Some('–' | '—' | '−' | '‐' | '‑') => {
                error.with_help("this is a typographic dash: write `-`, or `--` for two")
            }
            Some('…') => error.with_help("this is a typographic ellipsis: write out the dots"),
            _ => error,
        }
    }

    /// Fails if `depth` levels of nesting are too many.
    pub(super) fn check_nesting(&self, depth: usize, limits: Limits) -> Read<()> {
        if depth <= limits.nesting {
            return Ok(());
        }
        let message = format!("this nests deeper than the `max_nesting` limit of {}", limits.nesting);
        Err(Diagnostic::error(message).at(self.upcoming()).with_help("give an inner part a rule of its own"))
    }
}

/// The range of a class from `first` to `last`, written at `place`.
pub(super) fn ordered_range(first: char, last: char, place: Place) -> Read<(char, char)> {
    if first <= last {
        return Ok((first, last));
    }
    Err(Diagnostic::error("this range is backwards")
        .at(place)
        .with_help("a `-` that is meant literally goes first or last"))
}
