//! Calls the generated parser, and adds to its errors what to write instead.

use luif::Span;
use luif_generated::obexp::{self as grammar, Binding, Expression, TokenKind};

use crate::Limits;
use crate::error::{Error, ErrorKind, Source, quoted};

const NAME_HELP: &str = "a name starts with a letter or `_`, and goes on with letters, digits, `_` and `-`";
const COLON_HELP: &str = "a pair is written `a :: b`; a single `:` can only end a list, as in `[a, b :]`";

pub fn parse_expression<'input>(source: Source<'input>, limits: &Limits) -> Result<Expression<'input>, Error> {
    grammar::parse_expression_with(source.text, &options(limits)).map_err(|error| explain(&error, source))
}

pub fn parse_binding<'input>(source: Source<'input>, limits: &Limits) -> Result<Binding<'input>, Error> {
    grammar::parse_binding_with(source.text, &options(limits)).map_err(|error| {
        let explained = explain(&error, source);
        match error.expected() {
            [only] if only == "a name" || only == "`=`" => {
                explained.with_help("a binding is `NAME=EXP`; `pair=a :: b` makes `^pair` stand for `a :: b`")
            }
            _ => explained,
        }
    })
}

pub fn check_name(name: &str) -> Result<(), Error> {
    match grammar::tokens(name).next() {
        Some(Ok((TokenKind::Lindy, token))) if token == name => Ok(()),
        _ => Err(Error::new(ErrorKind::Syntax, format!("{} is not a name", quoted(name))).with_help(NAME_HELP)),
    }
}

fn options(limits: &Limits) -> luif::Options {
    luif::Options::new().max_input(limits.max_input).max_memory(limits.max_memory)
}

fn explain(error: &luif::Error, source: Source<'_>) -> Error {
    if error.kind() == luif::ErrorKind::Limit {
        let limit = Error::new(ErrorKind::Limit, error.message()).at(source, error.span());
        let is_comment = source.text[error.span().start()..].starts_with("(*");
        return if is_comment {
            limit.with_help("split this comment, or raise the limit with `--max-memory`")
        } else {
            limit
        };
    }
    let (before, rest) = source.text.split_at(error.span().start());
    // With no `*)` to make a comment of it, the parser takes the `(` of a `(*` for a bracket.
    if before.ends_with('(') && rest.starts_with('*') {
        return Error::new(ErrorKind::Syntax, "this comment is never closed")
            .at(source, Span::new(before.len() - 1, before.len() + 1))
            .with_help("comments nest, so each `(*` needs a `*)` of its own");
    }
    let explained = Error::new(ErrorKind::Syntax, error.message()).at(source, error.span()).with_notes(error.labels());
    match help(before.trim_end(), rest) {
        Some(help) => explained.with_help(help),
        None => explained,
    }
}

/// Advice for an error between `before` and `rest`.
fn help(before: &str, rest: &str) -> Option<&'static str> {
    let Some(found) = rest.chars().next() else {
        return before
            .ends_with(['`', '\'', '‵'])
            .then_some("a mark encloses what follows it, and needs no closing mark");
    };
    Some(match found {
        '*' if rest.starts_with("*)") => "this `*)` has no `(*` to close",
        '#' | '/' => "a comment is written `(* like this *)`",
        '.' => "a primitive has its name right after the dot, as `.NIL` does",
        '^' => "a binding name has its name right after the caret, as `^pair` does",
        ':' if !rest.starts_with("::") => COLON_HELP,
        ',' if !before.ends_with([',', '(', '[', ':']) => "commas belong in a list `[a, b]` or a call `f(a, b)`",
        ')' if before.ends_with('(') => "parentheses cannot be empty; the empty list is `[]`",
        ')' | ']' if before.ends_with(',') => "remove the last `,`",
        '‘' | '’' | '´' | '′' => "an enclosure mark is a plain apostrophe, a back-tick or `‵`",
        '"' | '“' | '”' => "there are no strings; a name stands for itself",
        '%' => "%-escapes are not read; write the character itself",
        '\u{1b}' => "this starts a terminal's colour code; copy the text without colours",
        '\0' => "if this text is UTF-16 without a byte-order mark, save it as UTF-8",
        '\u{feff}' => "this is a byte-order mark, which can only start a file; remove it",
        '0'..='9' | '-' => NAME_HELP,
        _ if before.ends_with(':') && !before.ends_with("::") => COLON_HELP,
        _ => return None,
    })
}
