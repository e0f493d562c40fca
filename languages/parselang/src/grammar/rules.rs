//! The rules that a program has declared so far.

use std::collections::HashMap;

use super::fragments::{FragmentId, Fragments};
use super::pattern::{Pattern, Shape};
use super::symbols::{SymbolId, Symbols};
use crate::code::FunctionId;
use crate::index::index_type;

index_type!(
    /// Rules are numbered in the order in which they were added.
    RuleId
);

/// Where a rule goes among those of its symbol.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Position {
    First,
    Last,
}

pub(super) enum Right {
    Pattern(FunctionId),
    Link(SymbolId, Position),
}

/// Something without which a rule cannot match.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Need {
    Fragment(FragmentId),
    /// That this declared symbol can match.
    Symbol(SymbolId),
}

pub(super) struct Rule {
    pub(super) left: SymbolId,
    pub(super) right: Right,
    pub(super) needs: Vec<Need>,
    /// All the declared symbols on its right.
    pub(super) mentions: Vec<SymbolId>,
}

pub(crate) struct Rules {
    pub(crate) symbols: Symbols,
    pub(super) rules: Vec<Rule>,
    pub(super) fragments: Fragments,
    /// Each rule under one of its needs, so that it is not even looked at unless that is met.
    pub(super) waiting: HashMap<Option<Need>, Vec<RuleId>>,
    pub(super) changes_heads: bool,
    patterns: Vec<(RuleId, Pattern)>,
    links: HashMap<(SymbolId, SymbolId), RuleId>,
}

impl Rules {
    pub(crate) fn new() -> Self {
        Self {
            symbols: Symbols::new(),
            rules: Vec::new(),
            fragments: Fragments::default(),
            waiting: HashMap::new(),
            changes_heads: false,
            patterns: Vec::new(),
            links: HashMap::new(),
        }
    }

    /// Adds `pattern` last to `symbol`, and `symbol` to `parent`.
    pub(crate) fn declare(
        &mut self,
        symbol: SymbolId,
        position: Position,
        parent: SymbolId,
        pattern: Pattern,
    ) -> FunctionId {
        let (mut needs, mut mentions) = (Vec::new(), Vec::new());
        for (leaf, is_required) in pattern.leaves() {
            match *leaf {
                Shape::Terminal(ref text) if is_required => {
                    needs.extend(self.fragments.add(text).into_iter().map(Need::Fragment));
                }
                Shape::Symbol(used) if !used.is_base() => {
                    mentions.push(used);
                    needs.extend(is_required.then_some(Need::Symbol(used)));
                }
                _ => {}
            }
        }
        let function = FunctionId(self.patterns.len());
        self.patterns.push((RuleId(self.rules.len()), pattern));
        self.add(Rule { left: symbol, right: Right::Pattern(function), needs, mentions });
        self.link(symbol, position, parent);
        function
    }

    pub(crate) fn pattern(&self, function: FunctionId) -> &Pattern {
        &self.patterns[function.0].1
    }

    pub(super) fn rule_of(&self, function: FunctionId) -> RuleId {
        self.patterns[function.0].0
    }

    /// A symbol is linked to a parent once: a second link could only matter by coming before the first.
    fn link(&mut self, symbol: SymbolId, position: Position, parent: SymbolId) {
        let earlier = self.links.get(&(parent, symbol)).copied();
        if symbol == parent || (earlier.is_some() && position == Position::Last) {
            return;
        }
        let need = (!symbol.is_base()).then_some(Need::Symbol(symbol));
        if let Some(earlier) = earlier {
            self.waiting.entry(need).or_default().retain(|&rule| rule != earlier);
        }
        self.links.insert((parent, symbol), RuleId(self.rules.len()));
        let (needs, mentions) = (Vec::from_iter(need), Vec::from_iter(need.map(|_| symbol)));
        self.add(Rule { left: parent, right: Right::Link(symbol, position), needs, mentions });
    }

    fn add(&mut self, rule: Rule) {
        // The need that the fewest rules share is the best at telling them apart.
        let rarest = rule.needs.iter().copied().min_by_key(|&need| self.waiting.get(&Some(need)).map_or(0, Vec::len));
        self.waiting.entry(rarest).or_default().push(RuleId(self.rules.len()));
        self.changes_heads |= rule.left.is_in_heads();
        self.rules.push(rule);
    }
}
