//! The parser's stack. Values are not on it, but with the builder.

use super::StateRow;
use crate::Span;
use crate::tables::{ProductionId, Symbol};

/// A step of a derivation, children first.
#[derive(Clone, Copy)]
pub(crate) enum Step {
    Shift(Symbol, Span),
    Reduce(ProductionId),
    /// Stands for reductions of one child that build nothing, and gives the state after them.
    Lift(StateRow),
}

/// A symbol on the stack.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    pub(crate) row: StateRow,
    /// The symbols on the stack up to this one, with a sequence counting as its items and separators.
    /// A running total lets a reduction carry it on without adding up its children.
    total: u32,
    pub(crate) span: Span,
}

impl Frame {
    /// The frame under all others, for text that starts at `position`.
    pub(crate) fn bottom(row: StateRow, position: usize) -> Self {
        Self { row, total: 0, span: Span::within_limit(position, position) }
    }
}

/// The stack. Generated code gives each reduction's length as a constant, which folds most of it away.
pub struct Frames<'buffer> {
    /// The frames past `top` are spare. The driver keeps at least one.
    pub(crate) buffer: &'buffer mut [Frame],
    pub(crate) top: usize,
    /// The state under the last reduction.
    pub(crate) exposed: StateRow,
}

impl Frames<'_> {
    #[inline(always)]
    pub(crate) fn top(&mut self) -> &mut Frame {
        &mut self.buffer[self.top]
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, row: StateRow, span: Span) {
        let total = self.top().total.wrapping_add(1);
        self.top += 1;
        *self.top() = Frame { row, total, span };
    }

    /// Replaces `length` frames with one, and returns its span. If they are `items` of a sequence,
    /// the new frame counts as all of them.
    #[inline(always)]
    pub fn join(&mut self, length: usize, items: bool) -> Span {
        debug_assert!(self.top + 1 < self.buffer.len() || length > 0, "the driver keeps a spare frame");
        let under = self.top - length;
        let frames = &mut self.buffer[under..][..=length.max(1)];
        let (below, first, last) = (frames[0], frames[1], frames[length]);
        let mut span = Span { start: if length == 0 { last.span.end } else { first.span.start }, end: last.span.end };
        if length > 1 && first.span.is_empty() {
            span.start = first_start(&frames[1..]);
        }
        (frames[1].total, frames[1].span) = (if items { last.total } else { below.total.wrapping_add(1) }, span);
        (self.top, self.exposed) = (under + 1, below.row);
        span
    }

    /// Of the top `length` frames, the span of one, and its items and separators if it is a sequence.
    #[inline]
    pub fn child(&self, length: usize, child: usize) -> (Span, usize) {
        let place = self.top - length + child;
        let (before, frame) = (self.buffer[place], self.buffer[place + 1]);
        (frame.span, frame.total.wrapping_sub(before.total) as usize)
    }

    /// The same as [`Frames::join`], with the frames that were replaced.
    #[inline(always)]
    pub fn reduce<const LENGTH: usize>(&mut self, items: bool) -> (Children<LENGTH>, Span) {
        let (below, frames) = self.buffer[self.top - LENGTH..].split_first().expect("the bottom frame stays");
        let children = Children {
            total_below: below.total,
            frames: *frames.first_chunk().expect("the children are on the stack"),
        };
        (children, self.join(LENGTH, items))
    }
}

/// Where the first frame that is not empty starts. An empty one stands at the end of the token
/// before it, which is outside its parent.
fn first_start(frames: &[Frame]) -> u32 {
    let first = frames.iter().find(|frame| !frame.span.is_empty());
    first.unwrap_or(&frames[frames.len() - 1]).span.start
}

/// The symbols that have just been reduced.
#[derive(Clone, Copy)]
pub struct Children<const LENGTH: usize> {
    total_below: u32,
    frames: [Frame; LENGTH],
}

impl<const LENGTH: usize> Children<LENGTH> {
    /// The part of the input that a child covers.
    #[inline(always)]
    pub(crate) fn span(&self, child: usize) -> Span {
        self.frames[child].span
    }

    /// The items and separators of a child that is a sequence.
    #[inline(always)]
    pub(crate) fn count(&self, child: usize) -> usize {
        let before = if child == 0 { self.total_below } else { self.frames[child - 1].total };
        self.frames[child].total.wrapping_sub(before) as usize
    }
}
