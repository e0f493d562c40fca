//! Events: telling the user, token by token, what the chart has completed and predicted.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use crate::earley::{Advance, ChartParser, Link, SetId, Task};
use crate::lr::{Frame, Step};
use crate::tables::{ProductionId, Symbol};
use crate::{ActionError, Error, Span};

/// Takes an event's number and its span.
type Listener<'listener> = dyn FnMut(u32, Span) -> Result<(), ActionError> + 'listener;

/// Reads the whole input, with each event told to `listener` as it happens, and returns the steps of its tree.
#[inline]
pub(crate) fn steps_after_events<'job>(
    task: &Task<'job>,
    listener: &mut Listener<'_>,
) -> Result<impl Iterator<Item = Step> + use<'job>, Error> {
    let tables = &task.machine.tables;
    let mut completion_events = vec![None; tables.productions.len()];
    for (number, event) in (0..).zip(&tables.events).filter(|(_, event)| event.is_completion) {
        for production in &event.productions {
            completion_events[production.index()] = Some(number);
        }
    }
    // An alternative has been completed even where another is preferred.
    let keeps_all_trees = task.options.strict || completion_events.iter().any(Option::is_some);
    let (mut parser, stack) = (ChartParser::new(task, keeps_all_trees), [task.bottom()]);
    let mut position = parser.begin(&stack)?;
    let mut happened = Vec::new();
    loop {
        parser.list_events(&stack, &completion_events, &mut happened);
        parser.chart.check_budget().map_err(|limit| task.limit_error(position, limit))?;
        for (number, span) in happened.drain(..) {
            listener(number, span).map_err(|cause| Error::action(task.input, span, cause))?;
        }
        match parser.advance(&stack, position)? {
            Advance::Took(end) => position = end,
            Advance::Accepted => return parser.into_steps(),
            Advance::Stuck(at) => return Err(parser.syntax_error(&stack, at)),
        }
    }
}

impl ChartParser<'_> {
    /// Lists the events of the last set: its token, its completions from the shortest, and then its
    /// predictions, each followed by its completion if it can be empty.
    #[inline]
    fn list_events(&mut self, stack: &[Frame], completion_events: &[Option<u32>], happened: &mut Vec<(u32, Span)>) {
        let (chart, tables) = (&self.chart, &self.task.machine.tables);
        let (here, events) = (chart.last_set(), (0..).zip(&tables.events));
        let is_read = |terminal: Option<Symbol>| {
            terminal.is_some_and(|terminal| self.tied().iter().any(|&read| tables.original(read) == terminal))
        };
        for (number, _) in events.clone().filter(|(_, event)| event.is_completion && is_read(event.terminal)) {
            happened.push((number, chart.sets[chart.token_count() - 1].token));
        }
        // Of two over one span, the inner was added to the set first.
        let mut completed: Vec<(Reverse<SetId>, u32)> = Vec::new();
        for id in chart.entries_of(here).filter(|&id| chart.derivations.entry(id).is_node()) {
            let first = completed.len();
            for family in chart.derivations.families(id) {
                let event = completion_events[chart.index.dot(family.dot).production.index()];
                completed.extend(event.map(|number| (Reverse(chart.derivations.entry(id).origin), number)));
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
        let is_expected = |terminal: Symbol| {
            let mut all = expected.iter().take_while(|&symbol| symbol < tables.terminals.len());
            all.any(|symbol| tables.original(Symbol::new(symbol)) == terminal)
        };
        let can_be_empty =
            |id: &ProductionId| production(id).right.iter().all(|it| chart.index.empty_nodes[it.index()] != Link::NONE);
        for (number, event) in events {
            let happens = match event.is_completion {
                true => event.productions.iter().any(|id| is_predicted(id) && can_be_empty(id)),
                false => event.productions.iter().any(is_predicted) || event.terminal.is_some_and(is_expected),
            };
            if happens {
                happened.push((number, empty));
            }
        }
        self.chart.budget.spent += happened.len() as u64;
    }
}
