//! What only the productions say of an alternative's children.
//!
//! Lowering goes on to copy and renumber symbols after it has recorded the alternatives, so a symbol in a `Shape` is
//! only a name. These facts are looked up by that name.

use std::collections::{BTreeSet, HashMap, HashSet};

use crate::graph::derivable;
use crate::lower::{Bnf, Child, Effect, GroupId, Origin, Symbol, Value};
use crate::pattern::ranges_of;

/// A choice among fixed texts, such as `('+' | '-')` or `[*/]`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum FixedChoice {
    /// Some or all are signs.
    Signs,
    Keywords,
}

#[derive(Default)]
pub(super) struct ChildFacts {
    nullable: HashSet<Symbol>,
    choices: HashMap<Symbol, FixedChoice>,
    /// How many children of alternatives have each group as their value.
    group_uses: HashMap<GroupId, usize>,
}

impl ChildFacts {
    pub(super) fn new(bnf: &Bnf) -> Self {
        let clauses = bnf.productions().filter_map(|(left, production)| {
            let premises = production.children.iter().map(|child| Some(child.symbol.nonterminal()?.index()));
            Some((left.index(), premises.collect::<Option<_>>()?))
        });
        let nullable = derivable(bnf.nonterminals.len(), clauses);
        let mut facts = Self::default();
        for (_, production) in bnf.productions() {
            let shape = match production.effect {
                Effect::Alternative(rule, index) => &bnf.rules[&rule][index],
                Effect::Group(group, index) => &bnf.groups[group.index()].shapes[index],
                _ => continue,
            };
            debug_assert_eq!(shape.children.len(), production.children.len(), "a production keeps its children");
            for (written, child) in shape.children.iter().zip(&production.children) {
                if child.symbol.nonterminal().is_some_and(|id| nullable[id.index()]) {
                    facts.nullable.insert(written.symbol);
                }
                if *innermost(&child.value) == Value::Text(None)
                    && let Some(choice) = fixed_choice(bnf, child.symbol)
                {
                    facts.choices.insert(written.symbol, choice);
                }
            }
        }
        let shapes = bnf.rules.values().flatten().chain(bnf.groups.iter().flat_map(|group| &group.shapes));
        for child in shapes.flat_map(|shape| &shape.children) {
            if let Value::Group(group) = innermost(&child.value) {
                *facts.group_uses.entry(*group).or_default() += 1;
            }
        }
        facts
    }

    /// Whether it is a `?` or a sequence that can have no item.
    pub(super) fn can_be_absent(&self, child: &Child) -> bool {
        matches!(child.value, Value::Optional(_) | Value::List { .. }) && self.nullable.contains(&child.symbol)
    }

    pub(super) fn choice(&self, child: &Child) -> Option<FixedChoice> {
        self.choices.get(&child.symbol).copied()
    }

    pub(super) fn is_used_once(&self, group: GroupId) -> bool {
        self.group_uses.get(&group) == Some(&1)
    }
}

/// A value without its `?` and `*`.
pub(super) fn innermost(mut value: &Value) -> &Value {
    while let Value::Optional(item) | Value::List { item, .. } = value {
        value = item;
    }
    value
}

fn fixed_choice(bnf: &Bnf, symbol: Symbol) -> Option<FixedChoice> {
    let (mut pending, mut seen, mut texts) = (vec![symbol], HashSet::from([symbol]), BTreeSet::new());
    while let Some(symbol) = pending.pop() {
        match symbol {
            Symbol::Nonterminal(id) => {
                let children = bnf.nonterminals[id.index()].productions.iter().flat_map(|it| &it.children);
                pending.extend(children.filter(|it| !it.hidden).map(|it| it.symbol).filter(|&it| seen.insert(it)));
            }
            Symbol::Terminal(id) => match &bnf.terminals[id.index()].origin {
                Origin::Literal(text) => _ = texts.insert(text.clone()),
                _ => {
                    let ranges = ranges_of(bnf.terminals[id.index()].pattern.as_class()?);
                    for character in ranges.into_iter().flat_map(|(first, last)| first..=last) {
                        texts.insert(character.is_ascii_punctuation().then(|| character.to_string())?);
                    }
                }
            },
        }
    }
    let is_sign = |text: &String| !text.contains(|it: char| it.is_alphanumeric() || it.is_whitespace());
    let is_word = |text: &String| text.contains(char::is_alphabetic);
    match texts.len() {
        0 | 1 => None,
        _ if texts.iter().any(is_sign) => Some(FixedChoice::Signs),
        _ => texts.iter().all(is_word).then_some(FixedChoice::Keywords),
    }
}
