//! Names for types. Users' code depends on these choices, so `docs/generated-code.md` states them.

use std::collections::BTreeMap;

use proc_macro2::Ident;

use super::{NodeId, Owner, Schema, Type};
use crate::emit::names::{self, RESERVED_TYPES, Scope};
use crate::emit::user_code::for_each_name;
use crate::lower::Shape;
use crate::model::RuleId;

fn type_name(word: &str) -> String {
    let name = names::camel(word);
    if RESERVED_TYPES.contains(&name.as_str()) { name + "Node" } else { name }
}

impl Schema<'_> {
    /// Rules that are already spelled as types get their names first, then other rules, then groups.
    pub(super) fn name_types(&mut self, scope: &mut Scope) {
        let is_aliased =
            |&(rung, top): &(&RuleId, &RuleId)| rung != top && self.grammar.model.rule(*rung).instance.is_none();
        let mut rungs: Vec<RuleId> = self.tops.iter().filter(is_aliased).map(|(&rung, _)| rung).collect();
        rungs.sort_by_key(|&rung| self.grammar.model.rule(rung).place());
        let defined: Vec<NodeId> = self.node_ids().filter(|&id| self.definer(id) == id).collect();
        let of_nodes = defined.iter().map(|&id| (self.node(id).owner, type_name(&self.type_word(id))));
        let of_rungs = rungs.iter().map(|&rung| (Owner::Rule(rung), type_name(&self.grammar.model.rule(rung).name)));
        let wanted: Vec<(Owner, String)> = of_nodes.chain(of_rungs).collect();
        let turn = |(owner, name): &(Owner, String)| match owner {
            Owner::Rule(rule) => u8::from(self.grammar.model.rule(*rule).name != *name),
            Owner::Group(_) | Owner::Item(_) => 2,
        };
        let mut claimed: Vec<Option<Ident>> = vec![None; wanted.len()];
        for current in 0..3 {
            for (wanted, name) in wanted.iter().zip(&mut claimed).filter(|(wanted, _)| turn(wanted) == current) {
                *name = scope.try_claim(&wanted.1);
            }
        }
        let mut claimed =
            wanted.iter().zip(claimed).map(|((_, wanted), name)| name.unwrap_or_else(|| scope.claim(wanted)));
        let names: BTreeMap<NodeId, Ident> = defined.into_iter().zip(&mut claimed).collect();
        self.rungs = rungs.into_iter().zip(claimed).collect();
        for id in self.node_ids() {
            self.nodes[id.index()].name = names[&self.definer(id)].clone();
        }
        self.name_parameters();
        self.find_words();
    }

    /// The node whose definition a node has: itself, or the model of its generic type.
    pub(in crate::emit) fn definer(&self, id: NodeId) -> NodeId {
        self.node(id).membership.as_ref().map_or(id, |membership| self.generic(membership.generic).model)
    }

    fn type_word(&self, id: NodeId) -> String {
        let node = self.node(id);
        let rule = match node.membership {
            Some(_) => self.grammar.model.rule(self.rule_of(node.owner)).name.clone(),
            None => self.rule_word(self.rule_of(node.owner)),
        };
        let (id, group) = match node.owner {
            Owner::Rule(_) => return rule,
            Owner::Item(_) => return format!("{rule} item"),
            Owner::Group(id) => (id, &self.grammar.bnf.groups[id.index()]),
        };
        match (group.shapes.as_slice(), &group.label, self.only_part(id)) {
            ([Shape { name: Some(name), .. }], ..) => name.text.clone(),
            (_, Some(label), _) => format!("{rule} {label}"),
            (.., Some(only)) => format!("{rule} {}", self.child_word(&only)),
            ([_], ..) => format!("{rule} item"),
            _ => format!("{rule} choice"),
        }
    }

    /// A rule's name, and then the names of its arguments.
    fn rule_word(&self, id: RuleId) -> String {
        let rule = self.grammar.model.rule(id);
        let mut word = rule.name.clone();
        for argument in rule.instance.iter().flat_map(|instance| &instance.arguments) {
            let literal = || names::spoken(self.grammar.sources.text(argument.place).trim_matches(['\'', '"']));
            word +=
                &format!(" {}", argument.symbol().map_or_else(literal, |it| self.grammar.model.rule(it).name.clone()));
        }
        word
    }

    /// A parameter must not hide a type that the definition mentions.
    fn name_parameters(&mut self) {
        for id in 0..self.generics.len() {
            let mut scope = Scope::with(&RESERVED_TYPES);
            let generic = &self.generics[id];
            _ = scope.try_claim(&self.node(generic.model).name.to_string());
            for of_type in &generic.pattern {
                let others = self.written(&of_type.without_parameters());
                for_each_name(others, &mut |name, _| _ = scope.try_claim(name.to_string().trim_start_matches("r#")));
            }
            for parameter in self.generics[id].parameters.values_mut() {
                parameter.name = scope.claim(&parameter.name.to_string());
            }
        }
    }

    /// Instances that are one Rust type have one word. If a generic type has several, their words tell their arguments.
    fn find_words(&mut self) {
        let texts: Vec<String> = self.node_ids().map(|id| self.written(&Type::Node(id)).to_string()).collect();
        let (mut scope, mut words) = (Scope::default(), BTreeMap::new());
        for id in self.node_ids() {
            let has_siblings = self.node(id).membership.is_some()
                && self
                    .node_ids()
                    .any(|it| self.definer(it) == self.definer(id) && texts[it.index()] != texts[id.index()]);
            let name = if has_siblings { self.instance_word(&Type::Node(id)) } else { self.node(id).name.to_string() };
            let claim = || scope.claim(&format!("_{}", names::snake(&name))).to_string()[1..].to_owned();
            self.nodes[id.index()].word = words.entry(&texts[id.index()]).or_insert_with(claim).clone();
        }
    }

    fn instance_word(&self, of_type: &Type) -> String {
        let own = match of_type {
            Type::Node(node) => self.node(*node).name.to_string(),
            Type::User(rule) => self.grammar.model.rule(*rule).name.clone(),
            _ => "token".to_owned(),
        };
        self.written_parts(of_type).into_iter().fold(own, |word, part| format!("{word} {}", self.instance_word(part)))
    }
}
