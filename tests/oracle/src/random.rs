//! Random grammars that are free of errors.

use fastrand::Rng;

use crate::grammar::{Alternative, Associativity, Grammar, Item, Keywords, Rule, Sequence, Trailing};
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
}

impl Family {
    pub fn grammar(self, random: &mut Rng) -> Grammar {
        loop {
            let grammar = Builder { random, grammar: Grammar::default(), fresh: 0 }.build(self);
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
}

fn literals(words: &str) -> Vec<Item> {
    words.split(' ').map(Item::literal).collect()
}

fn class(members: &str) -> Item {
    Item::Class(members.to_owned())
}

impl Builder<'_> {
    fn build(mut self, family: Family) -> Grammar {
        match family {
            Family::Deterministic | Family::Islands => self.deterministic(family == Family::Islands),
            _ => self.add_rules(family),
        }
        if family != Family::Characters && self.grammar.discards.is_empty() && self.one_in(3) {
            self.grammar.discards.push(class(" ").repeated(1, None));
        }
        self.grammar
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

    fn operators(&mut self, own: &Item, symbols: &[Item]) {
        let [open, close] = ["(", ")"].map(Item::literal);
        let mut alternatives = vec![Alternative { items: vec![Item::literal("n")], ..Alternative::default() }];
        let mut level = 0;
        for _ in 0..self.random.usize(1..=5) {
            let [sign, other] = [(); 2].map(|()| self.pick(&literals("+ * ^ ! ~")));
            let (own, open, close) = (|| own.clone(), open.clone(), close.clone());
            let items = match self.random.u8(..13) {
                0 => vec![sign, own()],
                1 => vec![own(), sign],
                2 => vec![own(), own()],
                3 => vec![own(), sign, own(), other, own()],
                4 => vec![open, own(), close],
                5 => vec![own(), open, self.sequence(own(), Some(Item::literal(","))), close],
                6 => vec![open, self.pick(symbols), close],
                7 => vec![own(), Item::group(vec![vec![sign], vec![other]]), own()],
                8 => vec![sign, own(), other, own()],
                9 => vec![own(), Item::group(vec![vec![sign, own()]]).repeated(1, None)],
                _ => vec![own(), sign, own()],
            };
            level += usize::from(!self.one_in(3));
            let [left, right, group] = [Associativity::Left, Associativity::Right, Associativity::Group].map(Some);
            let associativity = self.pick(&[None, None, None, left, right, right, group]);
            alternatives.push(Alternative { items, level, associativity, adverbs: Vec::new() });
        }
        self.rule(own).alternatives = alternatives;
    }

    /// Something regular, over few letters so that it overlaps with its like.
    fn pattern(&mut self, depth: usize) -> Item {
        match self.random.u8(..6) {
            0 | 1 if depth > 0 => {
                let (least, most) = self.pick(&[(0, Some(1)), (0, None), (1, None), (1, None)]);
                self.pattern(depth - 1).repeated(least, most)
            }
            2 if depth > 0 => Item::group(vec![vec![self.pattern(depth - 1), self.pattern(depth - 1)]]),
            3 if depth > 0 => Item::group(vec![vec![self.pattern(depth - 1)], vec![self.pattern(depth - 1)]]),
            _ => self.pick(&[literals("a b c ab é"), vec![class("ab"), class("bc"), class("abc")]].concat()),
        }
    }

    fn characters(&mut self) -> Vec<Item> {
        let mut leaves = vec![self.pattern(0), self.pattern(0)];
        for _ in 0..self.random.usize(1..=2) {
            let [base, excluded] = [(); 2].map(|()| {
                let pattern = self.pattern(2);
                if self.one_in(3) { self.add(vec![vec![pattern]]) } else { pattern }
            });
            let leaf = if self.one_in(3) { base } else { Item::Exception(Box::new(base), Box::new(excluded)) };
            leaves.push(if self.one_in(2) { self.add(vec![vec![leaf]]) } else { leaf });
        }
        leaves
    }

    fn add_token(&mut self, items: Vec<Item>) -> Item {
        let symbol = self.add(vec![items]);
        self.rule(&symbol).is_lexical = true;
        symbol
    }

    /// A token that holds itself between brackets.
    fn nested(&mut self, open: &str, close: &str) -> Item {
        let inside = Item::group(vec![vec![Item::Symbol(self.grammar.rules.len())], vec![class("ab")]]);
        self.add_token(vec![Item::literal(open), inside.repeated(0, None), Item::literal(close)])
    }

    fn tokens(&mut self) -> Vec<Item> {
        let mut tokens = Vec::new();
        for _ in 0..self.random.usize(2..=4) {
            let symbol = match self.random.u8(..10) {
                0..=3 => {
                    let more = [Item::LiteralInAnyCase("ba".to_owned()), class("ac")];
                    tokens.push(self.pick(&[literals("a b c ab aa abc ( ) é").as_slice(), &more].concat()));
                    continue;
                }
                // A recursive token cannot have a boundary.
                4 => {
                    let symbol = self.nested("(", ")");
                    self.rule(&symbol).priority = self.pick(&[0, 0, 1]);
                    tokens.push(symbol);
                    continue;
                }
                5 => {
                    let (base, excluded) = (self.pattern(1), self.pick(&literals("a b ab aa")));
                    self.add_token(vec![Item::Exception(Box::new(base), Box::new(excluded))])
                }
                _ => {
                    let pattern = self.pattern(2);
                    self.add_token(vec![pattern])
                }
            };
            self.rule(&symbol).priority = self.pick(&[0, 0, 0, 0, 1, 2]);
            self.rule(&symbol).boundary = self.pick(&[None, None, None, Some("a"), Some("bc")]).map(str::to_owned);
            tokens.push(symbol);
        }
        if self.one_in(2) {
            let rest = class(self.pick(&["ab", "abc"])).repeated(0, None);
            let name = self.add_token(vec![class("ab"), rest]);
            self.rule(&name).keywords = self.pick(&[None, Some(Keywords::Soft), Some(Keywords::Reserved)]);
            tokens.push(name);
        }
        for _ in 0..self.random.usize(0..=2) {
            let discard = match self.random.u8(..7) {
                0 => self.nested("(", ")"),
                1 => Item::group(vec![vec![Item::literal("c"), class("ab").repeated(0, None), Item::literal("c")]]),
                2 => self.pick(&literals("c ab")),
                _ => class(" ").repeated(1, None),
            };
            self.grammar.discards.push(discard);
        }
        tokens
    }

    fn fresh_literal(&mut self) -> Item {
        self.fresh += 1;
        Item::literal(format!("{}{}", char::from(b'A' + (self.fresh / 10 % 26) as u8), self.fresh % 10))
    }

    fn deterministic(&mut self, has_islands: bool) {
        let mut symbols = self.declare(3);
        let own = symbols.clone();
        if has_islands {
            symbols.extend([Item::Symbol(own.len()), Item::Symbol(own.len())]);
            let family = self.pick(&[Family::Plain, Family::Sequences, Family::Precedence, Family::Tokens]);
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
