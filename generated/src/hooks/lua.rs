//! The functions of the custom tokens in `specs/lua.luif`.

use luif::{Candidate, Match};

/// Long brackets with no `=` nested in Lua 5.0, and 5.1 refuses to give such text another meaning.
pub(crate) fn refuse_nesting(candidate: Candidate<'_>) -> Match {
    let reason = "`[[` cannot stand inside `[[...]]`; use `[=[...]=]` around it";
    candidate.rest().find("[[").map_or(Match::No, |nested| Match::Malformed(nested, reason.into()))
}

/// At the start of a line, a `(` could as well begin a statement, and Lua refuses to guess.
pub(crate) fn refuse_ambiguous_call(_: Candidate<'_>) -> Match {
    let reason = "a `(` on a new line could start arguments or a statement; join the lines, or put a `;` before it";
    Match::Malformed(0, reason.into())
}

/// Not even white space may come before the token.
pub(crate) fn at_start_of_input(candidate: Candidate<'_>) -> Match {
    if candidate.before().is_empty() { Match::Through(0) } else { Match::No }
}
