//! Finding the name that was probably meant.

use crate::error::quoted;

/// A hint that names the candidate nearest to `name`, unless none is near.
pub fn did_you_mean<'name>(name: &str, candidates: impl Iterator<Item = &'name str>) -> Option<String> {
    /// The distance takes quadratic time, and nobody types a longer name.
    const LONGEST: usize = 100;

    if name.len() > LONGEST {
        return None;
    }
    let name = name.to_ascii_lowercase();
    let near = candidates.filter(|candidate| candidate.len() <= LONGEST).filter_map(|candidate| {
        let folded = candidate.to_ascii_lowercase();
        let distance = strsim::osa_distance(&name, &folded);
        let shorter = name.len().min(folded.len());
        let is_part = shorter >= 3 && (folded.contains(&name) || name.contains(&folded));
        (is_part || (distance <= name.len().div_ceil(3) && distance < shorter)).then_some((distance, candidate))
    });
    near.min().map(|(_, candidate)| format!("did you mean {}?", quoted(candidate)))
}
