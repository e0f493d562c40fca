//! Names: that each is defined, as one kind of rule, and used where that kind can be.

use crate::diagnostic::{Diagnostic, nearest};
use crate::model::{Expression, Form, Model, Rule, RuleId};
use crate::source::{Notation, Place};

/// Each suggestion looks at every name, which would be quadratic on a file that is no grammar.
const MOST_SUGGESTIONS: usize = 100;

const MISTAKEN_LUA: &str = "this is read as Lua; a rule has `::=` or `~`";

pub(super) fn check(model: &Model, diagnostics: &mut Vec<Diagnostic>) {
    if model.defined_names().next().is_none() {
        let error = Diagnostic::error("the grammar has no rule").at(Place::default());
        let error = model.lua_statements.first().map_or(error.clone(), |first| error.label(first.place, MISTAKEN_LUA));
        diagnostics.push(error.with_help("a rule looks like `Greeting ::= 'hello' Name`"));
    }
    let mut uses: Vec<Vec<Place>> = vec![Vec::new(); model.rules.len()];
    model.starts.iter().for_each(|&(rule, place)| uses[rule.index()].push(place));
    let mut visit = |expression: &Expression, lexical: bool| {
        if let Some(rule) = expression.symbol() {
            uses[rule.index()].push(expression.place);
        }
        diagnostics.extend(misuse(model, expression, lexical));
    };
    for definition in model.rules.iter().flat_map(|rule| &rule.definitions) {
        for item in definition.alternatives.iter().flat_map(|alternative| &alternative.items) {
            item.walk(&mut |expression| visit(expression, definition.lexical));
        }
    }
    for text in model.discards.iter().chain(model.rules.iter().flat_map(Rule::lookaheads)) {
        text.walk(&mut |expression| visit(expression, true));
    }
    check_whole_tokens(model, diagnostics);
    let undefined = model.rules.iter().zip(&mut uses).filter(|(rule, uses)| !rule.is_defined() && !uses.is_empty());
    for (number, (rule, uses)) in undefined.enumerate() {
        uses.sort_unstable();
        diagnostics.push(undefined_error(model, &rule.name, uses, number < MOST_SUGGESTIONS));
    }
    diagnostics.extend(model.rules.iter().filter_map(mixed_kinds));
}

/// A token that no automaton spells cannot be a part of another, nor skipped unless it is custom.
fn check_whole_tokens(model: &Model, diagnostics: &mut Vec<Diagnostic>) {
    let mut refuse = |part: &Expression| {
        let Some(rule) = part.symbol().map(|id| model.rule(id)) else { return };
        let why = match (rule.supplied(), rule.matcher()) {
            (Some(_), _) => "it has no spelling",
            (_, Some(_)) => "a function matches it",
            _ if rule.is_marker() => "it is a marker with no text",
            _ if rule.has_closing() => "it has `closed_by`",
            _ => return,
        };
        let error = Diagnostic::error(format!("`{}` cannot be a part of other text, since {why}", rule.name));
        diagnostics.push(error.at(part.place));
    };
    for rule in &model.rules {
        rule.walk(&mut |expression| match expression.form {
            _ if rule.is_lexical() => refuse(expression),
            Form::Exception { .. } => expression.walk(&mut refuse),
            _ => {}
        });
        for lookahead in rule.lookaheads() {
            lookahead.walk(&mut refuse);
        }
    }
    let is_custom = |discard: &Expression| {
        discard.symbol().map(|id| model.rule(id)).is_some_and(|rule| rule.matcher().is_some() || rule.has_closing())
    };
    model.discards.iter().filter(|discard| !is_custom(discard)).for_each(|discard| discard.walk(&mut refuse));
}

fn undefined_error(model: &Model, name: &str, uses: &[Place], may_suggest: bool) -> Diagnostic {
    let mut error = Diagnostic::error(format!("`{name}` is not defined")).label(uses[0], "no rule has this name");
    for &place in uses.iter().skip(1).take(3) {
        error = error.label(place, "also used here");
    }
    if let Some(statement) = model.lua_statements.iter().find(|statement| statement.text == name) {
        return error.label(statement.place, MISTAKEN_LUA);
    }
    if ["local", "return", "function", "end"].contains(&name) && model.notation == Notation::Luif {
        return error.with_help(format!(
            "write `'{name}'` for the word itself; if this is Lua, end the rule before it with `;`"
        ));
    }
    if let Some(similar) = nearest(name, model.defined_names().filter(|_| may_suggest)) {
        return error.with_help(format!("did you mean `{similar}`?"));
    }
    if ["INDENT", "UNDENT", "DEDENT"].contains(&name) && model.layout.is_none() {
        let declaration =
            if model.notation == Notation::Luif { ":layout ~ python" } else { "/* luif: layout = python */" };
        return error.with_help(format!("`{declaration}` defines the tokens of indentation"));
    }
    match name.split_once('-') {
        Some((base, excluded)) if model.find(base).is_some() => {
            error.with_help(format!("an exception has spaces around its `-`: `{base} - {excluded}`"))
        }
        _ => error.with_help(format!("define it, or write `'{name}'` for the word itself")),
    }
}

fn misuse(model: &Model, expression: &Expression, lexical: bool) -> Option<Diagnostic> {
    let structural = |id: RuleId| Some(model.rule(id)).filter(|rule| rule.is_defined() && !rule.is_lexical());
    match &expression.form {
        Form::Symbol(id) if lexical => structural(*id).map(|rule| {
            Diagnostic::error(format!("a token cannot be made of `{}`, which is a structural rule", rule.name))
                .at(expression.place)
                .label(rule.place(), "defined with `::=`")
                .with_help(format!("define `{}` with `~`, or use it only in rules with `::=`", rule.name))
        }),
        Form::Exception { .. } if !lexical && !model.character_level => {
            let mut found = None;
            expression.walk(&mut |part| found = found.or(part.symbol().and_then(structural)));
            let how = if model.notation == Notation::Luif { "define it with `~`" } else { "declare it as a token" };
            found.map(|rule| {
                Diagnostic::error(format!(
                    "an exception is one token, so it cannot use the structural rule `{}`",
                    rule.name
                ))
                .at(expression.place)
                .with_help(how)
            })
        }
        _ => None,
    }
}

fn mixed_kinds(rule: &Rule) -> Option<Diagnostic> {
    let other = rule.definitions.iter().find(|definition| definition.lexical != rule.is_lexical())?;
    let error = Diagnostic::error(format!("`{}` is both a structural and a lexical rule", rule.name));
    Some(
        error
            .at(other.name_place)
            .label(rule.place(), "first defined here")
            .with_help("use `::=` or `~` for all its rules"),
    )
}
