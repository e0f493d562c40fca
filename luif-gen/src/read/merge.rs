//! Adding one model's rules to another's: for an import, or for an extension at run time.

use std::collections::HashMap;

use super::files::Import;
use crate::diagnostic::Diagnostic;
use crate::model::{Form, Instance, Model, Rule, RuleId};
use crate::source::Place;

/// Adds the rules of an imported file, with its skipped text and other declarations, but not its start rules.
pub(super) fn import(model: &mut Model, mut other: Model, import: &Import, diagnostics: &mut Vec<Diagnostic>) {
    // Rules that describe characters can only be tokens in a grammar of tokens.
    if other.character_level && !model.character_level {
        other.rules.iter_mut().for_each(Rule::make_lexical);
    }
    other.rules.iter_mut().flat_map(|rule| &mut rule.definitions).for_each(|definition| definition.is_imported = true);
    other.starts.clear();
    merge(model, other, &|name| import.takes(name), diagnostics);
}

/// Adds rules as if they followed the model's own. Their start rules come after its own.
pub(super) fn extend(model: &mut Model, other: Model, diagnostics: &mut Vec<Diagnostic>) {
    for rule in model.start_rules() {
        model.add_start(rule, model.rule(rule).place());
    }
    merge(model, other, &|_| true, diagnostics);
}

fn merge(model: &mut Model, mut other: Model, is_shared: &dyn Fn(&str) -> bool, diagnostics: &mut Vec<Diagnostic>) {
    model.character_level &=
        other.discards.is_empty() && other.layout.is_none() && !other.rules.iter().any(Rule::is_lexical);
    let mut by_place: Option<HashMap<Place, RuleId>> = None;
    let mut ids = Vec::new();
    for (id, rule) in (0..).map(RuleId).zip(&other.rules) {
        if rule.is_placeholder() {
            ids.push(model.add_private(&rule.name));
            continue;
        }
        // What a file leaves undefined, the file that imports it can define.
        if !rule.is_defined() || is_shared(&rule.name) && other.mentioned(&rule.name) == Some(id) {
            ids.push(model.intern(&rule.name));
            continue;
        }
        let by_place =
            by_place.get_or_insert_with(|| model.defined().iter().map(|&(id, rule)| (rule.place(), id)).collect());
        let known = by_place.get(&rule.place()).copied().filter(|&known| model.rule(known).name == rule.name);
        ids.push(known.unwrap_or_else(|| model.add_private(&rule.name)));
    }
    other.walk_mut(&mut |expression| {
        if let Form::Symbol(rule) = &mut expression.form {
            *rule = ids[rule.index()];
        }
    });
    for (mut rule, id) in other.rules.into_iter().zip(&ids) {
        for parameter in rule.definitions.iter_mut().flat_map(|definition| &mut definition.parameters) {
            *parameter = ids[parameter.index()];
        }
        model.rules[id.index()].is_parameter = rule.is_parameter;
        model.rules[id.index()].instance =
            rule.instance.map(|it| Instance { template: ids[it.template.index()], ..it });
        add_new(&mut model.rules[id.index()].definitions, rule.definitions, |definition| definition.place);
    }
    other.starts.iter().for_each(|&(rule, place)| model.add_start(ids[rule.index()], place));
    add_new(&mut model.discards, other.discards, |discard| discard.place);
    add_new(&mut model.soft_words, other.soft_words, |word| word.place);
    add_new(&mut model.reserved_words, other.reserved_words, |word| word.place);
    add_new(&mut model.derives, other.derives, |&place| place);
    add_new(&mut model.lua_statements, other.lua_statements, |statement| statement.place);
    model.state = model.state.or(other.state);
    model.lexer_state = model.lexer_state.or(other.lexer_state);
    if let (Some((own, first)), Some((rule, place))) = (model.layout, other.layout)
        && own != rule
    {
        diagnostics
            .push(Diagnostic::error("a grammar has one rule of layout").at(place).label(first, "it has this one"));
    }
    model.layout = model.layout.or(other.layout);
}

/// Adds the items that have not already come by way of another file.
fn add_new<T>(items: &mut Vec<T>, mut more: Vec<T>, place: impl Fn(&T) -> Place) {
    more.retain(|new| items.iter().all(|old| place(old) != place(new)));
    items.append(&mut more);
}
