//! Dividing Unicode into letters.

use std::collections::HashMap;

use luif::__internal::Letter;

use super::{Class, Construct, Pattern, class_of, ranges_of};
use crate::graph::Interner;

pub(crate) struct Alphabet {
    /// The first code point of each stretch of characters, in order, with its letter.
    pub(crate) stretches: Vec<(u32, Letter)>,
    /// The characters of each letter. [`Letter::END`] has none.
    pub(crate) classes: Vec<Class>,
}

/// The character after `character`, over the gap of the surrogates.
fn successor(character: char) -> Option<char> {
    (character..=char::MAX).nth(1)
}

impl Alphabet {
    /// The fewest letters that every class in `patterns`, and each of `others`, is a union of.
    pub(crate) fn new(patterns: &[&Pattern], others: &[&Class]) -> Self {
        let mut classes = Interner::new();
        Pattern::for_each_part(patterns, |part| match &part.construct {
            Construct::Class(class, _) => classes.extend([ranges_of(class)]),
            Construct::Automaton(automaton, _) => {
                classes
                    .extend(automaton.states.iter().flat_map(|state| &state.edges).map(|(class, _)| ranges_of(class)));
            }
            _ => {
                if let Some(narrowing) = &part.narrowing {
                    classes.extend(narrowing.marked.alphabet.classes.iter().map(ranges_of));
                }
            }
        });
        classes.extend(others.iter().map(|class| ranges_of(class)));

        let edges = classes.values.iter().flatten().flat_map(|&(first, last)| [Some(first), successor(last)]);
        let mut starts: Vec<char> = edges.flatten().chain(['\0']).collect();
        starts.sort_unstable();
        starts.dedup();
        // Each class splits every group of stretches into those inside it and those outside.
        let mut groups = vec![0; starts.len()];
        let mut group_count = 1;
        for ranges in &classes.values {
            let mut split: HashMap<usize, usize> = HashMap::new();
            for &(first, last) in ranges {
                for group in
                    &mut groups[starts.partition_point(|&at| at < first)..starts.partition_point(|&at| at <= last)]
                {
                    let next = group_count + split.len();
                    *group = *split.entry(*group).or_insert(next);
                }
            }
            group_count += split.len();
        }

        let mut letters = Interner::new();
        let mut ranges: Vec<Vec<(char, char)>> = vec![Vec::new()];
        let mut stretches = Vec::new();
        for (index, (&first, &group)) in starts.iter().zip(&groups).enumerate() {
            let letter = letters.intern(group) + 1;
            let last = starts.get(index + 1).and_then(|&next| (first..next).next_back()).unwrap_or(char::MAX);
            ranges.resize(ranges.len().max(letter + 1), Vec::new());
            ranges[letter].push((first, last));
            stretches.push((u32::from(first), Letter::new(letter)));
        }
        Self { stretches, classes: ranges.into_iter().map(class_of).collect() }
    }

    pub(super) fn letter_of(&self, character: char) -> Letter {
        self.stretches[self.stretches.partition_point(|&(first, _)| first <= u32::from(character)) - 1].1
    }

    /// The letters that make up one of the classes that the alphabet was made for, in order.
    pub(crate) fn letters(&self, class: &Class) -> Vec<Letter> {
        let mut letters = Vec::new();
        for range in class.iter() {
            let first = self.stretches.partition_point(|&(at, _)| at < u32::from(range.start()));
            let inside = self.stretches[first..].iter().take_while(|&&(at, _)| at <= u32::from(range.end()));
            letters.extend(inside.map(|&(_, letter)| letter));
        }
        letters.sort_unstable();
        letters.dedup();
        letters
    }
}
