//! Guessing what was meant.

use crate::error::quoted;

/// A hint that names the candidate nearest to `name`, unless none is near.
pub fn did_you_mean<'name>(name: &str, candidates: impl Iterator<Item = &'name str>) -> Option<String> {
    /// The distance takes quadratic time, and nobody types a longer name.
    const LONGEST: usize = 100;
    /// A stream that keeps going may miss a key of a huge hash on every line.
    const MOST_CANDIDATES: usize = 10_000;

    if name.len() > LONGEST {
        return None;
    }
    let name = name.to_ascii_lowercase();
    let near =
        candidates.take(MOST_CANDIDATES).filter(|candidate| candidate.len() <= LONGEST).filter_map(|candidate| {
            let folded = candidate.to_ascii_lowercase();
            let distance = strsim::osa_distance(&name, &folded);
            let shorter = name.len().min(folded.len());
            let is_part = shorter >= 3 && (folded.contains(&name) || name.contains(&folded));
            (is_part || (distance <= name.len().div_ceil(3) && distance < shorter)).then_some((distance, candidate))
        });
    near.min().map(|(_, candidate)| format!("did you mean {}?", quoted(candidate)))
}

/// A hint for what a web page, a chat or a terminal leaves in text that is copied from it.
pub fn pasting_hint(text: &str) -> Option<&'static str> {
    if text.contains('\u{1b}') {
        Some("this is a terminal's colour code; save the text without colours")
    } else if text.contains(|character: char| character.is_whitespace() && !character.is_ascii()) {
        Some("this has a no-break or other special space; write an ordinary one")
    } else if text.starts_with('`') {
        Some("if this is a Markdown code fence, remove it")
    } else {
        None
    }
}
