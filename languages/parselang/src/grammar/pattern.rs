//! The right side of a declaration.

use super::symbols::SymbolId;
use crate::code::{ParameterId, Passing, Turn};

pub(crate) struct Element {
    pub(crate) shape: Shape,
    pub(crate) is_starred: bool,
    /// Its parameter's name, and whether that is lazy.
    pub(crate) variable: Option<(String, bool)>,
}

pub(crate) enum Shape {
    Terminal(String),
    Symbol(SymbolId),
    Group(Vec<Element>),
}

pub(crate) struct Parameter {
    pub(crate) name: String,
    pub(crate) passing: Passing,
    /// The way to its element from the whole pattern.
    pub(crate) path: Vec<Turn>,
}

pub(crate) struct Pattern {
    pub(super) elements: Vec<Element>,
    /// From left to right, with a group before what it holds.
    pub(crate) parameters: Vec<Parameter>,
}

impl Pattern {
    pub(crate) fn new(elements: Vec<Element>) -> Self {
        let mut parameters = Vec::new();
        find_parameters(&elements, &mut Vec::new(), None, &mut parameters);
        Self { elements, parameters }
    }

    /// The terminal that it starts with, or else nothing.
    pub(super) fn lead(&self) -> &str {
        match self.elements.first() {
            Some(Element { shape: Shape::Terminal(text), is_starred: false, .. }) => text,
            _ => "",
        }
    }

    /// Every terminal and symbol, with whether each match of the pattern has to have it.
    pub(super) fn leaves(&self) -> impl Iterator<Item = (&Shape, bool)> {
        let mut pending: Vec<_> = self.elements.iter().map(|element| (element, true)).collect();
        std::iter::from_fn(move || {
            loop {
                let (element, is_required) = pending.pop()?;
                let is_required = is_required && !element.is_starred;
                match &element.shape {
                    Shape::Group(inner) => pending.extend(inner.iter().map(|element| (element, is_required))),
                    leaf => return Some((leaf, is_required)),
                }
            }
        })
    }
}

/// `eager_group` is the outermost eager parameter around `elements`.
fn find_parameters(
    elements: &[Element],
    path: &mut Vec<Turn>,
    eager_group: Option<ParameterId>,
    parameters: &mut Vec<Parameter>,
) {
    let depth = path.len();
    for (place, element) in elements.iter().enumerate() {
        path.push(Turn::Item(place));
        let mut around_inner = eager_group;
        if let Some((name, is_lazy)) = &element.variable {
            let passing = match eager_group {
                _ if *is_lazy => Passing::Lazy,
                Some(group) => Passing::PartOf(group, path[parameters[group.0].path.len()..].into()),
                None => {
                    around_inner = Some(ParameterId(parameters.len()));
                    Passing::Eager
                }
            };
            parameters.push(Parameter { name: name.clone(), passing, path: path.clone() });
        }
        if let Shape::Group(inner) = &element.shape {
            path.extend(element.is_starred.then_some(Turn::Each));
            find_parameters(inner, path, around_inner, parameters);
        }
        path.truncate(depth);
    }
}
