//! Charging the time that parses spend off the fast path to the rules that cause it.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::time::{Duration, Instant};

use luif::__internal::{Detour, Route, profile};
use luif::{Error, Location};

use super::Parser;
use crate::diagnostic::list_names;

/// Where some inputs took a parser off its fast path. It displays as a table, the costliest choice first.
///
/// ```
/// use luif_gen::{Grammar, Notation, Options, Profile, Source};
///
/// let text = "S ::= Call | Index  Call ::= 'a' '(' ')'  Index ::= Array '(' 'i' ')'  Array ::= 'a'";
/// let grammar = Grammar::load(Source::new("g.luif", text, Notation::Luif), &Options::new())?;
/// let mut profile = Profile::new();
/// grammar.parser()?.profile("input.txt", "a(i)", &mut profile)?;
/// assert!(profile.to_string().contains("`Array` and `Call`, most of all at input.txt:1:2"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Profile {
    bytes: usize,
    time: Duration,
    /// By the names of the rules that were in the running.
    charges: BTreeMap<Vec<String>, Charge>,
}

#[derive(Clone, Debug, Default)]
struct Charge {
    time: Duration,
    /// How often it was settled by a look-up, by a trial and by a chart.
    visits: [usize; 3],
    /// The visit that read furthest: its length in bytes, and its place.
    longest: (usize, String),
}

impl Profile {
    const MOST_ROWS: usize = 20;

    /// A profile of no input.
    pub fn new() -> Self {
        Self::default()
    }
}

impl Parser<'_> {
    /// Checks `input`, which the profile calls `name`, and adds to `totals` what that took, even if it fails.
    pub fn profile(&self, name: &str, input: &str, totals: &mut Profile) -> Result<(), Error> {
        let (job, tables) = (self.job(input), &self.grammar.tables);
        let mut detours: Vec<Detour> = Vec::new();
        let began = Instant::now();
        let outcome = profile(&job, &|| began.elapsed().as_nanos() as u64, &mut |detour| detours.push(detour));
        (totals.bytes, totals.time) = (totals.bytes + input.len(), totals.time + began.elapsed());
        let mut longest = BTreeMap::new();
        for Detour { route, span, productions, time } in detours {
            let mut productions = Vec::from_iter(productions.iter().map(|id| &tables.productions[id.index()]));
            // A helper such as `Modifier*` is shared, and knows only the first rule that has it.
            if productions.iter().any(|production| production.alternative > 0) {
                productions.retain(|production| production.alternative > 0);
            }
            let names =
                BTreeSet::from_iter(productions.iter().map(|production| &tables.rules[production.rule as usize].name));
            let rules: Vec<String> = names.into_iter().cloned().collect();
            let charge = totals.charges.entry(rules.clone()).or_default();
            charge.time += Duration::from_nanos(time);
            charge.visits[usize::from(route >= Route::Trial) + usize::from(route == Route::Chart)] += 1;
            if span.len() > charge.longest.0 || charge.longest.1.is_empty() && !longest.contains_key(&rules) {
                charge.longest.0 = span.len();
                longest.insert(rules, span.start());
            }
        }
        // Finding a line takes time, so it is done once for each row.
        for (rules, start) in longest {
            totals.charges.entry(rules).or_default().longest.1 = format!("{name}:{}", Location::of(input, start));
        }
        outcome
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let share = |time: Duration| 100.0 * time.as_secs_f64() / self.time.as_secs_f64().max(f64::MIN_POSITIVE);
        let slow = share(self.charges.values().map(|charge| charge.time).sum());
        writeln!(formatter, "{} bytes in {:.1?}, {slow:.0}% of it off the fast path", self.bytes, self.time)?;
        if self.charges.is_empty() {
            return Ok(());
        }
        writeln!(formatter, "  time  look-ups   trials   charts  the choice is within")?;
        let mut rows = Vec::from_iter(&self.charges);
        rows.sort_by_key(|(_, charge)| std::cmp::Reverse(charge.time));
        for (rules, Charge { time, visits: [lookups, trials, charts], longest: (length, place) }) in
            rows.iter().take(Self::MOST_ROWS)
        {
            let names = list_names(&Vec::from_iter(rules.iter().map(String::as_str)));
            let names = if rules.is_empty() { "the whole grammar" } else { &names };
            write!(formatter, "{:5.1}% {lookups:9} {trials:8} {charts:8}  ", share(*time))?;
            writeln!(formatter, "{names}, most of all at {place} ({length} bytes)")?;
        }
        match rows.len().saturating_sub(Self::MOST_ROWS) {
            0 => Ok(()),
            others => writeln!(formatter, "and {others} cheaper choices"),
        }
    }
}
