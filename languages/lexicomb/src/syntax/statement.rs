//! The lines of a stream.

use std::sync::Arc;

use luif::Span;
use luif_generated::lexicomb::{self as grammar, TokenKind};

use super::syntax_error;
use crate::error::{Error, ErrorKind, quoted};
use crate::lines::Line;
use crate::runtime::Numeral;

/// A tag statement of a stream, which has no variables to read.
pub struct Statement {
    pub line: Line,
    pub tag: Span,
    pub arguments: Vec<Argument>,
}

pub enum Argument {
    Word(Span),
    Number(Numeral),
}

/// The line, if it has any token. It is an error if it has text that is no token.
pub fn scan(name: &Arc<str>, line: Line) -> Result<Option<Line>, Error> {
    let mut is_blank = true;
    for token in grammar::tokens(&line.text) {
        match token {
            Ok((TokenKind::LineEnd, token)) => {
                let error = Error::new(ErrorKind::Syntax, "a statement is one line");
                return Err(error.at(line.to_source(name).place(token.span())));
            }
            Ok(_) => is_blank = false,
            Err(unknown) => {
                // The parser can say what would have fitted, and may object to something earlier.
                let error = grammar::parse_stream_line(&line.text).err().unwrap_or(unknown);
                return Err(syntax_error(&error, &line.to_source(name)));
            }
        }
    }
    Ok((!is_blank).then_some(line))
}

impl Statement {
    /// The statement on `line`, if there is one.
    pub fn parse(name: &Arc<str>, line: Line) -> Result<Option<Self>, Error> {
        Ok(Self::parts(name, &line)?.map(|(tag, arguments)| Self { line, tag, arguments }))
    }

    fn parts(name: &Arc<str>, line: &Line) -> Result<Option<(Span, Vec<Argument>)>, Error> {
        let tree =
            grammar::parse_stream_line(&line.text).map_err(|error| syntax_error(&error, &line.to_source(name)))?;
        let Some(call) = &tree.tag_statement else { return Ok(None) };
        let arguments = std::iter::once(&call.first).chain(&call.rest).map(|argument| match argument {
            grammar::Argument::Number(number) => Ok(Argument::Number(Numeral::new(number))),
            grammar::Argument::DigitWord(word) => Ok(Argument::Word(word.span())),
            grammar::Argument::Access(access) if access.indexes.is_empty() => Ok(Argument::Word(access.span)),
            grammar::Argument::Access(access) => {
                let error = Error::evaluation(format!("{} is not defined", quoted(&access.name)));
                let help = "a stream has no variables; the script of a tag can read earlier results".to_string();
                Err(error.with_help(help).at(line.to_source(name).place(access.name.span())))
            }
        });
        Ok(Some((call.tag.span(), arguments.collect::<Result<_, _>>()?)))
    }

    pub fn text(&self, span: Span) -> &str {
        &self.line.text[span.range()]
    }
}
