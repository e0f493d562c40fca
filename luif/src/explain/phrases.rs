//! Saying what was expected.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use crate::collections::BitRow;
use crate::earley::Chart;
use crate::tables::Symbol;

/// Up to this many tokens are listed rather than summed up.
const FEW_TOKENS: usize = 3;
const MOST_PHRASES: usize = 6;

impl Chart<'_> {
    /// The terminals that can come next.
    pub(crate) fn expected_terminals(&self) -> Vec<Symbol> {
        self.terminals_of(self.expected())
    }

    /// The tokens among `symbols`, in the grammar's order, with the end of the input last.
    pub(crate) fn terminals_of(&self, symbols: BitRow<'_>) -> Vec<Symbol> {
        let terminals = &self.machine.tables.terminals;
        let all = (1..terminals.len()).chain([Symbol::END.index()]);
        all.filter(|&symbol| symbols.contains(symbol) && !terminals[symbol].skipped).map(Symbol::new).collect()
    }

    pub(super) fn names(&self, terminals: &[Symbol]) -> Vec<String> {
        let mut names = Vec::new();
        for display in terminals.iter().map(|terminal| &self.machine.tables.terminals[terminal.index()].display) {
            if !names.contains(display) {
                names.push(display.clone());
            }
        }
        names
    }

    /// What is `expected`, in few words: a rule stands for all that it can start with, and so does "an operator".
    pub(super) fn phrases(&self, expected: BitRow<'_>) -> Vec<String> {
        let tables = &self.machine.tables;
        let mut left = self.terminals_of(expected);
        let has_many = left.len() > FEW_TOKENS;
        let predicted = tables
            .productions
            .iter()
            .filter(|production| production.alternative > 0 && expected.contains(production.left.index()));
        let mut rules: Vec<(Symbol, u32)> = predicted.map(|production| (production.left, production.rule)).collect();
        rules.dedup();
        let mut phrases = Vec::new();
        loop {
            let covered = |symbol: Symbol| {
                left.iter().filter(|terminal| self.index.beginnings.contains(symbol.index(), terminal.index())).count()
            };
            // Of rules that start alike, the innermost says most: an expression rather than a statement.
            let merit = |&(symbol, rule): &(Symbol, u32)| {
                let inner = self.index.beginnings.row(symbol.index()).iter().count();
                (covered(symbol), tables.rules[rule as usize].has_display, core::cmp::Reverse((inner, rule)))
            };
            let is_worthwhile = |&(symbol, rule): &(Symbol, u32)| match tables.rules[rule as usize].has_display {
                true => covered(symbol) > 0,
                false => has_many && covered(symbol) >= FEW_TOKENS,
            };
            let Some((symbol, rule)) = rules.iter().copied().filter(is_worthwhile).max_by_key(merit) else { break };
            left.retain(|terminal| !self.index.beginnings.contains(symbol.index(), terminal.index()));
            let phrase = &tables.rules[rule as usize].display;
            if !phrases.contains(phrase) {
                phrases.push(phrase.clone());
            }
        }
        let is_operator = |terminal: &Symbol| tables.terminals[terminal.index()].is_operator;
        if has_many && left.iter().filter(|terminal| is_operator(terminal)).count() >= FEW_TOKENS {
            left.retain(|terminal| !is_operator(terminal));
            phrases.push("an operator".to_string());
        }
        phrases.append(&mut self.names(&left));
        if phrases.len() > MOST_PHRASES + 1 {
            let others = phrases.split_off(MOST_PHRASES).len();
            phrases.push(format!("one of {others} other tokens"));
        }
        phrases
    }
}
