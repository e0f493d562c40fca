//! The text to parse, and what to say when it is rejected.

use std::io::{self, Read};
use std::path::Path;

use luif::ErrorKind;
use luif_gen::{Grammar, Parser, Severity};

use crate::messages::{Failure, Messages};

const FINAL_LINE_BREAK: &str = "the input is valid without its final line break: \
    write it with `printf` in place of `echo`, or skip line breaks with `--skip '\\r?\\n'`";

pub(crate) struct Input {
    /// What messages call it.
    pub(crate) name: String,
    pub(crate) text: String,
}

impl Input {
    /// Reads a file, or standard input for `-`.
    pub(crate) fn read(path: &Path, messages: Messages) -> Result<Self, Failure> {
        let (name, bytes) = if path == Path::new("-") {
            let mut bytes = Vec::new();
            ("<stdin>".to_owned(), io::stdin().read_to_end(&mut bytes).map(|_| bytes))
        } else {
            (path.display().to_string(), std::fs::read(path))
        };
        let bytes = bytes
            .map_err(|error| messages.fail(Failure::Unusable, &name, format_args!("cannot read {name}: {error}")))?;
        let text = luif::decode(bytes).map_err(|error| {
            messages.at(Severity::Error, &name, error.location(), error.message());
            Failure::Rejected
        })?;
        Ok(Self { name, text })
    }

    /// Shows why `parser` has rejected it.
    pub(crate) fn reject(
        &self,
        mut error: luif::Error,
        grammar: &Grammar,
        parser: &Parser<'_>,
        messages: Messages,
    ) -> Failure {
        if error.help().is_none() && self.has_only_a_line_break_too_many(&error, parser) {
            error = error.with_help(FINAL_LINE_BREAK);
        }
        messages.show(&grammar.explain(&self.name, &self.text, &error));
        Failure::Rejected
    }

    /// `echo` and editors add one unasked. Dropping it for the user would change what the grammar accepts.
    fn has_only_a_line_break_too_many(&self, error: &luif::Error, parser: &Parser<'_>) -> bool {
        let Some((before, rest)) = self.text.split_at_checked(error.span().start()) else { return false };
        error.kind() == ErrorKind::UnexpectedText && ["\n", "\r\n"].contains(&rest) && parser.recognize(before).is_ok()
    }
}
