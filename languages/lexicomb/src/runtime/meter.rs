//! Counting work and memory against the limits.

use crate::Limits;
use crate::error::Error;

/// Copying or comparing this many bytes takes about as long as an instruction.
const BYTES_PER_STEP: usize = 64;

/// Garbage below this size is not worth a collection.
const SMALLEST_COLLECTION: usize = 256 << 10;

pub struct Meter {
    pub limits: Limits,
    /// Those of the current statement.
    steps: u64,
    /// The bytes found by the last collection, and those allocated since.
    live: usize,
    allocated: usize,
    /// The value of `allocated` at which the next collection is due.
    threshold: usize,
}

impl Meter {
    pub fn new(limits: &Limits) -> Self {
        let mut meter = Self { limits: limits.clone(), steps: 0, live: 0, allocated: 0, threshold: 0 };
        meter.collected(0);
        meter
    }

    pub fn start_statement(&mut self) {
        self.steps = 0;
    }

    pub fn spend(&mut self, steps: usize) {
        self.steps = self.steps.saturating_add(steps as u64);
    }

    /// Counts a pass over this many bytes.
    pub fn scan(&mut self, bytes: usize) {
        self.spend(bytes / BYTES_PER_STEP);
    }

    pub fn allocate(&mut self, bytes: usize) {
        self.allocated = self.allocated.saturating_add(bytes);
        self.scan(bytes);
    }

    pub fn check_steps(&self) -> Result<(), Error> {
        if self.steps > self.limits.max_steps {
            return Err(Error::limit("the statement is still running at", "max_steps", self.limits.max_steps));
        }
        Ok(())
    }

    pub fn is_collection_due(&self) -> bool {
        self.allocated > self.threshold
    }

    /// A collection takes time in proportion to what is live, so the next waits for a share of that:
    /// all of it while there is room, and an eighth close to the limit.
    pub fn collected(&mut self, live: usize) {
        let room = self.limits.max_memory.saturating_sub(live);
        (self.live, self.allocated) = (live, 0);
        self.threshold = live.max(SMALLEST_COLLECTION).min(room).max(live / 8);
    }

    /// Whether what the last collection found is within the limit.
    pub fn check_memory(&self) -> Result<(), Error> {
        self.check_size(self.live)
    }

    pub fn check_size(&self, bytes: usize) -> Result<(), Error> {
        if bytes > self.limits.max_memory {
            let limit = format!("{} bytes", self.limits.max_memory);
            return Err(Error::limit("values need more than", "max_memory", limit));
        }
        Ok(())
    }

    pub fn check_digits(&self, digits: usize) -> Result<(), Error> {
        if digits > self.limits.max_integer_digits {
            return Err(Error::limit(
                "an integer is longer than",
                "max_integer_digits",
                self.limits.max_integer_digits,
            ));
        }
        Ok(())
    }
}
