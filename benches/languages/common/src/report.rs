//! Prints a language's tables.

use harness::{Lineup, Table, count_instructions, figure, measurement_table, megabytes};

use crate::probe::{ask, texts};
use crate::{Language, Outcome};

const FIRST_PARSES: usize = 9;

pub fn times(language: &Language, path: &str) -> Outcome {
    let texts = texts(language, path, "each")?;
    let bytes = texts.iter().map(String::len).sum();
    println!("All accept {} of {} inputs, with {bytes} bytes.\n", texts.len(), language.inputs.read(path)?.len());

    // Each text is a parse of its own, so the lineup has no one input.
    let mut lineup = Lineup::new("");
    for contestant in language.contestants() {
        lineup.add(contestant.name, |_| contestant.parse_each(&texts));
    }
    let mut measurements = lineup.measure();
    let mut second_pass = Table::new(["Second pass", "Further peak MB"]);
    for measurement in &mut measurements {
        let peaks = ask(&[path, "--memory", measurement.name, "each"])?;
        measurement.peak_bytes = peaks[0];
        second_pass.push([measurement.name, &figure(megabytes(peaks[1]))]);
    }
    println!("{}\n{second_pass}", measurement_table(&measurements, bytes));

    let mut table = Table::new(["First parse", "Milliseconds", "Peak MB", "Resident MB"]);
    for contestant in language.contestants() {
        let mut best = ask(&["--first", contestant.name])?;
        for _ in 1..FIRST_PARSES {
            best = best.min(ask(&["--first", contestant.name])?);
        }
        let resident = best.get(2).map(|&bytes| figure(megabytes(bytes))).unwrap_or_default();
        table.push([contestant.name, &figure(best[0] as f64 / 1e6), &figure(megabytes(best[1])), &resident]);
    }
    println!("{table}");
    Ok(())
}

pub fn instructions(language: &Language, path: &str) -> Outcome {
    let bytes: usize = texts(language, path, "each")?.iter().map(String::len).sum();
    let mut table = Table::new(["Contestant", "Instructions a byte"]);
    for contestant in language.contestants() {
        let count = count_instructions(&[path, "--once", contestant.name])?;
        table.push([contestant.name, &figure(count as f64 / bytes as f64)]);
    }
    println!("{table}");
    Ok(())
}

pub fn growth(language: &Language, path: &str) -> Outcome {
    let count = |name, which| count_instructions(&[path, "--once", name, which]).map(|count| count as f64);
    // The second pass, because tables that are decoded on first use would hide the growth.
    let memory = |name, which| ask(&[path, "--memory", name, which]).map(|peaks| peaks[1] as f64);
    let mut table = Table::new(["Contestant", "Growth in instructions", "Growth in memory"]);
    for name in language.ours.iter().map(|contestant| contestant.name) {
        let instructions = count(name, "large")? / count(name, "small")?;
        table.push([name, &figure(instructions), &figure(memory(name, "large")? / memory(name, "small")?)]);
    }
    println!("{table}");
    Ok(())
}
