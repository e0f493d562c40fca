//! Counting the trees of a forest, exactly.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt::{self, Write};

use crate::earley::{Chart, Link};
use crate::error::Limit;

/// A number of trees, which can be exponential in the input's length. It displays in decimal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TreeCount {
    /// Digits in base `BASE`, lowest first, with no leading zero.
    digits: Vec<u32>,
}

/// A power of ten, so that printing needs no division.
const BASE: u64 = 1_000_000_000;

#[inline]
fn add_product(sum: &mut Vec<u32>, left: &[u32], right: &[u32]) {
    for (shift, &factor) in left.iter().enumerate() {
        let (mut carry, mut place) = (0, shift);
        while place - shift < right.len() || carry > 0 {
            if place == sum.len() {
                sum.push(0);
            }
            let digit = right.get(place - shift).copied().unwrap_or(0);
            let total = u64::from(sum[place]) + u64::from(factor) * u64::from(digit) + carry;
            sum[place] = (total % BASE) as u32;
            carry = total / BASE;
            place += 1;
        }
    }
}

impl TreeCount {
    /// The number, if it fits.
    #[inline]
    pub fn to_u64(&self) -> Option<u64> {
        self.digits.iter().rev().try_fold(0_u64, |total, &digit| total.checked_mul(BASE)?.checked_add(digit.into()))
    }
}

impl fmt::Display for TreeCount {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = alloc::string::String::new();
        for (place, digit) in self.digits.iter().rev().enumerate() {
            write!(text, "{digit:0width$}", width = if place == 0 { 1 } else { 9 })?;
        }
        formatter.pad_integral(true, "", &text)
    }
}

impl Chart<'_> {
    /// Counts the derivations of the input, which the chart has accepted and unfolded.
    #[inline]
    pub(crate) fn count_trees(&self) -> Result<TreeCount, Limit> {
        let mut budget = self.budget;
        // Counts lie side by side in `digits`, after a shared 1. An empty range is not yet known.
        let mut digits: Vec<u32> = vec![1];
        let mut counts: Vec<(usize, usize)> = vec![(0, 0); self.derivations.entries.len()];
        let mut sum = vec![1];
        let mut pending: Vec<_> = self.root().into_iter().collect();
        while let Some(&id) = pending.last() {
            let range = |link: Link| link.entry().map_or((0, 1), |entry| counts[entry.index()]);
            let waiting = pending.len();
            if range(id.into()).1 == 0 {
                for family in self.derivations.families(id) {
                    let unknown = [family.prefix, family.last].into_iter().filter(|&link| range(link).1 == 0);
                    pending.extend(unknown.filter_map(Link::entry));
                }
                if pending.len() > waiting {
                    continue;
                }
                sum.clear();
                for family in self.derivations.families(id) {
                    let [left, right] = [family.prefix, family.last].map(range).map(|(start, end)| &digits[start..end]);
                    budget.spent += 1 + (left.len() * right.len() / 4) as u64;
                    budget.check(0)?;
                    add_product(&mut sum, left, right);
                }
                counts[id.index()] = if sum == [1] { (0, 1) } else { (digits.len(), digits.len() + sum.len()) };
                if sum != [1] {
                    digits.extend_from_slice(&sum);
                }
                budget.check(self.bytes() + size_of_val(digits.as_slice()))?;
            }
            pending.pop();
        }
        // The root is the last entry to be counted.
        Ok(TreeCount { digits: sum })
    }
}
