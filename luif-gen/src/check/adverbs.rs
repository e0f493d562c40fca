//! Adverbs and labels: that each stands where it means something.

use super::Nullable;
use crate::diagnostic::Diagnostic;
use crate::model::{
    Adverb, Alternative, Associativity, Definition, Expression, Form, Model, Rule, RuleId, Setting, Supplied,
};

pub(super) fn check(model: &Model, nullable: &Nullable, diagnostics: &mut Vec<Diagnostic>) {
    for (id, rule) in model.defined() {
        for definition in &rule.definitions {
            for alternative in &definition.alternatives {
                diagnostics
                    .extend(alternative.adverbs.iter().filter_map(|adverb| misplaced(adverb, definition, false)));
                diagnostics.extend(ungrouped_brackets(id, rule, definition, alternative, nullable));
            }
            if let Some(looser) =
                definition.alternatives.iter().find(|alternative| definition.lexical && alternative.level > 0)
            {
                let error =
                    Diagnostic::error("a lexical rule has no precedence").label(looser.place, "this follows `||`");
                diagnostics.push(error.with_help("write `|`; the longest match wins"));
            }
        }
        diagnostics.extend(unspelled_faults(rule));
        rule.walk(&mut |expression| {
            if let Some(label) = expression.label.as_ref().filter(|_| rule.is_lexical()) {
                diagnostics.push(Diagnostic::error("a token has no fields to label").at(label.place));
            }
            if let Form::Group { alternatives, .. } = &expression.form {
                let adverbs = alternatives.iter().flat_map(|alternative| &alternative.adverbs);
                diagnostics.extend(adverbs.filter_map(|adverb| misplaced(adverb, &rule.definitions[0], true)));
            }
        });
    }
    let has_word =
        model.rules.iter().flat_map(Rule::settings).any(|setting| matches!(setting, Setting::Keywords { .. }));
    if let Some(word) = model.soft_words.iter().chain(&model.reserved_words).next().filter(|_| !has_word) {
        let error =
            Diagnostic::error("no token has the `keywords` adverb, so this word is kept from nothing").at(word.place);
        diagnostics
            .push(error.with_help("add `keywords = soft` or `keywords = reserved` to the token for identifiers"));
    }
}

fn misplaced(adverb: &Adverb, definition: &Definition, in_group: bool) -> Option<Diagnostic> {
    let lexical = definition.lexical;
    let belongs = match adverb.setting {
        Setting::Name(_) | Setting::Associativity(_) if lexical => "a structural rule",
        // The manual's syntax allows functions in groups. Whatever would run them refuses them.
        Setting::Name(_) | Setting::Action { .. } | Setting::Event { .. } => return None,
        _ if in_group => "a whole alternative, not to a group",
        Setting::Keywords { .. } | Setting::Boundary(_) | Setting::Lexeme | Setting::Matcher(_) if !lexical => {
            "a token"
        }
        Setting::Priority(_) if !lexical && definition.is_precedenced() => {
            "a token, or to a rule with neither `||` nor `assoc`"
        }
        _ => return None,
    };
    Some(Diagnostic::error(format!("`{}` belongs to {belongs}", adverb.key.text)).at(adverb.key.place))
}

/// What a custom or an external token cannot have.
fn unspelled_faults(rule: &Rule) -> Vec<Diagnostic> {
    let kind = match (rule.matcher(), rule.supplied()) {
        (_, Some(Supplied::External)) => "an external token",
        (Some(_), None) => "a custom token",
        _ => return Vec::new(),
    };
    let is_refused = |adverb: &&Adverb| match adverb.setting {
        Setting::Keywords { .. } | Setting::Boundary(_) => true,
        Setting::Matcher(code) => {
            rule.supplied().is_some() || rule.matcher().is_some_and(|first| first.place != code.place)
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

/// `'(' E ')'` without `assoc = group` holds only what is as tight as itself, which nobody wants.
fn ungrouped_brackets(
    id: RuleId,
    rule: &Rule,
    definition: &Definition,
    alternative: &Alternative,
    nullable: &Nullable,
) -> Option<Diagnostic> {
    let [first, .., last] = alternative.items.as_slice() else { return None };
    let is_bracket = |item: &Expression| item.symbol() != Some(id) && !nullable.expression(item);
    let operand = alternative.items.iter().find(|item| item.symbol() == Some(id))?;
    let operands = alternative.items.iter().filter(|item| item.symbol() == Some(id)).count();
    let loosest = definition.alternatives.last()?.level;
    let is_restricted = alternative.level < loosest || operands > 1;
    let is_grouped = alternative.associativity() == Some(Associativity::Group);
    (definition.is_precedenced() && is_restricted && !is_grouped && is_bracket(first) && is_bracket(last)).then(|| {
        Diagnostic::warning(format!("these brackets cannot hold every `{}`", rule.name))
            .at(alternative.place)
            .label(operand.place, "looser alternatives are not allowed here")
            .with_help("add `, assoc = group` after this alternative")
    })
}
