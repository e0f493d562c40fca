//! The checks on a grammar's model. All of them run, so that every problem is reported at once.
//!
//! Postcondition: if no error was reported, every name is defined and every rule productive,
//! lexical rules use only lexical rules, and no token can be empty.

mod adverbs;
mod derivations;
mod functions;
mod layout;
mod levels;
mod names;
mod spacing;
mod tokens;

pub(crate) use derivations::Nullable;
pub(crate) use functions::unrunnable_functions;
pub(crate) use spacing::undeclared_tokens;

use crate::diagnostic::Diagnostic;
use crate::graph::{Components, reachable};
use crate::model::{Model, RuleId};

/// Checks `model`, and returns what it found out about empty text.
pub(crate) fn check(model: &Model, diagnostics: &mut Vec<Diagnostic>) -> Nullable {
    let mentions = model.mentions();
    let components = Components::new(&mentions);
    let nullable = Nullable::new(model, &components);
    names::check(model, diagnostics);
    adverbs::check(model, diagnostics);
    levels::check(model, &nullable, diagnostics);
    derivations::check(model, &components, &nullable, diagnostics);
    tokens::check(model, &nullable, diagnostics);
    layout::check(model, diagnostics);
    functions::check(model, &mentions, diagnostics);
    check_reachability(model, diagnostics);
    nullable
}

fn check_reachability(model: &Model, diagnostics: &mut Vec<Diagnostic>) {
    let starts = model.start_rules();
    let roots =
        starts.iter().chain(&model.replaced_starts).copied().chain(model.standalone_tokens()).map(RuleId::index);
    let reached = reachable(&model.uses(), roots.chain(model.discarded_rules()));
    for (_, rule) in model
        .defined()
        .into_iter()
        .filter(|(id, rule)| !reached[id.index()] && !rule.is_imported() && !rule.is_layout())
    {
        let mut warning = Diagnostic::warning(format!("`{}` is never used", rule.name));
        warning = match starts.as_slice() {
            [start] => {
                warning.label(rule.place(), format!("unreachable from the start rule `{}`", model.rule(*start).name))
            }
            _ => warning.label(rule.place(), "unreachable from every start rule"),
        };
        diagnostics.push(warning);
    }
}
