//! Ambiguity: a proof that there is none, or a warning for each kind that is found.
//!
//! An ambiguous input must pass through a conflict of the LALR automaton. So a grammar with no
//! conflict is proved unambiguous, and otherwise `candidates` starts from the conflicts. The kinds are
//! told from the trees that the real parser gives, so a losing reading of a token is never one.

mod candidates;
mod causes;
mod derivation;
mod search;

use std::collections::{BTreeSet, HashMap, HashSet};

use candidates::{Candidates, SEARCH_BOUND};
use causes::Cause;
use derivation::{Difference, View};

use super::Analysis;
use super::examples::Example;
use crate::diagnostic::Diagnostic;
use crate::model::RuleId;

/// The texts that are shown for one kind.
const MOST_TEXTS: usize = 5;
/// The trees of one input that are looked at.
const MOST_TREES: usize = 128;
/// Those of them that the later ones are compared with.
const MOST_BASES: usize = 8;

struct Finding {
    cause: Cause,
    rule: RuleId,
    warning: Diagnostic,
    /// The parts of inputs that it makes ambiguous. The first is in the warning.
    texts: Vec<String>,
}

impl Finding {
    fn into_warning(self) -> Diagnostic {
        match &self.texts[1..] {
            [] => self.warning,
            more => self.warning.with_note(format!("likewise {}", super::quoted(more))),
        }
    }
}

impl Analysis<'_> {
    pub(super) fn ambiguity_verdict(&self) -> Vec<Diagnostic> {
        let conflicts = self.conflicts();
        if conflicts.is_empty() {
            let proof = "proved unambiguous: one token of lookahead always decides, so no rule leaves the fast path";
            return vec![self.with_reservations(Diagnostic::note(proof))];
        }
        let candidates = Candidates::find(self, &conflicts);
        let mut examples: Vec<&Example> = candidates.ambiguous().collect();
        examples.sort_by_key(|it| (it.stream.is_some(), it.spans.len(), it.text.len(), &it.text, it.start));
        let findings = self.findings(&examples);
        let (found_none, mut reported) = (findings.is_empty(), candidates.explained);
        reported.extend(findings.iter().map(|finding| BTreeSet::from([finding.rule])));
        let mut diagnostics: Vec<Diagnostic> = findings.into_iter().map(Finding::into_warning).collect();
        diagnostics.extend(self.slow_path_notes(&conflicts, reported));
        if found_none {
            diagnostics.push(self.with_reservations(Diagnostic::note(format!(
                "found no ambiguity within the search's bound of {SEARCH_BOUND} steps; \
                that is not a proof that there is none"
            ))));
        }
        diagnostics
    }

    fn with_reservations(&self, verdict: Diagnostic) -> Diagnostic {
        let verdict = verdict.with_note(if self.tables.is_character_level {
            "this does not cover whether the rules accept all the text that you mean"
        } else {
            "this does not cover how text is cut into tokens, what is skipped, or what precedence rejects"
        });
        if self.tables.terminals.iter().any(|terminal| terminal.has_guard) {
            verdict.with_note("no `guard` was run: two tokens that both have one are taken never to match together")
        } else {
            verdict
        }
    }

    fn findings(&self, examples: &[&Example]) -> Vec<Finding> {
        let mut findings: Vec<Finding> = Vec::new();
        // Going through trees is slow, so it is done for only a few texts of each rule and pair of alternatives.
        let mut examined: HashMap<String, Vec<&str>> = HashMap::new();
        for example in examples {
            let Ok(mut forest) = derivation::forest(self.job(example), self.tables) else { continue };
            let mut wanted = Vec::new();
            for ambiguity in forest.ambiguities() {
                let (texts, text) =
                    (examined.entry(ambiguity.to_string()).or_default(), &example.text[ambiguity.span.range()]);
                if texts.len() < MOST_TEXTS && !texts.contains(&text) {
                    texts.push(text);
                    wanted.push(ambiguity);
                }
            }
            // An ambiguity inside a losing reading shows only beside the first tree that has that reading.
            let (view, mut bases) = (View { tables: self.tables, text: &example.text }, Vec::new());
            let mut trees = forest.trees().take(MOST_TREES).map_while(Result::ok);
            let mut seen = HashSet::new();
            while !wanted.is_empty()
                && let Some(tree) = trees.next()
            {
                let mut is_new = bases.is_empty();
                for (place, base) in bases.iter().enumerate() {
                    for difference in view.differences([base, &tree], |symbol| self.nonterminal(symbol).is_rule) {
                        if seen.insert(difference.fingerprint()) {
                            is_new = true;
                            let rule = difference.nodes[0].production.map(|it| self.name(self.origin(it).rule));
                            wanted.retain(|it| it.span != difference.span || Some(it.rule.as_str()) != rule);
                            self.record(&mut findings, example, view, &difference, place == 0);
                        }
                    }
                }
                if is_new && bases.len() < MOST_BASES {
                    bases.push(tree);
                }
            }
        }
        findings
    }

    fn record<'tree>(
        &self,
        findings: &mut Vec<Finding>,
        example: &Example,
        view: View<'tree>,
        difference: &Difference<'tree>,
        is_chosen: bool,
    ) {
        let [first, second] = difference.nodes;
        let (Some(cause), Some(one), Some(other)) = (self.cause(view, difference), first.production, second.production)
        else {
            return;
        };
        let text = example.text[first.span.range()].to_owned();
        if let Some(known) = findings.iter_mut().find(|it| it.cause == cause) {
            if known.texts.len() < MOST_TEXTS && !known.texts.contains(&text) {
                known.texts.push(text);
            }
            return;
        }
        let rule = self.origin(one).rule;
        let message =
            format!("the grammar is ambiguous in `{}`: {:?} has more than one tree", self.name(rule), example.text);
        let [chosen, another] = [view.show(first, second), view.show(second, first)];
        let mut warning =
            self.pointing_at(self.naming_start(Diagnostic::warning(message), example.start), [one, other]);
        if text != example.text {
            warning = warning.with_note(format!("the trees differ in {text:?}"));
        }
        let first = if is_chosen { "`parse` gives" } else { "one reads as " };
        warning = warning.with_note(format!("{first} {chosen}")).with_note(format!("another is    {another}"));
        if chosen == another {
            warning = warning.with_note("they differ in which alternative or repetition matches");
        }
        if example.stream.is_some() {
            warning = warning
                .with_note("these are the names of tokens; it matters only if some input gives them in this order");
        }
        findings.push(Finding {
            cause,
            rule,
            warning: warning.with_help(self.cure(cause, example, difference)),
            texts: vec![text],
        });
    }
}
