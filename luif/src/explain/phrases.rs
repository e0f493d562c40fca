//! Saying what was expected.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::cmp::Reverse;

use crate::collections::BitRow;
use crate::earley::Chart;
use crate::lr::Frame;
use crate::tables::Symbol;

/// Up to this many tokens are listed rather than summed up.
const FEW_TOKENS: usize = 3;
const MOST_PHRASES: usize = 6;

impl Chart<'_> {
    pub(super) fn names(&self, terminals: &[Symbol]) -> Vec<String> {
        let mut names = Vec::new();
        for display in terminals.iter().map(|terminal| &self.machine.tables.terminals[terminal.index()].display) {
            if !names.contains(display) {
                names.push(display.clone());
            }
        }
        names
    }

    /// The rules that are `expected`, each with the symbols that it has become.
    fn predicted_rules(&self, expected: BitRow<'_>) -> Vec<(Symbol, u32)> {
        let productions = self.machine.tables.productions.iter();
        let predicted = productions.filter(|it| it.alternative > 0 && expected.contains(it.left.index()));
        let mut rules: Vec<(Symbol, u32)> = predicted.map(|production| (production.left, production.rule)).collect();
        rules.dedup();
        rules
    }

    /// How well a rule sums up `terminals`, if it is worth saying in their place.
    fn merit(&self, (symbol, rule): (Symbol, u32), terminals: &[Symbol], has_many: bool) -> Option<impl Ord + use<>> {
        let beginnings = self.index.beginnings.row(symbol.index());
        let covered = terminals.iter().filter(|terminal| beginnings.contains(terminal.index())).count();
        let has_display = self.machine.tables.rules[rule as usize].has_display;
        let is_worthwhile = if has_display { covered > 0 } else { has_many && covered >= FEW_TOKENS };
        // Of rules that start alike, the innermost says most: an expression rather than a statement.
        is_worthwhile.then(|| (covered, has_display, Reverse((beginnings.iter().count(), rule))))
    }

    /// The rules that a message could say in place of `terminal`, the best first.
    #[inline]
    pub(crate) fn rules_that_sum_up(&self, terminal: Symbol) -> Vec<(Symbol, u32)> {
        let (mut rules, terminals) = (self.predicted_rules(self.expected()), self.expected_terminals());
        let merit = |rule: (Symbol, u32)| self.merit(rule, &terminals, terminals.len() > FEW_TOKENS);
        rules.retain(|&rule| self.index.beginnings.contains(rule.0.index(), terminal.index()) && merit(rule).is_some());
        rules.sort_by_cached_key(|&rule| Reverse(merit(rule)));
        rules
    }

    /// What is `expected`, in few words: a rule stands for all that it can start with, and so does "an operator".
    pub(super) fn phrases(&mut self, stack: &[Frame], expected: BitRow<'_>) -> Vec<String> {
        let tables = &self.machine.tables;
        let (mut left, rules) = (self.terminals_of(expected), self.predicted_rules(expected));
        let has_many = left.len() > FEW_TOKENS;
        let mut phrases = Vec::new();
        loop {
            let worthwhile = rules.iter().filter_map(|&rule| Some((self.merit(rule, &left, has_many)?, rule)));
            let Some((_, (symbol, rule))) = worthwhile.max() else { break };
            left.retain(|terminal| !self.index.beginnings.contains(symbol.index(), terminal.index()));
            let phrase = &tables.rules[rule as usize].display;
            if !phrases.contains(phrase) {
                phrases.push(phrase.clone());
            }
        }
        let is_operator = |terminal: &Symbol| tables.terminals[terminal.index()].is_operator;
        if has_many && left.iter().filter(|terminal| is_operator(terminal)).count() >= FEW_TOKENS {
            let closer = self.closer(stack);
            left.retain(|terminal| !is_operator(terminal) || Some(*terminal) == closer);
            phrases.push("an operator".to_string());
        }
        phrases.append(&mut self.names(&left));
        if phrases.len() > MOST_PHRASES + 1 {
            let closer = self.closer(stack).map(|closer| &tables.terminals[closer.index()].display);
            if let Some(place) = phrases.iter().position(|it| Some(it) == closer).filter(|&it| it >= MOST_PHRASES) {
                phrases.swap(MOST_PHRASES - 1, place);
            }
            let others = phrases.split_off(MOST_PHRASES).len();
            phrases.push(format!("one of {others} other tokens"));
        }
        phrases
    }

    /// The token that would close what is open, which is the likeliest to be missing.
    fn closer(&mut self, stack: &[Frame]) -> Option<Symbol> {
        self.ending(stack).ok().map(|ending| ending.first)
    }
}
