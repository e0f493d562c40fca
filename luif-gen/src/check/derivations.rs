//! What rules can derive: empty text, any text at all, or themselves.

use crate::diagnostic::{Diagnostic, list_names};
use crate::graph::Components;
use crate::model::{Bounds, Edition, Expression, Form, Model, Punctuation, RuleId, Sequence};
use crate::source::Notation;

/// Which rules can match empty text.
pub(crate) struct Nullable(Vec<bool>);

/// Marks the members of one component for which `holds` is true, until no more can be marked.
fn saturate(model: &Model, members: &[usize], marks: &mut [bool], holds: impl Fn(&Expression, &[bool]) -> bool) {
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &rule in members.iter().rev() {
            let mut alternatives = model.rules[rule].alternatives();
            if !marks[rule] && alternatives.any(|alternative| alternative.items.iter().all(|item| holds(item, marks))) {
                (marks[rule], changed) = (true, true);
            }
        }
    }
}

/// Whether the shortest form of a sequence has a separator.
fn needs_separator(sequence: &Sequence) -> Option<&Expression> {
    let (separator, punctuation) = sequence.separator.as_ref()?;
    (sequence.bounds.least > u32::from(*punctuation != Punctuation::Terminator)).then_some(separator)
}

/// Whether some way through `expression` meets only parts for which `leaf` is true.
fn has_way_through(expression: &Expression, leaf: &impl Fn(&Expression) -> bool) -> bool {
    match &expression.form {
        Form::Group { alternatives, .. } => {
            alternatives.iter().any(|alternative| alternative.items.iter().all(|item| has_way_through(item, leaf)))
        }
        Form::Sequence(sequence) => {
            (sequence.bounds.least == 0 || has_way_through(&sequence.item, leaf))
                && needs_separator(sequence).is_none_or(|separator| has_way_through(separator, leaf))
        }
        _ => leaf(expression),
    }
}

fn is_nullable(expression: &Expression, rules: &[bool]) -> bool {
    has_way_through(expression, &|leaf| match &leaf.form {
        Form::Symbol(rule) => rules[rule.index()],
        Form::Literal { text, .. } => text.is_empty(),
        Form::Pattern(pattern) => pattern.nullable,
        Form::Exception { base, excluded } => is_nullable(base, rules) && !is_nullable(excluded, rules),
        Form::Group { .. } | Form::Sequence(_) => false,
    })
}

fn is_productive(expression: &Expression, rules: &[bool]) -> bool {
    has_way_through(expression, &|leaf| match &leaf.form {
        Form::Symbol(rule) => rules[rule.index()],
        Form::Exception { base, .. } => is_productive(base, rules),
        _ => true,
    })
}

impl Nullable {
    pub(super) fn new(model: &Model, components: &Components) -> Self {
        let mut rules = vec![false; model.rules.len()];
        for members in &components.members {
            // A marker has no text, but the parser takes it as it does any token.
            if !model.rules[members[0]].is_marker() {
                saturate(model, members, &mut rules, is_nullable);
            }
        }
        Self(rules)
    }

    pub(crate) fn rule(&self, rule: RuleId) -> bool {
        self.0[rule.index()]
    }

    pub(crate) fn expression(&self, expression: &Expression) -> bool {
        is_nullable(expression, &self.0)
    }
}

pub(super) fn check(model: &Model, components: &Components, nullable: &Nullable, diagnostics: &mut Vec<Diagnostic>) {
    check_productivity(model, components, diagnostics);
    check_tokens(model, nullable, diagnostics);
    check_cycles(model, nullable, diagnostics);
    check_sequences(model, nullable, diagnostics);
}

/// Reports only causes: a rule that fails just because another does is not at fault.
fn check_productivity(model: &Model, components: &Components, diagnostics: &mut Vec<Diagnostic>) {
    let mut productive = vec![false; model.rules.len()];
    for members in &components.members {
        saturate(model, members, &mut productive, is_productive);
        for &member in members {
            let rule = &model.rules[member];
            if !std::mem::replace(&mut productive[member], true) && rule.is_defined() {
                let error = Diagnostic::error(format!("`{}` can never match any text", rule.name));
                let error = error.label(rule.place(), "unproductive: every alternative goes on for ever");
                diagnostics.push(error.with_help("add an alternative that ends the recursion"));
            }
        }
    }
}

fn check_tokens(model: &Model, nullable: &Nullable, diagnostics: &mut Vec<Diagnostic>) {
    const HELP: &str = "make it match at least one character, as with `+` for `*`, and put `?` where it is used";
    let mut tokens = model.standalone_tokens();
    tokens.extend(model.starts.iter().map(|&(rule, _)| rule));
    let mut anonymous = Vec::new();
    for rule in model.rules.iter().filter(|rule| !rule.is_lexical() && !model.character_level) {
        let mut inside_exception_until = 0;
        rule.walk(&mut |expression| match expression.form {
            _ if expression.place.start < inside_exception_until => {}
            Form::Symbol(id) => tokens.push(id),
            Form::Group { .. } | Form::Sequence(_) => {}
            _ => {
                inside_exception_until = expression.place.end;
                anonymous.push(expression);
            }
        });
    }
    // Published grammars often skip `space*`, whose meaning is plain.
    let is_luif = model.rules.iter().flat_map(|rule| &rule.definitions).all(|it| it.notation == Notation::Luif);
    for discard in model.discards.iter().filter(|_| is_luif) {
        match discard.form {
            Form::Symbol(id) => tokens.push(id),
            Form::Pattern(_) => {}
            _ => anonymous.push(discard),
        }
    }
    for rule in
        tokens.into_iter().filter(|&id| nullable.rule(id)).map(|id| model.rule(id)).filter(|rule| rule.is_lexical())
    {
        diagnostics.push(
            Diagnostic::error(format!("the token `{}` can be empty", rule.name)).at(rule.place()).with_help(HELP),
        );
    }
    for expression in anonymous.into_iter().filter(|expression| nullable.expression(expression)) {
        diagnostics.push(Diagnostic::error("this token can be empty").at(expression.place).with_help(HELP));
    }
}

fn check_sequences(model: &Model, nullable: &Nullable, diagnostics: &mut Vec<Diagnostic>) {
    let definitions = model.rules.iter().flat_map(|rule| &rule.definitions).filter(|it| it.notation == Notation::Luif);
    for item in definitions.flat_map(|definition| &definition.alternatives).flat_map(|alternative| &alternative.items) {
        item.walk(&mut |expression| {
            let Form::Sequence(sequence) = &expression.form else { return };
            let separator = sequence.separator.iter().map(|(separator, _)| (separator, "separator"));
            for (part, role) in [(&sequence.item, "repeated item")].into_iter().chain(separator) {
                let is_item = std::ptr::eq(part, &sequence.item);
                let is_countable = is_item && (sequence.bounds == Bounds::OPTIONAL || sequence.separator.is_some());
                if nullable.expression(part) && !(is_countable && model.edition == Edition::Second) {
                    let what = part
                        .symbol()
                        .map_or_else(|| format!("this {role}"), |id| format!("the {role} `{}`", model.rule(id).name));
                    let error = Diagnostic::error(format!("{what} can be empty")).label(part.place, "nullable");
                    diagnostics.push(error.with_help(match is_countable {
                        true => "make it match some text, or start the grammar with `:edition 2`, which allows this",
                        false => "any number of empty matches would fit anywhere; make it match some text",
                    }));
                }
            }
        });
    }
}

fn check_cycles(model: &Model, nullable: &Nullable, diagnostics: &mut Vec<Diagnostic>) {
    let mut alone = vec![Vec::new(); model.rules.len()];
    for (rule, alone) in model.rules.iter().zip(&mut alone).filter(|(rule, _)| !rule.is_lexical()) {
        rule.alternatives().for_each(|alternative| find_alone(&alternative.items, nullable, alone));
    }
    let components = Components::new(&alone);
    for members in components.members.iter().filter(|members| components.is_on_cycle(members[0])) {
        let mut rules: Vec<_> = members.iter().map(|&member| &model.rules[member]).collect();
        rules.sort_by_key(|rule| rule.place());
        let names = list_names(&rules.iter().map(|rule| rule.name.as_str()).collect::<Vec<_>>());
        let message = match rules.len() {
            1 => format!("{names} is a cycle: it can derive itself and nothing more"),
            _ => format!("{names} form a cycle: each can derive itself and nothing more"),
        };
        let warning = rules.iter().take(4).fold(Diagnostic::warning(message), |warning, rule| warning.at(rule.place()));
        diagnostics.push(
            warning.with_help("derivations that go round a cycle do not count; remove the alternative that closes it"),
        );
    }
}

/// Adds the rules that can cover all the text of `items`.
fn find_alone(items: &[Expression], nullable: &Nullable, alone: &mut Vec<usize>) {
    let solid: Vec<&Expression> = items.iter().filter(|item| !nullable.expression(item)).collect();
    let candidates = match solid.len() {
        0 => items.iter().collect(),
        1 => solid,
        _ => return,
    };
    for item in candidates {
        match &item.form {
            Form::Symbol(rule) => alone.push(rule.index()),
            Form::Group { alternatives, .. } => {
                alternatives.iter().for_each(|it| find_alone(&it.items, nullable, alone))
            }
            Form::Sequence(sequence)
                if sequence.bounds.least <= 1
                    && sequence.bounds.most != Some(0)
                    && needs_separator(sequence).is_none() =>
            {
                find_alone(std::slice::from_ref(&sequence.item), nullable, alone);
            }
            _ => {}
        }
    }
}
