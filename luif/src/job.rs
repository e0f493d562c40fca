//! One call of a parser: what it reads, and the ways to read it.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::driver::{self, Builder, Recognizer};
use crate::fast::{Scanner, TableScanner};
use crate::forest::Replay;
use crate::frames::Frame;
use crate::machine::Machine;
use crate::matcher::{Matchers, WithState};
use crate::sync::Arc;
use crate::syntax::{self, Tree};
use crate::tables::Symbol;
use crate::{Candidate, Completion, Error, Forest, Match, Options, Recovered, Span, Token, Tokens, general};

/// A builder that can start again.
pub trait Values: Builder + Sized {
    /// Whether its actions can reach the user's state.
    const HAS_STATE: bool;

    /// The same builder with no value in it.
    fn emptied(self) -> Self;
}

/// The user's own tokens. One with no terminal is text that their lexer could not read.
pub(crate) type Stream = Arc<Vec<(Option<Symbol>, Span)>>;

/// An input, with all that says how to parse it.
#[derive(Clone)]
pub struct Job<'job> {
    pub(crate) machine: &'job Machine,
    /// The start rule's place in the tables.
    pub(crate) start: usize,
    pub(crate) input: &'job str,
    pub(crate) options: Options,
    /// Where reading begins.
    pub(crate) from: usize,
    pub(crate) matchers: Option<Arc<Box<dyn Matchers + 'job>>>,
    pub(crate) stream: Option<Stream>,
    /// What is wrong with the call itself, and where.
    misuse: Option<(usize, String)>,
}

impl<'job> Job<'job> {
    #[inline]
    pub(crate) fn new(machine: &'job Machine, start: usize, input: &'job str, options: &Options) -> Self {
        let (options, from) = (options.clone(), machine.text_start(input));
        Self { machine, start, input, options, from, matchers: None, stream: None, misuse: None }
    }

    /// Gives it the functions of the custom tokens. They are told apart by their terminals' numbers.
    #[must_use]
    pub fn with_matchers<State, Function>(self, state: State, function: Function) -> Self
    where
        State: Clone + PartialEq + Send + Sync + 'job,
        Function: Fn(u32, &mut State, Candidate<'_>) -> Match + Clone + Send + Sync + 'job,
    {
        Self { matchers: Some(Arc::new(Box::new(WithState::new(state, function)))), ..self }
    }

    /// Makes it read these tokens, each the number of a terminal, in place of the lexer's.
    #[must_use]
    pub fn with_tokens(mut self, tokens: impl Iterator<Item = (Option<u32>, Range<usize>)>) -> Self {
        let mut stream = Vec::with_capacity(tokens.size_hint().0);
        let mut last_end = 0;
        for (terminal, range) in tokens {
            if range.start < last_end || self.input.get(range.clone()).is_none() {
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
        if self.machine.tables.is_character_level {
            self.misuse = Some((0, "a grammar of single characters has no tokens to be given".into()));
        }
        Self { stream: Some(Arc::new(stream)), from: 0, ..self }
    }

    /// Makes it leave out the input before `offset`.
    #[inline]
    #[must_use]
    pub fn starting_at(mut self, offset: usize) -> Self {
        if self.input.is_char_boundary(offset) {
            self.from = self.from.max(offset);
        } else {
            self.misuse = Some((0, format!("the offset {offset} is not the start of a character of the input")));
        }
        self
    }

    /// The error for an action that has failed on `span`.
    #[inline]
    pub fn action_error(&self, span: Span, cause: crate::ActionError) -> Error {
        Error::action(self.input, span, cause)
    }

    /// Fails if nothing should be read at all.
    #[inline]
    pub(crate) fn check(&self) -> Result<(), Error> {
        Error::check_size(self.input, &self.options)?;
        self.misuse.as_ref().map_or(Ok(()), |(position, message)| Err(Error::misuse(self.input, *position, message)))
    }

    /// Whether some tokens come from elsewhere than the lexer.
    #[inline]
    pub(crate) fn is_supplied(&self) -> bool {
        self.stream.is_some() || !self.machine.tables.layouts.is_empty()
    }

    /// The frame that the stack starts with.
    pub(crate) fn bottom(&self) -> Frame {
        Frame::bottom(self.machine.fast.start_row(self.start), self.from)
    }

    /// Takes `values` through the preferred tree, and returns them with the start rule's span.
    #[inline]
    pub fn parse<B: Builder>(&self, scanner: impl Scanner, mut values: B) -> Result<(B, Span), Error> {
        let span = driver::parse(self, scanner, &mut values)?;
        Ok((values, span))
    }

    /// The same, and on a syntax error takes them through the repaired input instead.
    #[inline]
    pub fn recover<V: Values>(&self, scanner: impl Scanner, mut values: V) -> Recovered<(V, Span)> {
        // What changes the user's state must not run for an attempt that is thrown away.
        let checked = if V::HAS_STATE || V::HAS_EVENTS { self.recognize() } else { Ok(()) };
        match checked.and_then(|()| driver::parse(self, scanner, &mut values)) {
            Ok(span) => Recovered { tree: Some((values, span)), errors: Vec::new() },
            Err(error) => {
                let mut values = values.emptied();
                driver::recover(self, error, &mut values).map(|span| (values, span))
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
        self.forest((), |(), replay| syntax::replay(replay))
    }

    /// The preferred tree, untyped.
    #[inline]
    pub fn tree(&self) -> Result<Tree<'job>, Error> {
        syntax::parse(self)
    }

    /// The untyped tree of the longest valid input that this one starts with.
    #[inline]
    pub fn prefix_tree(&self) -> Result<Tree<'job>, Error> {
        syntax::parse_prefix(self)
    }

    /// The untyped tree of the input, repaired if need be.
    #[inline]
    pub fn recovered_tree(&self) -> Recovered<Tree<'job>> {
        syntax::recover(self, false)
    }

    /// The same, with every byte of the input.
    #[inline]
    pub fn lossless_tree(&self) -> Recovered<Tree<'job>> {
        syntax::recover(self, true)
    }

    /// Checks the input, and builds nothing.
    #[inline]
    pub fn recognize(&self) -> Result<(), Error> {
        driver::parse(self, TableScanner::WHOLE, &mut Recognizer(self.machine)).map(drop)
    }

    /// What can follow the input.
    #[inline]
    pub fn complete(&self) -> Result<Completion, Error> {
        self.check()?;
        general::complete(self)
    }

    /// The tokens of the input; `kinds` has one element for each terminal that is not skipped.
    #[inline]
    pub fn tokens<Kind>(self, kinds: &'static [Kind]) -> Tokens<'job, Kind> {
        Tokens::new(self, kinds)
    }

    /// The same, each with its terminal's number.
    #[inline]
    pub fn numbered_tokens(self) -> impl Iterator<Item = Result<(u32, Token<'job>), Error>> {
        let mut stream = general::TokenStream::new(self);
        core::iter::from_fn(move || Some(stream.next()?.map(|(terminal, token)| (terminal.0, token))))
    }
}
