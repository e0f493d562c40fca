//! Patterns as trees, and a matcher that tries everything. It follows `docs/patterns.md`.

use std::collections::BTreeSet;

#[derive(Debug)]
pub enum Pattern {
    Literal(String),
    Any,
    Sequence(Box<Pattern>, Box<Pattern>),
    Choice(Box<Pattern>, Box<Pattern>),
    Some(Box<Pattern>),
    /// `base - ('word' | ...)`
    Except(Box<Pattern>, Vec<String>),
    /// `base - (Any* terminator Any*)`
    UpTo(Box<Pattern>, Box<Pattern>),
    Rule(Box<Rule>),
    /// A rule `N ~ '(' (inside | N)* ')'`.
    Nest(Box<Pattern>),
}

#[derive(Debug)]
pub struct Rule {
    pub body: Pattern,
    pub is_shortest: bool,
    pub followed_by: Option<Pattern>,
    pub boundary: Option<Pattern>,
}

/// All that `step` leads to from `starts`, and those.
fn closure(starts: BTreeSet<usize>, step: impl Fn(usize) -> BTreeSet<usize>) -> BTreeSet<usize> {
    let (mut pending, mut reached) = (starts, BTreeSet::new());
    while let Some(position) = pending.pop_first() {
        reached.insert(position);
        pending.extend(step(position));
    }
    reached
}

impl Pattern {
    /// Where its matches from `start` end. None is empty, and `input` is ASCII.
    pub fn ends(&self, input: &str, start: usize) -> BTreeSet<usize> {
        match self {
            Self::Literal(text) => input[start..].starts_with(text).then_some(start + text.len()).into_iter().collect(),
            Self::Any => (start < input.len()).then_some(start + 1).into_iter().collect(),
            Self::Sequence(first, second) => {
                first.ends(input, start).into_iter().flat_map(|middle| second.ends(input, middle)).collect()
            }
            Self::Choice(first, second) => &first.ends(input, start) | &second.ends(input, start),
            Self::Some(item) => closure(item.ends(input, start), |position| item.ends(input, position)),
            Self::Except(base, words) => {
                let mut ends = base.ends(input, start);
                let is_word = |end: &usize| words.iter().any(|word| *word == input[start..*end]);
                let is_longest_a_word = ends.last().is_some_and(is_word);
                ends.retain(|end| !is_longest_a_word && !is_word(end));
                ends
            }
            Self::UpTo(base, terminator) => {
                let mut ends = base.ends(input, start);
                ends.retain(|&end| (start..end).all(|inside| terminator.ends(input, inside).is_empty()));
                ends
            }
            Self::Rule(rule) => {
                let mut ends = rule.body.ends(input, start);
                ends.retain(|&end| {
                    rule.followed_by.as_ref().is_none_or(|wanted| !wanted.ends(input, end).is_empty())
                        && rule.boundary.as_ref().is_none_or(|refused| refused.ends(input, end).is_empty())
                });
                ends.into_iter().take(if rule.is_shortest { 1 } else { usize::MAX }).collect()
            }
            Self::Nest(inside) => {
                let opened = Self::Literal("(".into()).ends(input, start);
                let stops = closure(opened, |position| &inside.ends(input, position) | &self.ends(input, position));
                stops.into_iter().filter(|&stop| input[stop..].starts_with(')')).map(|stop| stop + 1).collect()
            }
        }
    }

    /// It as an item of LUIF. The rules that it needs are added to `rules`.
    pub fn write(&self, rules: &mut Vec<String>) -> String {
        match self {
            Self::Literal(text) => format!("'{text}'"),
            Self::Any => "Any".to_owned(),
            Self::Sequence(first, second) => format!("({} {})", first.write(rules), second.write(rules)),
            Self::Choice(first, second) => format!("({} | {})", first.write(rules), second.write(rules)),
            Self::Some(item) => format!("({}+)", item.write(rules)),
            Self::Except(base, words) => format!("({} - ('{}'))", base.write(rules), words.join("' | '")),
            Self::UpTo(base, terminator) => {
                format!("({} - (Any* {} Any*))", base.write(rules), terminator.write(rules))
            }
            Self::Rule(rule) => {
                let mut text = rule.body.write(rules) + if rule.is_shortest { ", shortest" } else { "" };
                for (adverb, pattern) in [("followed_by", &rule.followed_by), ("boundary", &rule.boundary)] {
                    if let Some(pattern) = pattern {
                        text += &format!(", {adverb} = {}", pattern.write(rules));
                    }
                }
                rules.push(format!("R{} ~ {text}", rules.len()));
                format!("R{}", rules.len() - 1)
            }
            Self::Nest(inside) => {
                let (inside, name) = (inside.write(rules), format!("R{}", rules.len()));
                rules.push(format!("{name} ~ '(' ({inside} | {name})* ')'"));
                name
            }
        }
    }
}
