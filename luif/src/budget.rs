//! The count of work and memory against the limits of [`Options`].

use crate::Options;
use crate::error::Limit;

/// What a chart or a lexer may still spend.
#[derive(Clone, Copy)]
pub(crate) struct Budget {
    pub(crate) spent: u64,
    work: u64,
    memory: usize,
}

impl Budget {
    /// How many of anything a chart can number.
    pub(crate) const MOST_ITEMS: usize = 1 << 30;
    const STEPS_PER_BYTE: u64 = 64;

    pub(crate) fn new(options: &Options, input: &str) -> Self {
        let work = options.max_work.saturating_add(input.len() as u64 * Self::STEPS_PER_BYTE);
        // Nothing in a chart is under 16 bytes, so this keeps their number within bounds.
        let memory = options.max_memory.min(Self::MOST_ITEMS.saturating_mul(8));
        Self { spent: 0, work, memory }
    }

    #[inline]
    pub(crate) fn check(&self, bytes: usize) -> Result<(), Limit> {
        if self.spent <= self.work { self.check_memory(bytes) } else { Err(Limit::Work) }
    }

    #[inline]
    pub(crate) fn check_memory(&self, bytes: usize) -> Result<(), Limit> {
        if bytes <= self.memory { Ok(()) } else { Err(Limit::Memory) }
    }
}
