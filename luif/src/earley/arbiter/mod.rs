//! Which reading of a token wins: the best that leads to a parse, or else the one that gets furthest.
//!
//! The arbiter follows every reading ahead, each as a *thread* with sets of its own, the one that is
//! furthest behind first. A thread ends where nothing fits, or where a better one has the same future.
//! When one is left, its choices are the *verdicts*, and the sets are taken back. So the chart that
//! trees come from only ever sees one row of tokens, and losing readings are not ambiguity.
//!
//! ```text
//! S ::= T Name ';' | E ';'        a < b < c >> x ;
//!                                           >> x ;      T cannot take it, but E accepts: the verdict
//!                                           > > x ;     also accepts, and is the worse
//! ```
//!
//! Threads that never come together can double at each token, as in `S ::= '<' S '.' | '<<' S ':'`. Past a few
//! at one position the worst is dropped, which is safe if a better one goes on to accept. If none does,
//! the search is made again, with the worst two united instead. A united thread tells only the choices
//! that its parts had in common, but that is at least the first, so the whole takes polynomial time.

mod futures;

use alloc::vec::Vec;

use futures::Futures;

use super::{Chart, SetId};
use crate::collections::{BitMatrix, BitRow};
use crate::error::Limit;
use crate::index_type;
use crate::lex::{Bookmark, Feed, Readings};
use crate::lr::Frame;
use crate::tables::Symbol;

const MOST_AT_ONE_POSITION: usize = 6;
/// The reach of a thread that has accepted the input.
const ACCEPTED: usize = usize::MAX;

index_type!(
    /// The choices that a thread has made, as the last of them. A later one has a higher number.
    ChoiceId
);

#[derive(Clone, Copy)]
struct Choice {
    before: ChoiceId,
    reading: u32,
}

#[derive(Clone, Copy)]
struct Thread {
    /// Its last set, or one with the same future.
    set: SetId,
    position: usize,
    bookmark: Bookmark,
    choices: ChoiceId,
    first_choice: usize,
    is_united: bool,
    /// Whether a better thread has been dropped.
    is_outranked: bool,
    /// Where it has ended. Only the best of those that got furthest is kept.
    reach: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum Overflow {
    Drop,
    Unite,
}

#[derive(Default)]
pub(super) struct Arbiter {
    /// For each of the next tokens with several readings, the one that wins; last first.
    verdicts: Vec<u32>,
    /// Where the input fails, if it does, and what all the readings that get there expect.
    failure: Option<(usize, BitMatrix)>,
    /// The best first.
    threads: Vec<Thread>,
    choices: Vec<Choice>,
    futures: Futures,
    readings: Readings,
    has_dropped: bool,
}

/// What a search works on.
struct Court<'search, 'job> {
    chart: &'search mut Chart<'job>,
    feed: &'search mut Feed<'job>,
    stack: &'search [Frame],
    overflow: Overflow,
}

impl Arbiter {
    #[inline]
    pub(super) fn forget(&mut self) {
        self.verdicts.clear();
        self.failure = None;
    }

    #[inline]
    pub(super) fn has_verdict(&self) -> bool {
        !self.verdicts.is_empty()
    }

    #[inline]
    pub(super) fn has_verdict_or_rivals(&self) -> bool {
        self.has_verdict() || self.failure.is_some()
    }

    #[inline]
    pub(super) fn next_verdict(&mut self) -> usize {
        self.verdicts.pop().unwrap_or(0) as usize
    }

    pub(super) fn rivals_at(&self, position: usize) -> Option<BitRow<'_>> {
        self.failure.as_ref().filter(|(at, _)| *at == position).map(|(_, expected)| expected.row(0))
    }

    /// Finds the verdict on `readings`, which the last set has at `position`, and perhaps on later tokens.
    pub(super) fn decide<'job>(
        &mut self,
        chart: &mut Chart<'job>,
        feed: &mut Feed<'job>,
        stack: &[Frame],
        readings: &Readings,
        position: usize,
    ) -> Result<(), Limit> {
        let (mark, bookmark, set) = (chart.mark(), feed.bookmark(), chart.last_set());
        let root = Thread {
            set,
            position,
            bookmark,
            choices: ChoiceId(0),
            first_choice: 0,
            is_united: false,
            is_outranked: false,
            reach: None,
        };
        let start = readings.get(0).1.start().max(position);
        for overflow in [Overflow::Drop, Overflow::Unite] {
            let winner = self.search(&mut Court { chart, feed, stack, overflow }, root, readings)?;
            chart.restore(mark);
            feed.restore(&bookmark);
            if feed.lexer.hooks.is_some() {
                // A custom token's state is that of the last attempt at it.
                feed.next(start, chart.expected(), &mut self.readings)?;
            }
            if !self.has_dropped || winner.reach == Some(ACCEPTED) && !winner.is_outranked {
                self.failure.take_if(|(at, _)| winner.reach != Some(*at));
                let mut id = winner.choices;
                while id != root.choices {
                    self.verdicts.push(self.choices[id.index()].reading);
                    id = self.choices[id.index()].before;
                }
                break;
            }
        }
        debug_assert!(self.has_verdict(), "threads are united only if they agree on the first choice");
        Ok(())
    }

    fn search(&mut self, court: &mut Court<'_, '_>, root: Thread, first: &Readings) -> Result<Thread, Limit> {
        (self.has_dropped, self.failure) = (false, None);
        self.threads.clear();
        self.choices.clear();
        self.choices.push(Choice { before: root.choices, reading: 0 });
        self.futures.restart(court.chart);
        self.branch(court, 0, root, first)?;
        let mut readings = core::mem::take(&mut self.readings);
        let winner = loop {
            let running = self.threads.iter().enumerate().filter(|(_, thread)| thread.reach.is_none());
            let Some((place, &thread)) = running.clone().min_by_key(|(_, thread)| thread.position) else {
                break self.threads[0];
            };
            let is_beyond = |other: &Thread| other.reach.is_none_or(|reach| reach < thread.position);
            if !self.has_dropped && running.count() == 1 && self.threads.iter().all(is_beyond) {
                break thread;
            }
            court.feed.restore(&thread.bookmark);
            let token = court.feed.next(thread.position, court.chart.expected_in(thread.set), &mut readings)?;
            match readings.get(0).0 {
                [] => self.end(court, place, token.start()),
                [Symbol::END] => self.end(court, place, ACCEPTED),
                _ => {
                    self.threads.remove(place);
                    // Taking a token may need the state that skipped text has left.
                    let parent = Thread { bookmark: court.feed.bookmark(), ..thread };
                    self.branch(court, place, parent, &readings)?;
                }
            }
        };
        self.readings = readings;
        Ok(winner)
    }

    /// Notes that a thread gets no further than `reach`.
    fn end(&mut self, court: &Court<'_, '_>, place: usize, reach: usize) {
        self.threads[place].reach = Some(reach);
        if reach == ACCEPTED {
            self.threads.truncate(place + 1);
        } else if self.failure.as_ref().is_none_or(|&(furthest, _)| furthest <= reach) {
            let mut expected = BitMatrix::new(0, court.chart.machine.tables.symbol_count as usize);
            expected.push(court.chart.expected_in(self.threads[place].set));
            court.feed.narrow(reach, &mut expected);
            if let Some(others) = self.rivals_at(reach) {
                expected.add(0, others);
            }
            self.failure = Some((reach, expected));
        }
        let furthest = self.threads.iter().filter_map(|thread| thread.reach).max();
        let mut is_first = true;
        self.threads
            .retain(|thread| thread.reach.is_none() || thread.reach == furthest && core::mem::take(&mut is_first));
    }

    /// Puts a thread for each of `readings` at `place`.
    fn branch(
        &mut self,
        court: &mut Court<'_, '_>,
        place: usize,
        parent: Thread,
        readings: &Readings,
    ) -> Result<(), Limit> {
        for reading in 0..readings.len() {
            let (tied, token) = readings.get(reading);
            court.feed.restore(&parent.bookmark);
            court.feed.take(tied, token);
            court.chart.scan_from(court.stack, parent.set, tied);
            court.chart.close_set(court.stack)?;
            let (set, position) = (self.futures.classify(court.chart, court.stack), token.end().max(parent.position));
            let mut child = Thread { set, position, bookmark: court.feed.bookmark(), ..parent };
            if readings.len() > 1 && !parent.is_united {
                child.first_choice = if parent.choices == ChoiceId(0) { reading } else { parent.first_choice };
                child.choices = ChoiceId::new(self.choices.len());
                self.choices.push(Choice { before: parent.choices, reading: reading as u32 });
            }
            self.threads.insert(place + reading, child);
        }
        court.chart.budget.spent += self.threads.len() as u64;
        for reading in 0..readings.len() {
            self.thin_out(court, readings.get(reading).1.end().max(parent.position))?;
        }
        Ok(())
    }

    /// Drops the threads at `position` that a better one has the same future as, and deals with too many.
    fn thin_out(&mut self, court: &mut Court<'_, '_>, position: usize) -> Result<(), Limit> {
        let is_here = |thread: &Thread| thread.position == position && thread.reach.is_none();
        for place in (1..self.threads.len()).rev() {
            let worse = self.threads[place];
            if !is_here(&worse) {
                continue;
            }
            let betters = self.threads[..place].iter().enumerate().filter(|(_, better)| is_here(better));
            let mut alike =
                betters.clone().filter(|(_, better)| court.feed.are_alike(&better.bookmark, &worse.bookmark));
            if betters.clone().any(|(_, it)| it.set == worse.set && court.feed.are_alike(&it.bookmark, &worse.bookmark))
            {
                self.threads.remove(place);
            } else if court.overflow == Overflow::Drop && betters.count() >= MOST_AT_ONE_POSITION {
                self.has_dropped = true;
                self.threads.remove(place);
                for thread in &mut self.threads[place..] {
                    thread.is_outranked = true;
                }
            } else if court.overflow == Overflow::Unite
                && let Some((host, _)) =
                    alike.by_ref().filter(|(_, it)| it.first_choice == worse.first_choice).skip(1).last()
            {
                self.threads.remove(place);
                self.unite(court, host, worse)?;
            }
        }
        Ok(())
    }

    fn unite(&mut self, court: &mut Court<'_, '_>, host: usize, mut guest: Thread) -> Result<(), Limit> {
        let host = &mut self.threads[host];
        court.chart.unite([host.set, guest.set]);
        court.chart.close_set(court.stack)?;
        (host.set, host.is_united) = (self.futures.classify(court.chart, court.stack), true);
        while host.choices != guest.choices {
            let later = if host.choices > guest.choices { &mut host.choices } else { &mut guest.choices };
            *later = self.choices[later.index()].before;
            court.chart.budget.spent += 1;
        }
        Ok(())
    }
}
