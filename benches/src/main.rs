use std::error::Error;
use std::process::ExitCode;

use luif_benches::comparisons::COMPARISONS;
use luif_benches::{report, targets};

const USAGE: &str = "\
usage: luif-benches [FILTER...]                     run the comparisons whose names contain a filter, or all
       luif-benches --once NAME CONTESTANT [BYTES]  one parse in `counted_run`, for a profiler";

const BUILD_TIME: &str = "build-time";
const GROWTH: &str = "growth";
const TARGETS: &str = "targets";

type Outcome = Result<(), Box<dyn Error>>;

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let outcome = match arguments[..] {
        ["--help" | "-h"] => {
            println!("{USAGE}\n\ncomparisons: {}", names().join(", "));
            Ok(())
        }
        ["--once", name, contestant] => run_once(name, contestant, None),
        ["--once", name, contestant, bytes] => run_once(name, contestant, Some(bytes)),
        _ if arguments.iter().any(|argument| argument.starts_with('-')) => {
            Err(format!("unexpected arguments\n{USAGE}").into())
        }
        _ => print_tables(&arguments),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn print_tables(filters: &[&str]) -> Outcome {
    let names = names();
    for filter in filters {
        if !names.iter().any(|name| name.contains(filter)) {
            return Err(unknown("comparison", filter, names));
        }
    }
    if cfg!(debug_assertions) {
        eprintln!("warning: this is a debug build; run with --release for figures that count");
    }
    let selected = |name: &str| filters.is_empty() || filters.iter().any(|filter| name.contains(filter));
    let mut results = targets::Results::default();
    for comparison in COMPARISONS {
        if selected(comparison.name) {
            let table = report::comparison_table(comparison, &mut results)?;
            println!("## {}\n\n{table}", comparison.name);
        }
    }
    if selected(GROWTH) {
        println!("## {GROWTH}\n\n{}", report::growth_table(&mut results)?);
    }
    if selected(BUILD_TIME) {
        println!("## {BUILD_TIME}\n\n{}", report::build_time_table(&mut results)?);
    }
    if selected(TARGETS) {
        println!("## {TARGETS}\n\n{}", targets::table(&results)?);
    }
    Ok(())
}

fn run_once(name: &str, contestant: &str, bytes: Option<&str>) -> Outcome {
    let comparison = COMPARISONS
        .iter()
        .find(|comparison| comparison.name == name)
        .ok_or_else(|| unknown("comparison", name, COMPARISONS.iter().map(|known| known.name)))?;
    let input = match bytes {
        Some(bytes) => (comparison.generate)(bytes.parse().map_err(|_| format!("`{bytes}` is not a size"))?),
        None => comparison.input()?,
    };
    let lineup = comparison.lineup(&input);
    let contestants = lineup.contestants();
    contestants
        .iter()
        .find(|known| known.name == contestant)
        .ok_or_else(|| unknown("contestant", contestant, contestants.iter().map(|known| known.name)))?
        .profile();
    Ok(())
}

fn names() -> Vec<&'static str> {
    let comparisons = COMPARISONS.iter().map(|comparison| comparison.name);
    comparisons.chain([GROWTH, BUILD_TIME, TARGETS]).collect()
}

fn unknown(kind: &str, name: &str, known: impl IntoIterator<Item = &'static str>) -> Box<dyn Error> {
    let known = Vec::from_iter(known).join(", ");
    format!("no {kind} matches `{name}`; the choices are [{known}]").into()
}
