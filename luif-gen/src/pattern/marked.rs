//! Automata for matches that depend on the text after them.
//!
//! Such an automaton reads a text, then a *mark* that says that the match ends, and then as much of
//! what follows as it needs. With `#` for the mark, `[a-z]+, followed_by = ' '* ':'` is `[a-z]+ # ' '* ':'`.
//! A state after the mark is a *condition*. It comes to the dead state or to the one state that *holds*,
//! at the end of the input if not before.

use std::hash::Hash;
use std::sync::Arc;

use luif::__internal::Letter;

use super::determinize::{Automaton, State, too_large};
use super::{Alphabet, Class, ClassAutomaton, ClassState, Construct, Pattern};
use crate::diagnostic::Diagnostic;
use crate::graph::{Interner, reachable};
use crate::options::Limits;

/// A minimal automaton whose last column, after the letters, is the mark.
pub(crate) struct Marked {
    pub(super) alphabet: Arc<Alphabet>,
    pub(super) automaton: Automaton,
}

/// Where a step leads, while an automaton is made.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Outcome<Key> {
    Fails,
    Holds,
    Open(Key),
}

/// A state before the mark.
pub(crate) struct TextState {
    /// The targets are places in the list of these states.
    pub(crate) edges: Vec<(Class, usize)>,
    /// The condition on ending here.
    pub(crate) ending: u32,
    /// Whether a match can go on with `$`.
    pub(crate) takes_end: bool,
}

impl Marked {
    pub(crate) const DEAD: u32 = 0;
    pub(crate) const START: u32 = 1;

    /// The automaton of all that `start` leads to. `row` gives a key's outcome for each letter and then
    /// the mark, and `size` the bytes that a key takes.
    pub(super) fn explore<Key: Clone + Eq + Hash>(
        alphabet: &Arc<Alphabet>,
        limits: Limits,
        start: Key,
        size: impl Fn(&Key) -> usize,
        mut row: impl FnMut(&Key) -> Vec<Outcome<Key>>,
    ) -> Result<Self, Diagnostic> {
        const HOLDS: u32 = 2;
        let mark = alphabet.classes.len();
        let mut found = Interner::new();
        found.extend([Outcome::Fails, Outcome::Open(start), Outcome::Holds]);
        let (mut states, mut bytes) = (Vec::new(), 0);
        while let Some(outcome) = found.values.get(states.len()) {
            let (next, accepts) = match outcome {
                Outcome::Fails => (vec![Self::DEAD; mark + 1], Vec::new()),
                Outcome::Holds => ([vec![HOLDS; mark], vec![Self::DEAD]].concat(), vec![0]),
                Outcome::Open(key) => {
                    let mut next = Vec::with_capacity(mark + 1);
                    for target in row(key) {
                        let (known, key_size) =
                            (found.values.len(), if let Outcome::Open(key) = &target { size(key) } else { 0 });
                        next.push(found.intern(target) as u32);
                        bytes += (found.values.len() - known) * (key_size + mark * size_of::<u32>());
                    }
                    (next, Vec::new())
                }
            };
            if bytes > limits.automaton {
                return Err(too_large(limits));
            }
            states.push(State { next, accepts });
        }
        // A condition that cannot fail need not wait to be sure.
        let mut predecessors = vec![Vec::new(); states.len()];
        for (id, state) in states.iter().enumerate() {
            for run in state.next[..mark].chunk_by(|left, right| left == right) {
                predecessors[run[0] as usize].push(id);
            }
        }
        let is_condition = condition_states(&states);
        let can_fail = reachable(&predecessors, [Self::DEAD as usize]);
        for target in states.iter_mut().flat_map(|state| &mut state.next) {
            if is_condition[*target as usize] && !can_fail[*target as usize] {
                *target = HOLDS;
            }
        }
        Ok(Self { alphabet: Arc::clone(alphabet), automaton: Automaton { states }.minimized() })
    }

    pub(crate) fn step(&self, state: u32, letter: Letter) -> u32 {
        self.automaton.states[state as usize].next[letter.index()]
    }

    /// The condition on ending in `state`. It is dead if no match ends there, as for a condition itself.
    pub(crate) fn ending(&self, state: u32) -> u32 {
        self.automaton.states[state as usize].next[self.alphabet.classes.len()]
    }

    pub(crate) fn holds(&self, state: u32) -> bool {
        !self.automaton.states[state as usize].accepts.is_empty()
    }

    /// Whether the end of the input meets the condition `state`, or that on ending in it.
    pub(super) fn holds_at_end(&self, state: u32) -> bool {
        self.holds(self.step(self.ending(state), Letter::END)) || self.holds(state)
    }

    pub(super) fn letters(&self) -> impl Iterator<Item = Letter> + use<> {
        (0..self.alphabet.classes.len()).map(Letter::new)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.automaton.states[Self::START as usize].next.iter().all(|&target| target == Self::DEAD)
    }

    pub(super) fn outcome(&self, state: u32) -> Outcome<u32> {
        match state {
            Self::DEAD => Outcome::Fails,
            _ if self.holds(state) => Outcome::Holds,
            _ => Outcome::Open(state),
        }
    }

    /// The same automaton over an alphabet that divides its letters further.
    pub(crate) fn over(&self, alphabet: &Arc<Alphabet>) -> Self {
        let mut columns: Vec<usize> = vec![Letter::END.index()];
        for class in &alphabet.classes[1..] {
            columns.push(self.alphabet.letter_of(class.ranges()[0].start()).index());
        }
        columns.push(self.alphabet.classes.len());
        let widened = |state: &State| State {
            next: columns.iter().map(|&column| state.next[column]).collect(),
            accepts: state.accepts.clone(),
        };
        let states = self.automaton.states.iter().map(widened).collect();
        Self { alphabet: Arc::clone(alphabet), automaton: Automaton { states } }
    }

    /// The states before the mark, from the start on.
    pub(crate) fn text_states(&self) -> Vec<TextState> {
        let (mut found, mut states) = (Interner::new(), Vec::new());
        found.intern(Self::START);
        while let Some(&state) = found.values.get(states.len()) {
            let mut edges: Vec<(Class, usize)> = Vec::new();
            for letter in self.letters().skip(1).filter(|&letter| self.step(state, letter) != Self::DEAD) {
                let (class, target) = (&self.alphabet.classes[letter.index()], found.intern(self.step(state, letter)));
                match edges.iter_mut().find(|(_, known)| *known == target) {
                    Some((known, _)) => known.union(class),
                    None => edges.push((class.clone(), target)),
                }
            }
            let takes_end = self.holds_at_end(self.step(state, Letter::END));
            states.push(TextState { edges, ending: self.ending(state), takes_end });
        }
        states
    }

    /// The conditions that some match is under, other than the one that always holds.
    pub(super) fn conditions(&self) -> Vec<u32> {
        let mut conditions: Vec<u32> = self.text_states().iter().map(|state| state.ending).collect();
        conditions.retain(|&condition| condition != Self::DEAD && !self.holds(condition));
        conditions.sort_unstable();
        conditions.dedup();
        conditions
    }

    /// All the texts that it can match, whatever follows them. Messages call it `name`.
    pub(super) fn texts(&self, name: &str) -> Arc<Pattern> {
        let states = self.text_states();
        let ending_where = |is_end: fn(&TextState) -> bool| {
            let state = |state: &TextState| ClassState { accepting: is_end(state), edges: state.edges.clone() };
            ClassAutomaton { states: states.iter().map(state).collect() }.into_pattern(name)
        };
        let whole = ending_where(|state| state.ending != Self::DEAD);
        if !states.iter().any(|state| state.takes_end) {
            return whole;
        }
        let to_end = Pattern::concatenation(vec![ending_where(|state| state.takes_end), Pattern::new(Construct::End)]);
        Pattern::choice(vec![whole, to_end])
    }

    /// A pattern for one character of `class`, under one of this automaton's conditions.
    pub(crate) fn character_before(&self, class: &Class, condition: u32) -> Arc<Pattern> {
        let mut states = self.automaton.states.clone();
        let (after, mark) = (states.len(), self.alphabet.classes.len());
        states.push(State { next: vec![Self::DEAD; mark + 1], accepts: Vec::new() });
        states[after].next[mark] = condition;
        states[Self::START as usize].next.fill(Self::DEAD);
        for letter in self.alphabet.letters(class) {
            states[Self::START as usize].next[letter.index()] = after as u32;
        }
        let marked = Self { alphabet: Arc::clone(&self.alphabet), automaton: Automaton { states } };
        Pattern::narrowed(Pattern::class(class.clone()), marked, Pattern::class(class.clone()))
    }
}

/// For each state, whether it comes after the mark.
pub(super) fn condition_states(states: &[State]) -> Vec<bool> {
    let targets = |state: &State| state.next.chunk_by(|left, right| left == right).map(|run| run[0] as usize).collect();
    let successors: Vec<Vec<usize>> = states.iter().map(targets).collect();
    reachable(&successors, states.iter().filter_map(|state| Some(*state.next.last()? as usize)))
}

impl std::fmt::Debug for Marked {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Marked").field("states", &self.automaton.states.len()).finish_non_exhaustive()
    }
}
