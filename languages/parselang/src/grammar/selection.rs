//! Choosing the rules that can have a part in parsing a text.
//!
//! Postcondition: each chosen rule can be reached from the base grammar, and each symbol that it cannot do
//! without has a chosen rule that ends its recursion. luif accepts such a grammar.

use std::collections::{HashMap, HashSet};

use super::fragments::FragmentId;
use super::rules::{Need, RuleId, Rules};
use super::symbols::SymbolId;

/// All that a grammar depends on, beyond the base.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Selection {
    /// In the order in which they were added.
    pub(super) rules: Vec<RuleId>,
    pub(super) parameters: Vec<String>,
}

impl Rules {
    /// The rules that can match in a text that has just these fragments.
    pub(super) fn select(&self, fragments: &HashSet<FragmentId>, parameters: Vec<String>) -> Selection {
        let mut by_symbol = self.productive(fragments, !parameters.is_empty());
        let mut pending: Vec<SymbolId> = by_symbol.keys().copied().filter(|symbol| symbol.is_base()).collect();
        pending.push(SymbolId::PARAMETER_NAME);
        let mut rules = Vec::new();
        while let Some(symbol) = pending.pop() {
            for rule in by_symbol.remove(&symbol).unwrap_or_default() {
                pending.extend(&self.rules[rule.0].mentions);
                rules.push(rule);
            }
        }
        rules.sort_unstable();
        Selection { rules, parameters }
    }

    /// For each symbol, its rules whose needs are all met.
    fn productive(&self, fragments: &HashSet<FragmentId>, has_parameters: bool) -> HashMap<SymbolId, Vec<RuleId>> {
        let waiting_for = |need: Option<Need>| self.waiting.get(&need).into_iter().flatten().copied();
        let mut met: HashSet<Need> = fragments.iter().copied().map(Need::Fragment).collect();
        met.extend(has_parameters.then_some(Need::Symbol(SymbolId::PARAMETER_NAME)));
        let mut candidates: Vec<RuleId> = met.iter().copied().map(Some).chain([None]).flat_map(waiting_for).collect();
        let mut postponed: HashMap<Need, Vec<RuleId>> = HashMap::new();
        let mut by_symbol: HashMap<SymbolId, Vec<RuleId>> = HashMap::new();
        while let Some(id) = candidates.pop() {
            let rule = &self.rules[id.0];
            if let Some(&unmet) = rule.needs.iter().find(|need| !met.contains(need)) {
                postponed.entry(unmet).or_default().push(id);
                continue;
            }
            by_symbol.entry(rule.left).or_default().push(id);
            let need = Need::Symbol(rule.left);
            if met.insert(need) {
                candidates.extend(waiting_for(Some(need)).chain(postponed.remove(&need).unwrap_or_default()));
            }
        }
        by_symbol
    }

    /// The names that patterns use, and that no declaration has given a rule.
    pub(super) fn undefined_names(&self) -> Vec<&str> {
        let mut known: HashSet<SymbolId> = self.rules.iter().map(|rule| rule.left).collect();
        known.insert(SymbolId::PARAMETER_NAME);
        let mentioned = self.rules.iter().flat_map(|rule| &rule.mentions);
        mentioned.filter(|&&symbol| known.insert(symbol)).map(|&symbol| self.symbols.name(symbol)).collect()
    }
}
