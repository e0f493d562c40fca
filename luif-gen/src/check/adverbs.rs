//! Adverbs and labels: that each stands where it means something.

use super::Nullable;
use crate::diagnostic::Diagnostic;
use crate::model::{
    Adverb, Alternative, Associativity, Definition, Edition, Expression, Form, Model, Rule, RuleId, Setting,
};
use crate::source::Notation;

pub(super) fn check(model: &Model, nullable: &Nullable, diagnostics: &mut Vec<Diagnostic>) {
    for (id, rule) in model.defined() {
        for definition in &rule.definitions {
            for alternative in &definition.alternatives {
                diagnostics
                    .extend(alternative.adverbs.iter().filter_map(|adverb| misplaced(adverb, definition, false)));
                if model.edition == Edition::First {
                    diagnostics.extend(ungrouped_brackets(id, rule, definition, alternative, nullable));
                    diagnostics.extend(alternative.adverbs.iter().filter_map(|adverb| too_new(adverb, model)));
                }
            }
            if let Some(looser) =
                definition.alternatives.iter().find(|alternative| definition.lexical && alternative.level > 0)
            {
                let error =
                    Diagnostic::error("a lexical rule has no precedence").label(looser.place, "this follows `||`");
                diagnostics.push(error.with_help("write `|`; the longest match wins"));
            }
        }
        rule.walk(&mut |expression| {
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

fn too_new(adverb: &Adverb, model: &Model) -> Option<Diagnostic> {
    let Setting::Associativity(Associativity::None) = adverb.setting else { return None };
    let declaration = if model.notation == Notation::Luif { ":edition 2" } else { "/* luif: edition = 2 */" };
    let error = Diagnostic::error("`assoc = none` needs edition 2").at(adverb.key.place);
    Some(error.with_help(format!("start the grammar with `{declaration}`")))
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
        Setting::FollowedBy(_) | Setting::Shortest | Setting::ClosedBy(_) if !lexical => "a token",
        Setting::Guard(_) | Setting::Taken(_) if !lexical => "a token",
        // Published EBNF says `ws: explicit` of its tokens too.
        Setting::Adjacent if lexical && definition.notation == Notation::Luif => {
            "a structural rule; nothing is ever skipped inside a token"
        }
        Setting::Priority(_) if !lexical && definition.is_precedenced() => {
            "a token, or to a rule with neither `||` nor `assoc`"
        }
        _ => return None,
    };
    Some(Diagnostic::error(format!("`{}` belongs to {belongs}", adverb.key.text)).at(adverb.key.place))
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
