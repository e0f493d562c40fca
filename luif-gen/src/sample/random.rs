//! Random numbers. They are our own, so that no update of a crate changes what a seed gives.

use crate::pattern::Class;

/// Steele, Lea and Flood's SplitMix64.
pub(super) struct Random(u64);

impl Random {
    pub(super) fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// A number from 0 to `most`, inclusive.
    pub(super) fn up_to(&mut self, most: u64) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mut bits = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((u128::from(bits ^ (bits >> 31)) * (u128::from(most) + 1)) >> 64) as u64
    }

    /// The larger of two numbers from 0 to `most`, for using more of the room that there is.
    pub(super) fn mostly_high(&mut self, most: u64) -> u64 {
        self.up_to(most).max(self.up_to(most))
    }

    pub(super) fn one_in(&mut self, cases: u64) -> bool {
        self.up_to(cases - 1) == 0
    }

    /// One of `items`, with a chance in proportion to its weight. None if they all weigh nothing.
    pub(super) fn weighted<'items, T>(&mut self, items: &'items [T], weight: impl Fn(&T) -> u64) -> Option<&'items T> {
        let mut left = self.up_to(items.iter().map(&weight).sum::<u64>().checked_sub(1)?);
        items.iter().find(|item| left.checked_sub(weight(item)).map(|rest| left = rest).is_none())
    }

    pub(super) fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in 1..items.len() {
            items.swap(last, self.up_to(last as u64) as usize);
        }
    }

    /// Mostly printable ASCII, for samples that can be read. Otherwise any range of the class is as
    /// likely as another, and its ends are likelier than the rest, since that is where code goes wrong.
    pub(super) fn character(&mut self, class: &Class) -> Option<char> {
        let printable = |first: char, last: char| u32::from(first.max(' '))..u32::from(last.min('~')) + 1;
        let ranges = class.ranges();
        let ascii = &ranges[..ranges.partition_point(|range| range.start() <= '~')];
        if !self.one_in(12)
            && let Some(range) = self.weighted(ascii, |range| printable(range.start(), range.end()).len() as u64)
        {
            let codes = printable(range.start(), range.end());
            return char::from_u32(codes.start + self.up_to(codes.len() as u64 - 1) as u32);
        }
        let range = self.weighted(ranges, |_| 1)?;
        let (first, last) = (u32::from(range.start()), u32::from(range.end()));
        let code = match self.up_to(7) {
            0 => first,
            1 => last,
            // Most of a wide range is unassigned, and the scripts in use come early.
            2..=5 => first + self.up_to((last - first).min(0x500).into()) as u32,
            _ => first + self.up_to((last - first).into()) as u32,
        };
        // A range can span the surrogates.
        Some(char::from_u32(code).unwrap_or(range.start()))
    }
}
