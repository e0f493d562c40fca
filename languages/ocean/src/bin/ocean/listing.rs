//! The two ways to print tokens.

use std::io::{self, Write};

use ocean::{Token, TokenKind};

/// One line of texts and names, or nothing if there are no tokens.
pub fn brief<'source>(tokens: impl Iterator<Item = Token<'source>>, output: &mut impl Write) -> io::Result<()> {
    let mut separator = "";
    for token in tokens {
        write!(output, "{separator}{token}")?;
        separator = " ";
    }
    if separator.is_empty() { Ok(()) } else { writeln!(output) }
}

/// A line for each token. A string shows only its value, since its text can have many lines.
pub fn full<'source>(tokens: impl Iterator<Item = Token<'source>>, output: &mut impl Write) -> io::Result<()> {
    for Token { kind, text, location, .. } in tokens {
        write!(output, "{location} {}", kind.name())?;
        match kind {
            TokenKind::Identifier | TokenKind::ReservedWord | TokenKind::Symbol => writeln!(output, " {text}"),
            TokenKind::Number { value, suffix: "" } => writeln!(output, " {text} = {value}"),
            TokenKind::Number { value, suffix } => writeln!(output, " {text} = {value} suffix {suffix}"),
            TokenKind::String(value) => writeln!(output, " {value:?}"),
            TokenKind::Indent | TokenKind::Undent | TokenKind::Newline => writeln!(output),
        }?;
    }
    Ok(())
}
