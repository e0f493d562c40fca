//! Every way to divide an input among a grammar's rules.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use crate::grammar::{Grammar, Item, Level, Sequence, Trailing};
use crate::lexer::{Lexer, Token};
use crate::precedence::mark_operands;
use crate::recognizer::{Recognizer, Text, spells};

/// What a grammar says about an input.
#[derive(Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The tree is written like `(Sum 0..3 <0..1> <1..2> <2..3>)`. A count that overflows is `u128::MAX`.
    Accepted { count: u128, tree: String },
    /// The position is that of the first text that does not fit, or `None` at the end of the input.
    Rejected { position: Option<usize>, expected: BTreeSet<String> },
}

/// Judges inputs of up to 60 characters.
pub struct Oracle {
    grammar: Grammar,
    lexer: Lexer,
}

const START: Item = Item::Symbol(0);

impl Oracle {
    pub fn new(grammar: &Grammar) -> Self {
        Self { grammar: mark_operands(grammar), lexer: Lexer::new(grammar) }
    }

    /// Whether a grammar of characters derives `input`.
    pub fn derives(&self, input: &str) -> bool {
        spells(&self.grammar, &START, input)
    }

    /// The verdict of a grammar of tokens.
    pub fn judge(&self, input: &str) -> Verdict {
        let characters: Vec<char> = input.chars().collect();
        let offsets: Vec<usize> = input.char_indices().map(|(offset, _)| offset).chain([input.len()]).collect();
        let (mut tokens, mut spans, mut position) = (Vec::new(), Vec::new(), 0);
        loop {
            let acceptable: Vec<&Token> = self.lexer.tokens.iter().filter(|it| self.may_follow(&tokens, it)).collect();
            let (start, end, winners) = self.lexer.next(&characters, position, &acceptable);
            if !winners.is_empty() {
                tokens.push(winners);
                spans.push(offsets[start]..offsets[end]);
                position = end;
                continue;
            }
            let mut search = Search { grammar: &self.grammar, tokens: &tokens, spans: &spans, known: HashMap::new() };
            return match search.item(&START, 0..tokens.len(), 0) {
                Some(trees) if start == characters.len() => {
                    Verdict::Accepted { count: trees.count, tree: trees.preferred.trim_start().to_owned() }
                }
                trees => {
                    let end = trees.map(|_| "end of input".to_owned());
                    let expected = acceptable.iter().map(|token| token.display.clone()).chain(end).collect();
                    Verdict::Rejected { position: (start < characters.len()).then(|| offsets[start]), expected }
                }
            };
        }
    }

    fn may_follow(&self, tokens: &[Vec<&Item>], token: &Token) -> bool {
        let longer = [tokens, &[vec![&token.item]]].concat();
        Recognizer::new(&self.grammar, Text::Prefix(&longer)).matches(&START, 0, longer.len())
    }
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
    tokens: &'search [Vec<&'search Item>],
    spans: &'search [Range<usize>],
    known: HashMap<(usize, Level, Range<usize>, Covering), Option<Trees>>,
}

impl Search<'_> {
    fn item(&mut self, item: &Item, range: Range<usize>, covering: Covering) -> Option<Trees> {
        match item {
            _ if self.grammar.is_token(item) => (range.len() == 1 && self.tokens[range.start].contains(&item))
                .then(|| Trees { count: 1, preferred: format!(" <{:?}>", self.spans[range.start]) }),
            Item::Group { alternatives, hidden } => {
                let trees = Trees::any_of(alternatives.iter().map(|it| self.alternative(it, range.clone(), covering)))?;
                Some(if *hidden { trees.hidden() } else { trees })
            }
            Item::Sequence(sequence) if range.is_empty() => (sequence.least == 0).then_some(Trees::NOTHING),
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
        let grammar = self.grammar;
        let choices =
            grammar.allowed(rule, level).map(|it| self.alternative(&it.items, range.clone(), covering | 1 << rule));
        let trees = Trees::any_of(choices).map(|trees| {
            let end = range.end.checked_sub(1).map_or(0, |last| self.spans[last].end);
            let start = if range.is_empty() { end } else { self.spans[range.start].start };
            Trees { preferred: format!(" ({} {start}..{end}{})", grammar.rules[rule].name, trees.preferred), ..trees }
        });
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
        Trees::any_of((range.start + 1..=range.end).rev().map(|middle| {
            let item =
                self.item(&sequence.item, range.start..middle, if middle == range.end { covering } else { 0 })?;
            let rest = match &sequence.separator {
                Some((_, Trailing::Always)) if middle == range.end => None,
                _ if middle == range.end => is_enough.then_some(Trees::NOTHING),
                None => self.items_after(sequence, count + 1, middle..range.end, 0),
                Some((separator, trailing)) => Trees::any_of((middle + 1..=range.end).rev().map(|next| {
                    let separator = self.item(separator, middle..next, 0)?.hidden();
                    if next == range.end {
                        return (is_enough && *trailing != Trailing::Never).then_some(separator);
                    }
                    Some(separator.followed_by(self.items_after(sequence, count + 1, next..range.end, 0)?))
                })),
            };
            Some(item.followed_by(rest?))
        }))
    }
}
