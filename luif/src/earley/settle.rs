//! Closing the chart: finding the one stack that is left, and the steps that build it.
//!
//! The items alive after a token are those that took it, those that predicted them, and so on
//! upwards. If their preferred derivations all read back as the same symbols over the same spans,
//! then every tree that is still possible starts that way, and the LR automaton can go on from there.
//!
//! Take `S ::= A ';' | B ';' '!'`, where `A` and `B` both match `x`. Before the `;` of `x;!`, the live
//! items read back as `A ';'` and as `B ';'`, so the chart stays open. Before the `!` only `B ';' '!'`
//! is alive. Its steps are to shift `x`, reduce to `B`, and shift `;` and `!`.

use alloc::vec::Vec;

use super::chart::{Chart, Waiter};
use super::derivations::{EntryId, Link, SetId};
use crate::collections::PairMap;
use crate::error::Limit;
use crate::lr::{Frame, Step};
use crate::tables::{ProductionId, Symbol};

/// A step without its span.
///
/// ```text
///  31           1   0
/// | a terminal   | 1 |   shift
/// | a production | 0 |   reduce
/// ```
#[derive(Clone, Copy)]
struct PackedStep(u32);

/// A token or an entry, with the symbol that it ends in and the set where it ends.
#[derive(Clone, Copy, PartialEq)]
struct Piece {
    link: Link,
    symbol: Symbol,
    end: SetId,
}

/// The outcome of settling, and the working space for it.
#[derive(Default)]
pub(crate) struct Settlement {
    /// What the settled stack has above the old one, topmost first.
    pieces: Vec<Piece>,
    /// The steps from the old stack to the settled one that are still to be taken, last first.
    steps: Vec<PackedStep>,
    /// The number of tokens that the steps taken have shifted.
    shifted: usize,
    /// The symbols that live items start with at the place being examined.
    wanted: Vec<Symbol>,
    /// The live items that end at that place.
    alive: Vec<EntryId>,
    seen: PairMap<EntryId, (), ()>,
    waiters: Vec<Waiter>,
    /// The work of failed attempts since the chart opened.
    wasted: u64,
}

impl Settlement {
    pub(crate) fn reset(&mut self) {
        (self.wasted, self.shifted) = (0, 0);
    }

    #[inline]
    pub(crate) fn has_steps(&self) -> bool {
        !self.steps.is_empty()
    }

    #[inline]
    pub(crate) fn next_step(&mut self, chart: &Chart<'_>) -> Option<Step> {
        let PackedStep(step) = self.steps.pop()?;
        if step & 1 == 0 {
            return Some(Step::Reduce(ProductionId(step >> 1)));
        }
        self.shifted += 1;
        Some(Step::Shift(Symbol(step >> 1), chart.sets[self.shifted - 1].token))
    }

    fn want(&mut self, symbol: Symbol) {
        if !self.wanted.contains(&symbol) {
            self.wanted.push(symbol);
        }
    }
}

impl Chart<'_> {
    /// Keeps two costs in proportion to the chart's own work: that of failed attempts, and that of
    /// completing through a deep stack, which the next opening would have to do again.
    #[inline]
    pub(crate) fn is_worth_settling(&self, settlement: &Settlement) -> bool {
        const FREE: u64 = 64;
        let useful = self.budget.spent - self.spent_before - settlement.wasted;
        let depth = u64::from(self.base - self.deepest_frame);
        settlement.wasted <= FREE + useful / 8 && depth <= FREE + self.token_count() as u64
    }

    /// Says whether one stack is left once the last set takes `terminal`.
    pub(crate) fn settle(&mut self, stack: &[Frame], terminal: Symbol, settlement: &mut Settlement) -> bool {
        let spent = self.budget.spent;
        let settled = self.read_back(stack, terminal, settlement);
        settlement.wasted += self.budget.spent - spent;
        settled
    }

    fn read_back(&mut self, stack: &[Frame], terminal: Symbol, settlement: &mut Settlement) -> bool {
        let mut set = self.last_set();
        settlement.pieces.clear();
        settlement.pieces.push(Piece { link: Link::to_token(self.token_count()), symbol: terminal, end: set });
        settlement.alive.clear();
        settlement.wanted.clear();
        settlement.wanted.push(terminal);
        while set.0 >= self.base {
            // Where the start rule itself is alive, nothing comes before.
            let bottom = Piece { link: Link::STACK, symbol: Symbol::END, end: set };
            let mut common = self.gather_alive(stack, set, settlement).then_some(bottom);
            self.drop_outranked(&mut settlement.alive);
            let mut kept = 0;
            for place in 0..settlement.alive.len() {
                let family = self.preferred(stack, settlement.alive[place], set);
                let piece = Piece { link: family.last, symbol: self.index.symbol_before(family.dot), end: set };
                if *common.get_or_insert(piece) != piece {
                    return false;
                }
                if let Some(prefix) = family.prefix.entry() {
                    settlement.alive[kept] = prefix;
                    kept += 1;
                } else if family.prefix == Link::NONE {
                    settlement.want(self.index.dot(family.dot).left);
                }
            }
            self.budget.spent += settlement.alive.len() as u64;
            settlement.alive.truncate(kept);
            let Some(piece) = common.filter(|piece| piece.link != Link::STACK) else { break };
            settlement.pieces.push(piece);
            set = self.start_of(piece.link).unwrap_or(set);
        }
        true
    }

    /// Turns the wanted symbols into the items of `set` that are alive through them.
    /// Says whether they lead up to the root, the one symbol that nothing waits for.
    fn gather_alive(&mut self, stack: &[Frame], set: SetId, settlement: &mut Settlement) -> bool {
        let mut reaches_root = false;
        let mut waiters = core::mem::take(&mut settlement.waiters);
        let mut next = 0;
        while let Some(&symbol) = settlement.wanted.get(next) {
            next += 1;
            self.find_waiters(stack, set, symbol, &mut waiters);
            reaches_root |= waiters.is_empty();
            for waiter in &waiters {
                match waiter.prefix.entry() {
                    Some(item) => settlement.alive.push(item),
                    None => settlement.want(self.index.dot(waiter.dot).left),
                }
            }
        }
        settlement.waiters = waiters;
        settlement.wanted.clear();
        settlement.seen.clear();
        settlement.alive.retain(|item| settlement.seen.mark((*item, ())));
        reaches_root
    }

    /// Items of one symbol and origin that have the same left to match stand or fall together, and
    /// the earlier alternative always wins. So `A Body | B Body` is settled before its body.
    fn drop_outranked(&self, alive: &mut Vec<EntryId>) {
        /// Comparing pairs is quadratic, and so many live items will not settle anyway.
        const MOST: usize = 16;
        let outranks = |winner: EntryId, loser: EntryId| {
            let [winner, loser] = [winner, loser].map(|id| self.derivations.entry(id));
            let [first, second] = [winner, loser].map(|entry| self.index.dot(entry.family.dot));
            let rank = |production: ProductionId| self.machine.tables.productions[production.index()].rank;
            (winner.origin, first.left) == (loser.origin, second.left)
                && rank(first.production) < rank(second.production)
                && self.rest(winner.family.dot) == self.rest(loser.family.dot)
        };
        for place in (0..alive.len()).rev() {
            if alive.len() <= MOST && alive.iter().any(|&other| outranks(other, alive[place])) {
                alive.swap_remove(place);
            }
        }
    }

    /// Lists the steps that build the settled stack.
    pub(crate) fn list_steps(&mut self, stack: &[Frame], settlement: &mut Settlement) -> Result<(), Limit> {
        let Settlement { pieces, steps, .. } = settlement;
        steps.clear();
        pieces.reverse();
        // Parents first and right to left is the reverse of the order wanted.
        while let Some(Piece { mut link, mut symbol, end }) = pieces.pop() {
            while let Some(id) = link.entry() {
                let family = self.preferred(stack, id, end);
                if self.derivations.entry(id).is_node() {
                    steps.push(PackedStep(self.index.dot(family.dot).production.0 << 1));
                    // Empty derivations are shared, so a tree can be far larger than its forest.
                    if steps.len() % 4096 == 0 {
                        self.budget.check(self.bytes() + size_of_val(steps.as_slice()) * 8)?;
                    }
                }
                if family.prefix.entry().is_some() {
                    pieces.push(Piece { link: family.prefix, symbol, end: self.start_of(family.last).unwrap_or(end) });
                }
                link = family.last;
                if link.token().is_some() {
                    symbol = self.index.symbol_before(family.dot);
                }
            }
            if link.token().is_some() {
                steps.push(PackedStep(symbol.0 << 1 | 1));
            }
        }
        Ok(())
    }
}
