//! Random grammars that are free of errors.

mod operators;
mod tokens;

use fastrand::Rng;

use crate::grammar::{Grammar, Item, Rule, Sequence, Trailing};
use crate::inputs::Heights;
use crate::recognizer::{Recognizer, Text, spells};

/// A kind of grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// BNF over three letters, rich in empty rules, cycles and every kind of recursion.
    Plain,
    /// The same with groups, hiding and sequences.
    Sequences,
    /// Operators on several levels.
    Precedence,
    /// Overlapping tokens, with keywords, priorities, boundaries, recursion and skipped text.
    Tokens,
    /// EBNF with no tokens, with exceptions and nullable repetition.
    Characters,
    /// Each choice starts with a literal of its own, so there are no conflicts.
    Deterministic,
    /// The same around a few rules of another family, so that the engines hand over often.
    Islands,
    /// `Tokens` with signs among the letters, and `skip = none` on some alternatives.
    Adjacency,
    /// Edition 2: a table of prefix, postfix, infix and mixfix operators and runs, as yacc takes without a conflict.
    OperatorTables,
    /// Edition 2: `Precedence`, whose operators share their signs. The oracle knows it only without its levels.
    TangledOperators,
    /// Edition 2: `Sequences` whose items can be empty.
    EmptyItems,
    /// Edition 2: `Tokens` with signs among the letters, so that shorter tokens are tried.
    Readings,
    /// Edition 2: the same with `skip = none`.
    AdjacentReadings,
    /// Edition 2: `Islands` of `Readings`.
    ReadingIslands,
}

impl Family {
    /// Those whose grammars start with `:edition 2`.
    pub const SECOND_EDITION: [Self; 6] = [
        Self::OperatorTables,
        Self::TangledOperators,
        Self::EmptyItems,
        Self::Readings,
        Self::AdjacentReadings,
        Self::ReadingIslands,
    ];

    pub fn grammar(self, random: &mut Rng) -> Grammar {
        loop {
            let grammar = Builder { random, grammar: Grammar::default(), fresh: 0, has_signs: false }.build(self);
            if is_sound(&grammar) {
                return grammar;
            }
        }
    }
}

fn is_sound(grammar: &Grammar) -> bool {
    let is_nullable = |item: &Item| Recognizer::new(grammar, Text::Tokens(&[])).matches(item, 0, 0);
    let mut pending: Vec<&Item> = grammar.rules.iter().flat_map(Rule::items).collect();
    while let Some(item) = pending.pop() {
        let is_at_fault = match item {
            Item::Sequence(sequence) if grammar.is_second_edition => match &sequence.separator {
                Some((separator, _)) => is_nullable(separator),
                None => (sequence.least, sequence.most) != (0, Some(1)) && is_nullable(&sequence.item),
            },
            Item::Sequence(_) => !grammar.is_ebnf && item.parts().into_iter().any(is_nullable),
            Item::Exception(..) => !["a", "b", "c", "ab", "ba", "aa", "bb"].iter().any(|it| spells(grammar, item, it)),
            Item::Symbol(rule) => grammar.rules[*rule].is_lexical && spells(grammar, item, ""),
            _ => false,
        };
        if is_at_fault {
            return false;
        }
        pending.extend(item.parts());
    }
    let is_empty_token = |rule: usize| grammar.rules[rule].is_lexical && spells(grammar, &Item::Symbol(rule), "");
    let structural = grammar.rules.iter().filter(|rule| !rule.is_lexical).count();
    Heights::new(grammar).0.iter().all(Option::is_some)
        && !(0..grammar.rules.len()).any(is_empty_token)
        && (grammar.is_ebnf || grammar.reachable().0.len() == structural)
}

struct Builder<'random> {
    random: &'random mut Rng,
    grammar: Grammar,
    /// How many literals of their own have been given out.
    fresh: u32,
    /// Whether tokens are spelled with signs as well as letters.
    has_signs: bool,
}

fn literals(words: &str) -> Vec<Item> {
    words.split(' ').map(Item::literal).collect()
}

fn class(members: &str) -> Item {
    Item::Class(members.to_owned())
}

impl Builder<'_> {
    fn build(mut self, family: Family) -> Grammar {
        self.grammar.is_second_edition = Family::SECOND_EDITION.contains(&family);
        self.has_signs = self.grammar.is_second_edition || family == Family::Adjacency;
        match family {
            Family::Deterministic => self.deterministic(&[]),
            Family::Islands => {
                self.deterministic(&[Family::Plain, Family::Sequences, Family::Precedence, Family::Tokens]);
            }
            Family::ReadingIslands => self.deterministic(&[Family::Tokens]),
            Family::OperatorTables => self.operator_table(),
            Family::TangledOperators => self.add_rules(Family::Precedence),
            Family::EmptyItems => self.add_rules(Family::Sequences),
            Family::Readings => self.add_rules(Family::Tokens),
            Family::Adjacency | Family::AdjacentReadings => {
                self.add_rules(Family::Tokens);
                self.forbid_some_gaps();
            }
            _ => self.add_rules(family),
        }
        if family != Family::Characters && self.grammar.discards.is_empty() && self.one_in(3) {
            self.grammar.discards.push(class(" ").repeated(1, None));
        }
        self.grammar
    }

    fn forbid_some_gaps(&mut self) {
        for rule in self.grammar.rules.iter_mut().filter(|rule| !rule.is_lexical) {
            for alternative in &mut rule.alternatives {
                alternative.is_adjacent = !alternative.items.is_empty() && self.random.bool();
            }
        }
        self.grammar.discards.push(class(" ").repeated(1, None));
    }

    fn one_in(&mut self, chances: u8) -> bool {
        self.random.u8(..chances) == 0
    }

    fn pick<Choice: Clone>(&mut self, choices: &[Choice]) -> Choice {
        choices[self.random.usize(..choices.len())].clone()
    }

    fn add(&mut self, alternatives: Vec<Vec<Item>>) -> Item {
        let index = self.grammar.rules.len();
        self.grammar.rules.push(Rule::new(format!("R{index}"), alternatives));
        Item::Symbol(index)
    }

    /// Adds rules whose alternatives come later, so that they can refer to each other.
    fn declare(&mut self, most: usize) -> Vec<Item> {
        (0..self.random.usize(1..=most)).map(|_| self.add(Vec::new())).collect()
    }

    fn rule(&mut self, symbol: &Item) -> &mut Rule {
        &mut self.grammar.rules[symbol.reference().expect("a symbol").0]
    }

    fn define(&mut self, symbol: &Item, alternatives: Vec<Vec<Item>>) {
        self.rule(symbol).alternatives = Rule::new(String::new(), alternatives).alternatives;
    }

    fn add_rules(&mut self, family: Family) {
        let symbols = self.declare(if family == Family::Plain { 4 } else { 3 });
        self.grammar.is_ebnf = family == Family::Characters;
        let (tokens, depth) = match family {
            Family::Plain => (literals("a b c")[..self.random.usize(1..=3)].to_vec(), 0),
            Family::Sequences => ([literals("a b c ,"), vec![class("ab")]].concat(), 2),
            Family::Tokens => (self.tokens(), 1),
            Family::Characters => (self.characters(), 2),
            _ => (literals("x y ;"), 1),
        };
        let mut leaves = tokens.clone();
        leaves.extend(symbols.iter().cycle().take(tokens.len().max(symbols.len())).cloned());
        for symbol in &symbols {
            if family == Family::Precedence && (Some(symbol) == symbols.last() || self.one_in(3)) {
                self.operators(symbol, &symbols);
            } else {
                let most = if depth == 0 { 4 } else { 3 };
                let alternatives = self.alternatives(&leaves, most, depth);
                self.define(symbol, alternatives);
            }
        }
    }

    fn alternatives(&mut self, leaves: &[Item], most: usize, depth: usize) -> Vec<Vec<Item>> {
        let alternatives = (0..self.random.usize(1..=most)).map(|_| {
            let length = self.pick(&[0, 1, 1, 2, 2, 2, 3, 3, 4]).clamp(usize::from(self.grammar.is_ebnf), most);
            (0..length).map(|_| self.item(leaves, depth)).collect()
        });
        alternatives.collect()
    }

    fn item(&mut self, leaves: &[Item], depth: usize) -> Item {
        match self.random.u8(..7) {
            0 if depth > 0 => {
                let alternatives = self.alternatives(leaves, 2, depth - 1);
                let hidden = !self.grammar.is_ebnf && self.one_in(3) && alternatives.iter().all(|it| !it.is_empty());
                Item::Group { alternatives, hidden }
            }
            1 | 2 if depth > 0 => {
                let item = self.item(leaves, depth - 1);
                let separator = (!self.grammar.is_ebnf && self.one_in(2)).then(|| self.item(leaves, depth - 1));
                self.sequence(item, separator)
            }
            _ => self.pick(leaves),
        }
    }

    fn sequence(&mut self, item: Item, separator: Option<Item>) -> Item {
        let (least, most) = if self.grammar.is_ebnf || !self.one_in(3) {
            self.pick(&[(0, Some(1)), (0, None), (1, None)])
        } else {
            let least = self.random.usize(0..=3);
            (least, self.pick(&[None, Some(0), Some(1), Some(2), Some(3), Some(6)]).map(|more| (least + more).max(1)))
        };
        let separator = separator.map(|it| (it, self.pick(&[Trailing::Never, Trailing::Optionally, Trailing::Always])));
        Item::Sequence(Box::new(Sequence { item, least, most, separator }))
    }

    fn fresh_literal(&mut self) -> Item {
        self.fresh += 1;
        Item::literal(format!("{}{}", char::from(b'A' + (self.fresh / 10 % 26) as u8), self.fresh % 10))
    }

    fn deterministic(&mut self, islands: &[Family]) {
        let mut symbols = self.declare(3);
        let own = symbols.clone();
        if !islands.is_empty() {
            symbols.extend([Item::Symbol(own.len()), Item::Symbol(own.len())]);
            let family = self.pick(islands);
            self.add_rules(family);
        }
        for symbol in &own {
            let mut alternatives = vec![vec![self.fresh_literal()]];
            for _ in 0..self.random.usize(1..=3) {
                let mut items = vec![self.fresh_literal()];
                for _ in 0..self.random.usize(1..=2) {
                    let inner = self.pick(&symbols);
                    if self.one_in(2) {
                        let separator = self.one_in(2).then(|| self.fresh_literal());
                        items.extend([self.sequence(inner, separator), self.fresh_literal()]);
                    } else {
                        items.push(inner);
                    }
                }
                alternatives.push(items);
            }
            self.define(symbol, alternatives);
        }
    }
}
