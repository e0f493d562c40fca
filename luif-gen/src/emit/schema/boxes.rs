//! Where a field is boxed: to break a cycle, and in edition 2 to keep a node small.
//!
//! Postcondition: no node holds itself in place.

use super::{Node, NodeId, Owner, Schema, Type, Variant};
use crate::graph::Components;

/// The bytes that a ladder's enum may take. There is one for each operand, and each is moved a few times.
const LARGEST_LADDER: usize = 48;
const LARGEST_ENUM: usize = 128;
/// rustc lays a type out by recursion, and gives up at a depth of 128.
const DEEPEST_IN_PLACE: usize = 24;

/// Sizes are those of a 64-bit target, whatever the module is built for, so that its types are the same everywhere.
const WORD: usize = 8;

#[derive(Clone, Copy, Default)]
struct Measure {
    /// No fewer than it takes.
    bytes: usize,
    /// The most nodes that it holds in place, one inside the other.
    depth: usize,
}

impl Schema<'_> {
    pub(super) fn add_boxes(&mut self) {
        // A cycle is broken at its named fields if it has any, so that `Expression::Call(Call)` costs one allocation
        // and not two. A rule with parameters comes last, since a box in one instance would be in no other.
        for turn in [(false, false), (false, true), (true, false), (true, true)] {
            let components = self.held_in_place();
            for id in self.node_ids() {
                let is_instance = self.is_instance(id);
                let variants = self.nodes[id.index()].variants.iter_mut();
                for variant in variants.filter(|variant| (is_instance, variant.is_wrapper) == turn) {
                    for field in &mut variant.fields {
                        field.of_type.box_where(&|held| components.share_cycle(id.index(), held.index()));
                    }
                }
            }
        }
        let components = self.held_in_place();
        debug_assert!(self.node_ids().all(|id| !components.is_on_cycle(id.index())));
        if self.is_second_edition() {
            let mut measures = vec![Measure::default(); self.nodes.len()];
            for &id in components.members.iter().flatten() {
                measures[id] = self.shrink(NodeId::new(id), &measures);
            }
        }
    }

    fn held_in_place(&self) -> Components {
        let held =
            |node: &Node<'_>| node.fields().filter_map(|it| it.of_type.held_in_place()).map(NodeId::index).collect();
        Components::new(&self.nodes.iter().map(held).collect::<Vec<_>>())
    }

    /// Whether a node is part of a rule with parameters.
    pub(super) fn is_instance(&self, id: NodeId) -> bool {
        let rule = self.rule_of(self.node(id).owner);
        self.grammar.model.rule(rule).instance.is_some() && !self.tops.contains_key(&rule)
    }

    /// Boxes the largest fields of each variant that is too large. `measures` has all that the node holds in place.
    fn shrink(&mut self, id: NodeId, measures: &[Measure]) -> Measure {
        let node = self.node(id);
        let limit = match node.owner {
            _ if node.is_struct() || self.is_instance(id) => usize::MAX,
            Owner::Rule(rule) if self.tops.contains_key(&rule) => LARGEST_LADDER,
            _ => LARGEST_ENUM,
        };
        let tag = if node.is_struct() { 0 } else { WORD };
        let mut own = Measure::default();
        for variant in &mut self.nodes[id.index()].variants {
            for field in &mut variant.fields {
                field.of_type.box_where(&|held| measures[held.index()].depth >= DEEPEST_IN_PLACE);
            }
            while tag + variant_bytes(variant, measures) > limit {
                let boxable =
                    variant.fields.iter_mut().map(|field| &mut field.of_type).filter(|it| it.held_in_place().is_some());
                let Some(largest) =
                    boxable.max_by_key(|it| bytes(it, measures)).filter(|it| bytes(it, measures) > 2 * WORD)
                else {
                    break;
                };
                largest.box_where(&|_| true);
            }
            let depths =
                variant.fields.iter().filter_map(|it| it.of_type.held_in_place()).map(|it| measures[it.index()].depth);
            own.depth = own.depth.max(1 + depths.max().unwrap_or(0));
            own.bytes = own.bytes.max(tag + variant_bytes(variant, measures));
        }
        own
    }
}

fn variant_bytes(variant: &Variant<'_>, measures: &[Measure]) -> usize {
    let fields: usize = variant.fields.iter().map(|field| bytes(&field.of_type, measures)).sum();
    fields.next_multiple_of(WORD) + if variant.is_wrapper { 0 } else { WORD }
}

fn bytes(of_type: &Type, measures: &[Measure]) -> usize {
    match of_type {
        Type::Flag => 1,
        Type::Boxed(_) | Type::List(_) => WORD,
        Type::Token | Type::Str => 2 * WORD,
        Type::Node(node) => measures[node.index()].bytes,
        Type::Option(inner) if **inner == Type::Token => 2 * WORD,
        Type::Option(inner) => WORD + bytes(inner, measures),
        // The size of a user's type is unknown, so this is a guess.
        _ => 3 * WORD,
    }
}
