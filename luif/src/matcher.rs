//! Custom tokens: the lexer finds an opening, and the user's function says how far the token goes.
//!
//! The engines read some text more than once, and try tokens that then lose. So a function works on
//! a copy of its state, which is kept only if its token is taken, and dropped again on going back.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use crate::Span;
use crate::tables::Symbol;

/// A place where the opening of a custom token has matched: what its `matcher` function is given.
///
/// ```
/// use luif::{Candidate, Match};
///
/// /// After an opening such as `[==[`, finds the `]==]` that closes it.
/// fn long_bracket(candidate: Candidate<'_>) -> Match {
///     let closing = candidate.opening().replace('[', "]");
///     candidate.rest().find(&closing).map_or(Match::Unterminated, |at| Match::Through(at + closing.len()))
/// }
///
/// luif_macros::luif!(mod strings = "Strings ::= Text+  Text ~ '[' '='* '[', matcher = long_bracket");
///
/// fn main() {
///     assert_eq!(strings::parse("[=[]]]=][[]]").unwrap().texts.len(), 2);
/// }
/// ```
#[derive(Clone, Copy)]
pub struct Candidate<'input> {
    pub(crate) input: &'input str,
    pub(crate) opening: Span,
    pub(crate) token: &'input str,
}

impl<'input> Candidate<'input> {
    /// The name of the token's rule.
    pub fn token(&self) -> &'input str {
        self.token
    }

    /// The input before the token.
    pub fn before(&self) -> &'input str {
        &self.input[..self.opening.start()]
    }

    /// The longest text that the rule's own pattern matches here.
    pub fn opening(&self) -> &'input str {
        &self.input[self.opening.range()]
    }

    /// The input after the opening.
    pub fn rest(&self) -> &'input str {
        &self.input[self.opening.end()..]
    }
}

impl core::fmt::Debug for Candidate<'_> {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.debug_struct("Candidate").field("token", &self.token).field("opening", &self.opening).finish()
    }
}

/// What a custom token's function finds. Offsets are in bytes, from the start of [`Candidate::rest`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Match {
    /// The token is the opening and this much of the rest. It competes with other tokens on length.
    Through(usize),
    /// The token is not here, and other tokens may be.
    No,
    /// The input ends inside the token. That is a syntax error, whatever else could match.
    Unterminated,
    /// The token goes wrong at this offset, for this reason. That too is a syntax error.
    Malformed(usize, String),
}

/// The functions of a grammar's custom tokens, with their state.
pub(crate) trait Matchers: Send + Sync {
    /// The same functions, at the start of the input.
    fn fresh<'copy>(&self) -> Box<dyn Matchers + 'copy>
    where
        Self: 'copy;

    fn attempt(&mut self, terminal: Symbol, candidate: Candidate<'_>) -> Match;

    /// The text at `span` is taken. If it is a custom token, its last attempt's state holds from its end on.
    fn take(&mut self, custom: Option<Symbol>, span: Span);
}

pub(crate) struct WithState<State, Function> {
    function: Function,
    /// Each state with the position from which it holds. The first is the initial one.
    history: Vec<(usize, State)>,
    attempts: Vec<(Symbol, State)>,
}

impl<State, Function> WithState<State, Function> {
    pub(crate) fn new(state: State, function: Function) -> Self {
        Self { function, history: alloc::vec![(0, state)], attempts: Vec::new() }
    }

    /// The number of states that hold at or before `position`.
    fn reached(&self, position: usize) -> usize {
        self.history.partition_point(|&(from, _)| from <= position)
    }
}

impl<State, Function> Matchers for WithState<State, Function>
where
    State: Clone + PartialEq + Send + Sync,
    Function: Fn(u32, &mut State, Candidate<'_>) -> Match + Clone + Send + Sync,
{
    fn fresh<'copy>(&self) -> Box<dyn Matchers + 'copy>
    where
        Self: 'copy,
    {
        Box::new(Self::new(self.history[0].1.clone(), self.function.clone()))
    }

    fn attempt(&mut self, terminal: Symbol, candidate: Candidate<'_>) -> Match {
        let mut state = self.history[self.reached(candidate.opening.start()) - 1].1.clone();
        let outcome = (self.function)(terminal.0, &mut state, candidate);
        self.attempts.retain(|&(other, _)| other != terminal);
        self.attempts.push((terminal, state));
        outcome
    }

    fn take(&mut self, custom: Option<Symbol>, span: Span) {
        self.history.truncate(self.reached(span.start()));
        let Some(place) = self.attempts.iter().position(|&(terminal, _)| Some(terminal) == custom) else { return };
        let (_, state) = self.attempts.swap_remove(place);
        if state != self.history[self.history.len() - 1].1 {
            self.history.push((span.end(), state));
        }
    }
}
