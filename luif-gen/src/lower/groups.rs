//! Groups that need a symbol of their own.

use super::{Child, Effect, Group, GroupId, Lowering, Production, Shape, Style, Symbol, Value};
use crate::model::{Alternative, Word};
use crate::source::Place;

/// What makes two groups the same symbol and the same type.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Key {
    alternatives: Vec<(Vec<Child>, Option<String>)>,
    label: Option<String>,
    style: Style,
}

impl Lowering<'_> {
    pub(super) fn group(
        &mut self,
        alternatives: &[Alternative],
        label: Option<&Word>,
        place: Place,
        style: Style,
    ) -> Child {
        let style = choice_style(alternatives.len(), style);
        let shapes =
            alternatives.iter().map(|alternative| Shape::of(self.children(&alternative.items, style), alternative));
        let shapes = shapes.collect();
        self.group_of_shapes(shapes, label, place, style)
    }

    pub(super) fn group_of_shapes(
        &mut self,
        shapes: Vec<Shape>,
        label: Option<&Word>,
        place: Place,
        style: Style,
    ) -> Child {
        if let [Shape { children, name: None, .. }] = shapes.as_slice()
            && let [only] = children.as_slice()
            && only.label.is_none()
            && (style == Style::Hidden || !only.hidden)
            && !self.is_sequence(only.symbol)
        {
            return Child { hidden: false, ..only.clone() };
        }
        if let Some(value) = value_without_node(&shapes, style) {
            let productions = shapes.into_iter().zip(0..).map(|(shape, rank)| Production {
                children: shape.children,
                effect: Effect::Discard,
                rank,
            });
            return Child::new(self.helper(productions.collect()), value);
        }
        let label = label.map(|label| label.text.clone());
        let alternatives =
            shapes.iter().map(|shape| (shape.children.clone(), shape.name.as_ref().map(|name| name.text.clone())));
        let key = Key { alternatives: alternatives.collect(), label: label.clone(), style };
        if let Some(known) = self.groups.get(&key) {
            return known.clone();
        }
        let id = GroupId::new(self.bnf.groups.len());
        let productions = shapes.iter().enumerate().map(|(index, shape)| Production {
            children: shape.children.clone(),
            effect: Effect::Group(id, index),
            rank: index as u32,
        });
        let child = Child::new(self.helper(productions.collect()), Value::Group(id));
        self.bnf.groups.push(Group { rule: self.rule, label, place, style, shapes });
        self.groups.insert(key, child.clone());
        child
    }

    pub(super) fn is_sequence(&self, symbol: Symbol) -> bool {
        let first = symbol.nonterminal().and_then(|id| self.bnf.nonterminals[id.index()].productions.first());
        first.is_some_and(|production| production.effect == Effect::Items)
    }
}

/// A choice is a generated enum even when an action receives it.
fn choice_style(alternatives: usize, style: Style) -> Style {
    if alternatives > 1 && style == Style::Action { Style::Tree } else { style }
}

/// The value of a group whose text says all that there is to say.
fn value_without_node(shapes: &[Shape], style: Style) -> Option<Value> {
    let is_silent = |shape: &Shape| !shape.children.iter().any(Child::is_informative);
    let is_token =
        |shape: &Shape| matches!(shape.children.as_slice(), [only] if only.value.is_text() && only.label.is_none());
    match shapes {
        _ if style == Style::Hidden => Some(Value::Nothing),
        _ if shapes.iter().any(|shape| shape.name.is_some()) => None,
        [only] if is_silent(only) => {
            let words = only
                .children
                .iter()
                .filter_map(|child| if let Value::Literal(text) = &child.value { Some(text.as_str()) } else { None });
            Some(Value::Literal(words.collect::<Vec<_>>().join(" ")))
        }
        // Named tokens keep their variants, since their text alone may not say which one matched.
        [_, _, ..]
            if shapes
                .iter()
                .all(|shape| is_silent(shape) || is_token(shape) && shape.children[0].value == Value::Text(None)) =>
        {
            Some(Value::Text(None))
        }
        _ => None,
    }
}
