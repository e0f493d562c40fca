//! From patterns to one deterministic automaton, by way of regex-automata.
//!
//! That crate works on bytes, so each letter is given to it as one byte, or as several in a
//! grammar with more letters than a byte can number.

use std::collections::HashMap;

use luif::__internal::Letter;
use regex_automata::dfa::{Automaton as _, StartKind, dense};
use regex_automata::nfa::thompson::{BuildError, Builder, Transition};
use regex_automata::util::primitives::StateID;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};

use super::alphabet::Alphabet;
use super::{Bounds, Class, ClassAutomaton, Construct, Pattern};
use crate::diagnostic::Diagnostic;
use crate::graph::Interner;
use crate::options::Limits;

/// State 0 is dead and state 1 is the start.
pub(crate) struct Automaton {
    pub(crate) states: Vec<State>,
}

#[derive(Clone)]
pub(crate) struct State {
    /// The next state for each letter.
    pub(crate) next: Vec<u32>,
    /// The patterns that match here, in order.
    pub(crate) accepts: Vec<u32>,
}

pub(crate) fn too_large(limits: Limits) -> Diagnostic {
    let message = format!("the lexer's automaton is over the `max_automaton` limit of {} bytes", limits.automaton);
    Diagnostic::error(message).with_help(
        "large bounds, and counting back from a token's end, take many states; a structural rule has no such cost",
    )
}

/// The automaton of all the texts of `patterns` at once, whatever follows them. An error has no place yet.
pub(crate) fn determinize(patterns: &[&Pattern], alphabet: &Alphabet, limits: Limits) -> Result<Automaton, Diagnostic> {
    let too_large = || too_large(limits);
    let width = (1..4).find(|&width| alphabet.classes.len() <= 1 << (8 * width)).unwrap_or(4);
    let mut compiler = Compiler { builder: Builder::new(), alphabet, width, letters: HashMap::new() };
    let nfa = compiler.all(patterns, limits).map_err(|_| too_large())?;
    let configuration = dense::Config::new()
        .match_kind(MatchKind::All)
        .start_kind(StartKind::Anchored)
        .accelerate(false)
        .dfa_size_limit(Some(limits.automaton))
        .determinize_size_limit(Some(limits.automaton));
    let dfa = dense::Builder::new().configure(configuration).build_from_nfa(&nfa).map_err(|_| too_large())?;
    let start = dfa.start_state(&start::Config::new().anchored(Anchored::Yes)).map_err(|_| too_large())?;

    // regex-automata reports a match one step late, so a state's matches are read after a final step.
    let mut found = Interner::new();
    found.intern(None);
    found.intern(Some(start));
    let mut states = vec![State { next: vec![0; alphabet.classes.len()], accepts: Vec::new() }];
    while let Some(&Some(state)) = found.values.get(states.len()) {
        let mut next = Vec::with_capacity(alphabet.classes.len());
        for letter in 0..alphabet.classes.len() as u32 {
            let target =
                letter.to_be_bytes()[4 - width..].iter().fold(state, |state, &byte| dfa.next_state(state, byte));
            next.push(if dfa.is_dead_state(target) { 0 } else { found.intern(Some(target)) as u32 });
        }
        let last = dfa.next_eoi_state(state);
        let matches = if dfa.is_match_state(last) { dfa.match_len(last) } else { 0 };
        let mut accepts: Vec<u32> = (0..matches).map(|index| dfa.match_pattern(last, index).as_u32()).collect();
        accepts.sort_unstable();
        states.push(State { next, accepts });
    }
    Ok(Automaton { states })
}

/// Thompson's construction, backwards: each part is given the state that follows it.
struct Compiler<'alphabet> {
    builder: Builder,
    alphabet: &'alphabet Alphabet,
    /// The bytes in a letter.
    width: usize,
    /// The letters of each class met so far, by its address.
    letters: HashMap<*const Class, Vec<Letter>>,
}

type Built = Result<StateID, Box<BuildError>>;

impl Compiler<'_> {
    fn all(
        &mut self,
        patterns: &[&Pattern],
        limits: Limits,
    ) -> Result<regex_automata::nfa::thompson::NFA, Box<BuildError>> {
        self.builder.set_size_limit(Some(limits.automaton))?;
        let mut starts = Vec::new();
        for pattern in patterns {
            self.builder.start_pattern()?;
            let matched = self.builder.add_match()?;
            let start = self.pattern(pattern, matched)?;
            self.builder.finish_pattern(start)?;
            starts.push(start);
        }
        let start = self.builder.add_union(starts)?;
        Ok(self.builder.build(start, start)?)
    }

    fn pattern(&mut self, pattern: &Pattern, next: StateID) -> Built {
        match &pattern.construct {
            Construct::Class(class, _) => self.class(class, next),
            Construct::End => self.letters(&[Letter::END], self.width, next),
            Construct::Concatenation(parts) => parts.iter().rev().try_fold(next, |next, part| self.pattern(part, next)),
            Construct::Choice(parts) => {
                let starts = parts.iter().map(|part| self.pattern(part, next)).collect::<Result<_, _>>()?;
                Ok(self.builder.add_union(starts)?)
            }
            Construct::Repetition(item, bounds) => self.repetition(item, *bounds, next),
            Construct::Automaton(automaton, _) => self.automaton(automaton, next),
            Construct::Recursion(..) => Ok(self.builder.add_fail()?),
        }
    }

    fn repetition(&mut self, item: &Pattern, Bounds { mut least, most }: Bounds, next: StateID) -> Built {
        let mut start = next;
        if let Some(most) = most {
            for _ in least..most {
                let once_more = self.pattern(item, start)?;
                start = self.builder.add_union(vec![once_more, next])?;
            }
        } else {
            let again = self.builder.add_union(vec![next])?;
            let body = self.pattern(item, again)?;
            self.builder.patch(again, body)?;
            start = if least == 0 { again } else { body };
            least = least.saturating_sub(1);
        }
        (0..least).try_fold(start, |next, _| self.pattern(item, next))
    }

    fn automaton(&mut self, automaton: &ClassAutomaton, next: StateID) -> Built {
        let mut unions = Vec::new();
        for state in &automaton.states {
            unions.push(self.builder.add_union(state.accepting.then_some(next).into_iter().collect())?);
        }
        for (state, &union) in automaton.states.iter().zip(&unions) {
            for (class, target) in &state.edges {
                let edge = self.class(class, unions[*target])?;
                self.builder.patch(union, edge)?;
            }
        }
        Ok(unions[0])
    }

    fn class(&mut self, class: &Class, next: StateID) -> Built {
        let letters = self.letters.entry(class).or_insert_with(|| self.alphabet.letters(class)).clone();
        self.letters(&letters, self.width, next)
    }

    /// Matches the last `width` bytes of any of `letters`, which agree on the bytes before those.
    fn letters(&mut self, letters: &[Letter], width: usize, next: StateID) -> Built {
        let byte = |letter: &Letter| letter.0.to_be_bytes()[4 - width];
        let mut transitions: Vec<Transition> = Vec::new();
        for same_byte in letters.chunk_by(|left, right| byte(left) == byte(right)) {
            let next = if width == 1 { next } else { self.letters(same_byte, width - 1, next)? };
            let byte = byte(&same_byte[0]);
            match transitions.last_mut() {
                Some(last) if last.next == next && last.end + 1 == byte => last.end = byte,
                _ => transitions.push(Transition { start: byte, end: byte, next }),
            }
        }
        Ok(self.builder.add_sparse(transitions)?)
    }
}
