//! A stack that can be taken back, with the steps that a builder has not yet been given.
//!
//! ```text
//!   given to the builder |  older steps  |  newer steps  |
//!                      anchor        last mark          now
//! ```
//!
//! Only the frames that have changed are copied at a mark, so a deep stack costs nothing.

use alloc::vec;
use alloc::vec::Vec;

use crate::Error;
use crate::collections::make_room;
use crate::earley::{ChartParser, Task};
use crate::lr::{Frame, Frames, LrTable, Step};
use crate::tables::Symbol;

pub(crate) struct Trail<'trail> {
    table: &'trail LrTable,
    /// The frames past `top` are spare.
    pub(crate) frames: Vec<Frame>,
    pub(crate) top: usize,
    /// The lowest frame that has changed since the last mark.
    pub(crate) lowest: usize,
    pub(crate) newer_steps: Vec<Step>,
    older_steps: Vec<Step>,
    /// The stack before the older steps.
    anchor: Vec<Frame>,
    /// What the older steps leave: so many of the anchor's frames, and these on top.
    kept: usize,
    added: Vec<Frame>,
    /// Takes steps once they are final.
    sink: &'trail mut dyn FnMut(&[Step]),
}

impl<'trail> Trail<'trail> {
    #[inline]
    pub(crate) fn new(task: &Task<'trail>, sink: &'trail mut dyn FnMut(&[Step])) -> Self {
        Self {
            table: &task.machine.lr,
            frames: vec![task.bottom(); 32],
            top: 0,
            lowest: 0,
            newer_steps: Vec::new(),
            older_steps: Vec::new(),
            anchor: vec![task.bottom()],
            kept: 1,
            added: Vec::new(),
            sink,
        }
    }

    #[inline]
    pub(crate) fn stack(&self) -> &[Frame] {
        &self.frames[..=self.top]
    }

    /// Where the last token ends.
    #[inline]
    pub(crate) fn position(&self) -> usize {
        self.frames[self.top].span.end()
    }

    /// Makes the older steps final, and the newer ones older.
    #[inline]
    pub(crate) fn mark(&mut self) {
        (self.sink)(&self.older_steps);
        self.older_steps.clear();
        core::mem::swap(&mut self.older_steps, &mut self.newer_steps);
        self.anchor.truncate(self.kept);
        self.anchor.append(&mut self.added);
        self.added.extend_from_slice(&self.frames[self.lowest..=self.top]);
        (self.kept, self.lowest) = (self.lowest, self.top);
    }

    /// Makes every step final.
    #[inline]
    pub(crate) fn commit(&mut self) {
        self.mark();
        self.mark();
    }

    /// Takes back every step that is not final.
    #[inline]
    pub(crate) fn go_back(&mut self) {
        self.top = self.anchor.len() - 1;
        let changed = self.kept.min(self.lowest).min(self.top);
        self.frames[changed..=self.top].copy_from_slice(&self.anchor[changed..]);
        (self.kept, self.lowest) = (self.anchor.len(), self.top);
        self.added.clear();
        self.older_steps.clear();
        self.newer_steps.clear();
    }

    /// Takes a step that a trial or a chart has decided on.
    #[inline]
    pub(crate) fn take(&mut self, step: Step) {
        if self.top + 1 >= self.frames.len() {
            make_room(&mut self.frames);
            self.frames.resize(self.frames.capacity(), self.frames[0]);
        }
        let row = self.frames[self.top].row;
        let mut frames = Frames { buffer: &mut self.frames, top: self.top, exposed: row };
        match step {
            Step::Shift(Symbol::END, _) => return,
            Step::Shift(terminal, span) => frames.push(self.table.go(row, terminal), span),
            Step::Reduce(production) => {
                let reduction = self.table.reduction(production);
                frames.join(reduction.length, false);
                frames.top().row = self.table.go(frames.exposed, reduction.left);
            }
            Step::Lift(lifted) => return frames.top().row = lifted,
        }
        (self.top, self.lowest) = (frames.top, self.lowest.min(frames.top));
        self.newer_steps.push(step);
    }

    /// Takes the steps of a chart that has settled, as final ones.
    #[inline]
    pub(super) fn follow(&mut self, parser: &mut ChartParser<'_>) -> Result<(), Error> {
        const BATCH: usize = 4096;
        parser.list_steps(self.stack())?;
        while let Some(step) = parser.next_step() {
            self.take(step);
            if self.newer_steps.len() == BATCH {
                self.mark();
            }
        }
        self.commit();
        Ok(())
    }
}
