//! That a structural grammar and its lexer agree on their lexemes.

use std::collections::HashMap;

use super::grammars::{LEXICAL, Outline, Pair, Statement};
use crate::diagnostic::Diagnostic;
use crate::model::{Alternative, Form, Model, RuleId, Supplied};
use crate::read::supplied;
use crate::source::Place;

impl Pair {
    /// With no lexer, the symbols that have no rule become tokens of the user's own stream.
    pub(in crate::read) fn check_lexemes(
        &self,
        outline: &Outline<'_>,
        model: &mut Model,
        diagnostics: &mut Vec<Diagnostic>,
    ) {
        let (name, (uses, implied)) = (&self.name, structural_uses(model));
        let Some(lexer) = &self.lexer else {
            let error = Diagnostic::error(format!("this implies a lexeme, but the grammar `{name}` has no lexer"));
            let help = format!("add `, lexer = {LEXICAL}` to its start rule, or the name of another lexical grammar");
            diagnostics.extend(implied.map(|place| error.at(place).with_help(help)));
            for id in (0..model.rules.len()).map(RuleId::new) {
                if let Some(&place) = uses.get(&id).filter(|_| !model.rule(id).is_defined()) {
                    let token = model.rule(id).name.clone();
                    supplied::define(model, &token, Alternative::supplied(Supplied::External, place), place);
                    let is_its_rule =
                        |it: &&Statement| it.name.as_ref() == Some(&token) && self.is_lexical(&it.grammar);
                    diagnostics.extend(outline.statements.iter().find(is_its_rule).map(|rule| {
                        Diagnostic::warning(format!(
                            "`{token}` is an external token, since the grammar `{name}` has no lexer"
                        ))
                        .at(place)
                        .label(rule.place, "this rule is not used for it")
                        .with_help(format!("add `, lexer = {}` to the start rule of `{name}`", rule.grammar))
                    }));
                }
            }
            return;
        };
        let mut tokens = model.defined();
        tokens.retain(|(_, rule)| rule.is_lexical() && !rule.is_imported());
        // A lexer that marks no lexeme has those that its structural grammar uses.
        if uses.is_empty() && implied.is_none() || tokens.iter().all(|(_, rule)| rule.lexeme_mark().is_none()) {
            return;
        }
        let discarded = model.discarded_rules();
        for (id, rule) in tokens {
            let error = Diagnostic::error(format!(
                "`{name}` and its lexer `{lexer}` disagree on whether `{}` is a lexeme",
                rule.name
            ));
            diagnostics.push(match (uses.get(&id), rule.lexeme_mark()) {
                (Some(&used), None) => error
                    .label(used, format!("`{name}` uses it as one"))
                    .label(rule.place(), format!("`{lexer}` marks its lexemes, and not this"))
                    .with_help("add `, lexeme` to its rule"),
                (None, Some(mark)) if !self.shares_lexer && !discarded.contains(&id.index()) => error
                    .label(mark, format!("`{lexer}` marks it as one"))
                    .with_help(format!("use it in a rule of `{name}`, or remove the mark")),
                _ => continue,
            });
        }
    }
}

/// Where the structural rules first use each symbol, and first spell a token themselves.
fn structural_uses(model: &Model) -> (HashMap<RuleId, Place>, Option<Place>) {
    let mut implied = None;
    let mut uses: HashMap<RuleId, Place> = HashMap::new();
    for (_, rule) in model.defined().into_iter().filter(|(_, rule)| !rule.is_lexical()) {
        let mut parts = Vec::new();
        rule.walk(&mut |expression| parts.push(expression));
        let mut index = 0;
        while let Some(&expression) = parts.get(index) {
            index += 1;
            match expression.form {
                Form::Symbol(used) => match &model.rule(used).instance {
                    Some(instance) => {
                        uses.entry(instance.template).or_insert(expression.place);
                        if !model.rule(instance.template).is_lexical() {
                            parts.extend(&instance.arguments);
                        }
                    }
                    None if model.rule(used).is_parameter => {}
                    None => drop(uses.entry(used).or_insert(expression.place)),
                },
                Form::Group { .. } | Form::Sequence(_) => {}
                _ => implied = implied.or(Some(expression.place)),
            }
        }
    }
    (uses, implied)
}
