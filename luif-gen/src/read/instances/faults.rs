//! What can be wrong with templates and their uses.

use std::collections::HashSet;

use crate::diagnostic::{Diagnostic, nearest};
use crate::model::{Expression, Form, Model, Rule, RuleId};
use crate::options::Limits;
use crate::source::Place;

fn counted(count: usize) -> String {
    match count {
        0 => "no argument".to_owned(),
        1 => "1 argument".to_owned(),
        _ => format!("{count} arguments"),
    }
}

/// The errors that keep a model from being expanded.
pub(super) fn find(model: &Model) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    let mut mentions = model.starts.clone();
    let mut note = |expression: &Expression| mentions.extend(expression.symbol().map(|id| (id, expression.place)));
    for rule in &model.rules {
        rule.walk(&mut note);
        for lookahead in rule.lookaheads() {
            lookahead.walk(&mut note);
        }
        errors.extend(uneven_definitions(rule));
    }
    for discard in &model.discards {
        discard.walk(&mut note);
    }
    while let Some((id, place)) = mentions.pop() {
        let Some(instance) = &model.rule(id).instance else {
            errors.extend(wrong_count(model.rule(id), 0, place));
            continue;
        };
        let arguments = instance.arguments.iter().filter_map(|it| Some((it.symbol()?, it.place)));
        mentions.extend(arguments.clone());
        // Once expanded, an argument stands in its parameter's place, or nowhere.
        errors.extend(arguments.chain([(instance.template, place)]).filter_map(|(id, at)| undefined(model, id, at)));
        errors.extend(wrong_count(model.rule(instance.template), instance.arguments.len(), place));
    }
    errors
}

fn uneven_definitions(rule: &Rule) -> Option<Diagnostic> {
    let first = rule.definitions.first()?;
    let other = rule.definitions.iter().find(|other| other.parameters.len() != first.parameters.len())?;
    let error = Diagnostic::error(format!("the rules for `{}` differ in their number of parameters", rule.name));
    Some(error.at(other.name_place).label(first.name_place, format!("this takes {}", counted(first.parameters.len()))))
}

fn undefined(model: &Model, id: RuleId, place: Place) -> Option<Diagnostic> {
    let rule = Some(model.rule(id)).filter(|rule| !rule.is_defined() && !rule.is_placeholder())?;
    let error = Diagnostic::error(format!("`{}` is not defined", rule.name)).label(place, "no rule has this name");
    Some(match nearest(&rule.name, model.defined_names()) {
        Some(similar) => error.with_help(format!("did you mean `{similar}`?")),
        None => error,
    })
}

fn wrong_count(rule: &Rule, given: usize, place: Place) -> Option<Diagnostic> {
    let wanted = Some(rule.definitions.first()?.parameters.len()).filter(|&wanted| wanted != given)?;
    let message = format!("`{}` takes {}, but here it has {}", rule.name, counted(wanted), counted(given));
    let error = Diagnostic::error(message).at(place).label(rule.place(), "it is defined here");
    Some(match given {
        0 => error.with_help(format!("write `{}(...)`, in a file that defines or imports it", rule.name)),
        _ => error,
    })
}

/// The error for an instance that is one too deep, or too many. `lineage` leads from it out to its first user.
pub(super) fn overflow(model: &Model, lineage: &[RuleId], is_deep: bool, limits: Limits) -> Option<Diagnostic> {
    let instances: Vec<_> = lineage.iter().filter_map(|&id| model.rule(id).instance.as_ref()).collect();
    let count = |template: RuleId| instances.iter().filter(|other| other.template == template).count();
    let most_repeated = instances.iter().rev().take(1_000).max_by_key(|instance| count(instance.template))?;
    let name = &model.rule(most_repeated.template).name;
    let error = match is_deep {
        true => Diagnostic::error(format!("the arguments of `{name}` grow for ever"))
            .label(most_repeated.place, format!("they pass the `max_nesting` limit of {} here", limits.nesting))
            .with_help("where a rule leads back to itself, pass on its parameters as they are"),
        false => Diagnostic::error(format!("`{name}` is used with too many different arguments"))
            .at(most_repeated.place)
            .with_note(format!("all rules together can be used in {} ways", super::MOST_INSTANCES)),
    };
    Some(error.label(instances.last()?.place, "starting from this use"))
}

/// The other checks see only instances.
pub(super) fn unused(written: &Model, expanded: &Model) -> Vec<Diagnostic> {
    let used: HashSet<RuleId> = expanded.rules.iter().flat_map(|rule| &rule.instance).map(|it| it.template).collect();
    let mut warnings = Vec::new();
    for (id, rule) in written.defined() {
        if rule.is_template() && !rule.is_imported() && !used.contains(&id) {
            warnings.push(Diagnostic::warning(format!("`{}` is never used", rule.name)).at(rule.place()));
        }
    }
    warnings
}

/// Makes each diagnostic that points into a template point at its uses too: those whose arguments it
/// names, or else all.
pub(crate) fn point_at_uses(model: &Model, diagnostics: &mut [Diagnostic]) {
    const MOST_USES: usize = 3;
    for diagnostic in diagnostics {
        let Some(&(place, _)) = diagnostic.labels.first() else { continue };
        let holds_it =
            |rule: &Rule| rule.definitions.iter().any(|it| (it.place.start..it.place.end).contains(&place.start));
        let all = (0..).map(RuleId).zip(&model.rules).filter(|(_, rule)| rule.instance.is_some() && holds_it(rule));
        let mut uses: Vec<_> = all.filter_map(|(id, rule)| Some((id, rule.instance.as_ref()?))).collect();
        let is_named = |argument: &Expression| match &argument.form {
            Form::Symbol(id) => diagnostic.message.contains(&format!("`{}`", model.rule(*id).name)),
            Form::Literal { text, .. } => text.is_empty() && diagnostic.message.contains("empty"),
            _ => false,
        };
        if uses.iter().any(|(_, instance)| instance.arguments.iter().any(is_named)) {
            uses.retain(|(_, instance)| instance.arguments.iter().any(is_named));
        }
        for (id, instance) in uses.into_iter().take(MOST_USES) {
            diagnostic.labels.push((instance.place, format!("used here as `{}`", model.written_name(id))));
        }
    }
}
