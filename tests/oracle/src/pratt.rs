//! The precedence of edition 2, by a Pratt parser that settles each choice as yacc does.
//!
//! It takes a start rule whose tokens are single characters, and whose next token always tells the operator.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use crate::grammar::{Alternative, Associativity, Grammar, Item};
use crate::readings::{END, Verdict};

const OPERAND: Item = Item::Symbol(0);

pub(crate) fn judge(grammar: &Grammar, input: &str) -> Verdict {
    let is_skipped = |character: char| character == ' ' && !grammar.discards.is_empty();
    let tokens: Vec<(usize, char)> = input.char_indices().filter(|&(_, character)| !is_skipped(character)).collect();
    let stop = match parse(grammar, &tokens) {
        Ok(tree) => return Verdict::Accepted { count: 1, tree },
        Err(stop) => stop,
    };
    let mut expected = BTreeSet::new();
    for sign in grammar.reachable().1.iter().filter_map(|token| grammar.only_spelling(token)?.pop()) {
        if parse(grammar, &[&tokens[..stop], &[(0, sign)]].concat()) != Err(stop) {
            expected.insert(format!("`{sign}`"));
        }
    }
    if parse(grammar, &tokens[..stop]).is_ok() {
        expected.insert(END.to_owned());
    }
    Verdict::Rejected { position: tokens.get(stop).map(|&(offset, _)| offset), expected }
}

/// The tree, or the number of tokens that fit.
fn parse(grammar: &Grammar, tokens: &[(usize, char)]) -> Result<String, usize> {
    let mut parser = Parser { grammar, tokens, next: 0 };
    let tree = parser.expression(None).filter(|_| parser.next == tokens.len());
    tree.map(|tree| tree.trim_start().to_owned()).ok_or(parser.next)
}

struct Parser<'input> {
    grammar: &'input Grammar,
    tokens: &'input [(usize, char)],
    next: usize,
}

/// An operator that waits for its last operand.
#[derive(Clone, Copy)]
struct Waiting<'input> {
    level: usize,
    /// If it is a run, the sign that makes it longer.
    repeated: Option<&'input Item>,
}

impl<'input> Parser<'input> {
    fn expression(&mut self, waiting: Option<Waiting<'_>>) -> Option<String> {
        let (first, alternatives) = (self.next, &self.grammar.rules[0].alternatives);
        let opening = alternatives.iter().find(|it| self.items(it)[0] != OPERAND && self.is_at(&self.items(it)[0]))?;
        let mut tree = self.node(opening, first, String::new())?;
        while let Some(operator) =
            alternatives.iter().find(|it| self.items(it)[0] == OPERAND && self.is_at(&self.items(it)[1]))
        {
            if let Some(waiting) = waiting {
                let on_level = alternatives.iter().filter(|it| it.level == waiting.level);
                match (operator.level.cmp(&waiting.level), on_level.filter_map(|it| it.associativity).next()) {
                    _ if waiting.repeated.is_some_and(|sign| self.is_at(sign)) => break,
                    (Ordering::Less, _) | (Ordering::Equal, Some(Associativity::Right)) => {}
                    (Ordering::Equal, Some(Associativity::None)) => return None,
                    _ => break,
                }
            }
            tree = self.node(operator, first, tree)?;
        }
        Some(tree)
    }

    /// The rule of operators that an alternative is, if it is one.
    fn own_rule(alternative: &Alternative) -> Option<usize> {
        if let [Item::Symbol(rule)] = alternative.items[..] { Some(rule) } else { None }
    }

    fn items(&self, alternative: &'input Alternative) -> &'input [Item] {
        Self::own_rule(alternative).map_or(&alternative.items, |rule| &self.grammar.rules[rule].alternatives[0].items)
    }

    /// Reads the rest of an alternative, which starts at the token `first`. `children` is its first operand, if any.
    fn node(&mut self, alternative: &'input Alternative, first: usize, mut children: String) -> Option<String> {
        let (items, level) = (self.items(alternative), alternative.level);
        for (index, item) in items.iter().enumerate().skip(usize::from(items[0] == OPERAND)) {
            match item {
                Item::Symbol(_) => {
                    children +=
                        &self.expression((index + 1 == items.len()).then_some(Waiting { level, repeated: None }))?;
                }
                Item::Sequence(run) if run.separator.is_none() => {
                    while self.is_at(item) {
                        children += &self.token(item)?;
                        children += &self.expression(Some(Waiting { level, repeated: Some(item) }))?;
                    }
                }
                Item::Sequence(_) if self.is_at(&items[index + 1]) => {}
                Item::Sequence(_) => {
                    children += &self.expression(None)?;
                    while self.token(item.parts()[1]).is_some() {
                        children += &self.expression(None)?;
                    }
                }
                _ => children += &self.token(item)?,
            }
        }
        let span = self.tokens[first].0..self.tokens[self.next - 1].0 + 1;
        for rule in Self::own_rule(alternative).into_iter().chain([0]) {
            children = format!(" ({} {span:?}{children})", self.grammar.rules[rule].name);
        }
        Some(children)
    }

    fn token(&mut self, sign: &Item) -> Option<String> {
        let &(offset, _) = self.tokens.get(self.next).filter(|_| self.is_at(sign))?;
        self.next += 1;
        Some(format!(" <{:?}>", offset..offset + 1))
    }

    /// Whether the next token is a sign that `item` starts with.
    fn is_at(&self, item: &Item) -> bool {
        match item {
            Item::Literal(sign) => self.tokens.get(self.next).is_some_and(|&(_, next)| sign.starts_with(next)),
            Item::Group { alternatives, .. } => alternatives.iter().any(|items| self.is_at(&items[0])),
            Item::Sequence(sequence) => self.is_at(&sequence.item),
            _ => false,
        }
    }
}
