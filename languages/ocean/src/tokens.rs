//! From the tokens of the generated lexer to tokens with values, or to errors.

use std::fmt;
use std::iter::FusedIterator;

use luif_generated::OceanSetting;
use luif_generated::ocean::{self as lexer, TokenKind as Lexeme};

use crate::fault::Fault;
use crate::locator::Locator;
use crate::number::Numeral;
use crate::string::{LINE_BREAKS, Literal};
use crate::{Configuration, Error, Source, Span, Token, TokenKind};

/// The tokens of one input: what [`Scanner::scan`](crate::Scanner::scan) returns.
pub struct Tokens<'scan> {
    configuration: &'scan Configuration,
    source: &'scan Source<'scan>,
    /// `None` after an error.
    lexemes: Option<luif::Tokens<'scan, Lexeme>>,
    locator: Locator<'scan>,
}

impl<'scan> Tokens<'scan> {
    pub(crate) fn new(
        configuration: &'scan Configuration,
        setting: OceanSetting<'scan>,
        source: &'scan Source<'scan>,
    ) -> Self {
        let lexemes = Some(lexer::tokens(source.code(), setting));
        Self { configuration, source, lexemes, locator: Locator::new(source.text()) }
    }

    fn read(&mut self) -> Result<Option<Token<'scan>>, Error> {
        let Some(lexemes) = &mut self.lexemes else { return Ok(None) };
        let (source, limit) = (self.source, self.configuration.limits.max_input);
        if source.text().len() > limit as usize {
            let message = format!("the input is longer than the `max_input` limit of {limit} bytes");
            return Err(Error::new("", Span::default(), message).with_help("raise the limit with `--max-input`"));
        }
        let next = lexemes.next().transpose().map_err(|error| Fault::from(error).locate(source, 0))?;
        let Some((lexeme, token)) = next else { return Ok(None) };
        let kind = self.evaluate(lexeme, token).map_err(|fault| fault.locate(source, token.span().start()))?;
        let span = source.span(token.span().range());
        Ok(Some(Token { kind, text: token.text(), span, location: self.locator.advance(span.start()) }))
    }

    /// A fault's ranges are counted from the start of the token.
    fn evaluate(&self, lexeme: Lexeme, token: luif::Token<'scan>) -> Result<TokenKind<'scan>, Fault> {
        let (text, span) = (token.text(), token.span());
        match lexeme {
            Lexeme::Word | Lexeme::ExtraWord if self.configuration.reserved_words.contains(text) => {
                Ok(TokenKind::ReservedWord)
            }
            Lexeme::Word | Lexeme::ExtraWord => Ok(TokenKind::Identifier),
            Lexeme::Symbol => Ok(TokenKind::Symbol),
            Lexeme::Number => Numeral::split(text).evaluate(&self.configuration.limits),
            Lexeme::String | Lexeme::MalformedString => Literal::new(text).single_line().map(TokenKind::String),
            Lexeme::MultiLineString => Literal::new(text).multi_line().map(TokenKind::String),
            Lexeme::Indent => Ok(TokenKind::Indent),
            Lexeme::Undent => Ok(TokenKind::Undent),
            Lexeme::Newline => Ok(TokenKind::Newline),
            Lexeme::LeadingZero | Lexeme::MalformedNumber => Err(Numeral::split(text).diagnose()),
            Lexeme::TripleQuote => Err(self.triple_quote(span)),
            Lexeme::NestedComment if self.source.block_end(span.start()).is_none_or(|end| span.end() <= end) => {
                Err(Fault::new(text.len() - 2..text.len(), "block comments cannot be nested")
                    .with_label(0..2, "this comment is still open"))
            }
            Lexeme::NestedComment | Lexeme::OpenComment => {
                Err(self.unterminated(span.start(), "/*", "block comment").with_help("close it with `*/`"))
            }
            Lexeme::Unknown => Err(unknown(text)),
        }
    }

    fn triple_quote(&self, span: Span) -> Fault {
        let (triple, rest) = self.source.code()[span.start()..].split_at(span.len());
        match rest.find(LINE_BREAKS).unwrap_or(rest.len()) {
            0 => self
                .unterminated(span.start(), triple, "multi-line string")
                .with_help(format!("close it with {triple} on a line by itself")),
            more => Fault::new(span.len()..span.len() + more, "an opening triple quote must end its line")
                .with_help("start the string's text on the next line, with not even a space on this one"),
        }
    }

    fn unterminated(&self, start: usize, opening: &str, noun: &str) -> Fault {
        let cause = if self.source.block_end(start).is_some() { ": it cannot span code blocks" } else { "" };
        Fault::new(0..opening.len(), format!("unterminated {noun}{cause}"))
    }
}

fn unknown(text: &str) -> Fault {
    let character = text.chars().next().unwrap_or_default();
    let message = format!("unknown character {character:?} (U+{:04X})", u32::from(character));
    Fault::new(0..text.len(), message).with_help(match character {
        '\0' => "if the file is in UTF-16, save it with a byte-order mark, or as UTF-8",
        '‘' | '’' | '“' | '”' => "a string takes straight quotes",
        _ if character.is_whitespace() => "write a plain space, tab or line break",
        _ => "it is not a symbol, and starts no identifier",
    })
}

impl<'scan> Iterator for Tokens<'scan> {
    type Item = Result<Token<'scan>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.read().inspect_err(|_| self.lexemes = None).transpose()
    }
}

impl FusedIterator for Tokens<'_> {}

impl fmt::Debug for Tokens<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Tokens").finish_non_exhaustive()
    }
}
