//! The names that have rules, which decide what a bracket means.

use std::collections::HashMap;

use crate::model::Model;

#[derive(Clone, Default)]
pub(super) struct Known {
    /// In the order that they were added.
    names: Vec<String>,
    is_template: HashMap<String, bool>,
}

impl Known {
    pub(super) fn add(&mut self, name: &str, is_template: bool) {
        self.names.push(name.to_owned());
        *self.is_template.entry(name.to_owned()).or_default() |= is_template;
    }

    /// Adds those of a model's rules that are `wanted`.
    pub(super) fn add_from(&mut self, model: &Model, wanted: impl Fn(&str) -> bool) {
        for name in model.defined_names().filter(|name| wanted(name)) {
            self.add(name, model.find(name).is_some_and(|rule| model.rule(rule).is_template()));
        }
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(String::as_str)
    }

    pub(super) fn contains(&self, name: &str) -> bool {
        self.is_template.contains_key(name)
    }

    pub(super) fn is_template(&self, name: &str) -> bool {
        self.is_template.get(name) == Some(&true)
    }
}
