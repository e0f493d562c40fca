//! Counting what evaluation spends.

use crate::Limits;
use crate::error::Fault;

/// Bytes are copied or compared so many to a step.
const BYTES_PER_STEP: usize = 32;

pub(super) struct Budget {
    pub(super) limits: Limits,
    steps: u64,
}

impl Budget {
    pub(super) fn new(limits: Limits) -> Self {
        Self { limits, steps: 0 }
    }

    pub(super) fn spend(&mut self, steps: usize) -> Result<(), Fault> {
        self.steps = self.steps.saturating_add(steps as u64);
        if self.steps > self.limits.max_steps {
            return Err(Fault::limit("the program takes more steps", "max_steps", self.limits.max_steps));
        }
        Ok(())
    }

    pub(super) fn spend_on_bytes(&mut self, bytes: usize) -> Result<(), Fault> {
        self.spend(1 + bytes / BYTES_PER_STEP)
    }

    /// Pays for long multiplication or division of numbers with so many digits.
    pub(super) fn spend_on_product(&mut self, left: usize, right: usize) -> Result<(), Fault> {
        const DIGITS_PER_STEP: usize = 64;
        self.spend((1 + left / DIGITS_PER_STEP).saturating_mul(1 + right / DIGITS_PER_STEP))
    }

    pub(super) fn check_digits(&self, digits: usize) -> Result<(), Fault> {
        if digits > self.limits.max_digits {
            return Err(Fault::limit("this number has more digits", "max_digits", self.limits.max_digits));
        }
        Ok(())
    }

    pub(super) fn append(&mut self, text: &mut String, more: &str) -> Result<(), Fault> {
        if text.len() + more.len() > self.limits.max_text {
            return Err(Fault::limit("this text has more bytes", "max_text", self.limits.max_text));
        }
        self.spend_on_bytes(more.len())?;
        text.push_str(more);
        Ok(())
    }
}
