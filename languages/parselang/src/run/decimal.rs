//! Exact decimals that keep their scale.

use std::cmp::Ordering;
use std::fmt;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

/// The number `units / 10^scale`. An integer has a scale of 0.
#[derive(Clone)]
pub(crate) struct Decimal {
    pub(super) units: BigInt,
    pub(super) scale: usize,
}

pub(super) fn power_of_ten(exponent: usize) -> BigInt {
    num_traits::pow(BigInt::from(10), exponent)
}

impl Decimal {
    const PLACES_OF_QUOTIENT: usize = 20;

    pub(super) fn whole(units: impl Into<BigInt>) -> Self {
        Self { units: units.into(), scale: 0 }
    }

    /// How many digits it prints with, or one fewer.
    pub(super) fn digits(&self) -> usize {
        ((self.units.bits() as f64 * std::f64::consts::LOG10_2) as usize).max(self.scale)
    }

    fn units_at(&self, scale: usize) -> BigInt {
        if scale == self.scale { self.units.clone() } else { &self.units * power_of_ten(scale - self.scale) }
    }

    /// Applies `operation` to the units of both numbers, at the finer of their scales.
    pub(super) fn aligned(&self, other: &Self, operation: impl Fn(BigInt, BigInt) -> BigInt) -> Self {
        let scale = self.scale.max(other.scale);
        Self { units: operation(self.units_at(scale), other.units_at(scale)), scale }
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        Self { units: &self.units * &other.units, scale: self.scale + other.scale }
    }

    /// Halves are rounded away from zero. The divisor must not be zero.
    pub(super) fn rounded_quotient(&self, divisor: &Self) -> Self {
        let scale = self.scale.max(divisor.scale);
        let (dividend, divisor) = (self.units_at(scale + Self::PLACES_OF_QUOTIENT), divisor.units_at(scale));
        let size: BigInt = (dividend.abs() * 2 + divisor.abs()) / (divisor.abs() * 2);
        Self { units: size * dividend.signum() * divisor.signum(), scale: Self::PLACES_OF_QUOTIENT }
    }

    pub(super) fn is_zero(&self) -> bool {
        self.units.is_zero()
    }

    pub(super) fn compare(&self, other: &Self) -> Ordering {
        let scale = self.scale.max(other.scale);
        self.units_at(scale).cmp(&other.units_at(scale))
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = self.units.magnitude().to_string();
        let digits = "0".repeat((self.scale + 1).saturating_sub(digits.len())) + &digits;
        let (whole, fraction) = digits.split_at(digits.len() - self.scale);
        let sign = if self.units.is_negative() { "-" } else { "" };
        let point = if fraction.is_empty() { "" } else { "." };
        write!(formatter, "{sign}{whole}{point}{fraction}")
    }
}
