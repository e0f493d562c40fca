//! The types of a generated module: which there are, what they hold, and how each alternative makes one.
//!
//! In edition 1 each rule or group is a node, each alternative a variant and each child a field. Edition 2 reads
//! more from the grammar, and leaves its productions alone, so that the untyped tree stays the same. The passes:
//!
//! | Pass | Finds |
//! |---|---|
//! | `children` | What only the productions say of a child: whether it can be absent, or is a choice of signs |
//! | `parts` | The future fields of an alternative, with `X (',' X)*` as one |
//! | `lists` | The rules that are lists by recursion |
//! | `ladders` | The rules that share one enum |
//! | `recipes` | Each node's variants, and what each alternative does to make one |
//! | `naming`, `distinctions` | Names for fields and variants |
//! | `boxes` | The fields that must be boxed, to break a cycle or to keep an enum small |
//! | `generics` | The instances of a rule with parameters that share one generic type |
//! | `type_names` | Names for types |
//! | `auto_traits` | The nodes that say for themselves that they are `Send` |

mod auto_traits;
mod boxes;
mod children;
mod distinctions;
mod generics;
mod ladders;
mod lists;
mod naming;
mod parts;
mod recipes;
mod type_names;
mod types;

use std::collections::{BTreeMap, BTreeSet};

use luif::__internal::index_type;
use luif::__v2::Site;
use proc_macro2::Ident;
use quote::format_ident;

use super::names::{self, RESERVED_TYPES, Scope};
use super::user_code::UserCode;
use crate::Grammar;
use crate::diagnostic::Diagnostic;
use crate::graph::reachable;
use crate::lower::{GroupId, Shape, Style};
use crate::model::{Edition, RuleId};
use children::ChildFacts;
pub(super) use generics::Generic;
use generics::Membership;
pub(super) use lists::Item;
use lists::ListRule;
pub(super) use parts::{Part, Source};
pub(super) use recipes::{Build, Recipe, Test};
pub(super) use types::Type;

index_type!(pub(super) NodeId);
index_type!(pub(super) VariantId);
index_type!(pub(super) GenericId);

/// What has alternatives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Owner {
    Rule(RuleId),
    Group(GroupId),
    /// The item of a rule that is a list, if no one symbol is that.
    Item(RuleId),
}

/// An alternative of a rule or group, as its productions name it.
pub(super) type AlternativeId = (Owner, usize);

/// A struct, or with several variants an enum.
pub(super) struct Node<'grammar> {
    pub(super) owner: Owner,
    pub(super) name: Ident,
    /// What its visitor methods and its stack are named after.
    pub(super) word: String,
    pub(super) variants: Vec<Variant<'grammar>>,
    /// Whether it has the lifetime `'input`.
    pub(super) borrows: bool,
    /// The generic type that it is an instance of.
    pub(super) membership: Option<Membership>,
}

pub(super) struct Variant<'grammar> {
    pub(super) name: Ident,
    /// The alternatives that make it.
    pub(super) shapes: Vec<&'grammar Shape>,
    /// What its documentation must say besides.
    pub(super) note: Option<String>,
    pub(super) fields: Vec<Field>,
    /// Whether it is a tuple variant: one node or token that covers all its text.
    pub(super) is_wrapper: bool,
}

#[derive(Clone)]
pub(super) struct Field {
    pub(super) name: Ident,
    pub(super) part: Part,
    pub(super) of_type: Type,
}

pub(super) struct Schema<'grammar> {
    pub(super) grammar: &'grammar Grammar,
    pub(super) code: &'grammar UserCode,
    pub(super) sites: Vec<Vec<Site<'grammar>>>,
    /// In the order of the grammar's text.
    pub(super) nodes: Vec<Node<'grammar>>,
    pub(super) node_of: BTreeMap<Owner, NodeId>,
    /// For each alternative of an owner that has a node.
    pub(super) recipes: BTreeMap<AlternativeId, Recipe>,
    pub(super) lists: BTreeMap<RuleId, ListRule>,
    pub(super) generics: Vec<Generic>,
    /// The public alias of each rung but the top of its ladder.
    pub(super) rungs: Vec<(RuleId, Ident)>,
    /// A private alias for each user's type, by its text. The machinery is a module further down,
    /// where a path such as `super::Expression` would mean something else.
    pub(super) aliases: BTreeMap<String, (Ident, RuleId)>,
    facts: ChildFacts,
    /// The rules that are nothing but a choice in parentheses, whose alternatives are then the rule's.
    choices: BTreeMap<RuleId, GroupId>,
    /// The groups that are nodes only so that no `Option` holds an `Option`.
    kept_groups: BTreeSet<GroupId>,
    /// For each rung, the top of its ladder.
    tops: BTreeMap<RuleId, RuleId>,
}

impl<'grammar> Schema<'grammar> {
    pub(super) fn new(grammar: &'grammar Grammar, code: &'grammar UserCode, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut schema = Self {
            grammar,
            code,
            sites: grammar.model.sites(),
            nodes: Vec::new(),
            node_of: BTreeMap::new(),
            recipes: BTreeMap::new(),
            lists: BTreeMap::new(),
            generics: Vec::new(),
            rungs: Vec::new(),
            aliases: BTreeMap::new(),
            facts: ChildFacts::default(),
            choices: BTreeMap::new(),
            kept_groups: BTreeSet::new(),
            tops: BTreeMap::new(),
        };
        if schema.is_second_edition() {
            schema.facts = ChildFacts::new(&grammar.bnf);
            schema.find_choices();
            schema.find_lists();
            schema.find_ladders();
            schema.keep_optional_groups();
        }
        for (id, owner) in schema.number_nodes().into_iter().enumerate() {
            let variants = schema.variants(NodeId::new(id), owner, diagnostics);
            let (name, word) = (format_ident!("Unnamed"), String::new());
            schema.nodes.push(Node { owner, name, word, variants, borrows: false, membership: None });
        }
        schema.add_boxes();
        schema.find_borrowers();
        schema.find_generics();
        let mut scope = Scope::with(&RESERVED_TYPES);
        schema.name_types(&mut scope);
        for (&rule, user_type) in code.types.iter().filter(|(rule, _)| grammar.bnf.rules.contains_key(rule)) {
            let alias = || (scope.claim(&format!("Luif{}Value", names::camel(&grammar.model.rule(rule).name))), rule);
            schema.aliases.entry(user_type.text()).or_insert_with(alias);
        }
        schema
    }

    pub(super) fn is_second_edition(&self) -> bool {
        self.grammar.model.edition >= Edition::Second
    }

    pub(super) fn node(&self, id: NodeId) -> &Node<'grammar> {
        &self.nodes[id.index()]
    }

    pub(super) fn node_ids(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.nodes.len()).map(NodeId::new)
    }

    /// The alternatives as they are written. An item's are those of its list.
    pub(super) fn shapes(&self, owner: Owner) -> &'grammar [Shape] {
        match owner {
            Owner::Rule(rule) | Owner::Item(rule) => &self.grammar.bnf.rules[&rule],
            Owner::Group(group) => &self.grammar.bnf.groups[group.index()].shapes,
        }
    }

    /// The rule that an owner is, or is first found in.
    pub(super) fn rule_of(&self, owner: Owner) -> RuleId {
        match owner {
            Owner::Rule(rule) | Owner::Item(rule) => rule,
            Owner::Group(group) => self.grammar.bnf.groups[group.index()].rule,
        }
    }

    /// The rules whose values are nodes.
    fn tree_rules(&self) -> impl Iterator<Item = RuleId> + use<'grammar> {
        let code = self.code;
        self.grammar.bnf.rules.keys().copied().filter(move |rule| !code.types.contains_key(rule))
    }

    /// The alternatives that a rule's variants come from.
    fn alternatives(&self, rule: RuleId) -> impl Iterator<Item = (AlternativeId, &'grammar Shape)> + use<'grammar> {
        let owner = self.choices.get(&rule).map_or(Owner::Rule(rule), |&group| Owner::Group(group));
        self.shapes(owner).iter().enumerate().map(move |(index, shape)| ((owner, index), shape))
    }

    /// The rule whose type a rule has.
    fn top(&self, rule: RuleId) -> RuleId {
        self.tops.get(&rule).copied().unwrap_or(rule)
    }

    /// The rungs of the ladder under `top`, from the loosest, or else just that rule.
    pub(super) fn rungs_of(&self, top: RuleId) -> Vec<RuleId> {
        let mut rungs: Vec<RuleId> = self.tops.iter().filter(|&(_, &it)| it == top).map(|(&rung, _)| rung).collect();
        rungs.retain(|&rung| rung != top);
        rungs.sort_by_key(|&rung| self.grammar.model.rule(rung).place());
        rungs.insert(0, top);
        rungs
    }

    /// Fills `node_of`, and returns the owner of each node.
    fn number_nodes(&mut self) -> Vec<Owner> {
        let model = &self.grammar.model;
        let rules = self.tree_rules().filter(|&rule| self.top(rule) == rule).map(Owner::Rule);
        let lifted: BTreeSet<GroupId> = self.choices.values().copied().collect();
        let groups = (0..self.grammar.bnf.groups.len()).map(GroupId::new);
        let groups = groups.filter(|group| !lifted.contains(group) && self.is_node(*group)).map(Owner::Group);
        let items = self.lists.iter().filter(|(_, list)| list.item_value.is_none()).map(|(&rule, _)| Owner::Item(rule));
        let mut owners: Vec<Owner> = rules.chain(groups).chain(items).collect();
        owners.sort_by_key(|&owner| {
            let within = match owner {
                Owner::Rule(_) => None,
                Owner::Item(rule) => Some(model.rule(rule).place()),
                Owner::Group(group) => Some(self.grammar.bnf.groups[group.index()].place),
            };
            (model.rule(self.rule_of(owner)).place(), within)
        });
        self.node_of = owners.iter().enumerate().map(|(id, &owner)| (owner, NodeId::new(id))).collect();
        for (&rung, &top) in &self.tops {
            self.node_of.insert(Owner::Rule(rung), self.node_of[&Owner::Rule(top)]);
        }
        for (&rule, &group) in &self.choices {
            self.node_of.insert(Owner::Group(group), self.node_of[&Owner::Rule(rule)]);
        }
        owners
    }

    /// An action gets the values of a plain group as a tuple.
    fn is_node(&self, id: GroupId) -> bool {
        let group = &self.grammar.bnf.groups[id.index()];
        let is_tuple = group.style == Style::Action && matches!(group.shapes.as_slice(), [Shape { name: None, .. }]);
        self.kept_groups.contains(&id) || self.only_value(id).is_none() && !is_tuple
    }

    fn find_borrowers(&mut self) {
        let mut holders = vec![Vec::new(); self.nodes.len()];
        let mut roots = Vec::new();
        for (id, node) in self.nodes.iter().enumerate() {
            for field in node.fields() {
                field.of_type.for_each_leaf(&mut |leaf| match leaf {
                    Type::Node(held) => holders[held.index()].push(id),
                    other if self.borrows(other) => roots.push(id),
                    _ => {}
                });
            }
        }
        for (node, borrows) in self.nodes.iter_mut().zip(reachable(&holders, roots)) {
            node.borrows = borrows;
        }
    }
}

impl<'grammar> Node<'grammar> {
    pub(super) fn is_struct(&self) -> bool {
        self.variants.len() == 1
    }

    pub(super) fn variant(&self, id: VariantId) -> &Variant<'grammar> {
        &self.variants[id.index()]
    }

    pub(super) fn fields(&self) -> impl Iterator<Item = &Field> {
        self.variants.iter().flat_map(|variant| &variant.fields)
    }
}
