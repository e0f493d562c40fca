//! Finding out where a parse leaves the fast path, and what that costs.

use alloc::vec::Vec;

use super::{Builder, Job, Recognizer};
use crate::lex::TableScanner;
use crate::lr::Frames;
use crate::tables::ProductionId;
use crate::{ActionError, Error, Span};

/// What took a parse past a place where its table had no single answer, from the cheapest on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Route {
    /// Pushing a marker, or backing up to a shorter token.
    #[default]
    Lookup,
    /// The outcome of an earlier trial.
    Precedent,
    /// A trial.
    Trial,
    /// An Earley chart.
    Chart,
}

/// One visit to such a place.
#[derive(Clone, Debug)]
pub struct Detour {
    /// What it took.
    pub route: Route,
    /// From the token that was in question to the last that was read.
    pub span: Span,
    /// The productions that were in the running; they may repeat.
    pub productions: Vec<ProductionId>,
    /// How long it took, by the caller's clock.
    pub time: u64,
}

/// What a builder that profiles is told, before the resolver starts and when it is done.
pub enum Moment {
    Before,
    After(Detour),
}

struct Profiler<'run> {
    recognizer: Recognizer<'run>,
    clock: &'run dyn Fn() -> u64,
    listener: &'run mut dyn FnMut(Detour),
    began: u64,
}

impl Builder for Profiler<'_> {
    const SKIPS_RUNGS: bool = true;
    const PROFILES: bool = true;

    #[inline]
    fn profile(&mut self, moment: Moment) {
        match moment {
            Moment::Before => self.began = (self.clock)(),
            Moment::After(detour) => (self.listener)(Detour { time: (self.clock)() - self.began, ..detour }),
        }
    }

    #[inline]
    fn reduce(&mut self, production: u32, frames: &mut Frames<'_>) -> Result<(), ActionError> {
        self.recognizer.reduce(production, frames)
    }
}

/// Checks the input of `job`, and tells `listener` of each detour, also of one that ends in an error.
#[inline]
pub fn profile(job: &Job<'_>, clock: &dyn Fn() -> u64, listener: &mut dyn FnMut(Detour)) -> Result<(), Error> {
    let mut profiler = Profiler { recognizer: Recognizer(job.task.machine), clock, listener, began: 0 };
    super::parse(job, TableScanner::WHOLE, &mut profiler).map(drop)
}
