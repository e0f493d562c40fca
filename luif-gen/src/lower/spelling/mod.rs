//! The patterns of the rules that describe characters.

mod adverbs;

use std::collections::HashMap;
use std::sync::Arc;

use adverbs::Surroundings;

use super::Input;
use crate::check::Nullable;
use crate::diagnostic::{Diagnostic, has_errors};
use crate::graph::{Components, reachable};
use crate::model::{Alternative, Bounds, Edition, Expression, Form, Model, Punctuation, Rule, RuleId, Sequence};
use crate::options::Limits;
use crate::pattern::{Construct, Narrower, Nesting, Pattern, class_automaton};
use crate::source::Place;

/// Patterns for the lexical rules, for all exceptions and what they use, and in a grammar of
/// characters for the rules that only spell text.
pub(crate) struct Spellings {
    /// What a mention of each rule stands for.
    rules: Vec<Option<Arc<Pattern>>>,
    /// The definitions of the rules whose mentions are [`Construct::Recursion`].
    bodies: HashMap<RuleId, Arc<Pattern>>,
    exceptions: HashMap<Place, Arc<Pattern>>,
    is_text: Vec<bool>,
    /// Those of the rules that look ahead.
    surroundings: HashMap<RuleId, Surroundings>,
    /// The rules that contain each other have the same number.
    components: Vec<usize>,
    edition: Edition,
    is_character_level: bool,
}

impl Spellings {
    pub(crate) fn new(model: &Model, nullable: &Nullable, limits: Limits, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut spellings = Self::of_rules(model, nullable, HashMap::new(), limits, diagnostics);
        let mut surroundings = HashMap::new();
        for (id, rule) in model.defined().into_iter().filter(|(_, rule)| rule.lookaheads().next().is_some()) {
            surroundings.insert(id, spellings.read_surroundings(rule, limits, diagnostics));
        }
        // Lookahead can name any rule, so it is applied in a second round.
        if surroundings.values().any(|it| !it.lookahead.is_empty()) && !has_errors(diagnostics) {
            spellings = Self::of_rules(model, nullable, surroundings, limits, diagnostics);
        } else {
            spellings.surroundings = surroundings;
        }
        for discard in &model.discards {
            spellings.add_exceptions(discard, "skipped text", limits, diagnostics);
        }
        spellings.check_recursive_parts(model, diagnostics);
        let mut bodies = spellings.bodies.clone();
        let mut nesting = Nesting::new(&spellings.bodies, limits);
        for (id, rule) in model.defined() {
            let Some(body) = bodies.get_mut(&id) else { continue };
            match nesting.prepare(body) {
                Ok(prepared) => *body = prepared,
                Err(error) => diagnostics.push(error.at(rule.place())),
            }
        }
        Self { bodies, ..spellings }
    }

    fn of_rules(
        model: &Model,
        nullable: &Nullable,
        surroundings: HashMap<RuleId, Surroundings>,
        limits: Limits,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let count = model.rules.len();
        let mut spellings = Self {
            rules: vec![None; count],
            bodies: HashMap::new(),
            exceptions: HashMap::new(),
            is_text: vec![false; count],
            surroundings,
            components: Vec::new(),
            edition: model.edition,
            is_character_level: model.character_level,
        };
        let mentions = model.mentions();
        let mut roots: Vec<usize> = (0..count).filter(|&rule| model.rules[rule].is_lexical()).collect();
        for rule in &model.rules {
            rule.walk(&mut |expression| {
                if matches!(expression.form, Form::Exception { .. }) {
                    expression.walk(&mut |part| roots.extend(part.symbol().map(RuleId::index)));
                }
            });
        }
        let needed = reachable(&mentions, roots);
        let components = Components::new(&mentions);
        for members in &components.members {
            let is_recursive = components.is_on_cycle(members[0]);
            let ids = || members.iter().map(|&member| RuleId::new(member));
            for id in ids().filter(|id| is_recursive && needed[id.index()]) {
                spellings.rules[id.index()] = Some(Pattern::new(Construct::Recursion(id, nullable.rule(id))));
            }
            for id in ids() {
                let rule = model.rule(id);
                for item in rule.alternatives().flat_map(|alternative| &alternative.items) {
                    spellings.add_exceptions(item, &rule.name, limits, diagnostics);
                }
                let is_text =
                    model.character_level && !is_recursive && rule.alternatives().all(|it| spellings.spells_all(it));
                spellings.is_text[id.index()] = is_text;
                if is_text || needed[id.index()] {
                    diagnostics.extend(spellings.add_rule(id, rule, members.len() == 1, limits).err());
                }
            }
        }
        Self { components: components.of, ..spellings }
    }

    fn add_rule(&mut self, id: RuleId, rule: &Rule, is_alone: bool, limits: Limits) -> Result<(), Diagnostic> {
        let is_recursive = self.rules[id.index()].is_some();
        let as_loop = if is_recursive && is_alone { self.linear_recursion(id, rule) } else { None };
        let stays_recursive = is_recursive && as_loop.is_none();
        let mut pattern = as_loop.unwrap_or_else(|| self.choice(rule.alternatives()).named(&rule.name));
        let is_too_deep = pattern.depth > limits.nesting.saturating_mul(4);
        if is_too_deep {
            pattern = Pattern::literal("?", false);
        }
        let mut outcome = Ok(());
        if !stays_recursive && !rule.has_closing() {
            outcome = self.narrow((id, rule), Arc::clone(&pattern), limits).map(|narrowed| pattern = narrowed);
        }
        if stays_recursive {
            self.bodies.insert(id, pattern);
        } else {
            self.rules[id.index()] = Some(pattern);
        }
        let message = || {
            format!(
                "`{}` is built of rules that nest deeper than 4 times the `max_nesting` limit of {}",
                rule.name, limits.nesting
            )
        };
        if is_too_deep { Err(Diagnostic::error(message()).at(rule.place())) } else { outcome }
    }

    /// Arden's rule: `R ~ a R | R b | c` is regular, being `a* c b*`.
    fn linear_recursion(&self, id: RuleId, rule: &Rule) -> Option<Arc<Pattern>> {
        let (mut before, mut middle, mut after) = (Vec::new(), Vec::new(), Vec::new());
        for alternative in rule.alternatives() {
            let (parts, items) = match alternative.items.as_slice() {
                [first, rest @ ..] if first.symbol() == Some(id) => (&mut after, rest),
                [rest @ .., last] if last.symbol() == Some(id) => (&mut before, rest),
                items => (&mut middle, items),
            };
            parts.push(Some(self.concatenation(items)).filter(|part| part.regular)?);
        }
        let any = |parts: Vec<Arc<Pattern>>| {
            (!parts.is_empty()).then(|| Pattern::repetition(Pattern::choice(parts), Bounds::ANY))
        };
        Some(Pattern::concatenation(
            [any(before), Some(Pattern::choice(middle)), any(after)].into_iter().flatten().collect(),
        ))
    }

    /// Works out the exceptions in `item`, innermost first.
    fn add_exceptions(&mut self, item: &Expression, owner: &str, limits: Limits, diagnostics: &mut Vec<Diagnostic>) {
        let mut exceptions = Vec::new();
        item.walk(&mut |expression| {
            if let Form::Exception { base, excluded } = &expression.form {
                exceptions.push((expression.place, base, excluded));
            }
        });
        for (place, base, excluded) in exceptions.into_iter().rev() {
            let pattern = self.exception(base, excluded, owner, limits).unwrap_or_else(|error| {
                diagnostics.push(if error.labels.is_empty() { error.at(place) } else { error });
                Pattern::literal("?", false)
            });
            self.exceptions.insert(place, pattern);
        }
    }

    fn exception(
        &self,
        base: &Expression,
        excluded: &Expression,
        owner: &str,
        limits: Limits,
    ) -> Result<Arc<Pattern>, Diagnostic> {
        let regular = |operand: &Expression| {
            let pattern = self.pattern(operand);
            let has_end = pattern.mentions_end();
            let fault = if has_end { "matches the end of the input" } else { "is recursive" };
            let error =
                || Diagnostic::error("both sides of `-` must be regular").label(operand.place, format!("this {fault}"));
            if pattern.regular && !has_end { Ok(pattern) } else { Err(error()) }
        };
        let (base, excluded) = (regular(base)?, regular(excluded)?);
        let is_empty = || Diagnostic::error("this exception excludes everything, so it can never match");
        let narrower = || Narrower::new([&base, &excluded], owner, limits);
        // One character cannot stop short of a word, and a grammar of characters has no longest match.
        let can_stop_short = !base.is_single_character() || excluded.is_unbounded();
        if self.edition == Edition::Second && !self.is_character_level && can_stop_short {
            return narrower().exception(&base, &excluded)?.ok_or_else(is_empty);
        }
        let automaton = class_automaton(&base, Some(&excluded), limits)?;
        match automaton.states.as_slice() {
            [only] if !only.accepting => Err(is_empty()),
            _ if base.looks_ahead => narrower().without(&base, &excluded),
            _ => Ok(automaton.into_pattern(owner)),
        }
    }

    fn pattern(&self, expression: &Expression) -> Arc<Pattern> {
        match &expression.form {
            Form::Symbol(rule) => self.rule(*rule),
            Form::Literal { text, ignore_case } => self.literal(text, *ignore_case),
            Form::Pattern(pattern) => Arc::clone(pattern),
            Form::Group { alternatives, .. } => self.choice(alternatives.iter()),
            Form::Sequence(sequence) => self.sequence(sequence),
            Form::Exception { .. } => Arc::clone(&self.exceptions[&expression.place]),
        }
    }

    pub(super) fn literal(&self, text: &str, ignore_case: bool) -> Arc<Pattern> {
        match self.edition {
            Edition::Second if ignore_case => Pattern::folded_literal(text),
            _ => Pattern::literal(text, ignore_case),
        }
    }

    pub(crate) fn choice<'model>(&self, alternatives: impl Iterator<Item = &'model Alternative>) -> Arc<Pattern> {
        Pattern::choice(alternatives.map(|alternative| self.concatenation(&alternative.items)).collect())
    }

    fn concatenation(&self, items: &[Expression]) -> Arc<Pattern> {
        Pattern::concatenation(items.iter().map(|item| self.pattern(item)).collect())
    }

    fn sequence(&self, Sequence { item, bounds, separator }: &Sequence) -> Arc<Pattern> {
        let item = self.pattern(item);
        let Some((separator, punctuation)) = separator.as_ref().filter(|_| bounds.most != Some(0)) else {
            return Pattern::repetition(item, *bounds);
        };
        let separator = self.pattern(separator);
        let more = Pattern::concatenation(vec![Arc::clone(&separator), Arc::clone(&item)]);
        let mut parts = vec![item, Pattern::repetition(more, bounds.after_first())];
        match punctuation {
            Punctuation::Proper => {}
            Punctuation::Liberal => parts.push(Pattern::repetition(separator, Bounds::OPTIONAL)),
            Punctuation::Terminator => parts.push(separator),
        }
        let some = Pattern::concatenation(parts);
        if bounds.least == 0 { Pattern::repetition(some, Bounds::OPTIONAL) } else { some }
    }

    /// The pattern of an expression that is lexical, or only spells characters.
    pub(super) fn expression(&self, input: Input<'_>, expression: &Expression) -> Arc<Pattern> {
        let pattern = self.pattern(expression);
        if matches!(pattern.construct, Construct::Class(_, None)) {
            pattern.named(&input.sources.excerpt(expression.place))
        } else {
            pattern
        }
    }

    pub(super) fn rule(&self, rule: RuleId) -> Arc<Pattern> {
        self.rules[rule.index()].clone().expect("a rule's pattern is made before those that mention it")
    }

    pub(crate) fn body(&self, rule: RuleId) -> &Arc<Pattern> {
        &self.bodies[&rule]
    }

    /// The pattern of a structural rule that only spells characters.
    pub(crate) fn text_rule(&self, rule: RuleId) -> Option<&Arc<Pattern>> {
        self.rules[rule.index()].as_ref().filter(|_| self.is_text[rule.index()])
    }

    /// Whether an expression is made only of literals, classes, exceptions and rules of one
    /// character, with nothing that asks for a field or a variant.
    pub(super) fn spells(&self, expression: &Expression) -> bool {
        match &expression.form {
            Form::Symbol(rule) => self.text_rule(*rule).is_some_and(|pattern| pattern.is_single_character()),
            Form::Literal { .. } | Form::Pattern(_) | Form::Exception { .. } => true,
            Form::Group { alternatives, hidden } => {
                !hidden && alternatives.iter().all(|alternative| self.spells_all(alternative))
            }
            Form::Sequence(sequence) => self.spells(&sequence.item),
        }
    }

    pub(super) fn spells_all(&self, alternative: &Alternative) -> bool {
        alternative.name().is_none()
            && alternative.settings().all(|setting| setting.code().is_none())
            && alternative.items.iter().all(|item| item.label.is_none() && self.spells(item))
    }
}
