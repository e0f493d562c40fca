//! The types of a generated module: which there are, what they hold, and where a box is needed.

mod auto_traits;
mod naming;
mod types;

use std::collections::BTreeMap;

use luif::__internal::index_type;
use luif::__v2::Site;
use proc_macro2::Ident;

use super::names::{self, RESERVED_TYPES, Scope};
use super::user_code::UserCode;
use crate::Grammar;
use crate::diagnostic::Diagnostic;
use crate::graph::{Components, reachable};
use crate::lower::{Child, GroupId, Shape, Style};
use crate::model::RuleId;
pub(super) use types::Type;

index_type!(pub(super) NodeId);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Owner {
    Rule(RuleId),
    Group(GroupId),
}

/// A struct, or with several variants an enum.
pub(super) struct Node<'grammar> {
    pub(super) owner: Owner,
    pub(super) name: Ident,
    /// What its visitor methods and its stack are named after.
    pub(super) word: String,
    pub(super) variants: Vec<Variant<'grammar>>,
    /// Whether it has the lifetime `'input`.
    pub(super) borrows: bool,
}

pub(super) struct Variant<'grammar> {
    pub(super) name: Ident,
    pub(super) shape: &'grammar Shape,
    pub(super) fields: Vec<Field>,
    /// Whether it is a tuple variant: one node or token that covers all its text.
    pub(super) is_wrapper: bool,
}

pub(super) struct Field {
    pub(super) name: Ident,
    /// Its place among the shape's children.
    pub(super) child: usize,
    pub(super) of_type: Type,
}

pub(super) struct Schema<'grammar> {
    pub(super) grammar: &'grammar Grammar,
    pub(super) code: &'grammar UserCode,
    pub(super) sites: Vec<Vec<Site<'grammar>>>,
    /// In the order of the grammar's text.
    pub(super) nodes: Vec<Node<'grammar>>,
    pub(super) node_of: BTreeMap<Owner, NodeId>,
    /// A private alias for each user's type, by its text. The machinery is a module further down,
    /// where a path such as `super::Expression` would mean something else.
    pub(super) aliases: BTreeMap<String, (Ident, RuleId)>,
}

impl<'grammar> Schema<'grammar> {
    pub(super) fn new(grammar: &'grammar Grammar, code: &'grammar UserCode, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut schema = Self {
            grammar,
            code,
            sites: grammar.model.sites(),
            nodes: Vec::new(),
            node_of: BTreeMap::new(),
            aliases: BTreeMap::new(),
        };
        let rules =
            grammar.bnf.rules.keys().filter(|rule| !code.types.contains_key(rule)).map(|&rule| Owner::Rule(rule));
        let groups =
            (0..grammar.bnf.groups.len()).map(GroupId::new).filter(|&group| schema.is_node(group)).map(Owner::Group);
        let mut owners: Vec<Owner> = rules.chain(groups).collect();
        owners.sort_by_key(|&owner| match owner {
            Owner::Rule(rule) => (grammar.model.rule(rule).place(), None),
            Owner::Group(group) => {
                let group = &grammar.bnf.groups[group.index()];
                (grammar.model.rule(group.rule).place(), Some(group.place))
            }
        });
        schema.node_of = owners.iter().enumerate().map(|(id, &owner)| (owner, NodeId::new(id))).collect();

        let mut scope = Scope::with(&RESERVED_TYPES);
        let type_names = schema.type_names(&owners, &mut scope);
        let mut words = Scope::default();
        for (owner, name) in owners.into_iter().zip(type_names) {
            let word = words.claim(&format!("_{}", names::snake(&name.to_string()))).to_string()[1..].to_owned();
            let variants = schema.variants(owner, diagnostics);
            schema.nodes.push(Node { owner, name, word, variants, borrows: false });
        }
        for (&rule, user_type) in code.types.iter().filter(|(rule, _)| grammar.bnf.rules.contains_key(rule)) {
            let alias = || (scope.claim(&format!("Luif{}Value", names::camel(&grammar.model.rule(rule).name))), rule);
            schema.aliases.entry(user_type.text()).or_insert_with(alias);
        }
        schema.add_boxes();
        schema.find_borrowers();
        schema
    }

    pub(super) fn node(&self, id: NodeId) -> &Node<'grammar> {
        &self.nodes[id.index()]
    }

    pub(super) fn shapes(&self, owner: Owner) -> &'grammar [Shape] {
        match owner {
            Owner::Rule(rule) => &self.grammar.bnf.rules[&rule],
            Owner::Group(group) => &self.grammar.bnf.groups[group.index()].shapes,
        }
    }

    /// The child of a group that has just one value, and so needs no type of its own.
    pub(super) fn only_value(&self, group: GroupId) -> Option<&'grammar Child> {
        let [shape @ Shape { name: None, .. }] = self.shapes(Owner::Group(group)) else { return None };
        let mut values = shape.children.iter().filter(|child| child.is_informative());
        let is_unlabelled = |child: &&Child| child.label.as_deref().is_none_or(|label| label == Child::UNNAMED);
        let style = self.grammar.bnf.groups[group.index()].style;
        values.next().filter(|only| values.next().is_none() && (style == Style::Action || is_unlabelled(only)))
    }

    /// An action gets the values of a plain group as a tuple.
    fn is_node(&self, id: GroupId) -> bool {
        let group = &self.grammar.bnf.groups[id.index()];
        let is_tuple = group.style == Style::Action && matches!(group.shapes.as_slice(), [Shape { name: None, .. }]);
        self.only_value(id).is_none() && !is_tuple
    }

    /// Breaks every cycle of nodes that hold each other in place. A cycle is broken at its named
    /// fields if it has any, so that `Expression::Call(Call)` costs one allocation and not two.
    fn add_boxes(&mut self) {
        for in_wrappers in [false, true] {
            let held = |node: &Node<'_>| {
                let mut held = Vec::new();
                for field in node.fields() {
                    field.of_type.held_in_place(&mut |node| held.push(node.index()));
                }
                held
            };
            let components = Components::new(&self.nodes.iter().map(held).collect::<Vec<_>>());
            for (id, node) in self.nodes.iter_mut().enumerate() {
                for variant in node.variants.iter_mut().filter(|variant| variant.is_wrapper == in_wrappers) {
                    for field in &mut variant.fields {
                        field.of_type.box_where(&|held| components.share_cycle(id, held.index()));
                    }
                }
            }
        }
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

impl Node<'_> {
    pub(super) fn is_struct(&self) -> bool {
        self.variants.len() == 1
    }

    pub(super) fn fields(&self) -> impl Iterator<Item = &Field> {
        self.variants.iter().flat_map(|variant| &variant.fields)
    }
}
