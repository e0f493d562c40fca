//! The adverbs that say what a lexical rule matches: `shortest`, `followed_by`, `boundary` and `closed_by`.

use std::sync::Arc;

use super::Spellings;
use crate::diagnostic::Diagnostic;
use crate::model::{Alternative, ClosingPart, Expression, Model, Rule, RuleId};
use crate::options::Limits;
use crate::pattern::{Class, Construct, Lookahead, Narrower, Nesting, Pattern};

/// What a rule says of the text after it.
#[derive(Clone)]
pub(crate) struct Surroundings {
    /// It holds wherever the rule is used.
    pub(crate) lookahead: Lookahead,
    /// Its boundaries of one character, which hold only where it is a whole token.
    pub(crate) boundary: Class,
}

impl Spellings {
    /// Reads what a rule looks ahead for. The rules that this names must not yet have their own lookahead,
    /// which could go round in a circle.
    pub(super) fn read_surroundings(
        &mut self,
        rule: &Rule,
        limits: Limits,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Surroundings {
        let mut read = |text: &Expression, diagnostics: &mut Vec<Diagnostic>| {
            self.add_exceptions(text, &rule.name, limits, diagnostics);
            let pattern = self.pattern(text);
            if !pattern.regular {
                let error = Diagnostic::error("what a token looks ahead for must be regular");
                diagnostics.push(error.label(text.place, "this is recursive"));
            }
            Some(pattern).filter(|pattern| pattern.regular)
        };
        let (mut lookahead, mut boundary) = (Lookahead::default(), Class::empty());
        for pattern in rule.boundaries().filter_map(|text| read(text, diagnostics)) {
            match pattern.as_class() {
                // The shortest match is the first that passes, so it cannot be found before this is applied.
                Some(class) if !rule.is_shortest() => boundary.union(class),
                _ => lookahead.refused.push(pattern),
            }
        }
        for text in rule.alternatives().filter_map(Alternative::followed_by) {
            let Some(pattern) = read(text, diagnostics) else { continue };
            let first = lookahead.wanted.get_or_insert_with(|| Arc::clone(&pattern));
            if !Arc::ptr_eq(first, &pattern)
                && !Narrower::new([&*first, &pattern], "", limits).are_alike(first, &pattern).unwrap_or(false)
            {
                let message = format!("`{}` already has a `followed_by`, which is for all its alternatives", rule.name);
                let help = "give each alternative a rule of its own, and make the token a choice of those";
                let error = Diagnostic::error(message).at(text.place).with_help(help);
                diagnostics.push(error.label(rule.followed_by().unwrap_or(text).place, "the first is here"));
            }
        }
        Surroundings { lookahead, boundary }
    }

    pub(crate) fn surroundings(&self, id: RuleId) -> Option<&Surroundings> {
        self.surroundings.get(&id)
    }

    /// Whether a rule has `shortest` or lookahead that holds wherever it is used.
    pub(crate) fn is_narrowed(&self, id: RuleId, rule: &Rule) -> bool {
        rule.is_shortest() || self.surroundings(id).is_some_and(|it| !it.lookahead.is_empty())
    }

    /// What is left of a rule's `pattern` under its adverbs. Those of a recursive one wait until it is matched.
    pub(crate) fn narrow(
        &self,
        (id, rule): (RuleId, &Rule),
        mut pattern: Arc<Pattern>,
        limits: Limits,
    ) -> Result<Arc<Pattern>, Diagnostic> {
        if !pattern.regular || !self.is_narrowed(id, rule) {
            return Ok(pattern);
        }
        let lookahead = self.surroundings(id).map(|it| it.lookahead.clone()).unwrap_or_default();
        let narrower = Narrower::new(lookahead.patterns().chain([&pattern]), &rule.name, limits);
        if !lookahead.is_empty() {
            pattern = narrower.before(&pattern, &lookahead).map_err(|error| error.at(rule.place()))?;
        }
        if rule.is_shortest() {
            pattern = narrower.shortest(&pattern).map_err(|error| error.at(rule.place()))?;
        }
        Ok(pattern)
    }

    /// No automaton can apply the adverbs of a recursive rule, so they cannot hold inside other text.
    pub(super) fn check_recursive_parts(&self, model: &Model, diagnostics: &mut Vec<Diagnostic>) {
        let mut check = |part: &Expression, user: Option<RuleId>, is_skipped_alone: bool| {
            let Some(id) = part.symbol().filter(|&id| self.is_narrowed(id, model.rule(id))) else { return };
            let pattern = self.rule(id);
            let is_in_itself = user.is_some_and(|user| self.components[id.index()] == self.components[user.index()]);
            let is_whole = is_skipped_alone && matches!(pattern.construct, Construct::Recursion(..));
            if !pattern.regular && !is_in_itself && !is_whole {
                let name = &model.rule(id).name;
                let error = Diagnostic::error(format!(
                    "`{name}` cannot be a part of other text, since it is recursive and has `shortest` or lookahead"
                ));
                diagnostics.push(error.at(part.place).with_help("move the adverb to the rule of the whole token"));
            }
        };
        for (user, rule) in model.defined().into_iter().filter(|(_, rule)| rule.is_lexical()) {
            // Recursive skipped text is divided into its alternatives.
            let is_skipped = model.discards.iter().any(|discard| discard.symbol() == Some(user));
            for alternative in rule.alternatives() {
                for item in &alternative.items {
                    let is_alone = is_skipped && alternative.items.len() == 1 && item.symbol().is_some();
                    item.walk(&mut |part| check(part, Some(user), is_alone));
                }
            }
        }
        for discard in model.discards.iter().filter(|discard| discard.symbol().is_none()) {
            discard.walk(&mut |part| check(part, None, false));
        }
    }

    /// A recursive pattern as its chart needs it. An error has no place yet.
    pub(crate) fn for_chart(&self, pattern: &Arc<Pattern>, limits: Limits) -> Result<Arc<Pattern>, Diagnostic> {
        Nesting::new(&self.bodies, limits).prepare(pattern)
    }

    /// The patterns of an alternative's items.
    pub(crate) fn items(&self, alternative: &Alternative) -> Vec<Arc<Pattern>> {
        alternative.items.iter().map(|item| self.pattern(item)).collect()
    }

    /// All that a rule with `closed_by` matches and more: its closings need not agree with their openings.
    pub(in crate::lower) fn outline(&self, rule: &Rule) -> Arc<Pattern> {
        let outline = |alternative: &Alternative| {
            let mut parts = self.items(alternative);
            let Some(closing) = alternative.closed_by() else { return Pattern::concatenation(parts) };
            parts.push(Pattern::anything());
            for part in closing {
                match part {
                    ClosingPart::Literal(text) => parts.push(Pattern::literal(text, false)),
                    ClosingPart::Label(label) => {
                        if let Some(item) = alternative.labelled(&label.text) {
                            parts.push(Arc::clone(&parts[item]));
                        }
                    }
                }
            }
            Pattern::concatenation(parts)
        };
        Pattern::choice(rule.alternatives().map(outline).collect())
    }
}
