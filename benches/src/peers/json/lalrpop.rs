//! lalrpop with a logos lexer.

use lalrpop_util::{ParseError, lalrpop_mod};
use logos::Logos;

use super::Value;
use crate::peers::{InvalidToken, spanned_tokens};

lalrpop_mod!(grammar, "/peers/json/grammar.rs");

#[derive(Clone, Copy, Debug, Logos)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token<'text> {
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("null")]
    Null,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number(&'text str),
    #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String(&'text str),
}

pub fn parse(text: &str) -> Result<Value<'_>, ParseError<usize, Token<'_>, InvalidToken>> {
    grammar::ValueParser::new().parse(spanned_tokens::<Token>(text))
}
