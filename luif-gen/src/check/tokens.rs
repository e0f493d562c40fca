//! The adverbs and labels of tokens: that they go together, and can be met.

use super::Nullable;
use crate::diagnostic::Diagnostic;
use crate::model::{Adverb, Alternative, ClosingPart, Expression, Form, Model, Rule, Setting, Supplied};

pub(super) fn check(model: &Model, nullable: &Nullable, diagnostics: &mut Vec<Diagnostic>) {
    for (_, rule) in model.defined() {
        diagnostics.extend(unspelled_faults(rule));
        if !rule.is_lexical() {
            continue;
        }
        for alternative in rule.alternatives() {
            check_labels(alternative, diagnostics);
            for adverb in &alternative.adverbs {
                match &adverb.setting {
                    Setting::ClosedBy(parts) => check_closing(alternative, adverb, parts, nullable, diagnostics),
                    Setting::Boundary(text) | Setting::FollowedBy(text) => {
                        check_lookahead(adverb, text, nullable, diagnostics);
                    }
                    _ => {}
                }
            }
        }
    }
}

/// Only `closed_by` reads a token's labels, and only those of its alternative's own items.
fn check_labels(alternative: &Alternative, diagnostics: &mut Vec<Diagnostic>) {
    let is_opening = alternative.closed_by().is_some();
    for (index, item) in alternative.items.iter().enumerate() {
        item.walk(&mut |part| {
            let Some(label) = &part.label else { return };
            let message = match alternative.labelled(&label.text) {
                _ if !is_opening => "a token has no fields to label",
                _ if !std::ptr::eq(part, item) => "a closing can repeat only a whole item of its opening",
                first if first != Some(index) => "the opening already has this label",
                _ => return,
            };
            diagnostics.push(Diagnostic::error(message).at(label.place));
        });
    }
}

fn check_closing(
    opening: &Alternative,
    adverb: &Adverb,
    parts: &[ClosingPart],
    nullable: &Nullable,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut can_be_empty = true;
    for part in parts {
        can_be_empty &= match part {
            ClosingPart::Literal(text) => text.is_empty(),
            ClosingPart::Label(label) => match opening.labelled(&label.text) {
                Some(index) => nullable.expression(&opening.items[index]),
                None => {
                    let error = Diagnostic::error(format!("no item of the opening has the label `{}`", label.text));
                    let help =
                        "a closing has literals and labels, as in `'[' level:'='* '[', closed_by = ']' level ']'`";
                    diagnostics.push(error.at(label.place).with_help(help));
                    false
                }
            },
        };
    }
    if can_be_empty {
        let error = Diagnostic::error("this closing can be empty").at(adverb.key.place);
        diagnostics.push(error.with_help("add a literal to it"));
    }
}

fn check_lookahead(adverb: &Adverb, text: &Expression, nullable: &Nullable, diagnostics: &mut Vec<Diagnostic>) {
    if nullable.expression(text) {
        let outcome =
            if matches!(adverb.setting, Setting::Boundary(_)) { "never matches" } else { "needs nothing after it" };
        let error = Diagnostic::error(format!("this `{}` can be empty, so the token {outcome}", adverb.key.text));
        diagnostics.push(error.at(text.place).with_help("make it match at least one character, as with `+` for `*`"));
    }
    text.walk(&mut |part| {
        if let Some(label) = &part.label {
            diagnostics.push(Diagnostic::error("a token has no fields to label").at(label.place));
        }
        let Form::Group { alternatives, .. } = &part.form else { return };
        for inner in alternatives.iter().flat_map(|alternative| &alternative.adverbs) {
            let message = format!("`{}` cannot stand inside `{}`", inner.key.text, adverb.key.text);
            diagnostics.push(Diagnostic::error(message).at(inner.key.place));
        }
    });
}

/// What a custom token, an external one or a marker cannot have.
fn unspelled_faults(rule: &Rule) -> Vec<Diagnostic> {
    let kind = match (rule.matcher(), rule.supplied()) {
        (_, Some(Supplied::External)) => "an external token",
        _ if rule.is_marker() => "a marker with no text",
        (Some(_), None) => "a custom token",
        _ => return Vec::new(),
    };
    let is_refused = |adverb: &&Adverb| match adverb.setting {
        Setting::Keywords { .. } | Setting::Boundary(_) => true,
        Setting::FollowedBy(_) | Setting::Shortest | Setting::ClosedBy(_) => true,
        Setting::Guard(_) => rule.is_marker(),
        Setting::Matcher(code) => {
            rule.supplied().is_some()
                || rule.is_marker()
                || rule.matcher().is_some_and(|first| first.place != code.place)
        }
        _ => false,
    };
    let refused = rule.alternatives().flat_map(|alternative| &alternative.adverbs).filter(is_refused);
    let error = |what: &str| Diagnostic::error(format!("`{}` is {kind}, so it cannot have {what}", rule.name));
    let mut errors: Vec<Diagnostic> =
        refused.map(|adverb| error(&format!("this `{}`", adverb.key.text)).at(adverb.key.place)).collect();
    let second = rule.definitions.get(1).filter(|_| rule.supplied().is_some());
    errors.extend(second.map(|second| error("a second rule").at(second.name_place)));
    errors
}
