//! Where an item can end, given where it starts: the least solution of the grammar's equations.

use crate::grammar::{Alternative, Grammar, Item, Level, Sequence, Trailing};

/// A set of positions, a bit for each.
pub(crate) type Positions = u64;

pub(crate) fn members(mut positions: Positions) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = (positions != 0).then(|| positions.trailing_zeros() as usize)?;
        positions &= positions - 1;
        Some(first)
    })
}

/// A piece of the input that has been read as a token.
#[derive(Clone)]
pub(crate) struct Lexeme<'text> {
    /// The tokens that go on together.
    pub(crate) tied: Vec<&'text Item>,
    /// Whether skipped text stands before it.
    pub(crate) follows_gap: bool,
}

/// Where the alternative that is being matched starts, if it has `skip = none`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Adjacency(Option<usize>);

impl Adjacency {
    pub(crate) fn of(alternative: &Alternative, start: usize) -> Self {
        Self(alternative.is_adjacent.then_some(start))
    }

    /// Whether one of the alternative's own symbols can start with the token at `position`.
    pub(crate) fn allows(self, lexemes: &[Lexeme<'_>], position: usize) -> bool {
        self.0.is_none_or(|start| position == start || lexemes.get(position).is_none_or(|it| !it.follows_gap))
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Text<'text> {
    Characters(&'text [char]),
    Tokens(&'text [Lexeme<'text>]),
    /// The same, followed by whatever tokens the grammar asks for.
    Prefix(&'text [Lexeme<'text>]),
}

pub(crate) struct Recognizer<'text> {
    grammar: &'text Grammar,
    text: Text<'text>,
    /// The ends that are known so far, for each rule, level and start that has been asked about.
    known: Vec<((usize, Level, usize), Positions)>,
    adjacency: Adjacency,
}

impl<'text> Recognizer<'text> {
    pub(crate) fn new(grammar: &'text Grammar, text: Text<'text>) -> Self {
        Self { grammar, text, known: Vec::new(), adjacency: Adjacency::default() }
    }

    pub(crate) fn matches(&mut self, item: &Item, start: usize, end: usize) -> bool {
        self.ends(item, start) >> end & 1 == 1
    }

    pub(crate) fn ends(&mut self, item: &Item, start: usize) -> Positions {
        loop {
            let before = self.known.clone();
            self.adjacency = Adjacency::default();
            let ends = self.step(item, 1 << start);
            for index in (0..self.known.len()).rev() {
                let (rule, level, start) = self.known[index].0;
                for alternative in self.grammar.allowed(rule, level) {
                    self.adjacency = Adjacency::of(alternative, start);
                    self.known[index].1 |= self.steps(&alternative.items, 1 << start);
                }
            }
            if self.known == before {
                return ends;
            }
        }
    }

    fn steps(&mut self, items: &[Item], starts: Positions) -> Positions {
        items.iter().fold(starts, |starts, item| self.step(item, starts))
    }

    fn step(&mut self, item: &Item, starts: Positions) -> Positions {
        match item {
            Item::Group { alternatives, .. } => {
                alternatives.iter().fold(0, |ends, items| ends | self.steps(items, starts))
            }
            Item::Sequence(sequence) => self.sequence(sequence, starts),
            Item::Labelled(_, item) => self.step(item, starts),
            _ => members(starts).fold(0, |ends, start| ends | self.primary(item, start) & self.allowed_ends(start)),
        }
    }

    /// After a gap that is not allowed, a symbol can only be empty.
    fn allowed_ends(&self, start: usize) -> Positions {
        match self.text {
            Text::Tokens(tokens) | Text::Prefix(tokens) if !self.adjacency.allows(tokens, start) => 1 << start,
            _ => Positions::MAX,
        }
    }

    fn sequence(&mut self, sequence: &Sequence, starts: Positions) -> Positions {
        let mut ends = if sequence.least == 0 { starts } else { 0 };
        let (mut item_starts, mut seen) = (starts, 0);
        for count in 1..=sequence.most.unwrap_or(usize::MAX) {
            let after_item = self.step(&sequence.item, item_starts);
            item_starts = sequence.separator.as_ref().map_or(after_item, |(it, _)| self.step(it, after_item));
            if count >= sequence.least {
                if after_item & !seen == 0 {
                    break;
                }
                seen |= after_item;
                ends |= match sequence.separator {
                    Some((_, Trailing::Always)) => item_starts,
                    Some((_, Trailing::Optionally)) => after_item | item_starts,
                    _ => after_item,
                };
            }
        }
        ends
    }

    fn primary(&mut self, item: &Item, start: usize) -> Positions {
        match (self.text, item.reference()) {
            (Text::Prefix(tokens), _) if start == tokens.len() && self.grammar.is_token(item) => 1 << start,
            (Text::Tokens(tokens) | Text::Prefix(tokens), _) if self.grammar.is_token(item) => {
                Positions::from(tokens.get(start).is_some_and(|it| it.tied.contains(&item))) << (start + 1)
            }
            (_, Some((rule, level))) => {
                let found = self.known.iter().find(|(key, _)| *key == (rule, level, start)).map(|&(_, ends)| ends);
                found.unwrap_or_else(|| {
                    self.known.push(((rule, level, start), 0));
                    0
                })
            }
            (Text::Characters(characters), None) => self.spelled(item, &characters[start..], start),
            _ => unreachable!("{item:?} is neither a token nor a rule"),
        }
    }

    fn spelled(&mut self, item: &Item, rest: &[char], start: usize) -> Positions {
        let word = |text: &str, fold: fn(&char) -> char| {
            let length = text.chars().count();
            let is_here = rest.iter().take(length).map(fold).eq(text.chars().map(|character| fold(&character)));
            if is_here { 1 << (start + length) } else { 0 }
        };
        match item {
            Item::Literal(text) => word(text, |&character| character),
            Item::LiteralInAnyCase(text) => word(text, char::to_ascii_lowercase),
            Item::Class(class) => Positions::from(rest.first().is_some_and(|&it| class.contains(it))) << (start + 1),
            // What is excluded must be known in full, or the solution would not only grow.
            Item::Exception(base, excluded) => {
                self.step(base, 1 << start) & !Recognizer::new(self.grammar, self.text).ends(excluded, start)
            }
            _ => unreachable!("{item:?} does not spell text"),
        }
    }
}

/// Whether an item, read as a description of characters, matches all of `text`.
pub(crate) fn spells(grammar: &Grammar, item: &Item, text: &str) -> bool {
    let characters: Vec<char> = text.chars().collect();
    Recognizer::new(grammar, Text::Characters(&characters)).matches(item, 0, characters.len())
}
