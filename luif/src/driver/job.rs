//! One call of a parser: what it reads, and the ways to read it.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::forest::{Forest, Replay};
use super::tokens::{TokenStream, Tokens};
use super::{Builder, Recognizer, recovering, untyped};
use crate::completion::{self, Completion};
use crate::earley::{Machine, Task};
use crate::lex::{Candidate, Match, Scanner, TableScanner, WithState};
use crate::sync::Arc;
use crate::syntax::Tree;
use crate::tables::Symbol;
use crate::{Error, Options, Recovered, Span, Token};

/// A builder that can start again.
pub trait Values: Builder + Sized {
    /// Whether its actions can reach the user's state.
    const HAS_STATE: bool;

    /// The same builder with no value in it.
    fn emptied(self) -> Self;
}

/// An input, with all that says how to parse it.
#[derive(Clone)]
pub struct Job<'job> {
    pub(super) task: Task<'job>,
    /// What is wrong with the call itself, and where.
    misuse: Option<(usize, String)>,
}

impl Machine {
    /// A call of the parser for the start rule number `start`.
    #[inline]
    pub fn job<'job>(&'job self, start: usize, input: &'job str, options: &Options) -> Job<'job> {
        Job { task: Task::new(self, start, input, options), misuse: None }
    }
}

impl<'job> Job<'job> {
    /// Gives it the functions of the custom tokens. They are told apart by their terminals' numbers.
    #[must_use]
    pub fn with_matchers<State, Function>(self, state: State, function: Function) -> Self
    where
        State: Clone + PartialEq + Send + Sync + 'job,
        Function: Fn(u32, &mut State, Candidate<'_>) -> Match + Clone + Send + Sync + 'job,
    {
        self.with_hooks(state, function, |_, _, _| true, |_, _, _| {})
    }

    /// The same, with the `guard` and `taken` functions too.
    #[must_use]
    pub fn with_hooks<State: Clone + PartialEq + Send + Sync + 'job>(
        mut self,
        state: State,
        matcher: impl Fn(u32, &mut State, Candidate<'_>) -> Match + Clone + Send + Sync + 'job,
        guard: impl Fn(u32, &State, &str) -> bool + Clone + Send + Sync + 'job,
        listener: impl Fn(u32, &mut State, &str) + Clone + Send + Sync + 'job,
    ) -> Self {
        self.task.hooks = Some(Arc::new(Box::new(WithState::new(state, (matcher, guard, listener)))));
        self
    }

    /// Makes it read these tokens, each the number of a terminal, in place of the lexer's.
    #[must_use]
    pub fn with_tokens(mut self, tokens: impl Iterator<Item = (Option<u32>, Range<usize>)>) -> Self {
        let mut stream = Vec::with_capacity(tokens.size_hint().0);
        let mut last_end = 0;
        for (terminal, range) in tokens {
            if range.start < last_end || self.task.input.get(range.clone()).is_none() {
                let fault =
                    if range.start < last_end { "starts before the last one ends" } else { "is no part of the input" };
                self.misuse = Some((last_end, format!("the token at {range:?} {fault}")));
                break;
            }
            // A token with no text stands at the end of the one before, so that no node's span takes in a gap.
            let range = if range.is_empty() { last_end..last_end } else { range };
            last_end = range.end;
            stream.push((terminal.map(Symbol), Span::within_limit(range.start, range.end)));
        }
        if self.task.machine.tables.is_character_level {
            self.misuse = Some((0, "a grammar of single characters has no tokens to be given".into()));
        }
        (self.task.stream, self.task.from) = (Some(Arc::new(stream)), 0);
        self
    }

    /// Makes it leave out the input before `offset`.
    #[inline]
    #[must_use]
    pub fn starting_at(mut self, offset: usize) -> Self {
        if self.task.input.is_char_boundary(offset) {
            self.task.from = self.task.from.max(offset);
        } else {
            self.misuse = Some((0, format!("the offset {offset} is not the start of a character of the input")));
        }
        self
    }

    /// The error for an action that has failed on `span`.
    #[inline]
    pub fn action_error(&self, span: Span, cause: crate::ActionError) -> Error {
        Error::action(self.task.input, span, cause)
    }

    /// Fails if nothing should be read at all.
    #[inline]
    pub(crate) fn check(&self) -> Result<(), Error> {
        Error::check_size(self.task.input, &self.task.options)?;
        self.misuse
            .as_ref()
            .map_or(Ok(()), |(position, message)| Err(Error::misuse(self.task.input, *position, message)))
    }

    /// Takes `values` through the preferred tree, and returns them with the start rule's span.
    #[inline]
    pub fn parse<B: Builder>(&self, scanner: impl Scanner, mut values: B) -> Result<(B, Span), Error> {
        let span = super::parse(self, scanner, &mut values)?;
        Ok((values, span))
    }

    /// The same, and on a syntax error takes them through the repaired input instead.
    #[inline]
    pub fn recover<V: Values>(&self, scanner: impl Scanner, mut values: V) -> Recovered<(V, Span)> {
        // What changes the user's state must not run for an attempt that is thrown away.
        let checked = match V::HAS_STATE || V::HAS_EVENTS {
            true => recovering::attempt(self, TableScanner::WHOLE, &mut Recognizer(self.task.machine)).map(drop),
            false => Ok(()),
        };
        match checked.and_then(|()| recovering::attempt(self, scanner, &mut values)) {
            Ok(span) => Recovered { tree: Some((values, span)), errors: Vec::new() },
            Err(error) => {
                let mut values = values.emptied();
                recovering::recover(self, scanner, error, &mut values).map(|span| (values, span))
            }
        }
    }

    /// Every tree, each of which `build` makes when it is asked for.
    #[inline]
    pub fn forest<Value, State>(
        self,
        state: State,
        build: fn(&mut State, Replay<'_, 'job>) -> Result<Value, Error>,
    ) -> Result<Forest<'job, Value, State>, Error> {
        Forest::new(self, state, build)
    }

    /// Every untyped tree.
    #[inline]
    pub fn untyped_forest(self) -> Result<Forest<'job, Tree<'job>>, Error> {
        self.forest((), |(), replay| untyped::replay(replay))
    }

    /// The preferred tree, untyped.
    #[inline]
    pub fn tree(&self) -> Result<Tree<'job>, Error> {
        untyped::parse(self)
    }

    /// The untyped tree of the longest valid input that this one starts with.
    #[inline]
    pub fn prefix_tree(&self) -> Result<Tree<'job>, Error> {
        untyped::parse_prefix(self)
    }

    /// The untyped tree of the input, repaired if need be.
    #[inline]
    pub fn recovered_tree(&self) -> Recovered<Tree<'job>> {
        untyped::recover(self, false)
    }

    /// The same, with every byte of the input.
    #[inline]
    pub fn lossless_tree(&self) -> Recovered<Tree<'job>> {
        untyped::recover(self, true)
    }

    /// Checks the input, and builds nothing.
    #[inline]
    pub fn recognize(&self) -> Result<(), Error> {
        super::parse(self, TableScanner::WHOLE, &mut Recognizer(self.task.machine)).map(drop)
    }

    /// What can follow the input.
    #[inline]
    pub fn complete(&self) -> Result<Completion, Error> {
        self.check()?;
        completion::complete(&self.task)
    }

    /// The tokens of the input; `kinds` has one element for each terminal that is not skipped.
    #[inline]
    pub fn tokens<Kind>(self, kinds: &'static [Kind]) -> Tokens<'job, Kind> {
        Tokens::new(self, kinds)
    }

    /// The same, each with its terminal's number.
    #[inline]
    pub fn numbered_tokens(self) -> impl Iterator<Item = Result<(u32, Token<'job>), Error>> {
        let mut stream = TokenStream::new(self);
        core::iter::from_fn(move || Some(stream.next()?.map(|(terminal, token)| (terminal.0, token))))
    }
}
