//! All the trees of an input.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;

use super::{Builder, Job};
use crate::earley::Task;
use crate::forest::{AllTrees, Odometer, TreeCount};
use crate::lr::Step;
use crate::{Error, Span};

/// All the trees of an input, in at most cubic space however many they are: what `parse_forest` returns.
///
/// `State` is the `&mut` of the user's state, if the grammar has one.
///
/// ```
/// luif_macros::luif!(mod pairs = "S ::= S S | 'a'");
///
/// let mut forest = pairs::parse_forest("aaaa", &luif::Options::new())?;
/// assert_eq!(forest.count()?.to_u64(), Some(5));
/// assert_eq!(forest.ambiguities()[0].span.range(), 0..4);
/// assert_eq!(forest.trees().next().unwrap()?, pairs::parse("aaaa")?);
/// # Ok::<(), luif::Error>(())
/// ```
pub struct Forest<'input, Tree, State = ()> {
    all: AllTrees<'input>,
    state: State,
    build: fn(&mut State, Replay<'_, 'input>) -> Result<Tree, Error>,
}

/// A rule that matches one span in several ways. It displays as a sentence that says how.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ambiguity {
    /// The text that has several readings.
    pub span: Span,
    /// The name of the rule.
    pub rule: String,
    readings: String,
}

/// The trees of a [`Forest`], each built when it is asked for. One is an error if an action fails on it.
pub struct Trees<'forest, 'input, Tree, State = ()> {
    forest: &'forest mut Forest<'input, Tree, State>,
    odometer: Odometer,
}

/// One tree of a forest, as steps for a builder.
pub struct Replay<'forest, 'input> {
    pub(crate) task: &'forest Task<'input>,
    /// Last first.
    steps: Vec<Step>,
}

impl<'input> Replay<'_, 'input> {
    /// The input.
    #[inline]
    pub fn input(&self) -> &'input str {
        self.task.input
    }

    /// Takes `values` through the tree, and returns them with its span.
    #[inline]
    pub fn run<B: Builder>(self, mut values: B) -> Result<(B, Span), Error> {
        let span = super::replay(self.task, self.steps.into_iter().rev(), &mut values)?;
        Ok((values, span))
    }
}

impl<'input, Tree, State> Forest<'input, Tree, State> {
    pub(crate) fn new(
        job: Job<'input>,
        state: State,
        build: fn(&mut State, Replay<'_, 'input>) -> Result<Tree, Error>,
    ) -> Result<Self, Error> {
        job.check()?;
        Ok(Self { all: AllTrees::new(&job.task)?, state, build })
    }

    /// The exact number of trees. It fails if the sums take more than the limits allow.
    pub fn count(&self) -> Result<TreeCount, Error> {
        self.all.count()
    }

    /// Every tree once, the preferred one first. Actions run for each tree as it is built.
    pub fn trees(&mut self) -> Trees<'_, 'input, Tree, State> {
        Trees { odometer: self.all.odometer(), forest: self }
    }

    /// Every place where trees part, from left to right, the outermost first. There is none if there
    /// is one tree. A rule that matches no text in several ways is listed at only one of its places.
    pub fn ambiguities(&self) -> Vec<Ambiguity> {
        let found = self.all.ambiguities().into_iter();
        found.map(|(span, rule, readings)| Ambiguity { span, rule: rule.into(), readings }).collect()
    }
}

impl<Tree, State> Iterator for Trees<'_, '_, Tree, State> {
    type Item = Result<Tree, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let Forest { all, state, build } = &mut *self.forest;
        let steps = all.next_tree(&mut self.odometer)?;
        Some(steps.and_then(|steps| build(state, Replay { task: &all.task, steps })))
    }
}

impl<Tree, State> FusedIterator for Trees<'_, '_, Tree, State> {}

impl fmt::Display for Ambiguity {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.readings)
    }
}

impl<Tree, State> fmt::Debug for Forest<'_, Tree, State> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Forest").finish_non_exhaustive()
    }
}

impl<Tree, State> fmt::Debug for Trees<'_, '_, Tree, State> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Trees").finish_non_exhaustive()
    }
}
