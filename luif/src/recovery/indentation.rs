//! What indentation says about where a construct was meant to end.
//!
//! In C, `int f(a) int a; int b; ...` is the start of an old-style definition. So a prototype that lacks its `;`
//! takes in all the declarations after it, and the error shows at the next function, perhaps thousands of
//! lines on. What gives it away is that those lines are not indented. Such a construct has *overrun*.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

use crate::collections::PairMap;
use crate::earley::{Chart, Link, SetId, Waiter};
use crate::lr::Frame;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Line {
    start: usize,
    pub(super) indentation: usize,
}

impl Line {
    /// The line that holds `position`, unless it is too long to have been laid out by hand.
    #[inline]
    pub(super) fn at(input: &str, position: usize) -> Option<Self> {
        const LONGEST: usize = 1024;
        const TAB_STOP: usize = 8;
        let (bytes, from) = (input.as_bytes(), position.saturating_sub(LONGEST));
        let line_break = bytes[from..position].iter().rposition(|byte| b"\n\r".contains(byte));
        let start = line_break.map(|place| from + place + 1).or((from == 0).then_some(0))?;
        let mut indentation = 0;
        for &blank in bytes[start..position].iter().take_while(|byte| b" \t".contains(byte)) {
            indentation = if blank == b'\t' { (indentation / TAB_STOP + 1) * TAB_STOP } else { indentation + 1 };
        }
        Some(Self { start, indentation })
    }
}

/// Whether what a bracket opens can overrun. Many styles do not indent in some brackets, so that is a weaker sign.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Brackets {
    Counted,
    Ignored,
}

impl Chart<'_> {
    /// The last position in `range` where something has begun to overrun, if that is so in every derivation.
    #[inline]
    pub(crate) fn overrun(
        &mut self,
        stack: &[Frame],
        input: &str,
        range: RangeInclusive<usize>,
        brackets: Brackets,
    ) -> Option<usize> {
        let last = self.last_set();
        let line_after = |chart: &Self, set: SetId| Line::at(input, chart.span_between(stack, set, last).start());
        // The lines on which the parts of what is open meet, and the items that have a part still to end.
        let (mut joints, mut unfinished, mut seen) = (Vec::new(), Vec::new(), PairMap::default());
        self.walk_up(stack, *range.start(), &mut |chart, set, waiter| {
            let position = chart.position_of(stack, set) as usize;
            if seen.mark((set, ())) {
                joints.extend([Line::at(input, position), line_after(chart, set)].into_iter().flatten());
            }
            let has_begun = (chart.position_of(stack, waiter.origin) as usize) < position;
            if has_begun && position <= *range.end() && chart.can_overrun(waiter, brackets) {
                unfinished.push((position, set, waiter.origin, waiter.dot));
            }
            true
        });
        joints.sort_unstable();
        unfinished.sort_unstable();
        let (mut least, mut latest, mut overruns) = (usize::MAX, None, PairMap::default());
        for (position, set, origin, dot) in unfinished.into_iter().rev() {
            let (Some(first), Some(part)) = (line_after(self, origin), line_after(self, set)) else { continue };
            while let Some(joint) = joints.pop_if(|joint| joint.start > part.start) {
                least = least.min(joint.indentation);
            }
            // One blank is more often a slip, or what a preprocessor left, than indentation.
            if least <= first.indentation + 1 {
                latest.get_or_insert(position);
                overruns.mark((set, dot));
            }
        }
        latest.filter(|_| !self.walk_up(stack, *range.start(), &mut |_, set, it| overruns.get((set, it.dot)).is_none()))
    }

    /// Goes up from the last set through the open items that `passes` lets by.
    /// Says whether it comes to the root, or to a set before the position `since`.
    #[inline]
    fn walk_up(&mut self, stack: &[Frame], since: usize, passes: &mut dyn FnMut(&Self, SetId, Waiter) -> bool) -> bool {
        let mut pending = Vec::from_iter(self.expected_terminals().into_iter().map(|it| (self.last_set(), it)));
        let (mut seen, mut waiters, mut gets_through) = (PairMap::default(), Vec::new(), false);
        while let Some((set, symbol)) = pending.pop() {
            waiters.clear();
            if self.position_of(stack, set) as usize >= since {
                self.find_waiters(stack, set, symbol, &mut waiters);
            }
            gets_through |= waiters.is_empty();
            for &waiter in &waiters {
                let parent = (waiter.origin, self.index.dot(waiter.dot).left);
                if passes(self, set, waiter) && seen.mark(parent) {
                    pending.push(parent);
                }
            }
        }
        gets_through
    }

    /// Whether an item must go on, and is not a list, whose parts are peers.
    #[inline]
    fn can_overrun(&self, waiter: Waiter, brackets: Brackets) -> bool {
        let production = &self.machine.tables.productions[self.index.dot(waiter.dot).production.index()];
        let is_list = production.repeats || production.right_recursive || production.right[0] == production.left;
        !is_list
            && self.rest(waiter.dot).iter().any(|symbol| self.index.empty_nodes[symbol.index()] == Link::NONE)
            && (brackets == Brackets::Counted || self.bracket_before(waiter).is_none())
    }
}
