//! Blocks that the grammar's rule of layout can never give.

use crate::diagnostic::Diagnostic;
use crate::model::{Alternative, Expression, Form, LayoutRule, Model, Supplied};

pub(super) fn check(model: &Model, diagnostics: &mut Vec<Diagnostic>) {
    let Some((rule, _)) = model.layout else { return };
    let supplied = |item: &Expression| model.rule(item.symbol()?).supplied();
    let is_token = |item: &Expression| match item.form {
        Form::Symbol(id) => model.rule(id).is_lexical(),
        ref other => matches!(other, Form::Literal { .. } | Form::Pattern(_)),
    };
    let mut check_items = |alternative: &Alternative| {
        for pair in alternative.items.windows(2).filter(|pair| supplied(&pair[1]) == Some(Supplied::Indent)) {
            let (fact, help) = match (rule, supplied(&pair[0]) == Some(Supplied::Newline)) {
                (LayoutRule::Python, false) if is_token(&pair[0]) => {
                    ("Python's rule, `INDENT` always", "write `NEWLINE INDENT`")
                }
                (LayoutRule::Ocean, true) => {
                    ("Ocean's rule, `INDENT` never", "the line's `NEWLINE` comes after the `UNDENT`")
                }
                _ => continue,
            };
            let warning = Diagnostic::warning(format!("by {fact} follows a `NEWLINE`, so this never matches"));
            diagnostics.push(warning.at(pair[1].place).with_help(help));
        }
    };
    for rule in model.rules.iter().filter(|rule| !rule.is_lexical()) {
        rule.alternatives().for_each(&mut check_items);
        rule.walk(&mut |expression| {
            if let Form::Group { alternatives, .. } = &expression.form {
                alternatives.iter().for_each(&mut check_items);
            }
        });
    }
}
