//! Preparing a recursive pattern whose parts look ahead for the chart that matches it.
//!
//! Postcondition: each largest regular part that looks ahead is narrowed as a whole, so it is one automaton.
//!
//! In `'{-' (Text | Note)* '-}'`, a new `Text` could start at each character, and the chart would be
//! quadratic. So a repetition of that kind becomes `Text* (Note Text*)*`, with one automaton for `Text*`.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::{Bounds, Construct, Narrower, Pattern, RuleId};
use crate::diagnostic::Diagnostic;
use crate::options::Limits;

pub(crate) struct Nesting<'bodies> {
    bodies: &'bodies HashMap<RuleId, Arc<Pattern>>,
    limits: Limits,
    /// Each pattern is kept, so that its address is not used again.
    done: HashMap<*const Pattern, (Arc<Pattern>, Arc<Pattern>)>,
}

impl<'bodies> Nesting<'bodies> {
    pub(crate) fn new(bodies: &'bodies HashMap<RuleId, Arc<Pattern>>, limits: Limits) -> Self {
        Self { bodies, limits, done: HashMap::new() }
    }

    /// A pattern with the same matches. An error has no place yet.
    pub(crate) fn prepare(&mut self, pattern: &Arc<Pattern>) -> Result<Arc<Pattern>, Diagnostic> {
        if let Some((_, prepared)) = self.done.get(&Arc::as_ptr(pattern)) {
            return Ok(Arc::clone(prepared));
        }
        let prepared = match &pattern.construct {
            _ if pattern.regular && pattern.looks_ahead => Narrower::new([pattern], "", self.limits).whole(pattern)?,
            _ if pattern.regular => Arc::clone(pattern),
            Construct::Concatenation(parts) => self.prepare_all(pattern, parts, Construct::Concatenation)?,
            Construct::Choice(parts) => self.prepare_all(pattern, parts, Construct::Choice)?,
            Construct::Repetition(item, bounds) => match self.separate(item, *bounds) {
                Some((text, nested)) => self.alternation(text, &nested, bounds.least == 0)?,
                None => self.prepare_all(pattern, std::slice::from_ref(item), |mut only| {
                    Construct::Repetition(only.remove(0), *bounds)
                })?,
            },
            _ => Arc::clone(pattern),
        };
        self.done.insert(Arc::as_ptr(pattern), (Arc::clone(pattern), Arc::clone(&prepared)));
        Ok(prepared)
    }

    fn prepare_all(
        &mut self,
        whole: &Arc<Pattern>,
        parts: &[Arc<Pattern>],
        construct: impl FnOnce(Vec<Arc<Pattern>>) -> Construct,
    ) -> Result<Arc<Pattern>, Diagnostic> {
        let prepared = parts.iter().map(|part| self.prepare(part)).collect::<Result<Vec<_>, _>>()?;
        let is_same = prepared.iter().zip(parts).all(|(new, old)| Arc::ptr_eq(new, old));
        Ok(if is_same { Arc::clone(whole) } else { Pattern::new(construct(prepared)) })
    }

    /// The regular alternatives of an item that is repeated freely, if they look ahead, and its others.
    fn separate(&self, item: &Arc<Pattern>, bounds: Bounds) -> Option<(Arc<Pattern>, Arc<Pattern>)> {
        // Only a mere list of names is opened, since any other body may hold this very repetition.
        let is_list = |body: &Pattern| match &body.construct {
            Construct::Choice(parts) => {
                parts.iter().all(|part| part.regular || matches!(part.construct, Construct::Recursion(..)))
            }
            _ => false,
        };
        let (mut texts, mut nested, mut pending, mut seen) = (Vec::new(), Vec::new(), vec![item], HashSet::new());
        while let Some(pattern) = pending.pop() {
            match &pattern.construct {
                _ if !seen.insert(Arc::as_ptr(pattern)) => {}
                _ if pattern.regular => texts.push(Arc::clone(pattern)),
                Construct::Choice(parts) => pending.extend(parts),
                Construct::Recursion(rule, _) if is_list(&self.bodies[rule]) => pending.push(&self.bodies[rule]),
                _ => nested.push(Arc::clone(pattern)),
            }
        }
        let is_free = bounds.least <= 1 && bounds.most.is_none();
        (is_free && !nested.is_empty() && texts.iter().any(|text| text.looks_ahead))
            .then(|| (Pattern::choice(texts), Pattern::choice(nested)))
    }

    fn alternation(
        &mut self,
        text: Arc<Pattern>,
        nested: &Arc<Pattern>,
        can_be_empty: bool,
    ) -> Result<Arc<Pattern>, Diagnostic> {
        let any_text = self.prepare(&Pattern::repetition(Arc::clone(&text), Bounds::ANY))?;
        let round = Pattern::concatenation(vec![self.prepare(nested)?, Arc::clone(&any_text)]);
        let first = match can_be_empty {
            true => any_text,
            false => Pattern::choice(vec![self.prepare(&Pattern::repetition(text, Bounds::SOME))?, Arc::clone(&round)]),
        };
        Ok(Pattern::concatenation(vec![first, Pattern::repetition(round, Bounds::ANY)]))
    }
}
