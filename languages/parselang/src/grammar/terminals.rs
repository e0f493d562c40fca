//! Terminals as rules that share their beginnings, so that a character advances few of them.

use std::collections::BTreeSet;

/// Each terminal, and each beginning at which two of them part, with the longest of these that it starts
/// with. A beginning comes before all that start with it.
pub(super) fn stems<'text>(terminals: &BTreeSet<&'text str>) -> Vec<(&'text str, Option<&'text str>)> {
    let forks = terminals.iter().zip(terminals.iter().skip(1)).map(|(before, after)| {
        let same = before.chars().zip(after.chars()).take_while(|(left, right)| left == right);
        &before[..same.map(|(character, _)| character.len_utf8()).sum()]
    });
    let stems: BTreeSet<&str> = forks.filter(|fork| !fork.is_empty()).chain(terminals.iter().copied()).collect();
    let mut open: Vec<&str> = Vec::new();
    let with_parent = |stem: &'text str| {
        while open.pop_if(|shorter| !stem.starts_with(*shorter)).is_some() {}
        let parent = open.last().copied();
        open.extend((!stem.is_empty()).then_some(stem));
        (stem, parent)
    };
    stems.into_iter().map(with_parent).collect()
}
