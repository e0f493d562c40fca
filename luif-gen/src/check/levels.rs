//! Levels of precedence: that they say what their author means, in the grammar's edition.

use super::Nullable;
use crate::diagnostic::Diagnostic;
use crate::model::{Adverb, Alternative, Associativity, Definition, Edition, Expression, Model, Rule, RuleId, Setting};
use crate::source::Notation;

pub(super) fn check(model: &Model, nullable: &Nullable, diagnostics: &mut Vec<Diagnostic>) {
    for (id, rule) in model.defined().into_iter().filter(|(_, rule)| rule.is_precedenced()) {
        match model.edition {
            Edition::First => check_first_edition(model, id, nullable, diagnostics),
            Edition::Second => match model.owner_of_operators(id) {
                Some(owner) => diagnostics.extend(idle_precedence(model, rule, owner)),
                None => check_associativity(model, id, diagnostics),
            },
        }
    }
}

fn check_first_edition(model: &Model, id: RuleId, nullable: &Nullable, diagnostics: &mut Vec<Diagnostic>) {
    let rule = model.rule(id);
    for definition in &rule.definitions {
        for alternative in &definition.alternatives {
            diagnostics.extend(ungrouped_brackets(id, rule, definition, alternative, nullable));
            diagnostics.extend(alternative.adverbs.iter().filter_map(|adverb| too_new(adverb, model)));
        }
    }
}

fn check_associativity(model: &Model, id: RuleId, diagnostics: &mut Vec<Diagnostic>) {
    for adverbs in model.levels(id).adverbs {
        let Some(&(first, associativity)) = adverbs.first() else { continue };
        if let Some((other, _)) = adverbs.iter().find(|&&(_, other)| other != associativity) {
            let error = Diagnostic::error(format!("a level of `{}` has two kinds of `assoc`", model.rule(id).name));
            let help = "`assoc` holds for its whole level; put `||` between operators that associate differently";
            diagnostics.push(error.at(other.key.place).label(first.key.place, "it has this one").with_help(help));
        }
    }
}

/// The operands of a rule of operators are its owner's, and so are their levels.
fn idle_precedence(model: &Model, rule: &Rule, owner: RuleId) -> Option<Diagnostic> {
    let (what, place) = match rule.alternatives().find(|alternative| alternative.level > 0) {
        Some(looser) => ("the `||` before this", looser.place),
        None if model.has_levels(owner) => return None,
        None => ("the `assoc` after this", rule.alternatives().find(|it| it.associativity().is_some())?.place),
    };
    let (name, owner) = (&rule.name, &model.rule(owner).name);
    let warning = Diagnostic::warning(format!("{what} has no effect, since the operands of `{name}` are `{owner}`"));
    let help = format!("give `{owner}` the levels, with a rule for each, as in `{owner} ::= Name || Product || Sum`");
    Some(warning.at(place).with_help(help))
}

fn too_new(adverb: &Adverb, model: &Model) -> Option<Diagnostic> {
    let Setting::Associativity(Associativity::None) = adverb.setting else { return None };
    let declaration = if model.notation == Notation::Luif { ":edition 2" } else { "/* luif: edition = 2 */" };
    let error = Diagnostic::error("`assoc = none` needs edition 2").at(adverb.key.place);
    Some(error.with_help(format!("start the grammar with `{declaration}`")))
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
