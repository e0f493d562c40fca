//! Who is measured on what. To add a contestant, add a line to its list here.

use std::path::Path;
use std::{env, fs, io};

use crate::harness::{Lineup, Measurement};
use crate::peers::marpa::{self, Grammar};
use crate::peers::{calculator, json, lua, turtle, xml};
use crate::{inputs, parsers};

/// Parsers that meet on one input. Ratios are taken against Marpa::R2 where it takes part, and
/// otherwise against the first contestant.
pub struct Comparison {
    pub name: &'static str,
    pub generate: fn(usize) -> String,
    /// The size of the input in bytes.
    pub size: usize,
    /// The file that replaces the generated input, if `INPUT_FILES` names a folder.
    pub file: Option<&'static str>,
    pub contestants: fn(&mut Lineup),
    /// Marpa::R2 runs in another process, so it cannot be in the lineup.
    pub marpa: Option<Grammar>,
}

impl Comparison {
    pub fn input(&self) -> io::Result<String> {
        let (Some(folder), Some(file)) = (env::var_os("INPUT_FILES"), self.file) else {
            return Ok((self.generate)(self.size));
        };
        let path = Path::new(&folder).join(file);
        fs::read_to_string(&path).map_err(|error| io::Error::other(format!("cannot read {}: {error}", path.display())))
    }

    pub fn lineup<'input>(&self, input: &'input str) -> Lineup<'input> {
        let mut lineup = Lineup::new(input);
        (self.contestants)(&mut lineup);
        lineup
    }

    /// Measures every contestant on `input`, the baseline first. If Marpa::R2 is not installed,
    /// says so on standard error and leaves it out.
    pub fn measure(&self, input: &str) -> Result<Vec<Measurement>, marpa::Error> {
        let mut measurements = Vec::new();
        match self.marpa.map(|grammar| marpa::best_of_several(grammar, input.len())) {
            None => {}
            Some(Ok(measurement)) => measurements.push(measurement),
            Some(Err(error @ marpa::Error::NotInstalled)) => {
                eprintln!("{}: skipping a row: {error}", self.name);
            }
            Some(Err(error)) => return Err(error),
        }
        measurements.extend(self.lineup(input).measure());
        Ok(measurements)
    }
}

/// Five trees' worth of `grammars/json_ambiguous.luif`.
const PREAMBLE: &str = "####\n";

pub const COMPARISONS: &[Comparison] = &[
    Comparison {
        name: "json-strings",
        generate: inputs::json_strings,
        size: 5_000_000,
        file: Some("strings.json"),
        contestants: json_contestants,
        marpa: None,
    },
    Comparison {
        name: "json-numbers",
        generate: inputs::json_numbers,
        size: 5_000_000,
        file: Some("numbers.json"),
        contestants: json_contestants,
        marpa: None,
    },
    Comparison {
        name: "json-preamble",
        generate: |size| PREAMBLE.to_owned() + &inputs::json_strings(size),
        size: 5_000_000,
        file: None,
        contestants: |lineup| {
            lineup.add("luif", |text| parsers::json::parse(&text[PREAMBLE.len()..]));
            lineup.add("luif-ambiguous", parsers::json_ambiguous::parse);
        },
        marpa: None,
    },
    Comparison {
        name: "json-conflict",
        generate: inputs::json_strings,
        size: 5_000_000,
        file: Some("strings.json"),
        contestants: |lineup| {
            lineup.add("luif", parsers::json_edition_2::parse);
            lineup.add("luif-conflict", parsers::json_conflict::parse);
        },
        marpa: None,
    },
    Comparison {
        name: "calculator",
        generate: inputs::calculator,
        size: 2_000_000,
        file: Some("calc.txt"),
        contestants: calculator_contestants,
        marpa: None,
    },
    Comparison {
        name: "lua",
        generate: inputs::lua,
        size: 1_000_000,
        file: None,
        contestants: |lineup| {
            lineup.add("full_moon", lua::parse);
            lineup.add("luif", parsers::lua::parse);
        },
        marpa: None,
    },
    Comparison {
        name: "turtle",
        generate: inputs::turtle,
        size: 5_000_000,
        file: None,
        contestants: |lineup| {
            lineup.add("oxttl", turtle::parse);
            #[cfg(turtle)]
            lineup.add("luif", parsers::turtle::parse);
        },
        marpa: None,
    },
    Comparison {
        name: "xml",
        generate: inputs::xml,
        size: 1_000_000,
        file: None,
        contestants: |lineup| {
            lineup.add("roxmltree", xml::parse);
            #[cfg(xml)]
            lineup.add("luif", parsers::xml::parse);
        },
        marpa: None,
    },
    Comparison {
        name: "ambiguous",
        generate: inputs::letters,
        size: 400,
        file: None,
        contestants: |lineup| lineup.add("luif", parsers::ambiguous::parse),
        marpa: Some(Grammar::Ambiguous),
    },
    Comparison {
        name: "right-recursive",
        generate: inputs::letters,
        size: 100_000,
        file: None,
        contestants: |lineup| {
            lineup.add("luif", parsers::right_recursive::parse);
            lineup.add("luif-earley", parsers::right_recursive_earley::parse);
        },
        marpa: Some(Grammar::RightRecursive),
    },
];

/// The crates under `build-time/` whose clean builds are compared, the baseline first.
pub const BUILD_TIME_CRATES: &[&str] = &["lalrpop", "luif-build-script", "luif-checked-in"];

fn json_contestants(lineup: &mut Lineup) {
    lineup.add("lalrpop+logos", json::lalrpop::parse);
    lineup.add("winnow", json::winnow::parse);
    lineup.add("pest", json::pest::parse);
    lineup.add("serde_json", json::serde_json::parse);
    lineup.add("luif", parsers::json::parse);
    lineup.add("luif-earley", parsers::json_earley::parse);
    lineup.add("luif-lookahead", parsers::json_lookahead::parse);
    lineup.add("luif-run-time", |text| parsers::JSON_AT_RUN_TIME.parse(text));
}

fn calculator_contestants(lineup: &mut Lineup) {
    lineup.add("lalrpop+logos", calculator::lalrpop::parse);
    lineup.add("pratt", calculator::pratt::parse);
    lineup.add("luif", parsers::calculator::parse);
    lineup.add("luif-edition-2", parsers::calculator_edition_2::parse);
}
