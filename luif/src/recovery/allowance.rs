//! The steps that searches may take. A step is a token that is changed or read.

use crate::earley::Task;

const FULL_RESERVE: u64 = 500_000;
const RESERVE_PER_BYTE: u64 = 3;
/// The least and the most that one error gets, short of the last resort.
const STEPS_PER_ERROR: (u64, u64) = (1000, 100_000);

pub(super) struct Allowance {
    /// What is left of `max_recovery`.
    pub(super) left: u64,
    /// What may go on looking for a better repair than one that works. It grows back as text is read, so
    /// that many errors get plainer repairs rather than none.
    reserve: u64,
    last_error: usize,
}

/// The steps after which a search ends.
#[derive(Clone, Copy, Default)]
pub(super) struct Share {
    /// While it has no repair that is believed.
    pub(super) to_find: u64,
    pub(super) to_improve: u64,
}

impl Allowance {
    #[inline]
    pub(super) fn new(task: &Task<'_>) -> Self {
        let mebibytes = task.input.len().div_ceil(1 << 20).max(1) as u64;
        Self { left: task.options.max_recovery.saturating_mul(mebibytes), reserve: FULL_RESERVE, last_error: 0 }
    }

    /// The share of the error at `position`.
    #[inline]
    pub(super) fn share(&mut self, position: usize) -> Share {
        let earned = position.saturating_sub(self.last_error) as u64 * RESERVE_PER_BYTE;
        (self.reserve, self.last_error) = ((self.reserve + earned).min(FULL_RESERVE), position);
        let (least, most) = STEPS_PER_ERROR;
        let steps = self.reserve.min(most);
        Share { to_find: steps.max(least).min(self.left), to_improve: steps.min(self.left) }
    }

    /// Whether the reserve is more than `steps`.
    #[inline]
    pub(super) fn can_spare(&self, steps: u64) -> bool {
        self.reserve > steps
    }

    #[inline]
    pub(super) fn spend(&mut self, steps: u64) {
        (self.left, self.reserve) = (self.left.saturating_sub(steps), self.reserve.saturating_sub(steps));
    }
}
