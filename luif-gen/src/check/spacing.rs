//! Noticing an EBNF grammar that leaves its tokens and white space to the prose around it.

use crate::diagnostic::Diagnostic;
use crate::graph::{derivable, reachable};
use crate::model::{Expression, Form, Model, Rule, RuleId};
use crate::source::Notation;

/// The options that a grammar seems to need.
pub(crate) struct Advice {
    /// For an input that is rejected at white space.
    pub(crate) help: String,
    /// Present if the grammar alone is evidence enough.
    pub(crate) warning: Option<Diagnostic>,
}

/// Advice for a grammar that skips nothing and has no white space between its symbols.
pub(crate) fn undeclared_tokens(model: &Model) -> Option<Advice> {
    let start = *model.start_rules().first()?;
    if model.notation != Notation::Ebnf || !model.discards.is_empty() {
        return None;
    }
    let is_token = |id: usize| {
        let rule = &model.rules[id];
        rule.is_lexical() || (model.character_level && id != start.index() && has_capital_name(rule))
    };
    let mut mentions = model.mentions();
    (0..mentions.len()).filter(|&id| is_token(id)).for_each(|id| mentions[id].clear());
    let reached = reachable(&mentions, [start.index()]);
    let structural: Vec<&Rule> =
        (0..mentions.len()).filter(|&id| reached[id] && !is_token(id)).map(|id| &model.rules[id]).collect();

    let spaces = space_rules(model);
    let mut has_space = false;
    for rule in &structural {
        rule.walk(&mut |expression| {
            has_space |= is_space(expression) || expression.symbol().is_some_and(|id| spaces[id.index()])
        });
    }
    if has_space {
        return None;
    }
    let has_named_tokens = (0..mentions.len()).any(|id| reached[id] && is_token(id) && is_repetitive(&model.rules[id]));
    let options = match (model.character_level, has_named_tokens) {
        (false, _) => r"--skip '\s+'",
        (true, true) => r"--tokens '[A-Z0-9_]+' --skip '\s+'",
        (true, false) => r"--tokens 'NAME|OF|EACH|TOKEN' --skip '\s+'",
    };
    let help = format!(
        "if white space may stand between tokens, add `{options}` (in build.rs and the macro, the options of those names)"
    );
    let is_evident =
        !model.character_level || has_named_tokens || structural.iter().any(|rule| has_keyword_before_symbol(rule));
    let message = match model.character_level {
        true => "this grammar seems to assume tokens and white space, but declares neither",
        false => "this grammar declares tokens, but no white space to skip between them",
    };
    let warning = is_evident.then(|| Diagnostic::warning(message).at(model.rule(start).place()).with_help(&help));
    Some(Advice { help, warning })
}

fn has_capital_name(rule: &Rule) -> bool {
    rule.name.len() > 1
        && rule.name.chars().all(|part| part.is_ascii_uppercase() || part.is_ascii_digit() || part == '_')
}

/// Unlike `DIGIT`, which a grammar of single characters has too.
fn is_repetitive(rule: &Rule) -> bool {
    let mut repeats = false;
    rule.walk(&mut |expression| {
        repeats |= matches!(&expression.form, Form::Sequence(sequence) if sequence.bounds.most.is_none())
    });
    repeats
}

fn has_keyword_before_symbol(rule: &Rule) -> bool {
    let is_keyword = |item: &Expression| matches!(&item.form, Form::Literal { text, .. } if text.len() > 1 && text.chars().all(char::is_alphabetic));
    rule.alternatives()
        .any(|alternative| alternative.items.windows(2).any(|pair| is_keyword(&pair[0]) && pair[1].symbol().is_some()))
}

/// A literal with a space, or a class of nothing but white space.
fn is_space(expression: &Expression) -> bool {
    match &expression.form {
        Form::Literal { text, .. } => text.contains(' '),
        Form::Pattern(pattern) => pattern.as_class().is_some_and(|class| {
            class.iter().any(|range| range.end() == ' ')
                && class.iter().all(|range| range.end() <= ' ' || range.end().is_whitespace())
        }),
        _ => false,
    }
}

/// The rules that can match white space alone.
fn space_rules(model: &Model) -> Vec<bool> {
    let mut clauses = Vec::new();
    for (id, rule) in model.rules.iter().enumerate() {
        for alternative in rule.alternatives().filter(|alternative| alternative.items.len() == 1) {
            alternative.items[0].walk(&mut |expression| {
                if is_space(expression) || expression.symbol().is_some() {
                    clauses.push((id, expression.symbol().map(RuleId::index).into_iter().collect()));
                }
            });
        }
    }
    derivable(model.rules.len(), clauses)
}
