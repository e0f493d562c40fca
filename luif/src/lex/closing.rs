//! Tokens with `closed_by`: finding an opening, and the closing that repeats its parts.

use alloc::string::String;
use alloc::vec::Vec;

use super::exact::ExactLexer;
use super::{Fault, run_until};
use crate::Span;
use crate::error::Limit;
use crate::tables::{Closing, ClosingPart, HelperId, Symbol};

/// A search reads about this many bytes in the time of one step of a chart.
const BYTES_PER_STEP: usize = 16;

/// What is kept from one token to the next, so that none allocates.
#[derive(Default)]
pub(super) struct Scratch {
    /// Where each segment of the opening starts, and the last ends.
    cuts: Vec<usize>,
    closing: String,
}

impl ExactLexer<'_> {
    /// The end of `terminal` at `start` by one of its closings. It may leave a fault instead.
    pub(super) fn match_closed(&mut self, terminal: Symbol, start: usize) -> Result<Option<usize>, Limit> {
        let (described, input) = (&self.tables.terminals[terminal.index()], self.input);
        let mut longest: Option<(&Closing, usize)> = None;
        for closing in &described.closings {
            if let Some(end) = self.longest_part(closing.opening, start, input.len())
                && longest.is_none_or(|(_, known)| end > known)
            {
                longest = Some((closing, end));
            }
        }
        self.budget.check(0)?;
        let Some((closing, inside)) = longest else { return Ok(None) };
        self.cut_opening(&closing.segments, start, inside)?;
        let Scratch { cuts, closing: text } = &mut self.scratch;
        text.clear();
        for part in &closing.parts {
            text.push_str(match *part {
                ClosingPart::Text(ref literal) => literal,
                ClosingPart::Segment(place) => &input[cuts[place as usize]..cuts[place as usize + 1]],
            });
        }
        let end = find(input, inside, text).map(|found| found + text.len());
        self.budget.spent += ((end.unwrap_or(input.len()) - inside) / BYTES_PER_STEP) as u64;
        self.budget.check(0)?;
        if end.is_none() {
            let opening = Span::within_limit(start, inside);
            self.fault = Some(Fault { terminal, opening, position: input.len(), reason: None });
        }
        Ok(end.filter(|&end| described.lookahead.is_none_or(|condition| self.lookahead.holds(condition, end))))
    }

    /// The end of the longest match from `state` at `start`, up to `limit`.
    #[inline]
    fn longest_part(&mut self, mut state: HelperId, start: usize, limit: usize) -> Option<usize> {
        let (index, alphabet, input) = (self.index, self.alphabet, self.input);
        let (mut position, mut longest) = (start, None);
        while state != HelperId::DEAD && position <= limit {
            if index.helper_accepts[state.index()] {
                longest = Some(position);
            }
            let (letter, length) = alphabet.letter_at(input, position);
            (state, position) = (index.step_helper(state, letter), position + length);
        }
        self.budget.spent += (position - start) as u64 / 2;
        longest
    }

    /// Divides an opening among its segments, each as long as those after it allow.
    fn cut_opening(&mut self, segments: &[HelperId], start: usize, end: usize) -> Result<(), Limit> {
        self.scratch.cuts.clear();
        self.scratch.cuts.push(start);
        let mut limit = Some(end);
        while let Some(&segment) = segments.get(self.scratch.cuts.len() - 1) {
            let (from, is_last) =
                (self.scratch.cuts[self.scratch.cuts.len() - 1], self.scratch.cuts.len() == segments.len());
            let found = limit.and_then(|limit| self.longest_part(segment, from, limit));
            if let Some(cut) = found.filter(|&cut| !is_last || cut == end) {
                self.scratch.cuts.push(cut);
                limit = Some(end);
            } else {
                debug_assert!(self.scratch.cuts.len() > 1, "the segments match all that the opening does");
                self.budget.spent += 1;
                self.budget.check(0)?;
                self.scratch.cuts.pop();
                limit = from.checked_sub(1);
            }
        }
        Ok(())
    }
}

/// Where `needle`, which is not empty, first stands in `text` from `position` on.
fn find(text: &str, mut position: usize, needle: &str) -> Option<usize> {
    /// Comparing a longer one wherever its first byte stands could take quadratic time.
    const LONGEST_COMPARED: usize = 16;
    if needle.len() > LONGEST_COMPARED {
        return text[position..].find(needle).map(|offset| position + offset);
    }
    let (bytes, needle) = (text.as_bytes(), needle.as_bytes());
    let first = *needle.first()?;
    loop {
        position = run_until(bytes, position, [(first, first)]);
        if bytes.get(position..position + needle.len())? == needle {
            return Some(position);
        }
        position += 1;
    }
}
