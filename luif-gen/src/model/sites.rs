//! The numbers by which events and contexts name the parts of a grammar.

use luif::__v1::Site;

use super::{Code, Model, RuleId, Setting};
use crate::source::Place;

/// A `completed` or `predicted` adverb.
#[derive(Clone, Copy)]
pub(crate) struct Event {
    pub(crate) rule: RuleId,
    /// Its alternative's place among all those of the rule.
    pub(crate) alternative: usize,
    pub(crate) is_completion: bool,
    pub(crate) code: Code,
}

impl Model {
    /// The events of whole alternatives, in the order of the text.
    pub(crate) fn events(&self) -> Vec<Event> {
        let mut events = Vec::new();
        for (rule, defined) in (0..).map(RuleId).zip(&self.rules) {
            for (alternative, written) in defined.alternatives().enumerate() {
                events.extend(written.settings().filter_map(|setting| match *setting {
                    Setting::Event { code, is_completion } => Some(Event { rule, alternative, is_completion, code }),
                    _ => None,
                }));
            }
        }
        events.sort_by_key(|event| event.code.place);
        events
    }

    /// For each rule, what the context of each of its alternatives tells of it.
    pub(crate) fn sites(&self) -> Vec<Vec<Site<'_>>> {
        let mut statements: Vec<Place> =
            self.rules.iter().flat_map(|rule| &rule.definitions).map(|it| it.place).collect();
        statements.sort_unstable();
        // The instances of a template share its statements.
        statements.dedup();
        let mut sites = vec![Vec::new(); self.rules.len()];
        for (lhs, (id, rule)) in (1..).zip(self.defined()) {
            for definition in &rule.definitions {
                let loosest = definition.alternatives.last().filter(|_| definition.is_precedenced());
                sites[id.index()].extend((1..).zip(&definition.alternatives).map(|(number, alternative)| Site {
                    name: &rule.name,
                    variant: alternative.name().map(|name| name.text.as_str()),
                    lhs,
                    rule: statements.partition_point(|&other| other < definition.place) as u32 + 1,
                    alternative: number,
                    precedence: loosest.map(|loosest| (loosest.level - alternative.level) as u32),
                }));
            }
        }
        sites
    }
}
