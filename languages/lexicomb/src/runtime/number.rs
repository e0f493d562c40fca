//! Integers of any size, and floats.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use num_bigint::{BigInt, Sign};
use num_traits::{FromPrimitive, ToPrimitive, Zero};

use super::meter::Meter;
use crate::error::Error;

/// Each number has one form, so equal numbers have equal forms.
#[derive(Clone, PartialEq)]
pub enum Number {
    Small(i64),
    /// It does not fit `Small`.
    Large(Arc<BigInt>),
    /// It is finite and has a fraction.
    Float(f64),
}

/// A number as it is written.
pub enum Numeral {
    Short(Number),
    /// Converting it takes quadratic time, so that waits until there are limits to hold it to.
    Long(Box<str>),
}

impl Numeral {
    /// `text` is digits with an optional fraction, perhaps after a minus sign.
    pub fn new(text: &str) -> Self {
        let text = match text.split_once('.') {
            Some((whole, fraction)) if fraction.bytes().all(|digit| digit == b'0') => whole,
            _ => text,
        };
        let short = if text.contains('.') {
            text.parse().ok().filter(|float: &f64| float.fract().abs() > 0.0).map(Number::Float)
        } else {
            text.parse().ok().map(Number::Small)
        };
        short.map_or_else(|| Self::Long(text.into()), Self::Short)
    }

    pub fn value(&self, meter: &mut Meter) -> Result<Number, Error> {
        match self {
            Self::Short(number) => Ok(number.clone()),
            Self::Long(text) if text.contains('.') => {
                meter.scan(text.len());
                Number::float(text.parse().expect("a numeral with a fraction is a float"), meter)
            }
            Self::Long(text) => {
                let digits = text.trim_start_matches(['-', '0']).len();
                meter.check_digits(digits)?;
                meter.scan(text.len());
                meter.spend(product_steps(digits / 19, digits / 19));
                meter.check_steps()?;
                Number::integer(text.parse().expect("a numeral without a fraction is an integer"), meter)
            }
        }
    }
}

/// The steps of a long multiplication, or anything like it, of numbers with this many machine words.
fn product_steps(left: usize, right: usize) -> usize {
    (left + 4).saturating_mul(right + 4) / 4
}

impl Number {
    pub fn integer(integer: BigInt, meter: &mut Meter) -> Result<Self, Error> {
        if let Some(small) = integer.to_i64() {
            return Ok(Self::Small(small));
        }
        // From the bits alone, this is the count of digits or one fewer.
        let digits = ((integer.bits() - 1) as f64 * std::f64::consts::LOG10_2) as usize + 1;
        meter.check_digits(digits)?;
        meter.allocate(integer.bits() as usize / 8);
        Ok(Self::Large(Arc::new(integer)))
    }

    pub fn float(float: f64, meter: &mut Meter) -> Result<Self, Error> {
        if float.is_finite() && float.fract() != 0.0 {
            return Ok(Self::Float(float));
        }
        let whole =
            BigInt::from_f64(float).ok_or_else(|| Error::evaluation("a number is out of the range of floats"))?;
        Self::integer(whole, meter)
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Small(0))
    }

    pub fn add(&self, other: &Self, meter: &mut Meter) -> Result<Self, Error> {
        self.combine(other, meter, i64::checked_add, |left, right| left + right, |left, right| left + right)
    }

    pub fn subtract(&self, other: &Self, meter: &mut Meter) -> Result<Self, Error> {
        self.combine(other, meter, i64::checked_sub, |left, right| left - right, |left, right| left - right)
    }

    pub fn multiply(&self, other: &Self, meter: &mut Meter) -> Result<Self, Error> {
        self.pay_for_product(other, meter)?;
        self.combine(other, meter, i64::checked_mul, |left, right| left * right, |left, right| left * right)
    }

    pub fn divide(&self, other: &Self, meter: &mut Meter) -> Result<Self, Error> {
        /// Floats hold every integer up to this exactly.
        const EXACT: u64 = 1 << f64::MANTISSA_DIGITS;

        if other.is_zero() {
            return Err(Error::evaluation("division by zero"));
        }
        if let (&Self::Small(left), &Self::Small(right)) = (self, other)
            && left.unsigned_abs().max(right.unsigned_abs()) <= EXACT
        {
            return Self::float(left as f64 / right as f64, meter);
        }
        let (Some(left), Some(right)) = (self.to_integer(), other.to_integer()) else {
            return Self::float(self.to_finite()? / other.to_finite()?, meter);
        };
        self.pay_for_product(other, meter)?;
        if (&*left % &*right).is_zero() {
            Self::integer(&*left / &*right, meter)
        } else {
            Self::float(ratio(&left, &right), meter)
        }
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Small(left), Self::Small(right)) => left.cmp(right),
            _ => match (self.to_integer(), other.to_integer()) {
                (Some(left), Some(right)) => left.cmp(&right),
                // A float with a fraction is small, so rounding an integer cannot carry it past one.
                _ => self.to_float().total_cmp(&other.to_float()),
            },
        }
    }

    /// The machine words that an operation on this number goes through; none for a small one.
    pub fn words(&self) -> usize {
        if let Self::Large(integer) = self { integer.bits().div_ceil(64) as usize } else { 0 }
    }

    /// The steps of writing this number in decimal.
    pub fn text_steps(&self) -> usize {
        product_steps(self.words(), self.words())
    }

    fn pay_for_product(&self, other: &Self, meter: &mut Meter) -> Result<(), Error> {
        if self.words() + other.words() > 0 {
            meter.spend(product_steps(self.words(), other.words()));
        }
        meter.check_steps()
    }

    fn combine(
        &self,
        other: &Self,
        meter: &mut Meter,
        small: fn(i64, i64) -> Option<i64>,
        large: fn(&BigInt, &BigInt) -> BigInt,
        float: fn(f64, f64) -> f64,
    ) -> Result<Self, Error> {
        if let (&Self::Small(left), &Self::Small(right)) = (self, other)
            && let Some(result) = small(left, right)
        {
            return Ok(Self::Small(result));
        }
        match (self.to_integer(), other.to_integer()) {
            (Some(left), Some(right)) => Self::integer(large(&left, &right), meter),
            _ => Self::float(float(self.to_finite()?, other.to_finite()?), meter),
        }
    }

    fn to_integer(&self) -> Option<Cow<'_, BigInt>> {
        match self {
            Self::Small(small) => Some(Cow::Owned(BigInt::from(*small))),
            Self::Large(integer) => Some(Cow::Borrowed(integer)),
            Self::Float(_) => None,
        }
    }

    /// The nearest float, which is infinite for an integer beyond their range.
    fn to_float(&self) -> f64 {
        match self {
            Self::Small(small) => *small as f64,
            Self::Large(integer) => integer.to_f64().unwrap_or(f64::INFINITY),
            Self::Float(float) => *float,
        }
    }

    fn to_finite(&self) -> Result<f64, Error> {
        let float = Some(self.to_float()).filter(|float| float.is_finite());
        float.ok_or_else(|| Error::evaluation("an integer is too large to combine with a float"))
    }
}

/// The float nearest to `left / right`, though either may be beyond the range of floats.
fn ratio(left: &BigInt, right: &BigInt) -> f64 {
    // The quotient is scaled to about 64 bits. Its lowest bit records a remainder, so that it rounds only once.
    let shift = 64 + right.bits() as i64 - left.bits() as i64;
    let (numerator, denominator) = (left.magnitude() << shift.max(0), right.magnitude() << (-shift).max(0));
    let is_inexact = !(&numerator % &denominator).is_zero();
    let quotient = (numerator / denominator).to_u128().unwrap_or(u128::MAX) | u128::from(is_inexact);
    // One power of two could be out of range where the result is not.
    let exponent = (-shift).clamp(-2000, 2000) as i32;
    let magnitude = quotient as f64 * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2);
    if (left.sign() == Sign::Minus) == (right.sign() == Sign::Minus) { magnitude } else { -magnitude }
}

impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Small(small) => small.fmt(formatter),
            Self::Large(integer) => integer.fmt(formatter),
            Self::Float(float) => float.fmt(formatter),
        }
    }
}
