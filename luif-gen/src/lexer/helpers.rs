//! The small automata beside the lexer's own: conditions on the text after a token, and openings.

use std::collections::HashMap;
use std::sync::Arc;

use luif::__internal::{Closing as StoredClosing, HelperId, HelperState, Letter};

use super::forms::Closing;
use crate::diagnostic::Diagnostic;
use crate::graph::Interner;
use crate::options::Limits;
use crate::pattern::{Alphabet, Automaton, Marked, Pattern, State, determinize, too_large};

pub(super) struct Helpers<'alphabet> {
    alphabet: &'alphabet Arc<Alphabet>,
    limits: Limits,
    pub(super) states: Vec<HelperState>,
    /// The conditions that have been added, by the address of their automaton.
    known: HashMap<(*const Marked, u32), HelperId>,
}

impl<'alphabet> Helpers<'alphabet> {
    pub(super) fn new(alphabet: &'alphabet Arc<Alphabet>, limits: Limits) -> Self {
        Self { alphabet, limits, states: Vec::new(), known: HashMap::new() }
    }

    /// The number that the next state will have. Most grammars have none, not even the dead one.
    fn next_id(&mut self) -> usize {
        if self.states.is_empty() {
            let next = self.alphabet.classes.iter().map(|_| HelperId::DEAD).collect();
            self.states.push(HelperState { next, accepts: false });
        }
        self.states.len()
    }

    /// Adds a condition of `marked`, which has the lexer's alphabet, and must outlive this.
    pub(super) fn add_condition(&mut self, marked: &Marked, condition: u32) -> HelperId {
        let first = self.next_id();
        let mut added = Vec::new();
        let mut number = |state: u32, added: &mut Vec<u32>| match state {
            Marked::DEAD => HelperId::DEAD,
            _ => *self.known.entry((marked, state)).or_insert_with(|| {
                added.push(state);
                HelperId::new(first + added.len() - 1)
            }),
        };
        let start = number(condition, &mut added);
        while let Some(&state) = added.get(self.states.len() - first) {
            let letters = (0..self.alphabet.classes.len()).map(Letter::new);
            let next = letters.map(|letter| number(marked.step(state, letter), &mut added)).collect();
            self.states.push(HelperState { next, accepts: marked.holds(state) });
        }
        start
    }

    fn add_pattern(&mut self, pattern: &Pattern) -> Result<HelperId, Diagnostic> {
        let start = self.next_id();
        let number = |&state: &u32| if state == 0 { HelperId::DEAD } else { HelperId::new(start + state as usize - 1) };
        for state in &determinize(&[pattern], self.alphabet, self.limits)?.minimized().states[1..] {
            let next = state.next.iter().map(number).collect();
            self.states.push(HelperState { next, accepts: !state.accepts.is_empty() });
        }
        Ok(HelperId::new(start))
    }

    pub(super) fn add_closing(&mut self, closing: &Closing) -> Result<StoredClosing, Diagnostic> {
        Ok(StoredClosing {
            opening: self.add_pattern(&closing.opening)?,
            segments: closing.segments.iter().map(|segment| self.add_pattern(segment)).collect::<Result<_, _>>()?,
            parts: closing.parts.clone(),
        })
    }

    /// Runs `lexer` beside the automata of the `narrowed` terminals. Where one of those ends under a
    /// condition, the state accepts what `label` makes of the two, in place of the terminal.
    pub(super) fn refine(
        &mut self,
        lexer: &Automaton,
        narrowed: &[(u32, Marked)],
        mut label: impl FnMut(u32, HelperId) -> u32,
    ) -> Result<Automaton, Diagnostic> {
        let (mut found, mut states) = (Interner::new(), Vec::new());
        found.extend([Marked::DEAD, Marked::START].map(|state| (state, vec![state; narrowed.len()])));
        while let Some((own, others)) = found.values.get(states.len()).cloned() {
            let State { mut next, mut accepts } = lexer.states[own as usize].clone();
            for (letter, target) in (0..).map(Letter).zip(&mut next).filter(|(_, target)| **target != 0) {
                let stepped = narrowed.iter().zip(&others).map(|((_, marked), &state)| marked.step(state, letter));
                *target = found.intern((*target, stepped.collect())) as u32;
            }
            for ((terminal, marked), &state) in narrowed.iter().zip(&others) {
                accepts.retain(|other| other != terminal);
                match marked.ending(state) {
                    Marked::DEAD => {}
                    ending if marked.holds(ending) => accepts.push(*terminal),
                    ending => accepts.push(label(*terminal, self.add_condition(marked, ending))),
                }
            }
            accepts.sort_unstable();
            if states.len() * size_of_val(next.as_slice()) > self.limits.automaton {
                return Err(too_large(self.limits));
            }
            states.push(State { next, accepts });
        }
        Ok(Automaton { states })
    }
}
