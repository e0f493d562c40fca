//! Events: telling the user, token by token, what the chart has completed and predicted.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::forest::{Link, SetId};
use super::{Advance, Engine, limit_error};
use crate::driver::Step;
use crate::frames::Frame;
use crate::job::Job;
use crate::tables::{ProductionId, Symbol};
use crate::{ActionError, Error, Span};

/// Takes an event's number and its span.
type Listener<'listener> = dyn FnMut(u32, Span) -> Result<(), ActionError> + 'listener;

/// Reads the whole input, with each event told to `listener` as it happens, and returns the steps of its tree.
#[inline]
pub(crate) fn steps_after_events<'job>(
    job: &Job<'job>,
    listener: &mut Listener<'_>,
) -> Result<impl Iterator<Item = Step> + use<'job>, Error> {
    let tables = &job.machine.tables;
    let mut completion_events = vec![None; tables.productions.len()];
    for (number, event) in (0..).zip(&tables.events).filter(|(_, event)| event.is_completion) {
        event.productions.iter().for_each(|production| completion_events[production.index()] = Some(number));
    }
    // An alternative has been completed even where another is preferred.
    let keeps_all_trees = job.options.strict || completion_events.iter().any(Option::is_some);
    let (mut engine, stack) = (Engine::new(job, keeps_all_trees), [job.bottom()]);
    let mut position = engine.begin(&stack)?;
    let mut happened = Vec::new();
    loop {
        engine.list_events(&stack, &completion_events, &mut happened);
        engine.chart.check_budget().map_err(|limit| limit_error(job, position, limit))?;
        for (number, span) in happened.drain(..) {
            listener(number, span).map_err(|cause| Error::action(job.input, span, cause))?;
        }
        match engine.advance(&stack, position)? {
            Advance::Took(end) => position = end,
            Advance::Accepted => return engine.into_steps(),
            Advance::Stuck(at) => return Err(engine.syntax_error(&stack, at)),
        }
    }
}

impl Engine<'_> {
    /// Lists the events of the last set: its token, its completions from the shortest, and then its
    /// predictions, each followed by its completion if it can be empty.
    #[inline]
    fn list_events(&mut self, stack: &[Frame], completion_events: &[Option<u32>], happened: &mut Vec<(u32, Span)>) {
        let (chart, tables) = (&self.chart, &self.job.machine.tables);
        let (here, events) = (chart.last_set(), (0..).zip(&tables.events));
        let is_read = |terminal: Option<Symbol>| terminal.is_some_and(|terminal| self.tied.contains(&terminal));
        for (number, _) in events.clone().filter(|(_, event)| event.is_completion && is_read(event.terminal)) {
            happened.push((number, chart.sets[chart.token_count() - 1].token));
        }
        // Of two over one span, the inner was added to the set first.
        let mut completed: Vec<(Reverse<SetId>, u32)> = Vec::new();
        for id in chart.last_entries().filter(|&id| chart.forest.entry(id).is_node()) {
            let first = completed.len();
            for family in chart.forest.families(id) {
                let event = completion_events[chart.index.dot(family.dot).production.index()];
                completed.extend(event.map(|number| (Reverse(chart.forest.entry(id).origin), number)));
            }
            completed[first..].sort_unstable();
        }
        completed.sort_by_key(|&(origin, _)| origin);
        for same_span in completed.chunk_by(|first, second| first.0 == second.0) {
            let (first, span) = (happened.len(), chart.span_between(stack, same_span[0].0.0, here));
            for &(_, number) in same_span {
                // Lowering may have copied an alternative, and one span may be split in several ways.
                if !happened[first..].contains(&(number, span)) {
                    happened.push((number, span));
                }
            }
        }
        let (expected, empty) = (chart.expected(), chart.span_between(stack, SetId::ANYWHERE, here));
        let production = |id: &ProductionId| &tables.productions[id.index()];
        let is_predicted = |id: &ProductionId| expected.contains(production(id).left.index());
        let can_be_empty =
            |id: &ProductionId| production(id).right.iter().all(|it| chart.index.empty_nodes[it.index()] != Link::NONE);
        for (number, event) in events {
            let happens = match event.is_completion {
                true => event.productions.iter().any(|id| is_predicted(id) && can_be_empty(id)),
                false => {
                    event.productions.iter().any(is_predicted)
                        || event.terminal.is_some_and(|it| expected.contains(it.index()))
                }
            };
            happened.extend(happens.then_some((number, empty)));
        }
        self.chart.budget.spent += happened.len() as u64;
    }
}
