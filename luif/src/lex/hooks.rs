//! The user's functions that take part in lexing, and their state.
//!
//! The engines read some text more than once, and try tokens that then lose. So before they try
//! anything they *pin* the state, after which a change is made to a copy. Where nothing is pinned,
//! as on the fast path, the state is changed in place.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::{Candidate, Match};
use crate::index_type;
use crate::tables::Symbol;

index_type!(
    /// A pinned state.
    pub(crate) Version
);

/// The `matcher`, `guard` and `taken` functions of a grammar, with their state.
pub(crate) trait Hooks: Send + Sync {
    /// The same functions, with a copy of the state.
    fn fresh<'copy>(&self) -> Box<dyn Hooks + 'copy>
    where
        Self: 'copy;

    /// Calls a custom token's function on a copy of the state.
    fn attempt(&mut self, terminal: Symbol, candidate: Candidate<'_>) -> Match;

    /// Goes on with the state that the last attempt at `terminal` left.
    fn keep_attempt(&mut self, terminal: Symbol);

    fn allows(&self, terminal: Symbol, text: &str) -> bool;

    fn take(&mut self, terminal: Symbol, text: &str);

    fn pin(&mut self) -> Version;

    fn restore(&mut self, version: Version);

    fn are_equal(&self, first: Version, second: Version) -> bool;

    /// Drops every state but the current one.
    fn unpin_all(&mut self);
}

pub(crate) struct WithState<State, Functions> {
    functions: Functions,
    states: Vec<State>,
    current: Version,
    is_pinned: bool,
    attempts: Vec<(Symbol, State)>,
}

impl<State, Functions> WithState<State, Functions> {
    pub(crate) fn new(state: State, functions: Functions) -> Self {
        Self { functions, states: alloc::vec![state], current: Version(0), is_pinned: false, attempts: Vec::new() }
    }

    fn state(&self) -> &State {
        &self.states[self.current.index()]
    }

    fn replace(&mut self, state: State) {
        if core::mem::take(&mut self.is_pinned) {
            self.current = Version::new(self.states.len());
            self.states.push(state);
        } else {
            self.states[self.current.index()] = state;
        }
    }
}

impl<State, Matcher, Guard, Listener> Hooks for WithState<State, (Matcher, Guard, Listener)>
where
    State: Clone + PartialEq + Send + Sync,
    Matcher: Fn(u32, &mut State, Candidate<'_>) -> Match + Clone + Send + Sync,
    Guard: Fn(u32, &State, &str) -> bool + Clone + Send + Sync,
    Listener: Fn(u32, &mut State, &str) + Clone + Send + Sync,
{
    fn fresh<'copy>(&self) -> Box<dyn Hooks + 'copy>
    where
        Self: 'copy,
    {
        Box::new(Self::new(self.state().clone(), self.functions.clone()))
    }

    fn attempt(&mut self, terminal: Symbol, candidate: Candidate<'_>) -> Match {
        let mut state = self.state().clone();
        let outcome = (self.functions.0)(terminal.0, &mut state, candidate);
        self.attempts.retain(|&(other, _)| other != terminal);
        self.attempts.push((terminal, state));
        outcome
    }

    fn keep_attempt(&mut self, terminal: Symbol) {
        if let Some((_, state)) =
            self.attempts.iter().find(|(other, state)| *other == terminal && state != self.state())
        {
            self.replace(state.clone());
        }
    }

    fn allows(&self, terminal: Symbol, text: &str) -> bool {
        (self.functions.1)(terminal.0, self.state(), text)
    }

    fn take(&mut self, terminal: Symbol, text: &str) {
        if self.is_pinned {
            self.replace(self.state().clone());
        }
        (self.functions.2)(terminal.0, &mut self.states[self.current.index()], text);
    }

    fn pin(&mut self) -> Version {
        self.is_pinned = true;
        self.current
    }

    fn restore(&mut self, version: Version) {
        (self.current, self.is_pinned) = (version, true);
    }

    fn are_equal(&self, first: Version, second: Version) -> bool {
        first == second || self.states[first.index()] == self.states[second.index()]
    }

    fn unpin_all(&mut self) {
        self.states.swap(0, self.current.index());
        self.states.truncate(1);
        (self.current, self.is_pinned) = (Version(0), false);
    }
}
