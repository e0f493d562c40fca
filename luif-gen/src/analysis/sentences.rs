//! Short examples: the way to a state, the way to finish from a stack, and text for tokens.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet, VecDeque};

use luif::__internal::{LexerState, ProductionId, StateId, Symbol};

use super::Analysis;
use super::conflicts::Conflict;

/// No example is useful past this many tokens.
const LONGEST: u64 = 400;

pub(super) struct Sentences<'analysis> {
    analysis: &'analysis Analysis<'analysis>,
    shortest: Vec<(u64, Option<ProductionId>)>,
    /// For each state, the fewest tokens that lead to it, and the last step of that way.
    ways: Vec<(u64, Option<(StateId, Symbol)>)>,
    /// Each state of the lexer with the plainest text that leads to it, shortest first.
    texts: Vec<(LexerState, String)>,
}

impl<'analysis> Sentences<'analysis> {
    pub(super) fn new(analysis: &'analysis Analysis<'_>) -> Self {
        let shortest = analysis.tables.shortest_derivations();
        let mut ways = vec![(u64::MAX, None); analysis.states.len()];
        let mut queue: BinaryHeap<_> =
            (0..analysis.tables.starts.len()).map(|start| Reverse((0_u64, StateId::new(start), None))).collect();
        let mut is_done = vec![false; ways.len()];
        while let Some(Reverse((distance, state, step))) = queue.pop() {
            if !std::mem::replace(&mut is_done[state.index()], true) {
                ways[state.index()] = (distance, step);
                let transitions = analysis.states[state.index()].transitions.iter();
                queue.extend(transitions.map(|&(symbol, next)| {
                    Reverse((distance.saturating_add(shortest[symbol.index()].0), next, Some((state, symbol))))
                }));
            }
        }
        Self { analysis, shortest, ways, texts: plainest_texts(analysis) }
    }

    pub(super) fn length(&self, symbol: Symbol) -> u64 {
        if symbol == Symbol::END { 0 } else { self.shortest[symbol.index()].0 }
    }

    pub(super) fn distance(&self, state: StateId) -> u64 {
        self.ways[state.index()].0
    }

    /// The start rule, the symbols and the stack of the shortest way to `state`.
    pub(super) fn path_to(&self, state: StateId) -> (usize, Vec<Symbol>, Vec<StateId>) {
        let (mut symbols, mut stack) = (Vec::new(), vec![state]);
        while let Some((below, symbol)) = self.ways[stack[stack.len() - 1].index()].1 {
            symbols.push(symbol);
            stack.push(below);
        }
        symbols.reverse();
        stack.reverse();
        (stack[0].index(), symbols, stack)
    }

    /// The shortest symbols that finish a parse from `stack`.
    pub(super) fn ending(&self, stack: &[StateId]) -> Vec<Symbol> {
        let mut queue = BinaryHeap::from([Reverse((0_u64, stack.len() - 1, stack[stack.len() - 1], Vec::new()))]);
        let mut seen = HashSet::new();
        while let Some(Reverse((length, height, top, symbols))) = queue.pop() {
            for &(production, offset) in
                self.analysis.states[top.index()].kernel.iter().filter(|_| !seen.contains(&(height, top)))
            {
                let production = &self.analysis.tables.productions[production.index()];
                let rest = &production.right[offset as usize..];
                let (below, symbols) = (height - offset as usize, [&symbols, rest].concat());
                let Some(next) = self.analysis.states[stack[below].index()].after(production.left) else {
                    return symbols;
                };
                let length = rest.iter().fold(length, |length, &symbol| length.saturating_add(self.length(symbol)));
                queue.push(Reverse((length, below + 1, next, symbols)));
            }
            seen.insert((height, top));
        }
        Vec::new()
    }

    /// The fewest terminals that `symbols` derive, unless they are too many to show.
    pub(super) fn expand(&self, symbols: &[Symbol]) -> Option<Vec<Symbol>> {
        if symbols.iter().fold(0_u64, |total, &symbol| total.saturating_add(self.length(symbol))) > LONGEST {
            return None;
        }
        let mut terminals = Vec::new();
        let mut pending: Vec<Symbol> = symbols.iter().rev().copied().collect();
        while let Some(symbol) = pending.pop() {
            match self.shortest[symbol.index()].1 {
                _ if self.length(symbol) == 0 => {}
                Some(production) => {
                    pending.extend(self.analysis.tables.productions[production.index()].right.iter().rev())
                }
                None => terminals.push(symbol),
            }
        }
        Some(terminals)
    }

    /// The plainest text for each set of terminals that can match together, skipped text included.
    pub(super) fn words(&self) -> Vec<&str> {
        let accepts = |state: &LexerState| &self.analysis.tables.lexer.states[state.index()].accepts;
        let mut seen = HashSet::new();
        self.texts
            .iter()
            .filter(|(state, _)| !accepts(state).is_empty() && seen.insert(accepts(state)))
            .map(|(_, text)| text.as_str())
            .collect()
    }

    /// Ways to write `terminals`, the likeliest first: with skipped text between them, and without.
    pub(super) fn spellings(&self, terminals: &[Symbol], conflict: &Conflict) -> Vec<String> {
        let tables = self.analysis.tables;
        let accepts = |state: LexerState| &tables.lexer.states[state.index()].accepts;
        let text_where = |is_wanted: &dyn Fn(&[Symbol]) -> bool| {
            self.texts.iter().find(|(state, _)| is_wanted(accepts(*state))).map(|(_, text)| text.clone())
        };
        let [own, rival] = conflict.sides.map(|(terminal, _)| terminal);
        let word = |&terminal: &Symbol| {
            let shared = text_where(&|accepts| {
                terminal == own && own != rival && accepts.contains(&own) && accepts.contains(&rival)
            });
            let spelling = || tables.terminals[terminal.index()].spelling.clone();
            let alone = || text_where(&|accepts| accepts == [terminal]);
            shared
                .or_else(spelling)
                .or_else(alone)
                .or_else(|| text_where(&|accepts| accepts.contains(&terminal)))
                .unwrap_or_default()
        };
        let words: Vec<String> = terminals.iter().map(word).collect();
        let gap = text_where(&|accepts| accepts.iter().any(|terminal| tables.terminals[terminal.index()].skipped));
        gap.into_iter().chain([String::new()]).map(|gap| words.join(&gap)).collect()
    }
}

fn plainest_texts(analysis: &Analysis<'_>) -> Vec<(LexerState, String)> {
    let lexer = &analysis.tables.lexer;
    let preferred = ('a'..='z').chain('1'..='9').chain(' '..='~').chain(['\n']);
    let mut has_character = HashSet::new();
    let characters = preferred.chain(lexer.alphabet.iter().filter_map(|&(first, _)| char::from_u32(first)));
    let characters: Vec<char> =
        characters.filter(|&character| has_character.insert(lexer.letter_of(character))).collect();

    let mut texts = Vec::new();
    let mut seen = HashSet::from([LexerState::DEAD]);
    let mut queue = VecDeque::from([(LexerState::START, String::new())]);
    while let Some((state, text)) = queue.pop_front().filter(|(_, text)| text.len() < LONGEST as usize) {
        let next: Vec<LexerState> = lexer.states[state.index()].next.iter().collect();
        for &character in characters.iter().filter(|&&character| seen.insert(next[lexer.letter_of(character).index()]))
        {
            queue.push_back((next[lexer.letter_of(character).index()], format!("{text}{character}")));
        }
        texts.extend((!text.is_empty()).then_some((state, text)));
    }
    texts
}
