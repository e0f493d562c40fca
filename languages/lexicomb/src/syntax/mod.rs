//! From the trees of the generated parser to what the runtime runs.

mod compile;
mod script;
mod statement;

use std::sync::Arc;

use luif_generated::lexicomb::{self as grammar, TokenKind};

pub use script::{Instruction, Operand, Origin, Path, Script, Variable};
pub use statement::{Argument, Statement, scan};

use crate::error::{Error, ErrorKind, Source};
use crate::suggest::pasting_hint;

pub fn is_tag_name(text: &str) -> bool {
    is_one_token(text, TokenKind::Name)
}

/// Whether `text` is digits with an optional fraction.
pub fn is_numeral(text: &str) -> bool {
    is_one_token(text, TokenKind::Number)
}

fn is_one_token(text: &str, wanted: TokenKind) -> bool {
    matches!(grammar::tokens(text).next(), Some(Ok((kind, token))) if kind == wanted && token == text)
}

fn syntax_error(error: &luif::Error, source: &Arc<Source>) -> Error {
    let kind = if error.kind() == luif::ErrorKind::Limit { ErrorKind::Limit } else { ErrorKind::Syntax };
    let expects = |token: &str| error.expected().iter().any(|expected| expected == token);
    let before = &source.text[..error.span().start()];
    let help = match error.found().and_then(|found| found.chars().next()) {
        Some('"' | '\'' | '‘' | '’' | '“' | '”') => {
            Some("there are no string literals; a word passes its own text")
        }
        Some('-') if expects("a number") => Some("there are no negative literals; a script can compute `0 - 5`"),
        Some('=') if expects("`:=`") => Some("assignment is written `:=`"),
        Some('=') if before.ends_with('=') => Some("equality is written `=`"),
        Some(other) if !other.is_ascii() => Some("a word is ASCII letters, digits and `_`"),
        None | Some(';' | '}') if expects("a word") && !expects("`;`") => {
            Some("a call needs an argument here; write `_` if there is nothing to pass")
        }
        _ if expects("`;`") && !expects("`return`") && before.trim_end_matches([' ', '\t']).ends_with('\n') => {
            Some("an assignment or a `return` ends with `;`")
        }
        _ => None,
    };
    let help = error.found().and_then(pasting_hint).or(help);
    Error::new(kind, error.message()).with_help(help.map(str::to_string)).at(source.place(error.span()))
}
