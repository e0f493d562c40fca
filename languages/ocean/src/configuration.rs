//! The choices that Ocean's lexical structure leaves to a language.

use std::collections::BTreeSet;
use std::fmt;

use luif_generated::OceanSetting;
use luif_generated::ocean::{self as lexer, TokenKind};

use crate::Limits;

const QUOTES: [char; 3] = ['"', '\'', '`'];

/// The words and symbols of a language, and the limits on its input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Configuration {
    /// The characters that start an identifier, besides `_` and those of Unicode's ID_Start.
    pub extra_start: Vec<char>,
    /// The characters that continue an identifier, besides those of ID_Continue.
    pub extra_continue: Vec<char>,
    /// The identifiers that are reserved words. There are none by default.
    pub reserved_words: BTreeSet<String>,
    /// The symbols, besides the punctuation. Each prefix of a symbol must be a symbol too.
    /// A quote that is a symbol opens no string.
    pub symbols: BTreeSet<String>,
    /// Whether each ASCII punctuation character is a symbol, unless it starts an identifier, a string or a
    /// comment. That is the default.
    pub punctuation: bool,
    /// The limits.
    pub limits: Limits,
}

impl Default for Configuration {
    fn default() -> Self {
        Self {
            extra_start: Vec::new(),
            extra_continue: Vec::new(),
            reserved_words: BTreeSet::new(),
            symbols: BTreeSet::new(),
            punctuation: true,
            limits: Limits::default(),
        }
    }
}

/// A part of a [`Configuration`] that Ocean's rules forbid.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ConfigurationError {
    /// An extra start character is invisible, or starts a number, a string or a comment.
    ExtraStart(char),
    /// An extra continue character is invisible, or is `#`.
    ExtraContinue(char),
    /// A reserved word is no identifier.
    ReservedWord(String),
    /// A symbol is empty, or has a character that is invisible or that identifiers have.
    Symbol(String),
    /// A symbol has a prefix that is no symbol.
    Prefix {
        /// The symbol.
        symbol: String,
        /// Its shortest prefix that is none.
        prefix: String,
    },
}

impl fmt::Display for ConfigurationError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ExtraStart(character) => write!(
                formatter,
                "{character:?} cannot start an identifier: spaces, control characters, digits, quotes, `#` and `/` cannot"
            ),
            Self::ExtraContinue(character) => write!(
                formatter,
                "{character:?} cannot continue an identifier: spaces, control characters and `#` cannot"
            ),
            Self::ReservedWord(word) => write!(formatter, "{word:?} cannot be a reserved word, as it is no identifier"),
            Self::Symbol(symbol) => write!(
                formatter,
                "{symbol:?} cannot be a symbol, which is one or more visible characters that no identifier has"
            ),
            Self::Prefix { symbol, prefix } => {
                write!(formatter, "the symbol {symbol:?} needs its prefix {prefix:?} to be a symbol too")
            }
        }
    }
}

impl std::error::Error for ConfigurationError {}

fn is_invisible(character: char) -> bool {
    character.is_whitespace() || character.is_control() || character == '\u{feff}'
}

impl Configuration {
    /// The symbols with the punctuation.
    pub(crate) fn all_symbols(&self) -> BTreeSet<String> {
        let is_taken =
            |sign: &char| ['_', '#'].contains(sign) || QUOTES.contains(sign) || self.extra_start.contains(sign);
        let punctuation = ('!'..='~').filter(|sign| self.punctuation && sign.is_ascii_punctuation() && !is_taken(sign));
        punctuation.map(String::from).chain(self.symbols.iter().cloned()).collect()
    }

    pub(crate) fn check(&self) -> Result<(), ConfigurationError> {
        let starts_other = |it: char| it.is_ascii_digit() || ['#', '/'].contains(&it) || QUOTES.contains(&it);
        if let Some(&character) = self.extra_start.iter().find(|&&it| is_invisible(it) || starts_other(it)) {
            return Err(ConfigurationError::ExtraStart(character));
        }
        if let Some(&character) = self.extra_continue.iter().find(|&&it| is_invisible(it) || it == '#') {
            return Err(ConfigurationError::ExtraContinue(character));
        }
        if let Some(word) = self.reserved_words.iter().find(|word| !self.is_identifier(word)) {
            return Err(ConfigurationError::ReservedWord(word.clone()));
        }
        let all_symbols = self.all_symbols();
        self.symbols.iter().try_for_each(|symbol| self.check_symbol(symbol, &all_symbols))
    }

    fn check_symbol(&self, symbol: &str, all_symbols: &BTreeSet<String>) -> Result<(), ConfigurationError> {
        let is_in_identifiers = |it: char| self.extra_start.contains(&it) || self.is_identifier(&format!("_{it}"));
        if symbol.is_empty() || symbol.contains(|it| is_invisible(it) || is_in_identifiers(it)) {
            return Err(ConfigurationError::Symbol(symbol.to_owned()));
        }
        let mut prefixes = symbol.char_indices().skip(1).map(|(end, _)| &symbol[..end]);
        match prefixes.find(|&prefix| !all_symbols.contains(prefix)) {
            Some(prefix) => Err(ConfigurationError::Prefix { symbol: symbol.to_owned(), prefix: prefix.to_owned() }),
            None => Ok(()),
        }
    }

    /// The lexer decides, so that no second table of Unicode can disagree with it.
    fn is_identifier(&self, text: &str) -> bool {
        let no_symbols = BTreeSet::new();
        let first = lexer::tokens(text, self.setting(&no_symbols, &[])).next();
        matches!(first, Some(Ok((TokenKind::Word | TokenKind::ExtraWord, word))) if word.text() == text)
    }

    pub(crate) fn setting<'setting>(
        &'setting self,
        symbols: &'setting BTreeSet<String>,
        block_ends: &'setting [usize],
    ) -> OceanSetting<'setting> {
        OceanSetting { extra_start: &self.extra_start, extra_continue: &self.extra_continue, symbols, block_ends }
    }
}
