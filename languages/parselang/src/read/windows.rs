//! Guessing how far a head or a body reaches, so that the rules for it can be chosen before it is parsed.
//!
//! A window ends at a *sign*: the `< Name =` or `> Name =` that each head has, and hardly any other text.

use std::ops::Range;

pub(super) struct Windows {
    /// Where each sign starts.
    signs: Vec<usize>,
    length: usize,
}

fn follows_sign(text: &str) -> bool {
    let name = text.trim_start();
    let rest = name.trim_start_matches(|it: char| it.is_alphanumeric() || it == '_').trim_start();
    name.starts_with(char::is_uppercase) && rest.starts_with('=') && !rest.starts_with("==")
}

impl Windows {
    pub(super) fn new(program: &str) -> Self {
        let starts = program.match_indices(['<', '>']).map(|(start, _)| start);
        Self { signs: starts.filter(|start| follows_sign(&program[start + 1..])).collect(), length: program.len() }
    }

    /// The text from `start` to the last of the next `count` signs, or else to the end.
    pub(super) fn up_to_sign(&self, start: usize, count: usize) -> Range<usize> {
        let later = &self.signs[self.signs.partition_point(|&sign| sign < start)..];
        start..later.get(count - 1).copied().unwrap_or(self.length)
    }
}
