//! The rules that are lists by recursion. Each is a struct with one list, as if it were written with `+` or `*`.
//!
//! An alternative is a *step* if it starts or ends with the rule itself. Without that and the separator, what is left
//! is a *unit*, and the units of the steps must be those of the other alternatives:
//!
//! ```text
//! Names ::= Name | Names ',' Name                  names: List<Token>
//! Names ::= Name (',' Names)?                      the same
//! Lines ::= | Lines Line ';'                       lines: List<Line>
//! Specifiers ::= Type Specifiers? | Storage Specifiers?        items: List<SpecifiersItem>, an enum
//! Sum ::= Term | Sum '+' Term | Sum '-' Term       no list, which would lose the signs
//! ```

use std::collections::BTreeMap;
use std::ops::Range;

use super::children::innermost;
use super::parts::is_silent;
use super::{AlternativeId, Owner, Schema};
use crate::lower::{Child, GroupId, Shape, Value};
use crate::model::RuleId;

pub(in crate::emit) struct ListRule {
    /// Whether it is right-recursive, so that its last item is reduced first.
    pub(in crate::emit) is_backwards: bool,
    /// The child that is each item, if there is one. Otherwise the items are nodes of their own.
    pub(in crate::emit) item_value: Option<Child>,
    pub(super) separator: Vec<Child>,
    pub(super) alternatives: BTreeMap<AlternativeId, Item>,
    /// The groups such as `(',' Names)`, which only hand the list on.
    pub(super) links: Vec<GroupId>,
}

/// What one alternative adds to a list.
#[derive(Clone)]
pub(in crate::emit) struct Item {
    /// The child that is the rest of the list, or may be.
    pub(in crate::emit) rest: Option<usize>,
    /// The children that make the new item. An empty alternative has none.
    pub(in crate::emit) unit: Range<usize>,
}

impl<'grammar> Schema<'grammar> {
    pub(super) fn find_lists(&mut self) {
        for rule in self.tree_rules() {
            let definitions = &self.grammar.model.rule(rule).definitions;
            // Names and levels say that the author wants variants.
            let wants_variants = definitions.iter().any(|definition| definition.is_precedenced())
                || self.alternatives(rule).any(|(_, shape)| shape.name.is_some());
            if !wants_variants && let Some(list) = self.list(rule, false).or_else(|| self.list(rule, true)) {
                self.lists.insert(rule, list);
            }
        }
    }

    fn list(&self, rule: RuleId, is_backwards: bool) -> Option<ListRule> {
        let mut list = ListRule {
            is_backwards,
            item_value: None,
            separator: Vec::new(),
            alternatives: BTreeMap::new(),
            links: Vec::new(),
        };
        let shapes: BTreeMap<AlternativeId, &Shape> = self.alternatives(rule).collect();
        for (&id, shape) in &shapes {
            let length = shape.children.len();
            let end = if is_backwards { length.saturating_sub(1) } else { 0 };
            let rest = shape.children.get(end).is_some_and(|child| self.is_rest(rule, child, &mut list.links));
            let unit = if !rest {
                0..length
            } else if is_backwards {
                0..end
            } else {
                1..length
            };
            let is_plain =
                |child: &Child| !(child.hidden && child.value.is_stacked() || self.holds(&child.value, rule));
            if rest && unit.is_empty() || !shape.children[unit.clone()].iter().all(is_plain) {
                return None;
            }
            list.alternatives.insert(id, Item { rest: rest.then_some(end), unit });
        }
        let is_step = |item: &Item| item.rest.is_some();
        let is_first = |id: &AlternativeId, item: &Item| match item.rest {
            Some(rest) => matches!(shapes[id].children[rest].value, Value::Optional(_)),
            None => !item.unit.is_empty(),
        };
        let units = |list: &ListRule, wanted: &dyn Fn(&AlternativeId, &Item) -> bool| -> Vec<&'grammar [Child]> {
            let items = list.alternatives.iter().filter(|(id, item)| wanted(id, item));
            items.map(|(id, item)| &shapes[id].children[item.unit.clone()]).collect()
        };
        let (steps, firsts) = (units(&list, &|_, item| is_step(item)), units(&list, &is_first));
        let step = *steps.first()?;
        if !firsts.is_empty() {
            // The separator is whatever a step has more than a first item.
            let strip = |unit: &'grammar [Child], length: usize| {
                let (left, right) =
                    unit.split_at_checked(if is_backwards { unit.len().checked_sub(length)? } else { length })?;
                Some(if is_backwards { (left, right) } else { (right, left) })
            };
            let fits = |length: usize| {
                let (_, separator) = strip(step, length).filter(|(_, separator)| separator.iter().all(is_silent))?;
                let stripped = steps.iter().map(|&it| strip(it, length).filter(|it| it.1 == separator).map(|it| it.0));
                let stripped: Vec<&[Child]> = stripped.collect::<Option<_>>()?;
                let same =
                    stripped.iter().all(|it| firsts.contains(it)) && firsts.iter().all(|it| stripped.contains(it));
                same.then_some(separator)
            };
            list.separator = (0..step.len()).find_map(fits)?.to_vec();
            for Item { unit, .. } in list.alternatives.values_mut().filter(|item| is_step(item)) {
                if is_backwards { unit.end -= list.separator.len() } else { unit.start += list.separator.len() }
            }
        }
        // Links with different separators would lose them.
        let link = |&group: &GroupId| self.shapes(Owner::Group(group))[0].children.iter().filter(|it| is_silent(it));
        if !list.links.iter().all(|group| link(group).eq(link(&list.links[0]))) {
            return None;
        }
        let linking: Vec<Child> = list.links.first().into_iter().flat_map(link).cloned().collect();
        list.separator.extend(linking);
        list.item_value = item_value(&units(&list, &|_, item| !item.unit.is_empty()));
        Some(list)
    }

    /// Whether `child` is the rule itself, perhaps optional. A group that it is in is added to `links`.
    fn is_rest(&self, rule: RuleId, child: &Child, links: &mut Vec<GroupId>) -> bool {
        let is_rule = |child: &Child| child.value == Value::Rule(rule) && !child.hidden && child.label.is_none();
        let Value::Optional(item) = &child.value else { return is_rule(child) };
        match **item {
            _ if child.hidden || child.label.is_some() => false,
            Value::Rule(inner) => inner == rule,
            Value::Group(group) if self.facts.is_used_once(group) => {
                let [Shape { children, name: None, .. }] = self.shapes(Owner::Group(group)) else { return false };
                let mut values = children.iter().filter(|child| !is_silent(child));
                let is_link = values.next().is_some_and(is_rule) && values.next().is_none();
                if is_link {
                    links.push(group);
                }
                is_link
            }
            _ => false,
        }
    }

    /// Whether a value is `rule`, or has it in a group.
    pub(super) fn holds(&self, value: &Value, rule: RuleId) -> bool {
        match innermost(value) {
            Value::Rule(inner) => *inner == rule,
            Value::Group(group) => {
                let mut children = self.shapes(Owner::Group(*group)).iter().flat_map(|shape| &shape.children);
                children.any(|child| self.holds(&child.value, rule))
            }
            _ => false,
        }
    }
}

/// The one child that says all there is to say of these units.
fn item_value(units: &[&[Child]]) -> Option<Child> {
    let unit = *units.first().filter(|first| units.iter().all(|unit| unit == *first))?;
    let mut values = unit.iter().filter(|child| child.is_informative() || unit.len() == 1 && !child.hidden);
    let only = values.next().filter(|_| values.next().is_none())?;
    (!matches!(only.value, Value::Optional(_) | Value::List { .. } | Value::Nothing)).then(|| only.clone())
}
