//! Lays out measurements.

use crate::{Measurement, Table, megabytes};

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
