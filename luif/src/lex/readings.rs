//! The order of preference among the tokens that fit at one position.
//!
//! Say that `'>>'`, `'>'` and `Sign ~ [<>]+` all fit before `>> x`. Then the readings are `'>>'`,
//! which is the longest and a fixed word; `Sign`, which is as long; and `'>'`. Edition 1 has only
//! the first.

use alloc::vec::Vec;

use super::exact::Hit;
use crate::Span;
use crate::tables::{Symbol, Tables, Terminal};

/// The ways to take the text at a position as a token, the best first.
#[derive(Default)]
pub(crate) struct Readings {
    terminals: Vec<Symbol>,
    /// Each reading's token, and where its terminals end.
    tokens: Vec<(Span, usize)>,
}

impl Readings {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.tokens.len()
    }

    /// The terminals that go on together in a reading, and their token. Past the last there are none.
    #[inline]
    pub(crate) fn get(&self, place: usize) -> (&[Symbol], Span) {
        let Some(&(span, end)) = self.tokens.get(place) else { return (&[], Span::default()) };
        (&self.terminals[place.checked_sub(1).map_or(0, |before| self.tokens[before].1)..end], span)
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        self.terminals.clear();
        self.tokens.clear();
    }

    #[inline(always)]
    pub(super) fn set_only(&mut self, terminal: Symbol, token: Span) {
        self.clear();
        self.terminals.push(terminal);
        self.tokens.push((token, 1));
    }

    /// Lists the readings of `hits`, all of which fit at `start`, unless skipped text is longer than any
    /// token: then it returns that. A token with no text stands at `last_end`.
    #[inline]
    pub(super) fn rank(
        &mut self,
        tables: &Tables,
        input: &str,
        (last_end, start): (usize, usize),
        hits: &[Hit],
    ) -> Option<Hit> {
        self.clear();
        let described = |hit: &Hit| &tables.terminals[hit.terminal.index()];
        let longest = *hits.first()?;
        if hits.iter().take_while(|hit| hit.end == longest.end).all(|hit| described(hit).skipped) {
            return (longest.end > start).then_some(longest);
        }
        if hits.len() == 1 && longest.end > start {
            self.set_only(longest.terminal, Span::within_limit(start, longest.end));
            return None;
        }
        for tie in hits.chunk_by(|first, second| first.end == second.end) {
            let end = tie[0].end;
            if start < end && end < longest.end && splits_word(input, end) {
                continue;
            }
            let is_marker = described(&tie[0]).is_marker;
            self.add_tie(
                tables,
                tie,
                if is_marker { Span::within_limit(last_end, last_end) } else { Span::within_limit(start, end) },
            );
            if !tables.tries_other_tokens {
                break;
            }
        }
        None
    }

    /// Adds the readings of terminals that all match `span`.
    pub(super) fn add_tie(&mut self, tables: &Tables, tie: &[Hit], span: Span) {
        let described = |hit: &&Hit| &tables.terminals[hit.terminal.index()];
        let tokens = tie.iter().filter(|hit| !described(hit).skipped);
        let highest = tokens.clone().map(|hit| described(&hit).priority).max();
        let tokens = tokens.filter(|hit| Some(described(hit).priority) == highest);
        let has_fixed_word = tokens.clone().any(|hit| described(&hit).spelling.is_some());
        let is_beaten = |terminal: &Terminal| has_fixed_word && terminal.unbounded;
        for beaten in [false, true] {
            let peers = tokens.clone().filter(|hit| is_beaten(described(hit)) == beaten);
            // What follows depends on which function is called, so these cannot go on together.
            for (place, heard) in peers.clone().enumerate().filter(|(_, hit)| described(hit).has_listener) {
                let is_same = |hit: &&Hit| tables.original(hit.terminal) == tables.original(heard.terminal);
                if !peers.clone().take(place).any(|earlier| is_same(&earlier)) {
                    self.add(&mut peers.clone().filter(is_same), span);
                }
            }
            self.add(&mut peers.filter(|hit| !described(hit).has_listener), span);
        }
        if !tables.tries_other_tokens {
            self.tokens.truncate(1);
        }
    }

    fn add(&mut self, hits: &mut dyn Iterator<Item = &Hit>, span: Span) {
        let before = self.terminals.len();
        for hit in hits {
            self.terminals.push(hit.terminal);
        }
        if self.terminals.len() > before {
            self.tokens.push((span, self.terminals.len()));
        }
    }
}

/// Whether there is a letter or a digit on each side of `position`.
fn splits_word(input: &str, position: usize) -> bool {
    input[..position].ends_with(char::is_alphanumeric) && input[position..].starts_with(char::is_alphanumeric)
}
