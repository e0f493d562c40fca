//! Going through every tree of a chart, and finding every place where they part.

mod count;

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

pub use count::TreeCount;

use crate::earley::{Advance, Chart, ChartParser, Derivations, EntryId, Family, Link, SetId, Task};
use crate::lr::Step;
use crate::tables::Symbol;
use crate::{Error, Span};

/// The chart of a whole input, with every derivation spelled out.
pub(crate) struct AllTrees<'job> {
    pub(crate) task: Task<'job>,
    chart: Chart<'job>,
    /// The nodes that are part of some tree, each with the set where it ends.
    nodes: Vec<(EntryId, SetId)>,
}

/// A tree is a choice at each entry with several derivations, in the order that a walk meets them.
/// The next tree makes the next choice at the last of those that has one left.
pub(crate) struct Odometer {
    /// A copy of the forest for working out preferences in, which drops the other derivations.
    decided: Derivations,
    /// Each choice, and how many there are to choose from.
    choices: Vec<(usize, usize)>,
    is_done: bool,
}

impl<'job> AllTrees<'job> {
    #[inline]
    pub(crate) fn new(task: &Task<'job>) -> Result<Self, Error> {
        let mut parser = ChartParser::new(task, true);
        let stack = [task.bottom()];
        if let Advance::Stuck(at) = parser.read(&stack, task.from, usize::MAX)? {
            return Err(parser.syntax_error(&stack, at));
        }
        let ChartParser { task, mut chart, .. } = parser;
        let (mut nodes, mut seen) = (Vec::new(), Vec::new());
        let mut pending = Vec::from_iter(chart.root().map(|root| (root, chart.last_set())));
        while let Some((id, end)) = pending.pop() {
            chart.unfold(id);
            chart.check_budget().map_err(|limit| task.limit_error(task.input.len(), limit))?;
            seen.resize(chart.derivations.entries.len(), false);
            if chart.derivations.entry(id).is_node() {
                nodes.push((id, end));
            }
            for family in chart.derivations.families(id) {
                for (link, end) in [(family.prefix, chart.start_of(family.last).unwrap_or(end)), (family.last, end)] {
                    let unseen = link.entry().filter(|child| !core::mem::replace(&mut seen[child.index()], true));
                    pending.extend(unseen.map(|child| (child, end)));
                }
            }
        }
        Ok(Self { task, chart, nodes })
    }

    #[inline]
    pub(crate) fn count(&self) -> Result<TreeCount, Error> {
        self.chart.count_trees().map_err(|limit| self.task.limit_error(self.task.input.len(), limit))
    }

    /// Each span and rule with several derivations, and how they differ: the leftmost first, then the longest.
    #[inline]
    pub(crate) fn ambiguities(&self) -> Vec<(Span, &'job str, String)> {
        let (derivations, stack) = (&self.chart.derivations, [self.task.bottom()]);
        let mut found = Vec::new();
        for &(node, end) in &self.nodes {
            let mut parts = core::iter::successors(Some(node), |&id| derivations.entry(id).family.prefix.entry());
            if let Some(part) = parts.find(|&id| derivations.entry(id).has_several_families()) {
                let (rule, readings) = self.chart.readings(part);
                found.push((self.chart.span_between(&stack, derivations.entry(node).origin, end), rule, readings));
            }
        }
        found.sort_by_key(|&(span, rule, _)| (span.start, Reverse(span.end), rule));
        found.dedup_by_key(|&mut (span, rule, _)| (span, rule));
        found
    }

    #[inline]
    pub(crate) fn odometer(&self) -> Odometer {
        Odometer { decided: self.chart.derivations.clone(), choices: Vec::new(), is_done: false }
    }

    /// The steps of the next tree, last first.
    #[inline]
    pub(crate) fn next_tree(&mut self, odometer: &mut Odometer) -> Option<Result<Vec<Step>, Error>> {
        let root = self.chart.root().filter(|_| !odometer.is_done)?;
        let (mut steps, mut made) = (Vec::new(), 0);
        let mut pending = vec![(Link::from(root), Symbol::END, self.chart.last_set())];
        while let Some((link, symbol, end)) = pending.pop() {
            steps.extend(link.token().map(|place| Step::Shift(symbol, self.chart.sets[place].token)));
            let Some(id) = link.entry() else { continue };
            let mut family = self.chart.derivations.entry(id).family;
            if self.chart.derivations.entry(id).has_several_families() {
                family = self.choose(odometer, made, id, end);
                made += 1;
            }
            if self.chart.derivations.entry(id).is_node() {
                steps.push(Step::Reduce(self.chart.index.dot(family.dot).production));
            }
            // Empty derivations are shared, so a tree can be far larger than its forest.
            if let Err(limit) = self.chart.budget.check_memory(size_of_val(steps.as_slice()) * 2) {
                odometer.is_done = true;
                return Some(Err(self.task.limit_error(self.task.input.len(), limit)));
            }
            pending.push((family.prefix, symbol, self.chart.start_of(family.last).unwrap_or(end)));
            let terminal = family.last.token().map(|_| self.chart.index.symbol_before(family.dot));
            pending.push((family.last, terminal.unwrap_or(symbol), end));
        }
        while odometer.choices.pop_if(|&mut (chosen, count)| chosen + 1 == count).is_some() {}
        match odometer.choices.last_mut() {
            Some((chosen, _)) => *chosen += 1,
            None => odometer.is_done = true,
        }
        Some(Ok(steps))
    }

    /// The derivation that choice number `made` takes at an entry. The preferred one is the first.
    #[inline]
    fn choose(&mut self, odometer: &mut Odometer, made: usize, id: EntryId, end: SetId) -> Family {
        let budget = self.chart.budget;
        core::mem::swap(&mut self.chart.derivations, &mut odometer.decided);
        let preferred = self.chart.preferred(&[self.task.bottom()], id, end);
        core::mem::swap(&mut self.chart.derivations, &mut odometer.decided);
        self.chart.budget = budget;
        if made == odometer.choices.len() {
            odometer.choices.push((0, self.chart.derivations.families(id).count()));
        }
        let others = self.chart.derivations.families(id).filter(|&family| family != preferred);
        core::iter::once(preferred).chain(others).nth(odometer.choices[made].0).unwrap_or(preferred)
    }
}
