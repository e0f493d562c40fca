//! Random tokens that overlap.

use super::{Builder, class, literals};
use crate::grammar::{Item, Keywords};

impl Builder<'_> {
    /// Something regular, over few letters so that it overlaps with its like.
    fn pattern(&mut self, depth: usize) -> Item {
        match self.random.u8(..6) {
            0 | 1 if depth > 0 => {
                let (least, most) = self.pick(&[(0, Some(1)), (0, None), (1, None), (1, None)]);
                self.pattern(depth - 1).repeated(least, most)
            }
            2 if depth > 0 => Item::group(vec![vec![self.pattern(depth - 1), self.pattern(depth - 1)]]),
            3 if depth > 0 => Item::group(vec![vec![self.pattern(depth - 1)], vec![self.pattern(depth - 1)]]),
            _ if self.has_signs => self.pick(&[literals("a + . ++ +."), ["ab", "+.", "a+"].map(class).into()].concat()),
            _ => self.pick(&[literals("a b c ab é"), vec![class("ab"), class("bc"), class("abc")]].concat()),
        }
    }

    pub(super) fn characters(&mut self) -> Vec<Item> {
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

    pub(super) fn tokens(&mut self) -> Vec<Item> {
        let mut tokens = Vec::new();
        for _ in 0..self.random.usize(2..=4) {
            let symbol = match self.random.u8(..10) {
                0..=3 => {
                    let more = [Item::LiteralInAnyCase("ba".to_owned()), class("ac")];
                    let words =
                        if self.has_signs { "a b ab + + . ++ ++ +. .. +++ .a ( é" } else { "a b c ab aa abc ( ) é" };
                    tokens.push(self.pick(&[literals(words).as_slice(), &more].concat()));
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
                    let symbol = self.add_token(vec![Item::Exception(Box::new(base), Box::new(excluded))]);
                    // Nothing says whether a boundary can make its longest match a shorter one.
                    if self.grammar.is_second_edition {
                        tokens.push(symbol);
                        continue;
                    }
                    symbol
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
                1 if self.has_signs => Item::group(vec![vec![Item::literal("++"), class("ab").repeated(0, None)]]),
                2 if self.has_signs => self.pick(&literals(". +.")),
                1 => Item::group(vec![vec![Item::literal("c"), class("ab").repeated(0, None), Item::literal("c")]]),
                2 => self.pick(&literals("c ab")),
                _ => class(" ").repeated(1, None),
            };
            self.grammar.discards.push(discard);
        }
        tokens
    }
}
