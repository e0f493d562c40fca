//! Sets of strings, described character by character: what tokens and spelled-out rules match.
//!
//! Their automata run over *letters*, the sets of characters that a grammar never tells apart, rather than
//! over bytes. A Unicode class is then a few columns of a table, not hundreds of UTF-8 states.

mod alphabet;
mod bounds;
mod classes;
mod compose;
mod determinize;
mod marked;
mod minimize;
mod narrowing;
mod nesting;
mod rivalry;

use std::sync::Arc;

pub(crate) use alphabet::Alphabet;
pub(crate) use bounds::Bounds;
pub(crate) use classes::{ClassAutomaton, ClassState, class_automaton};
pub(crate) use determinize::{Automaton, State, determinize, too_large};
use luif::__internal::index_type;
pub(crate) use marked::Marked;
pub(crate) use minimize::equivalence_classes;
use narrowing::Narrowing;
pub(crate) use narrowing::{Lookahead, Narrower};
pub(crate) use nesting::Nesting;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

// A rule of the model. It is declared below the model, since a recursive pattern names its rule.
index_type!(pub(crate) RuleId);

/// A set of characters.
pub(crate) type Class = ClassUnicode;

pub(crate) fn class_of(ranges: impl IntoIterator<Item = (char, char)>) -> Class {
    Class::new(ranges.into_iter().map(|(first, last)| ClassUnicodeRange::new(first, last)))
}

/// The ranges of a class, which unlike the class can be hashed.
pub(crate) fn ranges_of(class: &Class) -> Vec<(char, char)> {
    class.iter().map(|range| (range.start(), range.end())).collect()
}

/// The character of a class that has exactly one.
pub(crate) fn only_character(class: &Class) -> Option<char> {
    match class.ranges() {
        [range] if range.start() == range.end() => Some(range.start()),
        _ => None,
    }
}

/// A character in all its cases.
pub(crate) fn any_case(character: char) -> Class {
    let mut class = class_of([(character, character)]);
    class.case_fold_simple();
    class
}

/// The constructors keep the number of ways to derive each string, which `--count` can tell.
#[derive(Debug)]
pub(crate) struct Pattern {
    pub(crate) construct: Construct,
    /// Whether it matches the empty string.
    pub(crate) nullable: bool,
    /// Whether it is free of [`Construct::Recursion`], so that an automaton can match it.
    pub(crate) regular: bool,
    /// Whether it or a part has a narrowing.
    pub(crate) looks_ahead: bool,
    /// If it has one, `construct` is only its texts, whatever follows them.
    pub(crate) narrowing: Option<Narrowing>,
    pub(crate) depth: usize,
}

#[derive(Debug)]
pub(crate) enum Construct {
    /// One character; with what messages call it.
    Class(Class, Option<String>),
    /// Nothing, at the end of the input.
    End,
    Concatenation(Vec<Arc<Pattern>>),
    Choice(Vec<Arc<Pattern>>),
    Repetition(Arc<Pattern>, Bounds),
    /// The outcome of an exception; with what messages call it.
    Automaton(ClassAutomaton, String),
    /// A rule that contains itself, and whether it can be empty.
    Recursion(RuleId, bool),
}

impl Pattern {
    pub(crate) fn new(construct: Construct) -> Arc<Self> {
        let nullable = match &construct {
            Construct::Class(..) | Construct::End => false,
            Construct::Concatenation(parts) => parts.iter().all(|part| part.nullable),
            Construct::Choice(parts) => parts.iter().any(|part| part.nullable),
            Construct::Repetition(item, bounds) => item.nullable || bounds.least == 0,
            Construct::Automaton(automaton, _) => automaton.states[0].accepting,
            Construct::Recursion(_, nullable) => *nullable,
        };
        let regular =
            !matches!(construct, Construct::Recursion(..)) && construct.parts().iter().all(|part| part.regular);
        let depth = construct.parts().iter().map(|part| part.depth + 1).max().unwrap_or(0);
        let looks_ahead = construct.parts().iter().any(|part| part.looks_ahead);
        Arc::new(Self { construct, nullable, regular, looks_ahead, narrowing: None, depth })
    }

    pub(crate) fn class(class: Class) -> Arc<Self> {
        Self::new(Construct::Class(class, None))
    }

    pub(crate) fn literal(text: &str, ignore_case: bool) -> Arc<Self> {
        let class = |character| if ignore_case { any_case(character) } else { class_of([(character, character)]) };
        Self::concatenation(text.chars().map(|character| Self::class(class(character))).collect())
    }

    /// A literal that, if it is in ASCII, has its cases only in ASCII: `k` is then not the Kelvin sign.
    pub(crate) fn folded_literal(text: &str) -> Arc<Self> {
        if !text.is_ascii() {
            return Self::literal(text, true);
        }
        let cases = |it: char| class_of([it.to_ascii_uppercase(), it.to_ascii_lowercase()].map(|case| (case, case)));
        Self::concatenation(text.chars().map(|character| Self::class(cases(character))).collect())
    }

    pub(crate) fn concatenation(mut parts: Vec<Arc<Self>>) -> Arc<Self> {
        parts.retain(|part| !matches!(&part.construct, Construct::Concatenation(inner) if inner.is_empty()));
        if parts.len() == 1 { parts.remove(0) } else { Self::new(Construct::Concatenation(parts)) }
    }

    /// Classes with no character in common become one.
    pub(crate) fn choice(parts: Vec<Arc<Self>>) -> Arc<Self> {
        let mut kept: Vec<Arc<Self>> = Vec::new();
        let mut merged: Option<usize> = None;
        for part in parts {
            match (part.as_class(), merged.and_then(|index| Some((index, kept[index].as_class()?)))) {
                (Some(class), Some((index, so_far))) if is_disjoint(class, so_far) => {
                    let mut union = so_far.clone();
                    union.union(class);
                    kept[index] = Self::class(union);
                }
                (class, _) => {
                    merged = merged.or(class.map(|_| kept.len()));
                    kept.push(part);
                }
            }
        }
        if kept.len() == 1 { kept.remove(0) } else { Self::new(Construct::Choice(kept)) }
    }

    pub(crate) fn repetition(item: Arc<Self>, bounds: Bounds) -> Arc<Self> {
        match bounds {
            Bounds { most: Some(0), .. } => Self::concatenation(Vec::new()),
            _ if matches!(&item.construct, Construct::Concatenation(parts) if parts.is_empty()) => item,
            _ => Self::new(Construct::Repetition(item, bounds)),
        }
    }

    /// If this is a class, the same with a name for messages.
    pub(crate) fn named(self: Arc<Self>, name: &str) -> Arc<Self> {
        match self.as_class() {
            Some(class) => Self::new(Construct::Class(class.clone(), Some(name.to_owned()))),
            None => self,
        }
    }

    pub(crate) fn as_class(&self) -> Option<&Class> {
        if let Construct::Class(class, _) = &self.construct { Some(class) } else { None }
    }

    /// Calls `visit` once on each distinct part. Parts are shared, so a tree walk could be exponential.
    pub(crate) fn for_each_part<'pattern>(roots: &[&'pattern Self], mut visit: impl FnMut(&'pattern Self)) {
        let mut seen = std::collections::HashSet::new();
        let mut pending = roots.to_vec();
        while let Some(pattern) = pending.pop() {
            if seen.insert(std::ptr::from_ref(pattern)) {
                visit(pattern);
                pending.extend(pattern.construct.parts().iter().map(Arc::as_ref));
            }
        }
    }

    /// Whether it has infinitely many spellings.
    pub(crate) fn is_unbounded(&self) -> bool {
        let mut unbounded = false;
        Self::for_each_part(&[self], |part| {
            unbounded |= match &part.construct {
                Construct::Repetition(_, bounds) => bounds.most.is_none(),
                Construct::Automaton(automaton, _) => automaton.has_loop(),
                Construct::Recursion(..) => true,
                _ => false,
            };
        });
        unbounded
    }

    /// For a pattern with a fixed spelling, whether it has that in several cases.
    pub(crate) fn ignores_case(&self) -> bool {
        let mut varies = false;
        Self::for_each_part(&[self], |part| {
            varies |= part.as_class().is_some_and(|class| only_character(class).is_none())
        });
        varies
    }

    /// Whether some part of it matches the end of the input.
    pub(crate) fn mentions_end(&self) -> bool {
        let mut has_end = false;
        Self::for_each_part(&[self], |part| has_end |= matches!(part.construct, Construct::End));
        has_end
    }

    /// Whether all that it matches is one character long.
    pub(crate) fn is_single_character(&self) -> bool {
        let mut single = true;
        Self::for_each_part(&[self], |part| {
            single &= matches!(part.construct, Construct::Class(..) | Construct::Choice(_))
        });
        single
    }

    /// Its one spelling, if it has one up to case.
    pub(crate) fn fixed_spelling(&self) -> Option<String> {
        /// Longer than any word, and short enough to stop a pattern that doubles at each level.
        const LONGEST: usize = 1 << 16;
        match &self.construct {
            Construct::Class(class, _) => {
                let first = class.ranges().first()?.start();
                let mut others = class.clone();
                others.difference(&any_case(first));
                others.ranges().is_empty().then(|| first.to_string())
            }
            Construct::Concatenation(parts) => parts.iter().try_fold(String::new(), |text, part| {
                Some(text + &part.fixed_spelling()?).filter(|text| text.len() <= LONGEST)
            }),
            Construct::Choice(parts) => {
                let first = parts.first()?.fixed_spelling()?;
                let is_same = |part: &Arc<Self>| {
                    Arc::ptr_eq(part, &parts[0])
                        || part.fixed_spelling().is_some_and(|other| other.to_lowercase() == first.to_lowercase())
                };
                parts[1..].iter().all(is_same).then_some(first)
            }
            Construct::Repetition(item, Bounds { least, most }) if Some(*least) == *most => {
                let item = item.fixed_spelling()?;
                (item.len() * *least as usize <= LONGEST).then(|| item.repeat(*least as usize))
            }
            _ => None,
        }
    }
}

impl Construct {
    fn parts(&self) -> &[Arc<Pattern>] {
        match self {
            Self::Concatenation(parts) | Self::Choice(parts) => parts,
            Self::Repetition(item, _) => std::slice::from_ref(item),
            Self::Class(..) | Self::End | Self::Automaton(..) | Self::Recursion(..) => &[],
        }
    }
}

fn is_disjoint(first: &Class, second: &Class) -> bool {
    let mut common = first.clone();
    common.intersect(second);
    common.ranges().is_empty()
}
