//! The ways to read the text at one position as a token, in order of preference.

use std::collections::BTreeSet;

use crate::grammar::{Grammar, Item, Keywords, Rule};
use crate::recognizer::{Recognizer, Text, members, spells};

pub(crate) struct Token {
    pub(crate) item: Item,
    /// What an error calls it.
    pub(crate) display: String,
    /// Its spellings in lower case, unless there are infinitely many.
    spellings: Option<BTreeSet<String>>,
}

impl Token {
    fn fixed_word(&self) -> Option<&String> {
        self.spellings.as_ref().filter(|spellings| spellings.len() == 1)?.first()
    }
}

pub(crate) struct Lexer {
    grammar: Grammar,
    pub(crate) tokens: Vec<Token>,
}

impl Lexer {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let tokens = grammar.reachable().1.into_iter().filter(|_| !grammar.is_ebnf).map(|item| {
            let display = match &item {
                Item::Literal(text) | Item::LiteralInAnyCase(text) => format!("`{text}`"),
                _ => grammar.item_text(&item),
            };
            Token { display, spellings: spellings(grammar, &item, 0), item }
        });
        Self { grammar: grammar.clone(), tokens: tokens.collect() }
    }

    /// Where the longest skipped text from `start` ends.
    pub(crate) fn skip(&self, input: &[char], start: usize) -> Option<usize> {
        self.grammar.discards.iter().flat_map(|discard| self.ends(discard, input, start)).max()
    }

    /// The readings of the text at `start`, the best first: where each ends, and the tokens that go on together.
    pub(crate) fn readings<'lexer>(
        &'lexer self,
        input: &[char],
        start: usize,
        acceptable: &[&'lexer Token],
    ) -> Vec<(usize, Vec<&'lexer Item>)> {
        let matches: Vec<(usize, &Token)> =
            acceptable.iter().filter_map(|&token| Some((self.longest(token, input, start)?, token))).collect();
        let longest = matches.iter().map(|&(end, _)| end).max().unwrap_or(start);
        let mut readings = Vec::new();
        for end in (start + 1..=longest).rev() {
            if end < longest && input[end - 1].is_alphanumeric() && input[end].is_alphanumeric() {
                continue;
            }
            let mut tied: Vec<&Token> = matches.iter().filter(|it| it.0 == end).map(|&(_, token)| token).collect();
            let highest = tied.iter().map(|token| self.priority(token)).max();
            tied.retain(|token| Some(self.priority(token)) == highest);
            let has_fixed_word = tied.iter().any(|token| token.fixed_word().is_some());
            let (first, second): (Vec<&Token>, _) =
                tied.into_iter().partition(|token| !has_fixed_word || token.spellings.is_some());
            for tokens in [first, second].into_iter().filter(|tokens| !tokens.is_empty()) {
                readings.push((end, tokens.into_iter().map(|token| &token.item).collect()));
            }
        }
        if !self.grammar.is_second_edition {
            readings.truncate(1);
        }
        readings
    }

    fn ends(&self, item: &Item, input: &[char], start: usize) -> impl Iterator<Item = usize> + use<> {
        members(Recognizer::new(&self.grammar, Text::Characters(input)).ends(item, start))
    }

    /// A token's own longest match.
    fn longest(&self, token: &Token, input: &[char], start: usize) -> Option<usize> {
        let mut ends: Vec<usize> = self.ends(&token.item, input, start).collect();
        if self.grammar.is_second_edition
            && let Some(Item::Exception(base, _)) = self.rule(token).and_then(|rule| rule.items().next())
        {
            let longest = self.ends(base, input, start).max();
            ends.retain(|&end| Some(end) == longest);
        }
        ends.into_iter().filter(|&end| self.may_end(token, &input[start..end], input.get(end))).max()
    }

    fn rule(&self, token: &Token) -> Option<&Rule> {
        token.item.reference().map(|(rule, _)| &self.grammar.rules[rule])
    }

    fn priority(&self, token: &Token) -> i32 {
        self.rule(token).map_or(0, |rule| rule.priority)
    }

    /// Whether boundaries and keywords let `token` be `text`, before `next`.
    fn may_end(&self, token: &Token, text: &[char], next: Option<&char>) -> bool {
        let boundary = self.rule(token).and_then(|rule| rule.boundary.as_ref());
        if boundary.zip(next).is_some_and(|(boundary, &next)| boundary.contains(next)) {
            return false;
        }
        let adverb = self.tokens.iter().find_map(|name| Some((name, self.rule(name)?.keywords?)));
        let Some((name, keywords)) = adverb else { return true };
        let is_name = |text: &str| spells(&self.grammar, &name.item, text);
        let is_keyword = |token: &Token| token.fixed_word().is_some_and(|word| is_name(word));
        let text: String = text.iter().collect();
        let starts_longer_word = next.is_some_and(|next| is_name(&format!("{}{next}", text.to_lowercase())));
        if token.item == name.item && keywords == Keywords::Reserved && self.tokens.iter().any(is_keyword) {
            let is_reserved = self.tokens.iter().any(|it| is_keyword(it) && spells(&self.grammar, &it.item, &text));
            return !is_reserved && !starts_longer_word;
        }
        if self.grammar.is_second_edition && matches!(token.item, Item::Literal(_)) && !is_keyword(token) {
            let last_word = text.rsplit(|character: char| !character.is_alphanumeric()).next().unwrap_or_default();
            return !(is_name(last_word) && next.is_some_and(|next| is_name(&format!("{last_word}{next}"))));
        }
        !(is_keyword(token) && starts_longer_word)
    }
}

impl Grammar {
    /// The spelling of an item that has just one.
    pub fn only_spelling(&self, item: &Item) -> Option<String> {
        spellings(self, item, 0).filter(|spellings| spellings.len() == 1)?.pop_first()
    }
}

fn spellings(grammar: &Grammar, item: &Item, depth: usize) -> Option<BTreeSet<String>> {
    let of_items = |items: &[Item], depth| {
        items.iter().try_fold(BTreeSet::from([String::new()]), |heads, item| {
            let tails = spellings(grammar, item, depth)?;
            Some(heads.iter().flat_map(|head| tails.iter().map(move |tail| format!("{head}{tail}"))).collect())
        })
    };
    let union = |sets: Vec<Option<BTreeSet<String>>>| {
        Some(sets.into_iter().collect::<Option<Vec<_>>>()?.into_iter().flatten().collect())
    };
    match item {
        Item::Literal(text) | Item::LiteralInAnyCase(text) => Some([text.to_lowercase()].into()),
        Item::Class(class) => Some(class.chars().map(String::from).collect()),
        // Only recursion goes through more rules than there are.
        Item::Symbol(_) | Item::Operand(..) if depth > grammar.rules.len() => None,
        Item::Symbol(rule) | Item::Operand(rule, _) => {
            union(grammar.rules[*rule].alternatives.iter().map(|it| of_items(&it.items, depth + 1)).collect())
        }
        Item::Group { alternatives, .. } => union(alternatives.iter().map(|items| of_items(items, depth)).collect()),
        Item::Sequence(sequence) => {
            let counts = sequence.least..=sequence.most?;
            union(counts.map(|count| of_items(&vec![sequence.item.clone(); count], depth)).collect())
        }
        Item::Exception(base, excluded) => {
            Some(spellings(grammar, base, depth)?.into_iter().filter(|it| !spells(grammar, excluded, it)).collect())
        }
        Item::Labelled(_, item) => spellings(grammar, item, depth),
    }
}
