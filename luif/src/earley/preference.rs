//! Which of an entry's derivations is preferred: the earliest alternative, then the longest first
//! child, then the longest second, and so on. The items of a sequence count as its children.
//!
//! The choice depends on nothing outside the entry, so it can be made as soon as its set is closed.
//!
//! For `S ::= S S S | 'a'` and five letters, the children can end at 3, 4, 5, at 1, 4, 5 or at 1, 2, 5.
//! A derivation is stored from its last child back, so two are read backwards as *trails* until they
//! join, and their ends are then compared from the front: 3 beats 1, and the first is preferred.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::chart::Chart;
use super::derivations::{EntryId, Family, Link, SetId};
use crate::lr::Frame;
use crate::tables::Production;

/// Where a child ends: a position, and then a set, which tells apart tokens with no text.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct End(u32, SetId);

/// A derivation, read from the right: where its last children end, and what is left of it.
#[derive(Default)]
struct Trail {
    rest: Option<EntryId>,
    rest_end: End,
    ends: Vec<End>,
}

/// A comparison reached an entry that must be decided first; it ends at this position.
struct Undecided(EntryId, End);

impl Chart<'_> {
    fn production_of(&self, family: Family) -> &Production {
        &self.machine.tables.productions[self.index.dot(family.dot).production.index()]
    }

    fn end_at(&self, stack: &[Frame], set: SetId) -> End {
        let position = self.position_of(stack, set);
        if set.0 > self.base {
            return End(position, set);
        }
        let is_solid = |frame: &Frame| {
            !frame.span.is_empty()
                || self.index.empty_nodes[self.machine.lr.last_symbol(frame.row).index()] == Link::NONE
        };
        End(position, SetId::new(stack[..=set.index().min(stack.len() - 1)].iter().rposition(is_solid).unwrap_or(0)))
    }

    /// Gives an entry of the last set one more derivation. Where the winner is plain to see, only
    /// it is kept, which makes the chart of a highly ambiguous input quadratic rather than cubic.
    #[inline]
    pub(crate) fn add_rival(&mut self, id: EntryId, rival: Family) {
        let held = self.derivations.entry(id).family;
        if !self.keeps_all_trees && held.prefix.leo().is_none() && rival.prefix.leo().is_none() {
            let order = if held.dot != rival.dot {
                self.production_of(held).rank.cmp(&self.production_of(rival).rank)
            } else if self.index.dot(held.dot).offset == 2 && !self.production_of(held).repeats {
                self.start_of(rival.last).zip(self.start_of(held.last)).map_or(Ordering::Equal, |(rival, held)| {
                    // Frames can be empty, so only the chart's own sets are in order of position.
                    if rival.min(held).0 < self.base { Ordering::Equal } else { rival.cmp(&held) }
                })
            } else {
                Ordering::Equal
            };
            match order {
                Ordering::Less => return,
                Ordering::Greater => return self.derivations.entries[id.index()].family = rival,
                Ordering::Equal => {}
            }
        }
        self.derivations.add_family(id, rival);
    }

    /// The preferred derivation of an entry that ends at the set `end`. It drops the others.
    #[inline]
    pub(crate) fn preferred(&mut self, stack: &[Frame], id: EntryId, end: SetId) -> Family {
        if !self.derivations.entry(id).is_decided() {
            self.decide(stack, id, self.end_at(stack, end));
        }
        self.derivations.entry(id).family
    }

    fn decide(&mut self, stack: &[Frame], id: EntryId, end: End) {
        let mut pending = alloc::vec![Undecided(id, end)];
        while let Some(&Undecided(id, end)) = pending.last() {
            self.unfold(id);
            let mut steps = 0;
            let outcome = self.best_family(stack, id, end, &mut steps);
            self.budget.spent += steps;
            match outcome {
                Ok(best) => {
                    self.derivations.keep_only(id, best);
                    pending.pop();
                }
                Err(undecided) => pending.push(undecided),
            }
        }
    }

    fn best_family(&self, stack: &[Frame], id: EntryId, end: End, steps: &mut u64) -> Result<Family, Undecided> {
        let entry = self.derivations.entry(id);
        let mut best = entry.family;
        let mut trails = [Trail::default(), Trail::default()];
        for rival in self.derivations.families(id).skip(1) {
            let mut order = self.production_of(best).rank.cmp(&self.production_of(rival).rank);
            if order == Ordering::Equal {
                for (trail, family) in trails.iter_mut().zip([best, rival]) {
                    trail.ends.clear();
                    self.follow(stack, family, entry.origin, end, trail)?;
                }
                order = self.compare_trails(stack, &mut trails)?;
                *steps += (trails[0].ends.len() + trails[1].ends.len()) as u64;
            }
            if order == Ordering::Greater {
                best = rival;
            }
        }
        Ok(best)
    }

    /// `Less` if the first trail is preferred. Reads both back only to where they join.
    fn compare_trails(&self, stack: &[Frame], trails: &mut [Trail; 2]) -> Result<Ordering, Undecided> {
        while trails[0].rest != trails[1].rest {
            let reach = |trail: &Trail| trail.rest.map(|rest| (trail.rest_end, rest));
            let longer = usize::from(reach(&trails[1]) > reach(&trails[0]));
            self.follow_rest(stack, &mut trails[longer])?;
        }
        Ok(trails[1].ends.iter().rev().cmp(trails[0].ends.iter().rev()))
    }

    fn follow_rest(&self, stack: &[Frame], trail: &mut Trail) -> Result<(), Undecided> {
        let Some(id) = trail.rest else { return Ok(()) };
        let entry = self.derivations.entry(id);
        if !entry.is_decided() {
            return Err(Undecided(id, trail.rest_end));
        }
        self.follow(stack, entry.family, entry.origin, trail.rest_end, trail)
    }

    /// Reads the last child of `family` into `trail`.
    fn follow(
        &self,
        stack: &[Frame],
        family: Family,
        origin: SetId,
        end: End,
        trail: &mut Trail,
    ) -> Result<(), Undecided> {
        let is_sequence = |id: &EntryId| self.production_of(self.derivations.entry(*id).family).repeats;
        match family.last.entry().filter(|last| self.production_of(family).repeats && is_sequence(last)) {
            Some(sequence) => {
                (trail.rest, trail.rest_end) = (Some(sequence), end);
                if family.prefix == Link::NONE {
                    return Ok(());
                }
                // Only counted blocks stand anywhere but first, so this recursion is logarithmic.
                while trail.rest.is_some() {
                    self.follow_rest(stack, trail)?;
                }
            }
            None if family.last == Link::NONE => {}
            None => trail.ends.push(end),
        }
        if family.prefix == Link::STACK {
            let frames = origin.0 + 1..origin.0 + self.index.dot(family.dot).offset;
            trail.ends.extend(frames.rev().map(|frame| self.end_at(stack, SetId(frame))));
        }
        trail.rest = family.prefix.entry();
        trail.rest_end = self.start_of(family.last).map_or(end, |start| self.end_at(stack, start));
        Ok(())
    }
}
