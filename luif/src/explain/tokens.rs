//! The error for one token: one that does not fit, or that is broken in itself.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use crate::collections::BitRow;
use crate::error::quoted;
use crate::lex::{Fault, Feed, Misfit};
use crate::tables::Terminal;
use crate::{Error, Span};

impl Feed<'_> {
    /// The error for the token at `start`, which is not among the `acceptable`. Also says whether the
    /// token is broken in itself, so that nothing around it is to blame.
    pub(crate) fn syntax_error(
        &mut self,
        start: usize,
        acceptable: BitRow<'_>,
        names: Vec<String>,
        phrases: &[String],
    ) -> (Error, bool) {
        let (input, terminals) = (self.lexer.input, &self.lexer.tables.terminals);
        if let Some(Misfit { span, found, shown, is_misaligned }) = self.misfit() {
            let error =
                Error::unexpected((span, self.locator.locate(input, span.start())), (found, &shown), names, phrases);
            let misaligned = "this line's indentation is that of no enclosing block";
            return (if is_misaligned { error.reworded(misaligned.to_string()) } else { error }, is_misaligned);
        }
        let _ = self.lexer.longest(start, acceptable);
        let (span, broken, reason) = match self.lexer.fault.take() {
            Some(Fault { terminal, opening, position, reason }) => (opening, Some((terminal, position)), reason),
            None => (self.lexer.offending(start), self.lexer.broken_token(start, acceptable), None),
        };
        let error = Error::syntax(input, (span, self.locator.locate(input, span.start())), names, phrases);
        let Some((terminal, end)) = broken else { return (error, false) };
        let (token, next) = (noun(&terminals[terminal.index()]), input[end..].chars().next());
        let place =
            Span::within_limit(end, end + next.filter(|next| !matches!(next, '\n' | '\r')).map_or(0, char::len_utf8));
        let error = match (reason, next) {
            (Some(reason), _) if end == span.end() => error.reworded(reason),
            (Some(reason), _) => {
                // The feed's own locator stays behind, since the next error can come before this place.
                let location = { self.locator }.locate(input, place.start());
                error.reworded(reason).moved(place, location).with_label(span, format!("this {token} starts here"))
            }
            (_, None) => {
                error.reworded(format!("unterminated {token}")).with_label(place, "the input ends here").unfinished()
            }
            (_, Some('\n' | '\r')) => {
                error.reworded(format!("unterminated {token}")).with_label(place, "the line ends here")
            }
            (_, Some(_)) => error
                .reworded(format!("malformed {token}"))
                .with_label(place, format!("it cannot go on with {}", quoted(&input[place.range()]))),
        };
        (error, true)
    }
}

/// A token's name without an article.
pub(super) fn noun(terminal: &Terminal) -> &str {
    let display = terminal.display.as_str();
    display.strip_prefix("a ").or_else(|| display.strip_prefix("an ")).unwrap_or(display)
}

pub(super) fn with_article(terminal: &Terminal) -> String {
    match terminal.display.as_str() {
        display if display != noun(terminal) => display.to_string(),
        display => format!("a `{}`", display.trim_matches('`')),
    }
}
