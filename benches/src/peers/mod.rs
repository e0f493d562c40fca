//! The parsers that luif is measured against, each written as its own users would write it for
//! speed.
//!
//! Each has a `parse` function, and a way to count what it built so that tests can show that it
//! did the whole job.

pub mod calculator;
pub mod json;
pub mod lua;
pub mod marpa;
pub mod turtle;
pub mod xml;

use logos::Logos;

/// Text that a logos lexer has no token for.
#[derive(Debug)]
pub struct InvalidToken {
    pub offset: usize,
}

/// The tokens of `text` in the form that lalrpop takes from an external lexer.
fn spanned_tokens<'text, Token>(text: &'text str) -> impl Iterator<Item = Result<(usize, Token, usize), InvalidToken>>
where
    Token: Logos<'text, Source = str, Extras = ()>,
{
    Token::lexer(text).spanned().map(|(token, span)| match token {
        Ok(token) => Ok((span.start, token, span.end)),
        Err(_) => Err(InvalidToken { offset: span.start }),
    })
}
