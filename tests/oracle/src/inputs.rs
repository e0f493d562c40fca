//! Inputs that are derived from a grammar, and near misses.

use fastrand::Rng;

use crate::grammar::{Grammar, Item, Trailing};
use crate::precedence::mark_operands;

/// Makes inputs for one grammar. Most are valid, but it knows nothing of exceptions or longest matches.
pub struct Inputs {
    grammar: Grammar,
    heights: Heights,
    random: Rng,
    words: Vec<String>,
    /// How many more rules and items may be chosen freely; after that, each takes its quickest way out.
    steps: usize,
}

/// For each rule, the height of its lowest tree, or `None` if it is unproductive.
pub(crate) struct Heights(pub(crate) Vec<Option<usize>>);

impl Heights {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        (0..=grammar.rules.len()).fold(Self(vec![None; grammar.rules.len()]), |lower, _| {
            let lowest = grammar.rules.iter().map(|rule| {
                rule.alternatives.iter().filter_map(|alternative| lower.of_items(&alternative.items)).min()
            });
            Self(lowest.collect())
        })
    }

    fn of_items(&self, items: &[Item]) -> Option<usize> {
        items.iter().try_fold(0, |highest, item| Some(highest.max(self.of_item(item)?)))
    }

    fn of_item(&self, item: &Item) -> Option<usize> {
        match item {
            Item::Symbol(rule) | Item::Operand(rule, _) => self.0[*rule].map(|height| height + 1),
            Item::Group { alternatives, .. } => alternatives.iter().filter_map(|items| self.of_items(items)).min(),
            Item::Sequence(sequence) if sequence.least == 0 => Some(0),
            _ => item.parts().into_iter().try_fold(0, |highest, part| Some(highest.max(self.of_item(part)?))),
        }
    }
}

impl Inputs {
    pub fn new(grammar: &Grammar, random: Rng) -> Self {
        Self { grammar: mark_operands(grammar), heights: Heights::new(grammar), random, words: Vec::new(), steps: 0 }
    }

    /// Distinct inputs of at most `longest` characters: derived ones, and two mutations of each.
    pub fn short(&mut self, attempts: usize, longest: usize) -> Vec<String> {
        let mut inputs = vec![String::new()];
        for _ in 0..attempts {
            let steps = self.random.usize(1..=longest);
            let words = self.derive(steps);
            let once = self.mutate(&words);
            let twice = self.mutate(&once);
            inputs.extend([words, once, twice].map(|words| self.join(&words)));
        }
        inputs.retain(|input| input.chars().count() <= longest);
        inputs.sort();
        inputs.dedup();
        inputs
    }

    /// An input of 100 to 250 tokens and two mutations of it, unless the grammar hardly has one.
    pub fn long(&mut self) -> Vec<String> {
        let mut attempts = [60, 100, 150, 200, 300, 400].into_iter().cycle().take(24);
        let found = attempts.find_map(|steps| Some(self.derive(steps)).filter(|it| (100..=250).contains(&it.len())));
        let Some(words) = found else { return Vec::new() };
        [self.mutate(&words), self.mutate(&words), words].map(|words| self.join(&words)).into()
    }

    fn derive(&mut self, steps: usize) -> Vec<String> {
        self.steps = steps;
        self.expand(&Item::Symbol(0), !self.grammar.is_ebnf);
        std::mem::take(&mut self.words)
    }

    /// The text of a token, which is short whatever is left of the input.
    fn spell(&mut self, item: &Item) -> String {
        let (first, steps) = (self.words.len(), std::mem::replace(&mut self.steps, self.random.usize(0..5)));
        self.expand(item, false);
        self.steps = steps;
        self.words.split_off(first).concat()
    }

    fn expand(&mut self, item: &Item, among_tokens: bool) {
        match item {
            _ if among_tokens && self.grammar.is_token(item) => {
                let word = self.spell(item);
                self.words.push(word);
            }
            Item::Literal(text) => self.words.push(text.clone()),
            Item::LiteralInAnyCase(text) if self.random.bool() => self.words.push(text.to_uppercase()),
            Item::LiteralInAnyCase(text) => self.words.push(text.clone()),
            Item::Class(class) => {
                self.words.extend(self.random.choice(class.chars().collect::<Vec<_>>()).map(String::from));
            }
            Item::Exception(item, _) | Item::Labelled(_, item) => self.expand(item, among_tokens),
            Item::Group { alternatives, .. } => self.expand_one_of(alternatives.clone(), among_tokens),
            Item::Symbol(_) | Item::Operand(..) => {
                let allowed = item.reference().into_iter().flat_map(|(rule, level)| self.grammar.allowed(rule, level));
                self.expand_one_of(allowed.map(|alternative| alternative.items.clone()).collect(), among_tokens);
            }
            Item::Sequence(sequence) => {
                let extra = self.random.usize(0..=self.steps.min(2 + self.steps / 8));
                self.steps -= extra;
                let count = (sequence.least + extra).min(sequence.most.unwrap_or(usize::MAX));
                for remaining in (0..count).rev() {
                    self.expand(&sequence.item, among_tokens);
                    if let Some((separator, trailing)) = &sequence.separator
                        && (remaining > 0
                            || *trailing == Trailing::Always
                            || *trailing == Trailing::Optionally && self.random.bool())
                    {
                        self.expand(separator, among_tokens);
                    }
                }
            }
        }
    }

    fn expand_one_of(&mut self, mut alternatives: Vec<Vec<Item>>, among_tokens: bool) {
        self.random.shuffle(&mut alternatives);
        let height = |items: &&Vec<Item>| self.heights.of_items(items);
        let chosen = match self.steps {
            0 => alternatives.iter().min_by_key(height),
            // The higher of two keeps a long input growing.
            20.. => alternatives.iter().take(2).max_by_key(height),
            _ => alternatives.first(),
        };
        self.steps = self.steps.saturating_sub(1);
        chosen.into_iter().flatten().for_each(|item| self.expand(item, among_tokens));
    }

    fn mutate(&mut self, words: &[String]) -> Vec<String> {
        let mut words = words.to_vec();
        let stranger = match self.random.choice(self.grammar.reachable().1) {
            Some(token) if self.random.u8(..8) > 0 => self.spell(&token),
            _ => ["?", "é", " ", "a"][self.random.usize(..4)].to_owned(),
        };
        let place = self.random.usize(..=words.len());
        match self.random.u8(..5) {
            0 if place < words.len() => drop(words.remove(place)),
            1 if place < words.len() => words[place] = stranger,
            2 if place + 1 < words.len() => words.swap(place, place + 1),
            3 => words.truncate(place),
            _ => words.insert(place, stranger),
        }
        words
    }

    fn join(&mut self, words: &[String]) -> String {
        let gaps_in_four = self.random.u8(..=4);
        let mut text = String::new();
        for word in words.iter().map(String::as_str).chain([""]) {
            if self.random.u8(..4) < gaps_in_four
                && let Some(discard) = self.random.choice(self.grammar.discards.clone())
            {
                text += &self.spell(&discard);
            }
            text += word;
        }
        text
    }
}
