//! Measures time, memory and instructions, and knows no parser.

mod build_time;
mod clock;
mod figures;
mod heap;
mod instructions;
mod lineup;
mod table;

pub use build_time::clean_debug_build;
pub use clock::time;
pub use figures::{figure, measurement_table};
pub use heap::{peak_heap, record_heap};
pub use instructions::count_instructions;
pub use lineup::{Contestant, Lineup};
pub use table::Table;

use std::time::Duration;

/// What one contestant needed for one input.
#[derive(Clone, Copy, Debug)]
pub struct Measurement {
    pub name: &'static str,
    pub time: Duration,
    pub peak_bytes: usize,
}

impl Measurement {
    pub fn megabytes_per_second(&self, input_bytes: usize) -> f64 {
        megabytes(input_bytes) / self.time.as_secs_f64()
    }

    /// More than one if this is the faster of the two.
    pub fn speed_ratio(&self, baseline: &Self) -> f64 {
        baseline.time.div_duration_f64(self.time)
    }

    /// Less than one if this is the smaller of the two.
    pub fn memory_ratio(&self, baseline: &Self) -> f64 {
        self.peak_bytes as f64 / baseline.peak_bytes as f64
    }
}

/// A megabyte is a million bytes.
pub fn megabytes(bytes: usize) -> f64 {
    bytes as f64 / 1e6
}
