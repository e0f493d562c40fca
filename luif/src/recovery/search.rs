//! Trying repairs in a chart, and keeping the best.
//!
//! As in Diekmann and Tratt's CPCT+, a repair is some insertions and deletions after which parsing goes on,
//! and the best is the one that goes on furthest. Each change has a cost, which a repair must make up for
//! in bytes gained. `stages` says which repairs are tried.

use alloc::vec::Vec;

use super::futures::Futures;
use super::repair::{Change, Repair};
use crate::earley::{Advance, ChartParser, Checkpoint, SetId, Task};
use crate::error::MOST_EDITS_TOLD;
use crate::lr::Frame;
use crate::tables::Symbol;
use crate::{Error, Span};

/// A repair works if this many tokens follow it, past the error.
pub(super) const PROOF: usize = 3;
/// A repair is believed if [`PROOF`] tokens follow it for each token that it inserts, or this many.
const SURE: usize = 12;
/// Repairs that get this many bytes past the error are equally good.
const HORIZON: usize = 8192;
/// The reach of a repair that gets there, or to the end of the input.
pub(super) const BEYOND: usize = usize::MAX;

/// The cost of an insertion, and of any repair of one token.
pub(super) const PLAIN: usize = 10;
/// Losing the user's text is worse than adding to it.
const DELETION: usize = 14;

/// The steps that searches may still take. A step is a token that is changed or read.
pub(super) struct Allowance {
    /// What is left of `max_recovery`.
    left: u64,
    /// What may go on looking for a better repair than one that works. It grows back as text is read, so
    /// that many errors get plainer repairs rather than none.
    reserve: u64,
    last_error: usize,
}

impl Allowance {
    const FULL_RESERVE: u64 = 500_000;
    const RESERVE_PER_BYTE: u64 = 3;
    /// What one error may take, short of the last resort.
    const STEPS_PER_ERROR: (u64, u64) = (2000, 100_000);

    #[inline]
    pub(super) fn new(task: &Task<'_>) -> Self {
        let mebibytes = task.input.len().div_ceil(1 << 20).max(1) as u64;
        Self { left: task.options.max_recovery.saturating_mul(mebibytes), reserve: Self::FULL_RESERVE, last_error: 0 }
    }

    #[inline]
    pub(super) fn is_spent(&self) -> bool {
        self.left == 0
    }
}

/// A state of the chart, part of the way through a repair.
#[derive(Clone, Copy)]
pub(super) struct Place {
    checkpoint: Checkpoint,
    /// How many changes lead to it.
    changes: usize,
    cost: usize,
}

/// A repair that works.
pub(super) struct Candidate {
    back: usize,
    changes: Vec<Change>,
    pub(super) cost: usize,
    /// Where parsing stops after it.
    pub(super) reach: usize,
    pub(super) is_believed: bool,
}

/// How parsing goes on after a repair.
struct Sequel {
    reach: usize,
    /// The tokens taken past the error, up to [`SURE`].
    taken: usize,
    /// Where the last of the first [`PROOF`] ends.
    proved: usize,
}

pub(super) struct Search<'search, 'job> {
    pub(super) parser: &'search mut ChartParser<'job>,
    pub(super) stack: &'search [Frame],
    /// The checkpoints up to the error, which is at the last.
    recent: &'search mut [Checkpoint],
    /// The set of the first.
    pub(super) first_set: SetId,
    /// The token that leaves each. The last is empty, and stands at the error.
    pub(super) tokens: Vec<Span>,
    /// The last checkpoint whose sets have not been taken back.
    intact: usize,
    /// Where the error showed.
    pub(super) error: usize,
    steps: u64,
    /// The steps after which the search ends: with no repair that is believed, and with one.
    most_steps: (u64, u64),
    /// The tokens that the chart has read, whether they counted as steps or not.
    tokens_read: u64,
    back: usize,
    changes: Vec<Change>,
    pub(super) best: Option<Candidate>,
    futures: Futures,
}

impl<'search, 'job> Search<'search, 'job> {
    #[inline]
    pub(super) fn new(
        parser: &'search mut ChartParser<'job>,
        stack: &'search [Frame],
        recent: &'search mut [Checkpoint],
        error: usize,
    ) -> Self {
        let (sets, intact) = (&parser.chart.sets, recent.len() - 1);
        let mut tokens = Vec::from_iter(sets[sets.len() - recent.len()..].iter().map(|set| set.token));
        tokens[intact] = Span::within_limit(error, error);
        let first_set = SetId::new(parser.chart.last_set().index() - intact);
        Self {
            parser,
            stack,
            recent,
            first_set,
            tokens,
            intact,
            error,
            steps: 0,
            most_steps: (0, 0),
            tokens_read: 0,
            back: 0,
            changes: Vec::new(),
            best: None,
            futures: Futures::new(first_set),
        }
    }

    /// Finds the repair, and leaves the checkpoints valid up to where it starts.
    #[inline]
    pub(super) fn run(mut self, allowance: &mut Allowance) -> Result<Repair, Error> {
        /// What a token costs the chart of a large grammar. Only work beyond that counts against `max_work`.
        const ORDINARY_WORK: u64 = 256;
        let earned = self.error.saturating_sub(allowance.last_error) as u64 * Allowance::RESERVE_PER_BYTE;
        let reserve = (allowance.reserve + earned).min(Allowance::FULL_RESERVE);
        let ((least, most), spent) = (Allowance::STEPS_PER_ERROR, self.parser.chart.budget.spent);
        self.most_steps = (reserve.clamp(least, most).min(allowance.left), reserve.min(most).min(allowance.left));
        self.try_stages()?;
        if !self.has_believed() {
            self.most_steps = (allowance.left, allowance.left);
            self.skip_ahead()?;
        }
        (allowance.reserve, allowance.last_error) = (reserve.saturating_sub(self.steps), self.error);
        allowance.left = allowance.left.saturating_sub(self.steps);
        let (mut repair, reach) = match self.best.take() {
            Some(Candidate { back, changes, reach, .. }) => (Repair { back, changes, ..Repair::default() }, reach),
            None => (Repair { changes: self.shortest_ending()?, ends_input: true, ..Repair::default() }, BEYOND),
        };
        for index in 0..repair.changes.len().min(MOST_EDITS_TOLD) {
            let rule = self.rule_in_place_of(&repair, index, reach)?;
            repair.rules.push(rule.map(|rule| self.parser.task.machine.tables.rules[rule as usize].display.clone()));
        }
        self.start(repair.back)?;
        let budget = &mut self.parser.chart.budget;
        budget.spent = budget.spent.saturating_sub(self.tokens_read * ORDINARY_WORK).max(spent);
        Ok(repair)
    }

    #[inline]
    pub(super) fn has_believed(&self) -> bool {
        self.best.as_ref().is_some_and(|best| best.is_believed)
    }

    /// Whether there are no steps left, or nothing could beat the best.
    #[inline]
    pub(super) fn is_over(&self) -> bool {
        self.steps >= if self.has_believed() { self.most_steps.1 } else { self.most_steps.0 }
            || self.best.as_ref().is_some_and(|best| best.reach == BEYOND && best.cost <= PLAIN)
    }

    /// Starts a repair so many tokens `back` from the error.
    #[inline]
    pub(super) fn start(&mut self, back: usize) -> Result<Place, Error> {
        let wanted = self.recent.len() - 1 - back;
        self.parser.go_back(self.recent[self.intact.min(wanted)]);
        // Going back has undone the later sets. Reading again makes the very same ones.
        for index in self.intact..wanted {
            self.parser.advance(self.stack, self.recent[index].position)?;
            self.recent[index + 1] = self.parser.checkpoint(self.recent[index + 1].position);
            self.tokens_read += 1;
        }
        (self.intact, self.back) = (wanted, back);
        Ok(Place { checkpoint: self.recent[wanted], changes: 0, cost: back.min(PLAIN) })
    }

    /// Takes the chart back to `place`. Places that were made after it are then void.
    #[inline]
    pub(super) fn visit(&mut self, place: Place) {
        self.parser.go_back(place.checkpoint);
        self.changes.truncate(place.changes);
    }

    #[inline]
    pub(super) fn follows_deletion(&self, place: Place) -> bool {
        self.changes[..place.changes].last() == Some(&Change::Delete)
    }

    /// Makes a change, unless it cannot be made or could not lead to a better repair.
    #[inline]
    pub(super) fn after(&mut self, from: Place, change: Change) -> Result<Option<Place>, Error> {
        let position = from.checkpoint.position;
        let mut cost = from.cost
            + match change {
                Change::Insert(_) => PLAIN,
                Change::Delete => DELETION,
                Change::Keep => 1,
            };
        let is_too_dear = |best: &Candidate| match best.reach {
            BEYOND => cost >= best.cost,
            reach => position >= reach && cost > best.price_of_next_error(),
        };
        if self.is_over() || self.best.as_ref().is_some_and(is_too_dear) {
            return Ok(None);
        }
        (self.steps, self.tokens_read) = (self.steps + 1, self.tokens_read + 1);
        self.visit(from);
        let Some((end, span)) = self.parser.change(self.stack, position, change)? else { return Ok(None) };
        // A mistake seldom runs on into the next line.
        let gap = self.parser.task.input.get(position..span.start()).unwrap_or_default();
        if change == Change::Delete && self.follows_deletion(from) && gap.contains(['\n', '\r']) {
            cost += PLAIN;
        }
        self.changes.push(change);
        Ok(Some(Place { checkpoint: self.parser.checkpoint(end), changes: self.changes.len(), cost }))
    }

    /// Judges a repair as one mistake, whatever changes it takes.
    #[inline]
    pub(super) fn judge_as_plain(&mut self, place: Option<Place>) -> Result<(), Error> {
        place.map_or(Ok(()), |place| self.judge(Place { cost: PLAIN, ..place }))
    }

    /// Parses on from a repair, and keeps it if it is the best so far.
    #[inline]
    pub(super) fn judge(&mut self, place: Place) -> Result<(), Error> {
        self.visit(place);
        let Some(Sequel { reach, taken, proved }) = self.parse_on(place.checkpoint.position)? else { return Ok(()) };
        let cost = place.cost;
        let is_better = |best: &Candidate| {
            // A long deletion could swallow the next error, which is then never reported.
            let swallows = proved > best.reach;
            (reach.saturating_sub(cost) > best.reach.saturating_sub(best.cost)
                || !best.is_believed && reach > best.reach)
                && (!swallows || cost <= best.price_of_next_error() && taken >= SURE)
        };
        if self.best.as_ref().is_none_or(is_better) {
            let insertions = self.changes.iter().filter(|change| matches!(change, Change::Insert(_))).count();
            let is_believed = taken >= SURE.min(PROOF * insertions) || reach == self.parser.task.input.len();
            self.best = Some(Candidate { back: self.back, changes: self.changes.clone(), cost, reach, is_believed });
        }
        Ok(())
    }

    /// Reads on from `position`, unless the repair does not work.
    #[inline]
    fn parse_on(&mut self, mut position: usize) -> Result<Option<Sequel>, Error> {
        /// Repairs that have not come together in this many tokens seldom do.
        const MOST_COMPARED: usize = 256;
        const BYTES_PER_STEP: usize = 32;
        let (horizon, length) = (self.error.saturating_add(HORIZON), self.parser.task.input.len());
        let (mut taken, mut proved, mut counted) = (0, length.saturating_add(1), None);
        let reach = loop {
            if taken >= SURE {
                counted.get_or_insert(position);
                if position > horizon {
                    break BEYOND;
                }
                if taken < MOST_COMPARED
                    && let Some(reach) = self.futures.recall(self.parser, position)
                {
                    break reach;
                }
            }
            (self.steps, self.tokens_read) = (self.steps + u64::from(counted.is_none()), self.tokens_read + 1);
            match self.parser.advance(self.stack, position)? {
                Advance::Took(end) => {
                    (position, taken) = (end, taken + usize::from(end > self.error));
                    proved = if taken == PROOF { end } else { proved };
                }
                Advance::Stuck(at) if taken >= PROOF || at == length && taken > 0 => break at,
                Advance::Stuck(_) => return Ok(None),
                Advance::Accepted => break BEYOND,
            }
        };
        self.futures.conclude(reach);
        // What is recalled can differ between the engines, so from there on steps are counted by the text.
        self.steps +=
            counted.map_or(0, |from| reach.min(horizon).min(length).saturating_sub(from) / BYTES_PER_STEP) as u64;
        Ok(Some(Sequel { reach, taken: if reach == BEYOND { SURE } else { taken.min(SURE) }, proved }))
    }

    /// The first token of the shortest ending from `place`, unless the input could end there.
    #[inline]
    pub(super) fn next_of_ending(&mut self, place: Place) -> Result<Option<Symbol>, Error> {
        self.visit(place);
        self.tokens_read += 1;
        let ending =
            self.parser.chart.ending(self.stack).map_err(|limit| self.parser.task.limit_error(self.error, limit))?;
        Ok((ending.first != Symbol::END).then_some(ending.first))
    }

    /// The last resort, which always works.
    #[inline]
    fn shortest_ending(&mut self) -> Result<Vec<Change>, Error> {
        /// What a token takes in a chart, at the least.
        const BYTES_PER_TOKEN: usize = 64;
        let (position, mut changes) = (self.start(0)?.checkpoint.position, Vec::new());
        let Self { parser, stack, error, .. } = self;
        loop {
            let ending = parser.chart.ending(stack).and_then(|ending| {
                parser
                    .chart
                    .budget
                    .check_memory((ending.rest as usize).saturating_mul(BYTES_PER_TOKEN))
                    .map(|()| ending)
            });
            match ending.map_err(|limit| parser.task.limit_error(*error, limit))?.first {
                Symbol::END => return Ok(changes),
                terminal => changes.push(Change::Insert(terminal)),
            }
            parser.change(stack, position, changes[changes.len() - 1])?;
        }
    }

    /// The rule that an inserted token is just one example of: any match of it would get as far.
    #[inline]
    fn rule_in_place_of(&mut self, repair: &Repair, index: usize, reach: usize) -> Result<Option<u32>, Error> {
        const MOST_RULES: usize = 4;
        let Change::Insert(terminal) = repair.changes[index] else { return Ok(None) };
        let start = self.start(repair.back)?.checkpoint.position;
        let Some(position) = self.redo(start, &repair.changes[..index])? else { return Ok(None) };
        let before = self.parser.checkpoint(position);
        for (symbol, rule) in self.parser.chart.rules_that_sum_up(terminal).into_iter().take(MOST_RULES) {
            self.parser.go_back(before);
            self.parser.change(self.stack, position, Change::Insert(symbol))?;
            let gets_as_far = match self.redo(position, &repair.changes[index + 1..])? {
                Some(_) if repair.ends_input => self.parser.chart.expected().contains(Symbol::END.index()),
                Some(position) => self.parse_on(position)?.is_some_and(|sequel| sequel.reach >= reach),
                None => false,
            };
            if gets_as_far {
                return Ok(Some(rule));
            }
        }
        Ok(None)
    }

    #[inline]
    fn redo(&mut self, mut position: usize, changes: &[Change]) -> Result<Option<usize>, Error> {
        for &change in changes {
            self.tokens_read += 1;
            let Some((end, _)) = self.parser.change(self.stack, position, change)? else { return Ok(None) };
            position = end;
        }
        Ok(Some(position))
    }
}

impl Candidate {
    /// The most that a repair may cost if it takes in the error that this one stops at. The more this one has
    /// to change, the likelier that it is the cause of that error.
    #[inline]
    fn price_of_next_error(&self) -> usize {
        if self.is_believed { 5 * self.cost } else { usize::MAX }
    }
}
