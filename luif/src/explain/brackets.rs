//! Finding the bracket that an error has left open.

use alloc::vec::Vec;

use crate::Span;
use crate::collections::PairMap;
use crate::earley::{Chart, Link, SetId, Waiter};
use crate::lr::Frame;
use crate::tables::Symbol;

pub(crate) const BRACKETS: [(char, char); 3] = [('(', ')'), ('[', ']'), ('{', '}')];

impl Chart<'_> {
    /// The innermost bracket that is open at `set`, and the terminal that would close it. If it `is_one_of_many`
    /// calls, it does not look all the way down a very deep stack, which would take quadratic time.
    pub(crate) fn open_bracket(&mut self, stack: &[Frame], set: SetId, is_one_of_many: bool) -> Option<(Span, Symbol)> {
        const MOST_SYMBOLS: usize = 4096;
        let mut pending = Vec::from_iter(self.terminals_of(self.expected_in(set)).into_iter().map(|it| (set, it)));
        let mut seen = PairMap::default();
        let mut waiters = Vec::new();
        let mut innermost = None;
        while let Some((set, symbol)) = pending.pop() {
            if is_one_of_many && seen.len() > MOST_SYMBOLS {
                return None;
            }
            self.find_waiters(stack, set, symbol, &mut waiters);
            for &waiter in &waiters {
                let parent = (waiter.origin, self.index.dot(waiter.dot).left);
                if let Some((child, closer)) = self.bracket_before(waiter) {
                    innermost = innermost.max(self.span_of_child(stack, waiter, child).map(|span| (span, closer)));
                } else if seen.mark(parent) {
                    pending.push(parent);
                }
            }
        }
        innermost
    }

    /// The last opening bracket before an item's dot that is closed after it, with that closer.
    pub(crate) fn bracket_before(&self, waiter: Waiter) -> Option<(u32, Symbol)> {
        let (tables, facts) = (&self.machine.tables, self.index.dot(waiter.dot));
        let (before, after) = tables.productions[facts.production.index()].right.split_at(facts.offset as usize);
        let spelling = |symbol: &Symbol| {
            tables.terminals.get(symbol.index()).and_then(|terminal| terminal.spelling.as_deref()).unwrap_or_default()
        };
        before.iter().enumerate().rev().find_map(|(child, opener)| {
            let &(_, closing) = BRACKETS.iter().find(|&&(opening, closing)| {
                spelling(opener).contains(opening) && !spelling(opener).contains(closing)
            })?;
            let closes = |symbol: &&Symbol| spelling(symbol).contains(closing);
            after
                .iter()
                .find(closes)
                .filter(|_| !before[child..].iter().any(|symbol| closes(&symbol)))
                .map(|&closer| (child as u32, closer))
        })
    }

    /// The span of a token among the symbols before the dot of `waiter`.
    fn span_of_child(&self, stack: &[Frame], waiter: Waiter, child: u32) -> Option<Span> {
        let mut link = waiter.prefix;
        while let Some(id) = link.entry() {
            let family = self.derivations.entry(id).family;
            link = if self.index.dot(family.dot).offset == child + 1 { family.last } else { family.prefix };
        }
        match link {
            Link::STACK => Some(stack[waiter.origin.index() + 1 + child as usize].span),
            _ => link.token().map(|place| self.sets[place].token),
        }
    }
}
