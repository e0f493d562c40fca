//! Earley's algorithm.
//!
//! A set stores only what has matched some input. Its predictions are one row of bits, the symbols
//! that it expects, and the grammar's index says which predicted items wait for a symbol.
//!
//! For `S ::= S '+' N | N` and the input `1+2`, with each entry's origin after it:
//!
//! ```text
//! set   entries                                      expects
//! 0                                                  S N
//! 1     S (0)    S ::= S . '+' N (0)    ... END      '+' END
//! 2     S ::= S '+' . N (0)                          N
//! 3     S (0)    S ::= S . '+' N (0)    ... END      '+' END
//! ```

use alloc::vec;
use alloc::vec::Vec;

use super::Machine;
use super::derivations::{Derivations, EntryId, Family, Link, SetId};
use super::ending::Endings;
use super::index::{Dot, EntryKey, Index, NOTHING};
use super::leo::LeoItems;
use crate::budget::Budget;
use crate::collections::{BitMatrix, BitRow, PairMap, make_room};
use crate::error::Limit;
use crate::lr::Frame;
use crate::tables::Symbol;
use crate::{Span, index_type};

index_type!(
    /// A number for a set that, unlike its place, is not used again when the chart goes back.
    pub(crate) Serial
);

#[derive(Clone, Copy)]
pub(crate) struct Set {
    first_entry: u32,
    /// Entries past this one, up to the next set's, were made when Leo chains were unfolded.
    end_entry: u32,
    /// Where the set's items start in `Chart::sorted`, if it is a large one.
    first_sorted: u32,
    serial: Serial,
    /// The token that leaves the set.
    pub(crate) token: Span,
}

/// The size of a chart whose last set is closed.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    derivations: (usize, usize),
    sets: usize,
    sorted: usize,
}

/// An item that waits for a symbol.
#[derive(Clone, Copy)]
pub(crate) struct Waiter {
    pub(crate) dot: Dot,
    pub(crate) origin: SetId,
    /// The symbols before the dot.
    pub(crate) prefix: Link,
}

pub(crate) struct Chart<'machine> {
    pub(crate) machine: &'machine Machine,
    pub(crate) index: &'machine Index,
    /// If not, a derivation may be dropped as soon as a preferred one is known.
    pub(crate) keeps_all_trees: bool,
    pub(crate) budget: Budget,
    pub(crate) derivations: Derivations,
    pub(crate) sets: Vec<Set>,
    /// The number of frames under the chart, and so the number of its first set.
    pub(crate) base: u32,
    /// The lowest frame that a completion has reached.
    pub(crate) deepest_frame: u32,
    /// The budget's count when the chart opened.
    pub(crate) spent_before: u64,
    pub(crate) leo: LeoItems,
    pub(super) endings: Endings,
    skipped: BitRow<'machine>,
    /// For each set, the symbols that can come next.
    expected: BitMatrix,
    /// The entries of large sets, in order.
    ///
    /// ```text
    ///  63                         32 31         0
    /// | the symbol that it waits for | the entry |
    /// ```
    sorted: Vec<u64>,
    /// For each key, the first entry with it in the last set that had one.
    first_with_key: Vec<EntryId>,
    /// The last set's other entries, by key and origin.
    same_key: PairMap<EntryKey, SetId, EntryId>,
    first_entry: u32,
    serial: u32,
    waiters: Vec<Waiter>,
}

impl<'machine> Chart<'machine> {
    /// A set up to this size is searched from end to end.
    const SMALL_SET: u32 = 24;
    /// Only ambiguity makes a set larger than this.
    const HUGE_SET: u32 = 512;
    const LARGEST_CACHE: usize = 64 << 20;

    pub(crate) fn new(machine: &'machine Machine, keeps_all_trees: bool, budget: Budget) -> Self {
        let index = machine.index();
        Self {
            machine,
            index,
            keeps_all_trees,
            budget,
            derivations: index.empty_derivations.clone(),
            sets: Vec::new(),
            base: 0,
            deepest_frame: 0,
            spent_before: 0,
            leo: LeoItems::default(),
            endings: Endings::default(),
            skipped: machine.lexicon.index(&machine.tables).skipped.row(0),
            expected: BitMatrix::new(0, machine.tables.symbol_count as usize),
            sorted: Vec::new(),
            first_with_key: vec![EntryId(u32::MAX); index.key_count],
            same_key: PairMap::default(),
            first_entry: 0,
            serial: 0,
            waiters: Vec::new(),
        }
    }

    /// Empties the chart, and starts its first set from the top frame, or from the start rule if
    /// nothing has been pushed.
    pub(crate) fn open(&mut self, stack: &[Frame], start: usize) {
        self.restore(Mark { derivations: self.index.empty_derivations.size(), sets: 0, sorted: 0 });
        self.serial = stack.len() as u32;
        self.leo.clear();
        self.endings.clear();
        self.base = stack.len() as u32;
        self.deepest_frame = self.base;
        self.spent_before = self.budget.spent;
        self.start_set();
        match stack {
            [_, .., top] => {
                for &(production, offset) in self.machine.lr.kernel(top.row) {
                    let dot = self.index.dot_at(production, offset);
                    self.add(Family { dot, prefix: Link::STACK, last: Link::STACK }, SetId(self.base - 1 - offset));
                }
            }
            _ => {
                let tables = &self.machine.tables;
                let root = tables.productions[tables.starts[start].index()].left;
                self.expected.add(0, self.index.beginnings.row(root.index()));
            }
        }
    }

    pub(crate) fn mark(&self) -> Mark {
        Mark { derivations: self.derivations.size(), sets: self.sets.len(), sorted: self.sorted.len() }
    }

    /// Takes back the sets since `mark`. No entry may have been decided in between.
    pub(crate) fn restore(&mut self, mark: Mark) {
        self.derivations.truncate(mark.derivations);
        self.sets.truncate(mark.sets);
        self.expected.truncate(mark.sets);
        self.sorted.truncate(mark.sorted);
    }

    /// A number that no other set has had since the chart opened.
    #[inline]
    pub(crate) fn serial_of(&self, set: SetId) -> Serial {
        set.0.checked_sub(self.base).map_or(Serial(set.0), |place| self.sets[place as usize].serial)
    }

    #[inline]
    fn start_set(&mut self) {
        make_room(&mut self.derivations.entries);
        make_room(&mut self.sets);
        self.first_entry = self.derivations.entries.len() as u32;
        let first_entry = self.first_entry;
        self.sets.push(Set {
            first_entry,
            end_entry: first_entry,
            first_sorted: 0,
            serial: Serial(self.serial),
            token: Span::default(),
        });
        self.expected.push(self.skipped);
        self.same_key.clear();
        self.serial = self.serial.wrapping_add(1);
    }

    /// Starts a new set from the items of the last one that wait for one of `terminals`.
    pub(crate) fn scan(&mut self, stack: &[Frame], terminals: &[Symbol]) {
        self.scan_from(stack, self.last_set(), terminals);
    }

    /// The same, from any of the chart's own sets. If that is not the last, the sets make a tree,
    /// which is good only for recognizing.
    pub(crate) fn scan_from(&mut self, stack: &[Frame], set: SetId, terminals: &[Symbol]) {
        let token = Link::to_token((set.0 - self.base) as usize);
        self.start_set();
        for &terminal in terminals {
            self.advance(stack, set, terminal, token);
        }
    }

    /// Starts a new set from all the items of `sets`. It too is good only for recognizing.
    #[inline]
    pub(crate) fn unite(&mut self, sets: [SetId; 2]) {
        self.start_set();
        for set in sets {
            for id in self.entries_of(set) {
                let entry = *self.derivations.entry(id);
                if !entry.is_node() {
                    self.add(entry.family, entry.origin);
                }
            }
        }
    }

    /// Completes and predicts in the last set until nothing is new.
    pub(crate) fn close_set(&mut self, stack: &[Frame]) -> Result<(), Limit> {
        let place = self.sets.len() - 1;
        let (mut next, spent_before) = (self.first_entry, self.budget.spent);
        while let Some(&entry) = self.derivations.entries.get(next as usize) {
            let id = EntryId(next);
            next += 1;
            if entry.is_node() {
                let symbol = self.index.dot(entry.family.dot).left;
                if !(self.index.ends_recursion[symbol.index()] && self.complete_by_leo(stack, id, symbol)) {
                    self.advance(stack, entry.origin, symbol, id.into());
                }
                // One set of a highly ambiguous input can take quadratic time.
                if next - self.first_entry > Self::SMALL_SET {
                    self.check_budget()?;
                }
            } else {
                self.expected.add(place, self.index.beginnings.row(entry.waits_for.index()));
                let last = self.index.empty_nodes[entry.waits_for.index()];
                if last != Link::NONE {
                    self.add(Family { dot: entry.family.dot.after(), prefix: id.into(), last }, entry.origin);
                }
            }
        }
        self.budget.spent += u64::from(next - self.first_entry);
        self.sets[place].end_entry = next;
        if next - self.first_entry > Self::SMALL_SET {
            self.sort_last_set();
            // Each step of a set that reaches all over a large chart waits for memory.
            if next - self.first_entry > Self::HUGE_SET && self.bytes() > Self::LARGEST_CACHE {
                self.budget.spent += (self.budget.spent - spent_before + 4 * u64::from(next - self.first_entry)) * 5;
            }
        }
        self.check_budget()
    }

    fn sort_last_set(&mut self) {
        let start = self.sorted.len();
        for id in self.first_entry..self.derivations.entries.len() as u32 {
            self.sorted.push(u64::from(self.derivations.entry(EntryId(id)).waits_for.0) << 32 | u64::from(id));
        }
        self.sorted[start..].sort_unstable();
        let place = self.sets.len() - 1;
        self.sets[place].first_sorted = start as u32;
    }

    #[inline]
    pub(crate) fn check_budget(&self) -> Result<(), Limit> {
        self.budget.check(self.bytes())
    }

    #[inline]
    pub(crate) fn bytes(&self) -> usize {
        let sets = size_of_val(self.sets.as_slice()) + self.expected.bytes() + size_of_val(self.sorted.as_slice());
        self.derivations.bytes() + sets + self.leo.bytes()
    }

    /// Moves the items of `set` that wait for `symbol` over `last`, into the last set.
    #[inline(always)]
    fn advance(&mut self, stack: &[Frame], set: SetId, symbol: Symbol, last: Link) {
        let mut waiters = core::mem::take(&mut self.waiters);
        self.find_waiters(stack, set, symbol, &mut waiters);
        for waiter in &waiters {
            self.add(Family { dot: waiter.dot.after(), prefix: waiter.prefix, last }, waiter.origin);
        }
        self.waiters = waiters;
    }

    /// Replaces `waiters` with the items of `set` that wait for `symbol`.
    #[inline(always)]
    pub(crate) fn find_waiters(&mut self, stack: &[Frame], set: SetId, symbol: Symbol, waiters: &mut Vec<Waiter>) {
        waiters.clear();
        match set.0.checked_sub(self.base) {
            Some(place) => self.find_waiters_in_chart(set, place as usize, symbol, waiters),
            None => self.find_waiters_in_frame(stack, set, symbol, waiters),
        }
        self.budget.spent += waiters.len() as u64;
    }

    #[inline(always)]
    fn find_waiters_in_chart(&self, set: SetId, place: usize, symbol: Symbol, waiters: &mut Vec<Waiter>) {
        let Set { first_entry, end_entry, first_sorted, .. } = self.sets[place];
        let mut found = |id: EntryId| {
            let entry = self.derivations.entry(id);
            waiters.push(Waiter { dot: entry.family.dot, origin: entry.origin, prefix: id.into() });
        };
        if end_entry - first_entry <= Self::SMALL_SET {
            for (entry, id) in
                self.derivations.entries[first_entry as usize..end_entry as usize].iter().zip(first_entry..)
            {
                if entry.waits_for == symbol {
                    found(EntryId(id));
                }
            }
        } else {
            let sorted = &self.sorted[first_sorted as usize..][..(end_entry - first_entry) as usize];
            for &key in &sorted[sorted.partition_point(|&key| key >> 32 < u64::from(symbol.0))..] {
                if key >> 32 != u64::from(symbol.0) {
                    break;
                }
                found(EntryId(key as u32));
            }
        }
        let expected = self.expected.row(place);
        for opener in &self.index.openers[symbol.index()] {
            if expected.contains(opener.left.index()) {
                waiters.push(Waiter { dot: opener.dot, origin: set, prefix: opener.prefix });
            }
        }
    }

    /// What waits for a symbol in an LR state is the kernel of the state that the symbol leads to.
    /// No item moves over an empty symbol here: those that were empty are frames of their own.
    fn find_waiters_in_frame(&mut self, stack: &[Frame], set: SetId, symbol: Symbol, waiters: &mut Vec<Waiter>) {
        self.deepest_frame = self.deepest_frame.min(set.0);
        for &(production, offset_after) in self.machine.lr.kernel_after(stack[set.index()].row, symbol) {
            let offset = offset_after - 1;
            let prefix = if offset == 0 { Link::NONE } else { Link::STACK };
            waiters.push(Waiter { dot: self.index.dot_at(production, offset), origin: SetId(set.0 - offset), prefix });
        }
    }

    /// Adds a derivation to the last set.
    #[inline(always)]
    pub(crate) fn add(&mut self, family: Family, origin: SetId) {
        let facts = self.index.dot(family.dot);
        let first = self.first_with_key[facts.key.index()];
        // The slot may be left over from an earlier opening of the chart.
        match self.derivations.entries.get(first.index()) {
            Some(entry) if first.0 >= self.first_entry && self.index.dot(entry.family.dot).key == facts.key => {
                if entry.origin == origin {
                    self.add_rival(first, family);
                } else if let Some(id) = self.same_key.get((facts.key, origin)) {
                    self.add_rival(id, family);
                } else {
                    let id = self.derivations.add_entry(family, origin, facts.next);
                    self.same_key.insert((facts.key, origin), id);
                }
            }
            _ => self.first_with_key[facts.key.index()] = self.derivations.add_entry(family, origin, facts.next),
        }
    }

    #[inline]
    pub(crate) fn last_set(&self) -> SetId {
        SetId(self.base + self.sets.len() as u32 - 1)
    }

    #[inline]
    pub(crate) fn record_token(&mut self, token: Span) {
        let place = self.sets.len() - 1;
        self.sets[place].token = token;
    }

    /// The number of tokens scanned since the chart opened.
    pub(crate) fn token_count(&self) -> usize {
        self.sets.len() - 1
    }

    #[inline]
    pub(crate) fn recorded_token(&self) -> Span {
        self.sets[self.sets.len() - 1].token
    }

    /// Whether the last set has the same future as the one so many before it.
    pub(crate) fn repeats_set(&self, back: usize) -> bool {
        let waiting = |place: usize| {
            let entries =
                &self.derivations.entries[self.sets[place].first_entry as usize..self.sets[place].end_entry as usize];
            entries.iter().filter(|entry| !entry.is_node()).map(|entry| (entry.family.dot, entry.origin))
        };
        let last = self.sets.len() - 1;
        self.expected.row(last) == self.expected.row(last - back) && waiting(last).eq(waiting(last - back))
    }

    /// The entries of the last set, which may not be closed; or of the one before, if that has more.
    pub(super) fn latest_entries(&self) -> impl Iterator<Item = EntryId> {
        let last = self.first_entry..self.derivations.entries.len() as u32;
        let before = self.sets.iter().rev().nth(1).map_or(0..0, |set| set.first_entry..set.end_entry);
        if before.len() > last.len() { before } else { last }.map(EntryId)
    }

    /// The entries of one of the chart's own sets.
    #[inline]
    pub(crate) fn entries_of(&self, set: SetId) -> impl Iterator<Item = EntryId> + use<> {
        let Set { first_entry, end_entry, .. } = self.sets[(set.0 - self.base) as usize];
        (first_entry..end_entry).map(EntryId)
    }

    /// The span of what starts at `origin` and ends at `end`, without skipped text at either end.
    pub(crate) fn span_between(&self, stack: &[Frame], origin: SetId, end: SetId) -> Span {
        let end = self.position_of(stack, end);
        if origin == SetId::ANYWHERE {
            return Span { start: end, end };
        }
        let frames = stack.iter().skip(origin.index() + 1).map(|frame| frame.span);
        let tokens = self.sets.iter().skip(origin.0.saturating_sub(self.base) as usize).map(|set| set.token);
        Span { start: frames.chain(tokens).find(|span| !span.is_empty()).map_or(end, |span| span.start.min(end)), end }
    }

    /// The end of the last token before `set`.
    pub(crate) fn position_of(&self, stack: &[Frame], set: SetId) -> u32 {
        match set.0.checked_sub(self.base + 1) {
            Some(before) => self.sets[before as usize].token.end,
            None => stack[set.index().min(stack.len() - 1)].span.end,
        }
    }

    /// The set where a token or entry starts; `None` if it is empty or on the stack.
    #[inline]
    pub(crate) fn start_of(&self, link: Link) -> Option<SetId> {
        match link.entry() {
            Some(id) => Some(self.derivations.entry(id).origin).filter(|&origin| origin != SetId::ANYWHERE),
            None => link.token().map(|place| SetId(self.base + place as u32)),
        }
    }

    /// The symbols that can come next, and the skipped terminals.
    #[inline]
    pub(crate) fn expected(&self) -> BitRow<'_> {
        self.expected.row(self.sets.len() - 1)
    }

    /// The same, for any of the chart's own sets.
    #[inline]
    pub(crate) fn expected_in(&self, set: SetId) -> BitRow<'_> {
        self.expected.row((set.0 - self.base) as usize)
    }

    /// The item that holds the start rule, once the last set accepts the end of the input.
    pub(crate) fn root(&self) -> Option<EntryId> {
        let mut waiters = Vec::new();
        self.find_waiters_in_chart(self.last_set(), self.sets.len() - 1, Symbol::END, &mut waiters);
        waiters.first()?.prefix.entry()
    }

    /// The symbols from `dot` to the end of its production.
    pub(crate) fn rest(&self, dot: Dot) -> &[Symbol] {
        let facts = self.index.dot(dot);
        &self.machine.tables.productions[facts.production.index()].right[facts.offset as usize..]
    }

    /// The first dot at or after `dot` that waits for nothing.
    pub(crate) fn last_dot(&self, mut dot: Dot) -> Dot {
        while self.index.dot(dot).next != NOTHING {
            dot = dot.after();
        }
        dot
    }
}
