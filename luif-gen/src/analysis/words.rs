//! Text for tokens: the plainest that each can have, and what the lexer's automaton makes of a text.

use std::collections::{HashSet, VecDeque};

use luif::__internal::{LexerState, Supplier, Symbol, Tables};

/// No example is useful with a longer token.
const LONGEST: usize = 400;

pub(super) struct Words<'grammar> {
    tables: &'grammar Tables,
    /// The lexer's transitions, by state and letter.
    next: Vec<Vec<LexerState>>,
    /// Each state of the lexer where a terminal ends, with the plainest text that leads to it, shortest first.
    texts: Vec<(LexerState, String)>,
    /// A text for each terminal, unless only a function or a parser knows one.
    plainest: Vec<Option<String>>,
    /// The white space to write between tokens. It is empty if the grammar skips none.
    pub(super) gap: String,
}

impl<'grammar> Words<'grammar> {
    pub(super) fn new(tables: &'grammar Tables) -> Self {
        let next = tables.lexer.states.iter().map(|state| state.next.iter().collect()).collect();
        let mut words = Self { tables, next, texts: Vec::new(), plainest: Vec::new(), gap: String::new() };
        words.find_texts();
        words.plainest = (0..tables.terminals.len()).map(|it| words.choose(Symbol::new(it))).collect();
        let gap = words.skipped_texts().find(|text| text.trim().is_empty()).unwrap_or_default().to_owned();
        Self { gap, ..words }
    }

    fn find_texts(&mut self) {
        let lexer = &self.tables.lexer;
        let preferred = ('a'..='z').chain('1'..='9').chain(' '..='~').chain(['\n']);
        let mut has_character = HashSet::new();
        let characters = preferred.chain(lexer.alphabet.iter().filter_map(|&(first, _)| char::from_u32(first)));
        let characters: Vec<char> = characters.filter(|&it| has_character.insert(lexer.letter_of(it))).collect();

        let mut seen = HashSet::from([LexerState::DEAD]);
        let mut queue = VecDeque::from([(LexerState::START, String::new())]);
        while let Some((state, text)) = queue.pop_front().filter(|(_, text)| text.len() < LONGEST) {
            for &character in &characters {
                let next = self.step(state, character);
                if seen.insert(next) {
                    queue.push_back((next, format!("{text}{character}")));
                }
            }
            if !text.is_empty() && !self.accepts(state).is_empty() {
                self.texts.push((state, text));
            }
        }
    }

    fn choose(&self, terminal: Symbol) -> Option<String> {
        let described = &self.tables.terminals[terminal.index()];
        if described.is_marker || described.supplier == Supplier::Layout {
            return Some(String::new());
        }
        let original = self.tables.original(terminal);
        let is_alone = |accepts: &[Symbol]| accepts.iter().all(|&other| self.tables.original(other) == original);
        let text = described.spelling.as_deref().or_else(|| self.texts_where(is_alone).next());
        text.or_else(|| self.texts_where(|accepts| accepts.contains(&terminal)).next()).map(str::to_owned)
    }

    pub(super) fn of(&self, terminal: Symbol) -> Option<&str> {
        self.plainest[terminal.index()].as_deref()
    }

    /// The texts, shortest first, for which `is_wanted` holds of the terminals that match.
    pub(super) fn texts_where(
        &self,
        mut is_wanted: impl FnMut(&'grammar [Symbol]) -> bool,
    ) -> impl Iterator<Item = &str> {
        self.texts.iter().filter(move |(state, _)| is_wanted(self.accepts(*state))).map(|(_, text)| text.as_str())
    }

    pub(super) fn skipped_texts(&self) -> impl Iterator<Item = &str> {
        self.texts_where(|accepts| accepts.iter().any(|it| self.tables.terminals[it.index()].skipped))
    }

    /// Each terminal that matches a start of `text`, with the length, the shortest first.
    pub(super) fn matches(&self, text: &str) -> Vec<(Symbol, usize)> {
        let (mut state, mut matches) = (LexerState::START, Vec::new());
        for (offset, character) in text.char_indices() {
            state = self.step(state, character);
            if state == LexerState::DEAD {
                break;
            }
            matches.extend(self.accepts(state).iter().map(|&terminal| (terminal, offset + character.len_utf8())));
        }
        matches
    }

    /// The longest skipped text that `text` starts with.
    pub(super) fn longest_skip(&self, text: &str) -> Option<(Symbol, usize)> {
        self.matches(text).into_iter().rfind(|(terminal, _)| self.tables.terminals[terminal.index()].skipped)
    }

    fn step(&self, state: LexerState, character: char) -> LexerState {
        self.next[state.index()][self.tables.lexer.letter_of(character).index()]
    }

    fn accepts(&self, state: LexerState) -> &'grammar [Symbol] {
        &self.tables.lexer.states[state.index()].accepts
    }
}
