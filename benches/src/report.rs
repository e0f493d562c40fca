//! Runs measurements and lays them out as tables.

use std::io;
use std::path::Path;

use crate::comparisons::{BUILD_TIME_CRATES, Comparison};
use crate::harness::{Measurement, Table, clean_debug_build, megabytes};
use crate::peers::marpa;
use crate::targets::Results;

const BUILD_ROUNDS: u32 = 3;

pub fn comparison_table(comparison: &Comparison, results: &mut Results) -> Result<Table<6>, marpa::Error> {
    let input = comparison.input();
    let measurements = comparison.measure(&input)?;
    let table = measurement_table(&measurements, input.len());
    results.measurements.push((comparison.name, measurements));
    Ok(table)
}

/// The ratios are against the first measurement.
pub fn measurement_table(measurements: &[Measurement], input_bytes: usize) -> Table<6> {
    let mut table = Table::new(["Contestant", "Milliseconds", "MB/s", "Speed ratio", "Peak MB", "Memory ratio"]);
    for measurement in measurements {
        let baseline = &measurements[0];
        table.push([
            measurement.name,
            &figure(measurement.time.as_secs_f64() * 1e3),
            &figure(measurement.megabytes_per_second(input_bytes)),
            &figure(measurement.speed_ratio(baseline)),
            &figure(megabytes(measurement.peak_bytes)),
            &figure(measurement.memory_ratio(baseline)),
        ]);
    }
    table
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

/// Rounds to three significant digits, or to a whole number if that has more.
pub fn figure(value: f64) -> String {
    if !value.is_normal() {
        return value.to_string();
    }
    // From 0.9995 up, rounding gives 1.00, which needs one decimal fewer than 0.999.
    let magnitude = (value.abs() / 0.9995).log10().floor();
    let decimals = (2.0 - magnitude).max(0.0) as usize;
    format!("{value:.decimals$}")
}
