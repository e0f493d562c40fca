//! The symbols whose rules compete, and in which order.

use std::cmp::Reverse;
use std::collections::HashMap;

use indexmap::IndexMap;

use super::extension::{self, Meaning};
use super::rules::{Position, Right, RuleId, Rules};
use super::selection::Selection;
use super::symbols::SymbolId;

/// A placeholder is the marker of a symbol, and then this. No program can have either.
pub(crate) const FILLER: char = '\0';

/// Each beginning of a text up to this length is looked up among the leads.
const LONGEST_LEAD: usize = 32;

fn markers() -> impl Iterator<Item = char> {
    ('\x01'..' ').filter(|marker| !marker.is_whitespace())
}

/// The place of a rule among those of its symbol. The least wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Rank {
    First(Reverse<RuleId>),
    /// The base grammar's own rules need no order among themselves.
    Base,
    Last(RuleId),
}

impl Rules {
    pub(crate) fn rank(&self, meaning: Option<Meaning>) -> Rank {
        match meaning {
            Some(Meaning::Call(function)) => Rank::Last(self.rule_of(function)),
            Some(Meaning::Link(rule)) => self.rank_of(rule),
            _ => Rank::Base,
        }
    }

    fn rank_of(&self, rule: RuleId) -> Rank {
        match self.rules[rule.0].right {
            Right::Link(_, Position::First) => Rank::First(Reverse(rule)),
            _ => Rank::Last(rule),
        }
    }

    /// What every match of `rule` starts with, as far as is plain to see.
    fn lead(&self, rule: RuleId) -> &str {
        let Right::Pattern(function) = self.rules[rule.0].right else { return "" };
        let lead = self.pattern(function).lead();
        lead.get(..lead.len().min(LONGEST_LEAD)).unwrap_or_default()
    }
}

/// The rules of one symbol.
pub(crate) struct Contest {
    pub(crate) marker: char,
    /// For each text that a match can start with, the best rule that has it.
    leads: HashMap<String, Rank>,
}

impl Contest {
    /// Whether a rule before `rank` might match a part of `text` from its start.
    pub(crate) fn may_beat(&self, rank: Rank, text: &str) -> bool {
        let mut starts = (0..text.len().min(LONGEST_LEAD + 1)).filter_map(|length| text.get(..length));
        text.len() > 1 && starts.any(|start| self.leads.get(start).is_some_and(|&rival| rival < rank))
    }
}

/// The contests of a selection, under the names that their symbols have in its grammar.
pub(crate) type Contests = IndexMap<String, Contest>;

pub(super) fn contests(rules: &Rules, selection: &Selection) -> Contests {
    let mut by_symbol: IndexMap<SymbolId, Vec<RuleId>> = IndexMap::new();
    selection.rules.iter().for_each(|&rule| by_symbol.entry(rules.rules[rule.0].left).or_default().push(rule));
    by_symbol.sort_unstable_keys();
    let has_own_rules = |symbol: SymbolId| symbol <= SymbolId::PARAMETER_NAME;
    let contested = by_symbol.iter().filter(|&(&symbol, own)| has_own_rules(symbol) || own.len() > 1);
    let contests = contested.zip(markers()).map(|((&symbol, own), marker)| {
        let mut leads = HashMap::from_iter(has_own_rules(symbol).then(|| (String::new(), Rank::Base)));
        for &rule in own {
            let starts = match rules.rules[rule.0].right {
                Right::Link(target, _) if !has_own_rules(target) => by_symbol[&target].as_slice(),
                _ => &[rule],
            };
            let rank = rules.rank_of(rule);
            for &start in starts {
                let best = leads.entry(rules.lead(start).to_owned()).or_insert(rank);
                *best = rank.min(*best);
            }
        }
        (extension::name(rules, symbol), Contest { marker, leads })
    });
    contests.collect()
}
