//! The one operation on marked automata: a match, unless a rival matches near it.

use luif::__internal::Letter;

use super::marked::{Marked, Outcome, condition_states};
use crate::diagnostic::Diagnostic;
use crate::options::Limits;

/// Where a rival's match lies, if it is to undo a match.
///
/// ```text
/// the match   [------)
/// Same        [------)
/// Shorter     [---)
/// Longer      [---------)
/// Across          [-----)
/// After              [---)
/// ```
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rivalry {
    Same,
    Shorter,
    Longer,
    Across,
    After,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Contest {
    own: u32,
    is_past_mark: bool,
    /// The rival's states, before its mark and after, in order. None of them may come to hold.
    rivals: Vec<u32>,
}

impl Marked {
    /// Its matches that `rival`, which has the same alphabet, does not undo. An error has no place yet.
    pub(super) fn unless(&self, rivalry: Rivalry, rival: &Self, limits: Limits) -> Result<Self, Diagnostic> {
        let starts_together = matches!(rivalry, Rivalry::Same | Rivalry::Shorter | Rivalry::Longer);
        let rivals = if starts_together { vec![Self::START] } else { Vec::new() };
        let is_condition = condition_states(&rival.automaton.states);
        let outcome = |own: u32, is_past_mark: bool, mut rivals: Vec<u32>| {
            rivals.retain(|&state| state != Self::DEAD);
            rivals.sort_unstable();
            rivals.dedup();
            if own == Self::DEAD || rivals.iter().any(|&state| rival.holds(state)) {
                Outcome::Fails
            } else if self.holds(own) && rivals.is_empty() {
                Outcome::Holds
            } else {
                Outcome::Open(Contest { own, is_past_mark, rivals })
            }
        };
        let row = |contest: &Contest| {
            let Contest { own, is_past_mark, ref rivals } = *contest;
            let mut stepping = rivals.clone();
            match rivalry {
                Rivalry::Shorter if !is_past_mark => stepping.extend(rivals.iter().map(|&state| rival.ending(state))),
                Rivalry::Across if !is_past_mark => stepping.push(Self::START),
                _ => {}
            }
            let mut row = Vec::new();
            for letter in self.letters() {
                let mut stepped: Vec<u32> = stepping.iter().map(|&state| rival.step(state, letter)).collect();
                if is_past_mark && letter == Letter::END {
                    if stepped.iter().any(|&state| rival.holds_at_end(state)) {
                        row.push(Outcome::Fails);
                        continue;
                    }
                    stepped.clear();
                } else if is_past_mark {
                    stepped = stepped.iter().flat_map(|&state| [state, rival.ending(state)]).collect();
                }
                row.push(outcome(self.step(own, letter), is_past_mark, stepped));
            }
            let at_mark = match rivalry {
                Rivalry::Same => rivals.iter().map(|&state| rival.ending(state)).collect(),
                Rivalry::Shorter => rivals.iter().copied().filter(|&state| is_condition[state as usize]).collect(),
                Rivalry::Longer | Rivalry::Across => rivals.clone(),
                Rivalry::After => vec![Self::START, rival.ending(Self::START)],
            };
            row.push(outcome(self.ending(own), true, at_mark));
            row
        };
        let start = Contest { own: Self::START, is_past_mark: false, rivals };
        Self::explore(&self.alphabet, limits, start, |contest| size_of_val(contest.rivals.as_slice()), row)
    }

    /// Its matches that are also matches of `other`.
    pub(super) fn within(&self, other: &Self, limits: Limits) -> Result<Self, Diagnostic> {
        self.unless(Rivalry::Same, &self.unless(Rivalry::Same, other, limits)?, limits)
    }

    /// At each place, only its longest match.
    pub(super) fn longest(&self, limits: Limits) -> Result<Self, Diagnostic> {
        self.unless(Rivalry::Longer, self, limits)
    }
}
