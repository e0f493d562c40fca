//! Expanding templates: a rule of its own for each list of arguments that one is used with.
//!
//! ```text
//! before:  P ::= List(Pair(Name)) List(Int)   List(Item) ::= Item* % ','   Pair(X) ::= X ':' X
//! after:   P ::= List1 List2   List1 ::= Pair1* % ','   List2 ::= Int* % ','   Pair1 ::= Name ':' Name
//! ```
//!
//! An instance keeps its template's name and places, so trees show that name, and messages point into the template.
//!
//! Postcondition: if no error was reported, nothing mentions a template, a parameter or a use of a template.

mod faults;
mod types;

use std::collections::HashMap;

pub(crate) use faults::point_at_uses;

use crate::diagnostic::Diagnostic;
use crate::model::{Alternative, Definition, Expression, Form, Instance, Model, RuleId};
use crate::options::Limits;
use crate::source::Sources;

/// Templates that each use the next twice have exponentially many instances, though not endlessly many.
const MOST_INSTANCES: usize = 10_000;

#[derive(PartialEq, Eq, Hash)]
enum Argument {
    Symbol(RuleId),
    Literal(String, bool),
}

/// What each parameter stands for.
type Bindings = HashMap<RuleId, Expression>;

struct Expansion<'written> {
    written: &'written Model,
    model: Model,
    sources: &'written mut Sources,
    limits: Limits,
    instances: HashMap<(RuleId, Vec<Argument>), RuleId>,
    /// For each instance, that whose definition first used it, and how deep its arguments nest.
    origins: HashMap<RuleId, (Option<RuleId>, usize)>,
    /// The instances with no definitions yet. The last goes first, so endless growth soon shows as depth.
    pending: Vec<RuleId>,
    overflow: Option<Diagnostic>,
}

/// The model with its templates expanded, if it has any.
pub(crate) fn expand(
    written: &Model,
    sources: &mut Sources,
    limits: Limits,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Model> {
    if !written.rules.iter().any(|rule| rule.is_template() || rule.is_placeholder()) {
        return None;
    }
    let faults = faults::find(written);
    if !faults.is_empty() {
        diagnostics.extend(faults);
        return None;
    }
    let mut model = written.clone();
    for rule in &mut model.rules {
        rule.instance = None;
        if rule.is_template() {
            rule.definitions.clear();
        }
    }
    let (instances, origins) = (HashMap::new(), HashMap::new());
    let mut expansion =
        Expansion { written, model, sources, limits, instances, origins, pending: Vec::new(), overflow: None };
    expansion.expand_all();
    if let Some(error) = expansion.overflow {
        diagnostics.push(error);
        return None;
    }
    diagnostics.extend(faults::unused(written, &expansion.model));
    diagnostics.extend(types::substitute(written, &mut expansion.model, expansion.sources).err());
    Some(expansion.model)
}

impl Expansion<'_> {
    fn expand_all(&mut self) {
        let unbound = Bindings::new();
        for index in 0..self.written.rules.len() {
            let mut definitions = std::mem::take(&mut self.model.rules[index].definitions);
            for definition in &mut definitions {
                self.substitute(definition, &unbound, None);
            }
            self.model.rules[index].definitions = definitions;
        }
        let mut discards = std::mem::take(&mut self.model.discards);
        for discard in &mut discards {
            discard.walk_mut(&mut |expression| self.resolve(expression, &unbound, None));
        }
        self.model.discards = discards;
        for index in 0..self.model.starts.len() {
            let (rule, place) = self.model.starts[index];
            let mut start = Expression::new(Form::Symbol(rule), place);
            self.resolve(&mut start, &unbound, None);
            self.model.starts[index].0 = start.symbol().unwrap_or(rule);
        }
        while let Some(id) = self.pending.pop().filter(|_| self.overflow.is_none()) {
            let Some(Instance { template, arguments, .. }) = self.model.rule(id).instance.clone() else { continue };
            if let Some(instance) = &mut self.model.rules[id.index()].instance {
                let parameters = self.written.rule(template).definitions.iter().take(1).flat_map(|it| &it.parameters);
                instance.parameter_names = parameters.map(|&it| self.written.rule(it).name.clone()).collect();
            }
            for mut definition in self.written.rule(template).definitions.clone() {
                let parameters = std::mem::take(&mut definition.parameters);
                let bindings = parameters.into_iter().zip(arguments.iter().cloned()).collect();
                self.substitute(&mut definition, &bindings, Some(id));
                self.set_exceptions_apart(&mut definition, id);
                self.model.rules[id.index()].definitions.push(definition);
            }
        }
    }

    fn substitute(&mut self, definition: &mut Definition, bindings: &Bindings, user: Option<RuleId>) {
        for alternative in &mut definition.alternatives {
            alternative.walk_mut(&mut |expression| self.resolve(expression, bindings, user));
        }
    }

    /// Puts an argument in place of a parameter, and an instance in place of a use.
    fn resolve(&mut self, expression: &mut Expression, bindings: &Bindings, user: Option<RuleId>) {
        let Some(id) = expression.symbol() else { return };
        if let Some(argument) = bindings.get(&id) {
            expression.form = argument.form.clone();
        } else if let Some(mut instance) = self.written.rule(id).instance.clone() {
            for argument in &mut instance.arguments {
                self.resolve(argument, bindings, user);
            }
            expression.form = Form::Symbol(self.instance(instance, user));
        }
    }

    fn instance(&mut self, instance: Instance, user: Option<RuleId>) -> RuleId {
        let key = instance.arguments.iter().filter_map(|argument| match &argument.form {
            Form::Literal { text, ignore_case } => Some(Argument::Literal(text.clone(), *ignore_case)),
            _ => argument.symbol().map(Argument::Symbol),
        });
        let key = (instance.template, key.collect());
        if let Some(&known) = self.instances.get(&key) {
            return known;
        }
        let id = self.model.add_private(&self.written.rule(instance.template).name);
        let inner = instance.arguments.iter().filter_map(|argument| self.origins.get(&argument.symbol()?));
        let depth = 1 + inner.map(|&(_, depth)| depth).max().unwrap_or(0);
        self.model.rules[id.index()].instance = Some(instance);
        self.instances.insert(key, id);
        self.origins.insert(id, (user, depth));
        self.pending.push(id);
        let is_deep = depth > self.limits.nesting;
        if self.overflow.is_none() && (is_deep || self.instances.len() > MOST_INSTANCES) {
            let lineage: Vec<RuleId> = std::iter::successors(Some(id), |id| self.origins[id].0).collect();
            self.overflow = faults::overflow(&self.model, &lineage, is_deep, self.limits);
        }
        id
    }

    /// Later passes know an exception by its place, and in a structural rule by its text. Those of two
    /// instances can differ, so each gets a place of its own, and in a structural rule a token of its own.
    fn set_exceptions_apart(&mut self, definition: &mut Definition, instance: RuleId) {
        let is_exception = |expression: &Expression| matches!(expression.form, Form::Exception { .. });
        for alternative in &mut definition.alternatives {
            let mut tokens: Vec<(RuleId, Expression)> = Vec::new();
            for item in alternative.items.iter_mut().filter(|_| !definition.lexical) {
                item.walk_mut(&mut |expression| {
                    if is_exception(expression) {
                        let token = self.model.add_private(&format!("{}Text", self.model.rule(instance).name));
                        let form = std::mem::replace(&mut expression.form, Form::Symbol(token));
                        tokens.push((token, Expression::new(form, expression.place)));
                    }
                });
            }
            let mut set_apart = |expression: &mut Expression| {
                if is_exception(expression) {
                    expression.place = self.sources.alias(expression.place);
                }
            };
            alternative.walk_mut(&mut set_apart);
            for (token, mut exception) in tokens {
                let place = exception.place;
                exception.walk_mut(&mut set_apart);
                let spelling = vec![Alternative::of(vec![exception], place)];
                self.model.rules[token.index()].definitions.push(Definition::new(
                    place,
                    true,
                    definition.notation,
                    spelling,
                ));
            }
        }
    }
}
