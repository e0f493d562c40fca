//! Random choices that no dependency update can change.

use std::ops::{Range, RangeInclusive};

const SEED: u64 = 1;

/// The SplitMix64 generator.
pub struct Random {
    state: u64,
}

impl Random {
    pub fn new() -> Self {
        Self { state: SEED }
    }

    /// A number of `count` random bits, where `count` is from 1 to 64.
    pub fn bits(&mut self, count: u32) -> u64 {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mut mixed = self.state;
        mixed = (mixed ^ (mixed >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        (mixed ^ (mixed >> 31)) >> (64 - count)
    }

    pub fn integer(&mut self, range: RangeInclusive<u64>) -> u64 {
        range.start() + self.bits(64) % (range.end() - range.start() + 1)
    }

    pub fn real(&mut self, range: Range<f64>) -> f64 {
        let fraction = self.bits(53) as f64 / (1_u64 << 53) as f64;
        range.start + fraction * (range.end - range.start)
    }

    /// True `chance` times in a hundred.
    pub fn percent(&mut self, chance: u64) -> bool {
        self.integer(0..=99) < chance
    }

    pub fn pick<'choice>(&mut self, choices: &[&'choice str]) -> &'choice str {
        choices[self.integer(0..=choices.len() as u64 - 1) as usize]
    }

    pub fn several(&mut self, count: RangeInclusive<u64>, mut item: impl FnMut(&mut Self) -> String) -> Vec<String> {
        (0..self.integer(count)).map(|_| item(self)).collect()
    }

    pub fn word(&mut self) -> String {
        (0..self.integer(2..=10)).map(|_| char::from(b'a' + self.integer(0..=25) as u8)).collect()
    }

    /// Words and spaces, with one of `specials` in place of a word `chance` times in a hundred.
    pub fn prose(&mut self, words: RangeInclusive<u64>, chance: u64, specials: &[&str]) -> String {
        self.several(
            words,
            |random| {
                if random.percent(chance) { random.pick(specials).to_owned() } else { random.word() }
            },
        )
        .join(" ")
    }

    pub fn date(&mut self) -> String {
        let year = self.integer(1950..=2025);
        let month = self.integer(1..=12);
        let day = self.integer(1..=28);
        format!("{year}-{month:02}-{day:02}")
    }

    pub fn url(&mut self) -> String {
        let (folder, digest, file) = (self.word(), self.bits(64), self.word());
        format!("https://example.com/{folder}/{digest:x}/{file}.jpg")
    }
}
