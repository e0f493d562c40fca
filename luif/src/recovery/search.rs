//! Trying repairs in a chart, and keeping the best.
//!
//! As in Diekmann and Tratt's CPCT+, a repair is some insertions and deletions after which parsing goes on,
//! and the best is the one that goes on furthest. Each change has a cost, which a repair must make up for
//! in bytes gained. `stages` says which repairs are tried.

use alloc::vec::Vec;

use super::WINDOW;
use super::allowance::{Allowance, Share};
use super::futures::Futures;
use super::indentation::Brackets;
use super::repair::{Change, Repair};
use super::stages::LOOK_BACK;
use crate::earley::{Advance, ChartParser, Checkpoint, SetId};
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
/// What it costs to start on a line before that of the error, which is more likely to be sound.
pub(super) const EARLIER_LINE: usize = 30;

/// A state of the chart, part of the way through a repair.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) checkpoint: Checkpoint,
    /// How many changes lead to it.
    pub(super) changes: usize,
    pub(super) cost: usize,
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
pub(super) struct Sequel {
    pub(super) reach: usize,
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
    /// How many tokens back something has begun to overrun.
    pub(super) overrun: Option<usize>,
    /// The first set of the window.
    pub(super) first_set: SetId,
    /// The token that leaves each set of the window. The last is empty, and stands at the error.
    pub(super) tokens: Vec<Span>,
    /// The last checkpoint whose sets have not been taken back.
    intact: usize,
    /// Where the error showed.
    pub(super) error: usize,
    steps: u64,
    share: Share,
    /// The tokens that the chart has read, whether they counted as steps or not.
    pub(super) tokens_read: u64,
    back: usize,
    changes: Vec<Change>,
    pub(super) best: Option<Candidate>,
    futures: Futures,
}

impl<'search, 'job> Search<'search, 'job> {
    /// Only an overrun is mended before the window, and not before the position `since`.
    #[inline]
    pub(super) fn new(
        parser: &'search mut ChartParser<'job>,
        stack: &'search [Frame],
        recent: &'search mut [Checkpoint],
        (since, error): (usize, usize),
    ) -> Self {
        let (intact, last_set) = (recent.len() - 1, parser.chart.last_set().index());
        let window = intact.min(WINDOW);
        let since = since.min(recent[intact - window].position).max(recent[0].position);
        let overrun = parser.chart.overrun(stack, parser.task.input, since..=error, Brackets::Ignored);
        let overrun = overrun.map(|position| intact - recent.partition_point(|it| it.position < position).min(intact));
        let sets = &parser.chart.sets;
        let mut tokens = Vec::from_iter(sets[sets.len() - 1 - window..].iter().map(|set| set.token));
        tokens[window] = Span::within_limit(error, error);
        Self {
            parser,
            stack,
            recent,
            first_set: SetId::new(last_set - window),
            overrun,
            tokens,
            intact,
            error,
            steps: 0,
            share: Share::default(),
            tokens_read: 0,
            back: 0,
            changes: Vec::new(),
            best: None,
            futures: Futures::new(SetId::new(last_set - window.max(overrun.unwrap_or(0)))),
        }
    }

    /// Finds the repair, and leaves the checkpoints valid up to where it starts.
    #[inline]
    pub(super) fn run(mut self, allowance: &mut Allowance) -> Result<Repair, Error> {
        /// What a token costs the chart of a large grammar. Only work beyond that counts against `max_work`.
        const ORDINARY_WORK: u64 = 256;
        let spent = self.parser.chart.budget.spent;
        self.share = allowance.share(self.error);
        self.try_stages()?;
        if !self.has_believed() {
            self.share = Share { to_find: allowance.left, to_improve: allowance.left };
            self.skip_ahead(allowance.can_spare(self.steps))?;
        }
        allowance.spend(self.steps);
        let (mut repair, reach) = match self.best.take() {
            Some(Candidate { back, changes, reach, cost, .. }) => {
                (Repair { back, changes, is_plain: cost <= PLAIN, ..Repair::default() }, reach)
            }
            None => (Repair { changes: self.shortest_ending()?, ends_input: true, ..Repair::default() }, BEYOND),
        };
        self.name_rules(&mut repair, reach)?;
        self.start(repair.back)?;
        let budget = &mut self.parser.chart.budget;
        budget.spent = budget.spent.saturating_sub(self.tokens_read * ORDINARY_WORK).max(spent);
        Ok(repair)
    }

    #[inline]
    pub(super) fn horizon(&self) -> usize {
        self.error.saturating_add(HORIZON)
    }

    #[inline]
    pub(super) fn has_believed(&self) -> bool {
        self.best.as_ref().is_some_and(|best| best.is_believed)
    }

    /// Whether there are no steps left, or nothing could beat the best.
    #[inline]
    pub(super) fn is_over(&self) -> bool {
        self.steps >= if self.has_believed() { self.share.to_improve } else { self.share.to_find }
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
        let first = self.tokens[self.tokens.len().saturating_sub(back + 1)].start();
        let lines =
            usize::from(self.parser.task.input.get(first..self.error).is_some_and(|it| it.contains(['\n', '\r'])));
        Ok(Place { checkpoint: self.recent[wanted], changes: 0, cost: back.min(PLAIN) + lines * EARLIER_LINE })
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
                // Closing a bracket only to open another cuts something in two.
                Change::Insert(terminal) if self.reopens(&self.changes[..from.changes], terminal) => 6 * PLAIN,
                // An opening bracket changes the meaning of all up to its closer.
                Change::Insert(terminal) if self.opens_bracket(terminal) => 2 * PLAIN,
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

    /// Judges a repair as one mistake of this `cost`, whatever changes it takes.
    #[inline]
    pub(super) fn judge_at(&mut self, place: Option<Place>, cost: usize) -> Result<(), Error> {
        place.map_or(Ok(()), |place| self.judge(Place { cost, ..place }))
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
            // Two changes with sound tokens between them mend two mistakes, and each is to have its error.
            if swallows && best.cost <= PLAIN && self.changes.contains(&Change::Keep) {
                return false;
            }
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
    pub(super) fn parse_on(&mut self, mut position: usize) -> Result<Option<Sequel>, Error> {
        /// Repairs that have not come together in this many tokens seldom do.
        const MOST_COMPARED: usize = 256;
        const BYTES_PER_STEP: usize = 32;
        let (horizon, length) = (self.horizon(), self.parser.task.input.len());
        let (mut taken, mut proved, mut counted) = (0, length.saturating_add(1), None);
        let reach = loop {
            if taken >= SURE {
                counted.get_or_insert(position);
                if position > horizon {
                    // What has overrun since the repair is sure to meet an error, however far on.
                    let first = self.tokens[self.tokens.len().saturating_sub(self.back + 3 * LOOK_BACK)].start();
                    let near = first..=self.error.saturating_add(HORIZON / 32);
                    let overrun =
                        self.parser.chart.overrun(self.stack, self.parser.task.input, near, Brackets::Counted);
                    break if overrun.is_some() { horizon } else { BEYOND };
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
        /// Finding it takes as long as reading so many tokens.
        const STEPS: u64 = 3;
        self.visit(place);
        (self.steps, self.tokens_read) = (self.steps + STEPS, self.tokens_read + STEPS);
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
}

impl Candidate {
    /// The most that a repair may cost if it takes in the error that this one stops at. The more this one has
    /// to change, the likelier that it is the cause of that error.
    #[inline]
    fn price_of_next_error(&self) -> usize {
        if self.is_believed { 5 * self.cost } else { usize::MAX }
    }
}
