//! The functions of the custom tokens in `specs/lua.luif`.

use luif::{Candidate, Match};

/// A long string or comment goes to the first closing bracket with as many `=` as its opening has.
pub(crate) fn long_bracket(candidate: Candidate<'_>) -> Match {
    let level = candidate.opening().matches('=').count();
    let rest = candidate.rest();
    let closes_at = |bracket: &usize| {
        let after = &rest[bracket + 1..];
        let after_signs = after.trim_start_matches('=');
        after.len() - after_signs.len() == level && after_signs.starts_with(']')
    };
    let Some(closing) = rest.match_indices(']').map(|(bracket, _)| bracket).find(closes_at) else {
        return Match::Unterminated;
    };
    // These brackets nested in Lua 5.0, and 5.1 refuses to give such text another meaning.
    if level == 0
        && let Some(nested) = rest[..closing].find("[[")
    {
        return Match::Malformed(nested, "`[[` cannot stand inside `[[...]]`; use `[=[...]=]` around it".into());
    }
    Match::Through(closing + level + "]]".len())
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
