//! The table of luif's speed targets, each beside what this run measures.

use std::error::Error;
use std::time::Instant;

use luif_gen::{Grammar, Notation, Options, Source};

use crate::harness::{Measurement, Table, figure};
use crate::inputs;

/// What a figure must be.
#[derive(Clone, Copy)]
enum Bound {
    AtLeast(f64),
    AtMost(f64),
}

use Bound::{AtLeast, AtMost};

type Ratio = fn(&Measurement, &Measurement) -> f64;
const SPEED: Ratio = Measurement::speed_ratio;
const MEMORY: Ratio = Measurement::memory_ratio;

const LALRPOP: &str = "lalrpop+logos";
const MARPA: &str = crate::peers::marpa::NAME;
const JSON: &[&str] = &["json-strings", "json-numbers"];
const WORST_CASES: &[&str] = &["ambiguous", "right-recursive"];

type Target = (&'static str, &'static [&'static str], &'static str, &'static str, Ratio, Bound);

/// What is compared, in which comparisons, luif's contestant, its peer, the ratio and its bound.
const RATIOS: [Target; 15] = [
    ("JSON (strings, numbers): speed over winnow's", JSON, "luif", "winnow", SPEED, AtLeast(1.0)),
    ("JSON: speed over lalrpop + logos's", JSON, "luif", LALRPOP, SPEED, AtLeast(1.0)),
    ("JSON: peak memory over lalrpop + logos's", JSON, "luif", LALRPOP, MEMORY, AtMost(1.0)),
    ("Calculator: speed over lalrpop + logos's", &["calculator"], "luif", LALRPOP, SPEED, AtLeast(1.5)),
    ("The same in edition 2", &["calculator"], "luif-edition-2", LALRPOP, SPEED, AtLeast(1.5)),
    (
        "JSON with short conflicts: speed over plain JSON's",
        &["json-conflict"],
        "luif-conflict",
        "luif",
        SPEED,
        AtLeast(0.85),
    ),
    ("JSON on Earley alone: speed over lalrpop + logos's", JSON, "luif-earley", LALRPOP, SPEED, AtLeast(0.2)),
    (
        "JSON after an ambiguous preamble: speed over plain JSON's",
        &["json-preamble"],
        "luif-ambiguous",
        "luif",
        SPEED,
        AtLeast(0.8),
    ),
    ("JSON with unbounded lookahead: speed over plain JSON's", JSON, "luif-lookahead", "luif", SPEED, AtLeast(0.15)),
    ("JSON by a run-time grammar: speed over compiled pest's", JSON, "luif-run-time", "pest", SPEED, AtLeast(1.0)),
    ("Lua: speed over full_moon's", &["lua"], "luif", "full_moon", SPEED, AtLeast(1.0)),
    ("Turtle: speed over oxttl's", &["turtle"], "luif", "oxttl", SPEED, AtLeast(1.0)),
    ("XML by characters: speed over roxmltree's", &["xml"], "luif", "roxmltree", SPEED, AtLeast(0.05)),
    ("Ambiguous, right-recursive: speed over Marpa::R2's", WORST_CASES, "luif", MARPA, SPEED, AtLeast(3.0)),
    ("Ambiguous, right-recursive: memory over Marpa::R2's", WORST_CASES, "luif", MARPA, MEMORY, AtMost(0.5)),
];

/// The figures of one run.
#[derive(Default)]
pub struct Results {
    pub measurements: Vec<(&'static str, Vec<Measurement>)>,
    /// The growth in instructions and in memory for ten times the input, of each of luif's contestants.
    pub growths: Vec<[f64; 2]>,
    /// Seconds, in the order of `BUILD_TIME_CRATES`.
    pub build_times: Vec<f64>,
}

impl Results {
    fn find(&self, comparison: &str, contestant: &str) -> Option<&Measurement> {
        let (_, measurements) = self.measurements.iter().find(|(name, _)| *name == comparison)?;
        measurements.iter().find(|measurement| measurement.name == contestant)
    }
}

/// Measures what `results` does not hold: generation.
pub fn table(results: &Results) -> Result<Table<4>, Box<dyn Error>> {
    let mut table = Table::new(["Measure", "Target", "Measured", "Met"]);
    let mut row = |work: &str, figures: Option<Vec<f64>>, bound: Bound| {
        let (target, holds): (_, &dyn Fn(&f64) -> bool) = match bound {
            AtLeast(least) => (format!("at least {least}"), &move |&value| value >= least),
            AtMost(most) => (format!("at most {most}"), &move |&value| value <= most),
        };
        let Some(figures) = figures else { return table.push([work, &target, "not measured", ""]) };
        let shown: Vec<String> = figures.iter().copied().map(figure).collect();
        table.push([work, &target, &shown.join(", "), if figures.iter().all(holds) { "yes" } else { "NO" }]);
    };
    for (work, comparisons, contestant, peer, ratio, bound) in RATIOS {
        let measured =
            |comparison: &&str| Some(ratio(results.find(comparison, contestant)?, results.find(comparison, peer)?));
        row(work, comparisons.iter().map(measured).collect(), bound);
    }

    for (index, what) in ["instructions", "memory"].into_iter().enumerate() {
        let worst = results.growths.iter().map(|growth| growth[index]).reduce(f64::max);
        row(
            &format!("Ten times the input: the largest growth in {what}"),
            worst.map(|worst| vec![worst]),
            AtMost(12.0),
        );
    }

    let build_time = |index: usize| Some(vec![results.build_times.get(index)? / results.build_times.first()?]);
    row("Clean debug build with build.rs: time over lalrpop's", build_time(1), AtMost(0.5));
    row("Clean debug build with checked-in code: time over lalrpop's", build_time(2), AtMost(0.1));

    let source = Source::new("large.luif", inputs::large_grammar(), Notation::Luif);
    let start = Instant::now();
    let module = Grammar::load(source, &Options::new())?.generate()?;
    row("200 rules, 150 keywords: seconds to generate", Some(vec![start.elapsed().as_secs_f64()]), AtMost(1.0));
    row("200 rules, 150 keywords: lines generated", Some(vec![module.lines().count() as f64]), AtMost(15_000.0));
    Ok(table)
}
