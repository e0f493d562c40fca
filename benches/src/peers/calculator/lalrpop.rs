//! lalrpop with a logos lexer.

use lalrpop_util::{ParseError, lalrpop_mod};
use logos::Logos;

use super::Expression;
use crate::peers::{InvalidToken, spanned_tokens};

lalrpop_mod!(grammar, "/peers/calculator/grammar.rs");

#[derive(Clone, Copy, Debug, Logos)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token<'text> {
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("**")]
    DoubleStar,
    #[token("(")]
    OpenParenthesis,
    #[token(")")]
    CloseParenthesis,
    #[token(",")]
    Comma,
    #[regex(r"[0-9]+(\.[0-9]+)?")]
    Number(&'text str),
}

pub fn parse(text: &str) -> Result<Vec<Expression<'_>>, ParseError<usize, Token<'_>, InvalidToken>> {
    grammar::ExpressionsParser::new().parse(spanned_tokens::<Token>(text))
}
