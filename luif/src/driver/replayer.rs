//! Taking a builder through steps that are already decided.

use alloc::vec;
use alloc::vec::Vec;

use super::{Builder, grow};
use crate::earley::Task;
use crate::lr::{Frame, Frames, StateRow, Step};
use crate::tables::Symbol;
use crate::{Error, Span};

/// A stack with spans, and no states.
pub(super) struct Replayer<'job> {
    input: &'job str,
    stack: Vec<Frame>,
    top: usize,
}

impl<'job> Replayer<'job> {
    #[inline]
    pub(super) fn new(task: &Task<'job>) -> Self {
        Self { input: task.input, stack: vec![task.bottom(); 32], top: 0 }
    }

    /// Goes on with `steps`, unless an action fails.
    pub(super) fn take(&mut self, steps: impl Iterator<Item = Step>, builder: &mut impl Builder) -> Result<(), Error> {
        let mut frames = Frames { buffer: &mut self.stack, top: self.top, exposed: StateRow(0) };
        for step in steps {
            if frames.top + 1 >= frames.buffer.len() {
                frames = Frames { top: frames.top, exposed: frames.exposed, buffer: grow(&mut self.stack) };
            }
            match step {
                Step::Shift(Symbol::END, _) => break,
                Step::Lift(_) => {}
                Step::Shift(terminal, span) => {
                    frames.push(StateRow(0), span);
                    builder.shift(terminal, span);
                }
                Step::Reduce(production) => {
                    let outcome = builder.reduce(production.0, &mut frames);
                    outcome.map_err(|cause| Error::action(self.input, frames.top().span, cause))?;
                }
            }
        }
        self.top = frames.top;
        Ok(())
    }

    /// The span of the start rule, once all steps are taken.
    #[inline]
    pub(super) fn span(&self) -> Span {
        self.stack[self.top].span
    }
}
