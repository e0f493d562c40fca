//! Actions and events: that each stands where it can be called.

use crate::diagnostic::Diagnostic;
use crate::model::{Adverb, Alternative, Code, Form, Model, Rule, Setting};

fn functions(rule: &Rule) -> impl Iterator<Item = (&Adverb, Code)> {
    let adverbs = rule.alternatives().flat_map(|alternative| &alternative.adverbs);
    adverbs
        .filter(|adverb| !matches!(adverb.setting, Setting::Matcher(_)))
        .filter_map(|adverb| Some((adverb, adverb.setting.code()?)))
}

/// Warns of the functions of lexical rules that are only parts of tokens, or skipped text.
pub(super) fn check(model: &Model, mentions: &[Vec<usize>], diagnostics: &mut Vec<Diagnostic>) {
    let mut is_token = vec![false; model.rules.len()];
    let structural = model.rules.iter().zip(mentions).filter(|(rule, _)| !rule.is_lexical());
    structural.flat_map(|(_, mentioned)| mentioned).for_each(|&rule| is_token[rule] = true);
    model.start_rules().into_iter().for_each(|rule| is_token[rule.index()] = true);
    for (_, rule) in model
        .defined()
        .into_iter()
        .filter(|(id, rule)| rule.is_lexical() && !rule.is_imported() && !is_token[id.index()])
    {
        diagnostics.extend(functions(rule).map(|(adverb, _)| {
            let message =
                format!("this `{}` never runs, since no structural rule uses `{}`", adverb.key.text, rule.name);
            Diagnostic::warning(message)
                .at(adverb.key.place)
                .with_help("only a whole token has a value and events, and its parts do not")
        }));
    }
}

/// The errors for running a grammar whose functions only parsing can ignore.
pub(crate) fn unrunnable_functions(model: &Model) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    for rule in &model.rules {
        let mut seen = Vec::new();
        for (adverb, code) in functions(rule).filter(|_| rule.is_lexical()) {
            let what = if matches!(adverb.setting, Setting::Action { .. }) {
                "an action".to_owned()
            } else {
                format!("`{}`", adverb.key.text)
            };
            let error = Diagnostic::error(format!("the token `{}` already has {what}", rule.name)).at(code.place);
            errors.extend(seen.contains(&what).then(|| {
                error.with_help("a token's adverbs are for all its spellings; make each kind a token of its own")
            }));
            seen.push(what);
        }
        rule.walk(&mut |expression| {
            let Form::Group { alternatives, .. } = &expression.form else { return };
            for setting in alternatives.iter().flat_map(Alternative::settings) {
                let what = if matches!(setting, Setting::Event { .. }) { "event" } else { "action" };
                let error = |code: Code| Diagnostic::error(format!("a group cannot have an {what}")).at(code.place);
                errors.extend(setting.code().map(|code| error(code).with_help("give the group a rule of its own")));
            }
        });
    }
    errors
}
