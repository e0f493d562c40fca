//! Every way to divide an input among a grammar's rules.

use std::collections::HashMap;
use std::ops::Range;

use crate::grammar::{Grammar, Item, Level, Sequence, Trailing};
use crate::readings::Verdict;
use crate::recognizer::{Adjacency, Lexeme};

/// The verdict on a whole row of tokens, if the start rule matches it.
pub(crate) fn accept(grammar: &Grammar, tokens: &[Lexeme<'_>], spans: &[Range<usize>]) -> Option<Verdict> {
    let mut search = Search { grammar, tokens, spans, known: HashMap::new(), adjacency: Adjacency::default() };
    let trees = search.item(&Item::Symbol(0), 0..tokens.len(), 0)?;
    Some(Verdict::Accepted { count: trees.count, tree: trees.preferred.trim_start().to_owned() })
}

/// One or more trees over the same tokens.
#[derive(Clone)]
struct Trees {
    count: u128,
    preferred: String,
}

impl Trees {
    const NOTHING: Self = Self { count: 1, preferred: String::new() };

    fn followed_by(self, rest: Self) -> Self {
        Self { count: self.count.saturating_mul(rest.count), preferred: self.preferred + &rest.preferred }
    }

    fn hidden(self) -> Self {
        Self { preferred: String::new(), ..self }
    }

    /// All the choices together, of which the first is preferred.
    fn any_of(choices: impl Iterator<Item = Option<Self>>) -> Option<Self> {
        choices.flatten().reduce(|first, other| Self { count: first.count.saturating_add(other.count), ..first })
    }
}

/// The rules that already cover the same tokens, a bit for each. To meet one again is to go round a cycle.
type Covering = u32;

struct Search<'search> {
    grammar: &'search Grammar,
    tokens: &'search [Lexeme<'search>],
    spans: &'search [Range<usize>],
    known: HashMap<(usize, Level, Range<usize>, Covering), Option<Trees>>,
    adjacency: Adjacency,
}

impl Search<'_> {
    fn item(&mut self, item: &Item, range: Range<usize>, covering: Covering) -> Option<Trees> {
        match item {
            _ if !range.is_empty() && !self.adjacency.allows(self.tokens, range.start) => None,
            _ if self.grammar.is_token(item) => (range.len() == 1 && self.tokens[range.start].tied.contains(&item))
                .then(|| Trees { count: 1, preferred: format!(" <{:?}>", self.spans[range.start]) }),
            Item::Group { alternatives, hidden } => {
                let trees = Trees::any_of(alternatives.iter().map(|it| self.alternative(it, range.clone(), covering)))?;
                Some(if *hidden { trees.hidden() } else { trees })
            }
            Item::Sequence(sequence) if range.is_empty() && sequence.least == 0 => Some(Trees::NOTHING),
            Item::Sequence(sequence) => self.items_after(sequence, 0, range, covering),
            Item::Labelled(_, item) => self.item(item, range, covering),
            _ => item.reference().and_then(|(rule, level)| self.rule(rule, level, range, covering)),
        }
    }

    fn rule(&mut self, rule: usize, level: Level, range: Range<usize>, covering: Covering) -> Option<Trees> {
        if covering >> rule & 1 == 1 {
            return None;
        }
        let key = (rule, level, range.clone(), covering);
        if let Some(known) = self.known.get(&key) {
            return known.clone();
        }
        let (grammar, outer) = (self.grammar, self.adjacency);
        let choices = grammar.allowed(rule, level).map(|alternative| {
            self.adjacency = Adjacency::of(alternative, range.start);
            self.alternative(&alternative.items, range.clone(), covering | 1 << rule)
        });
        let trees = Trees::any_of(choices).map(|trees| {
            let end = range.end.checked_sub(1).map_or(0, |last| self.spans[last].end);
            let start = if range.is_empty() { end } else { self.spans[range.start].start };
            Trees { preferred: format!(" ({} {start}..{end}{})", grammar.rules[rule].name, trees.preferred), ..trees }
        });
        self.adjacency = outer;
        self.known.insert(key, trees.clone());
        trees
    }

    fn alternative(&mut self, items: &[Item], range: Range<usize>, covering: Covering) -> Option<Trees> {
        fn flatten<'item>(items: &'item [Item], hides: bool, children: &mut Vec<(&'item Item, bool)>) {
            for item in items {
                match item {
                    Item::Group { alternatives, hidden } if alternatives.len() == 1 => {
                        flatten(&alternatives[0], hides || *hidden, children);
                    }
                    _ => children.push((item, hides)),
                }
            }
        }
        let mut children = Vec::new();
        flatten(items, false, &mut children);
        self.children(&children, range, covering)
    }

    /// Each child comes with whether it is hidden.
    fn children(&mut self, children: &[(&Item, bool)], range: Range<usize>, covering: Covering) -> Option<Trees> {
        let Some((&(first, hidden), rest)) = children.split_first() else {
            return range.is_empty().then_some(Trees::NOTHING);
        };
        let if_whole = |part: &Range<usize>| if *part == range { covering } else { 0 };
        Trees::any_of((range.start..=range.end).rev().map(|middle| {
            let (head, tail) = (range.start..middle, middle..range.end);
            let head = self.item(first, head.clone(), if_whole(&head))?;
            let tail = self.children(rest, tail.clone(), if_whole(&tail))?;
            Some(if hidden { head.hidden() } else { head }.followed_by(tail))
        }))
    }

    /// The rest of a sequence, from the item that follows `count` others.
    fn items_after(
        &mut self,
        sequence: &Sequence,
        count: usize,
        range: Range<usize>,
        covering: Covering,
    ) -> Option<Trees> {
        if sequence.most == Some(count) {
            return None;
        }
        let is_enough = count + 1 >= sequence.least;
        let if_whole = |part: Range<usize>| if part == range { covering } else { 0 };
        // Only a separator can show where an empty item is.
        let earliest = range.start + usize::from(sequence.separator.is_none());
        Trees::any_of((earliest..=range.end).rev().map(|middle| {
            let item = self.item(&sequence.item, range.start..middle, if_whole(range.start..middle))?;
            let rest = match &sequence.separator {
                Some((_, Trailing::Always)) if middle == range.end => None,
                _ if middle == range.end => is_enough.then_some(Trees::NOTHING),
                None => self.items_after(sequence, count + 1, middle..range.end, 0),
                Some((separator, trailing)) => Trees::any_of((middle + 1..=range.end).rev().map(|next| {
                    let separator = self.item(separator, middle..next, if_whole(middle..next))?.hidden();
                    // An empty last item is absent if the sequence is whole without it.
                    if next == range.end && is_enough && *trailing != Trailing::Never {
                        return Some(separator);
                    }
                    Some(separator.followed_by(self.items_after(sequence, count + 1, next..range.end, 0)?))
                })),
            };
            Some(item.followed_by(rest?))
        }))
    }
}
