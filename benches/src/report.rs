//! Runs measurements and lays them out as tables.

use std::error::Error;
use std::io;
use std::path::Path;

use crate::comparisons::{BUILD_TIME_CRATES, COMPARISONS, Comparison};
use crate::harness::{Table, clean_debug_build, count_instructions, figure, measurement_table, peak_heap};
use crate::targets::Results;

const BUILD_ROUNDS: u32 = 3;

pub fn comparison_table(comparison: &Comparison, results: &mut Results) -> Result<Table<6>, Box<dyn Error>> {
    let input = comparison.input()?;
    let measurements = comparison.measure(&input)?;
    let table = measurement_table(&measurements, input.len());
    results.measurements.push((comparison.name, measurements));
    Ok(table)
}

/// How luif's instructions and memory grow from a tenth of each input to all of it.
pub fn growth_table(results: &mut Results) -> io::Result<Table<4>> {
    let mut table = Table::new(["Comparison", "Contestant", "Growth in instructions", "Growth in memory"]);
    for comparison in COMPARISONS.iter().filter(|comparison| comparison.name != "ambiguous") {
        let sizes = [comparison.size / 10, comparison.size];
        let inputs = sizes.map(comparison.generate);
        // A generator overshoots its size a little.
        let scale = 10.0 * inputs[0].len() as f64 / inputs[1].len() as f64;
        let [small, large] = inputs.each_ref().map(|input| comparison.lineup(input));
        for (small, large) in small.contestants().iter().zip(large.contestants()) {
            if !small.name.starts_with("luif") {
                continue;
            }
            let count = |size: usize| count_instructions(&["--once", comparison.name, small.name, &size.to_string()]);
            let instructions = scale * count(sizes[1])? as f64 / count(sizes[0])? as f64;
            // Tables that are decoded on first use would make the small input seem the larger.
            large.run();
            let memory = scale * peak_heap(|| large.run()) as f64 / peak_heap(|| small.run()) as f64;
            table.push([comparison.name, small.name, &figure(instructions), &figure(memory)]);
            results.growths.push([instructions, memory]);
        }
    }
    Ok(table)
}

pub fn build_time_table(results: &mut Results) -> io::Result<Table<3>> {
    let crates = Path::new(env!("CARGO_MANIFEST_DIR")).join("build-time");
    let mut table = Table::new(["Crate", "Seconds", "Time ratio"]);

    // The crates take turns, as parsers do, and each keeps its best time.
    results.build_times = vec![f64::MAX; BUILD_TIME_CRATES.len()];
    for _ in 0..BUILD_ROUNDS {
        for (name, best) in BUILD_TIME_CRATES.iter().zip(&mut results.build_times) {
            *best = best.min(clean_debug_build(&crates.join(name))?.as_secs_f64());
        }
    }
    for (name, seconds) in BUILD_TIME_CRATES.iter().zip(&results.build_times) {
        table.push([name, &figure(*seconds), &figure(seconds / results.build_times[0])]);
    }
    Ok(table)
}
