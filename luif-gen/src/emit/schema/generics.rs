//! One generic type for the instances of a rule with parameters.
//!
//! Each instance is a node of its own, with its own stack. The instances of one rule, or of one group in it, are a
//! *family*. A family's *pattern* is one member's fields with the arguments taken out:
//!
//! ```text
//! Braced(Item) ::= '{' Item* '}'
//!
//! Braced(Field)      items: List<Field>        the pattern is List<Item>
//! Braced(Name)       items: List<Token>        fits, as Braced<Token>
//! Braced(Number)     items: Vec<u32>           does not fit, and is the plain type BracedNumber
//! ```
//!
//! A pattern can mention another family, whose members must then fit theirs. So all members are taken to fit, and
//! those that do not are dropped until nothing changes.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::Ident;
use quote::format_ident;

use super::children::innermost;
use super::{GenericId, Node, NodeId, Owner, Schema, Type};
use crate::emit::names;
use crate::lower::{Style, Value};
use crate::model::RuleId;
use crate::source::Place;

pub(in crate::emit) struct Generic {
    /// The member whose variants it has.
    pub(in crate::emit) model: NodeId,
    /// The type of each field of each variant, in order.
    pub(in crate::emit) pattern: Vec<Type>,
    /// The parameters that its fields use, by their places in the rule.
    pub(in crate::emit) parameters: BTreeMap<usize, Parameter>,
    /// Whether it has the lifetime `'input` apart from its parameters.
    pub(in crate::emit) borrows: bool,
}

pub(in crate::emit) struct Parameter {
    pub(in crate::emit) name: Ident,
    /// Whether it stands for nodes and tokens, or else for the user's types.
    pub(in crate::emit) is_tree: bool,
}

pub(in crate::emit) struct Membership {
    pub(in crate::emit) generic: GenericId,
    /// The type of each of the rule's arguments.
    pub(in crate::emit) arguments: Vec<Type>,
}

impl Generic {
    /// The parameter that a field's type is, in whatever containers.
    pub(in crate::emit) fn parameter_in(&self, of_type: &Type) -> Option<&Parameter> {
        match (of_type, of_type.parts()) {
            (Type::Parameter(place), _) => self.parameters.get(place),
            (_, [inner]) => self.parameter_in(inner),
            _ => None,
        }
    }
}

impl Schema<'_> {
    pub(in crate::emit) fn generic_of(&self, node: &Node<'_>) -> Option<&Generic> {
        node.membership.as_ref().map(|membership| self.generic(membership.generic))
    }

    pub(super) fn find_generics(&mut self) {
        let mut families: BTreeMap<(RuleId, Option<Place>, bool), Vec<NodeId>> = BTreeMap::new();
        for id in self.node_ids().filter(|&id| self.is_instance(id)) {
            let owner = self.node(id).owner;
            let Some(instance) = &self.grammar.model.rule(self.rule_of(owner)).instance else { continue };
            let group =
                if let Owner::Group(group) = owner { Some(self.grammar.bnf.groups[group.index()].place) } else { None };
            families.entry((instance.template, group, matches!(owner, Owner::Item(_)))).or_default().push(id);
        }
        let mut families: Vec<Vec<NodeId>> = families.into_values().collect();
        for (generic, members) in families.iter().enumerate() {
            for &id in members {
                let arguments = self.argument_rules(id).into_iter().map(|rule| self.argument_type(rule)).collect();
                self.nodes[id.index()].membership = Some(Membership { generic: GenericId::new(generic), arguments });
            }
        }
        loop {
            self.generics = families.iter().map(|members| self.best_pattern(members)).collect();
            self.find_parameters();
            let mut misfits = Vec::new();
            for (members, generic) in families.iter_mut().zip(&self.generics) {
                misfits.extend(members.extract_if(.., |&mut id| id != generic.model && !self.fits(id, generic)));
            }
            if misfits.is_empty() {
                break;
            }
            for id in misfits {
                self.nodes[id.index()].membership = None;
            }
        }
        for (generic, members) in families.iter().enumerate() {
            self.share_names(GenericId::new(generic), members);
        }
    }

    pub(in crate::emit) fn generic(&self, id: GenericId) -> &Generic {
        &self.generics[id.index()]
    }

    /// The rule of each argument of the instance that a node is part of. A literal has none.
    fn argument_rules(&self, id: NodeId) -> Vec<Option<RuleId>> {
        let instance = self.grammar.model.rule(self.rule_of(self.node(id).owner)).instance.iter();
        instance.flat_map(|instance| &instance.arguments).map(|argument| argument.symbol()).collect()
    }

    fn argument_type(&self, rule: Option<RuleId>) -> Type {
        match rule.filter(|rule| self.grammar.bnf.rules.contains_key(rule)) {
            Some(rule) => self.type_of(&Value::Rule(rule), Style::Tree),
            None => Type::Token,
        }
    }

    /// The pattern that most members fit. A member with two equal arguments gives a poor one.
    fn best_pattern(&self, members: &[NodeId]) -> Generic {
        let patterns = members.iter().rev().map(|&model| {
            let (arguments, mut uses) = (self.argument_rules(model), BTreeMap::new());
            let fields = self.node(model).fields();
            let pattern =
                fields.map(|it| self.pattern(&it.of_type, self.leaf_rule(&it.part.child.value), &arguments, &mut uses));
            Generic { model, pattern: pattern.collect(), parameters: BTreeMap::new(), borrows: false }
        });
        let score = |generic: &Generic| {
            let distinct: BTreeSet<_> = self.argument_rules(generic.model).into_iter().collect();
            (members.iter().filter(|&&id| self.fits(id, generic)).count(), distinct.len())
        };
        patterns.max_by_key(score).expect("a family keeps its model")
    }

    /// The rule that a value holds, in however many sequences.
    fn leaf_rule(&self, value: &Value) -> Option<RuleId> {
        match innermost(value) {
            Value::Rule(rule) | Value::Text(Some(rule)) => Some(*rule),
            Value::Group(group) => self.leaf_rule(&self.only_value(*group)?.value),
            _ => None,
        }
    }

    /// `of_type`, which holds the rule `leaf`, with `arguments` taken out. Equal arguments take turns, counted in `uses`.
    fn pattern(
        &self,
        of_type: &Type,
        leaf: Option<RuleId>,
        arguments: &[Option<RuleId>],
        uses: &mut BTreeMap<Option<RuleId>, usize>,
    ) -> Type {
        of_type.map_leaves(&mut |of_type| {
            let places: Vec<usize> =
                (0..arguments.len()).filter(|&it| leaf.is_some() && arguments[it] == leaf).collect();
            if !places.is_empty() && *of_type == self.argument_type(leaf) {
                let turn = uses.entry(leaf).and_modify(|turn| *turn += 1).or_insert(0);
                return Type::Parameter(places[*turn % places.len()]);
            }
            let Type::Node(inner) = of_type else { return of_type.clone() };
            let Some(membership) = &self.node(*inner).membership else { return of_type.clone() };
            let pairs = membership.arguments.iter().zip(self.argument_rules(*inner));
            Type::Applied(membership.generic, pairs.map(|(it, rule)| self.pattern(it, rule, arguments, uses)).collect())
        })
    }

    fn fits(&self, id: NodeId, generic: &Generic) -> bool {
        let (node, model) = (self.node(id), self.node(generic.model));
        let (Some(own), Some(models)) = (&node.membership, &model.membership) else { return false };
        let outline = |id: NodeId| self.node(id).variants.iter().map(|it| (it.is_wrapper, it.fields.len()));
        // Literals can name variants and flags, and the model's name for one would be wrong for another.
        let has_same_words = || {
            let literals = |id: NodeId| {
                let instance = self.grammar.model.rule(self.rule_of(self.node(id).owner)).instance.iter();
                let arguments = instance.flat_map(|it| &it.arguments).filter(|it| it.symbol().is_none());
                arguments.map(|it| self.grammar.sources.text(it.place))
            };
            node.is_struct()
                || literals(id).eq(literals(generic.model))
                || node.variants.iter().map(|it| &it.name).eq(model.variants.iter().map(|it| &it.name))
        };
        outline(id).eq(outline(generic.model))
            && generic.parameters.keys().all(|&it| own.arguments[it].is_tree() == models.arguments[it].is_tree())
            && generic
                .pattern
                .iter()
                .zip(node.fields())
                .all(|(it, field)| self.matches(it, &field.of_type, &own.arguments))
            && has_same_words()
    }

    /// Whether `pattern` with `arguments` is the Rust type `of_type`.
    fn matches(&self, pattern: &Type, of_type: &Type, arguments: &[Type]) -> bool {
        let all = |patterns: &[Type], types: &[Type]| {
            patterns.iter().zip(types).all(|(it, own)| self.matches(it, own, arguments))
        };
        match (pattern, of_type) {
            (Type::Parameter(place), _) => arguments[*place] == *of_type,
            (Type::Applied(generic, patterns), Type::Node(node)) => self
                .node(*node)
                .membership
                .as_ref()
                .is_some_and(|it| it.generic == *generic && all(patterns, &it.arguments)),
            _ if pattern.parts().is_empty() => pattern == of_type,
            _ => {
                std::mem::discriminant(pattern) == std::mem::discriminant(of_type)
                    && all(pattern.parts(), of_type.parts())
            }
        }
    }

    /// Rust refuses a parameter or lifetime that is used only to pass it round, so this finds the least that are needed.
    fn find_parameters(&mut self) {
        loop {
            let mut has_changed = false;
            for id in 0..self.generics.len() {
                let (mut used, mut borrows) = (BTreeSet::new(), false);
                for of_type in &self.generics[id].pattern {
                    self.note_uses(of_type, &mut used);
                    borrows |= self.borrows(of_type);
                }
                let model = self.generics[id].model;
                let parameters: BTreeMap<_, _> =
                    used.into_iter().map(|place| (place, self.parameter(model, place))).collect();
                let generic = &mut self.generics[id];
                has_changed |= parameters.len() > generic.parameters.len() || borrows != generic.borrows;
                (generic.parameters, generic.borrows) = (parameters, borrows);
            }
            if !has_changed {
                return;
            }
        }
    }

    fn note_uses(&self, pattern: &Type, used: &mut BTreeSet<usize>) {
        match pattern {
            Type::Parameter(place) => _ = used.insert(*place),
            other => {
                for part in self.written_parts(other) {
                    self.note_uses(part, used);
                }
            }
        }
    }

    fn parameter(&self, model: NodeId, place: usize) -> Parameter {
        let is_tree = self.node(model).membership.as_ref().is_some_and(|it| it.arguments[place].is_tree());
        Parameter { name: format_ident!("{}", names::variant(&self.parameter_word(model, place))), is_tree }
    }

    fn parameter_word(&self, id: NodeId, place: usize) -> String {
        let instance = self.grammar.model.rule(self.rule_of(self.node(id).owner)).instance.as_ref();
        instance.map(|instance| instance.parameter_names[place].clone()).unwrap_or_default()
    }

    /// Names the model's fields and variants after parameters where they were after arguments, and all members' as the model's.
    fn share_names(&mut self, generic: GenericId, members: &[NodeId]) {
        let generic @ &Generic { model, .. } = self.generic(generic);
        let word = |of_type: &Type| generic.parameter_in(of_type).map(|parameter| parameter.name.to_string());
        let words: Vec<Option<String>> = generic.pattern.iter().map(word).collect();
        let names = self.names_by_parameters(model, &words);
        for &id in members {
            for (variant, (name, fields)) in self.nodes[id.index()].variants.iter_mut().zip(&names) {
                variant.name = name.clone();
                for (field, name) in variant.fields.iter_mut().zip(fields) {
                    field.name = name.clone();
                }
            }
        }
    }
}
