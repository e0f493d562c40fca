//! Skipped text between tokens: often none, where that does not join two of them, and now and then a comment.

use std::ops::Range;

use luif::__internal::{Layout, Lexer, LexerState, Supplier, Symbol};

use super::derive::{Deriver, Token};
use super::graph::Graph;
use crate::Grammar;
use crate::lower::{Origin, Terminal, TerminalId};
use crate::pattern::{Class, ClassAutomaton, class_automaton};

/// How often a kind of gap is tried before a simpler one will do.
const TRIES: usize = 12;

pub(super) struct Spacer<'grammar> {
    lexer: &'grammar Lexer,
    terminals: &'grammar [Terminal],
    layout: Option<&'grammar Layout>,
    /// Those of a space and a line break that the grammar skips.
    plain: Vec<&'static str>,
    /// For each terminal, the text that must follow it.
    wanted: Vec<Option<ClassAutomaton>>,
}

impl<'grammar> Spacer<'grammar> {
    pub(super) fn new(grammar: &'grammar Grammar, graph: &Graph) -> Self {
        let (lexer, layout) = (&grammar.tables.lexer, grammar.tables.layouts.first());
        let wanted = grammar.bnf.terminals.iter().map(|terminal| {
            let Origin::Rule(rule) = terminal.origin else { return None };
            class_automaton(grammar.spellings.surroundings(rule)?.lookahead.wanted.as_ref()?, None, grammar.limits).ok()
        });
        let wanted = wanted.collect();
        let mut spacer = Self { lexer, terminals: &grammar.bnf.terminals, layout, plain: Vec::new(), wanted };
        let is_skipped = |text: &&str| {
            spacer.accepted(spacer.after(text)).any(|terminal| graph.skipped.iter().any(|&(id, _)| id == terminal))
        };
        spacer.plain = [" ", "\n"].into_iter().take(if layout.is_some() { 1 } else { 2 }).filter(is_skipped).collect();
        spacer
    }

    /// Chooses the gap after each token in `range`.
    pub(super) fn space(&self, tokens: &mut [Token], range: Range<usize>, deriver: &mut Deriver<'_>) {
        for index in range.filter(|_| deriver.lengths.gap > 0) {
            tokens[index].gap = match tokens.get(index + 1) {
                Some(next) if self.terminals[next.terminal.index()].adjacent_copy_of.is_some() => String::new(),
                next => self.gap(&tokens[index], next.map_or("", |next| &next.text), deriver),
            };
        }
    }

    /// Turns each run of layout tokens into one line break, and the indentation of the next line.
    pub(super) fn lay_out(&self, tokens: &mut [Token]) {
        let Some(layout) = self.layout else { return };
        let is_layout = |token: &Token| self.terminals[token.terminal.index()].supplier == Supplier::Layout;
        let mut depth = 0_usize;
        for index in 0..tokens.len() {
            let symbol = Some(Symbol::new(tokens[index].terminal.index()));
            depth = (depth + usize::from(symbol == layout.indent)).saturating_sub(usize::from(symbol == layout.undent));
            if is_layout(&tokens[index]) {
                let ends_run = !tokens.get(index + 1).is_some_and(is_layout);
                tokens[index].text.clear();
                tokens[index].gap = if ends_run { format!("\n{}", "  ".repeat(depth)) } else { String::new() };
            }
        }
    }

    fn gap(&self, token: &Token, next: &str, deriver: &mut Deriver<'_>) -> String {
        let is_skipped = |terminal: TerminalId| self.terminals[terminal.index()].skipped;
        // Only the parser knows which other tokens compete here. These always do.
        let is_rival = |terminal: TerminalId| terminal == token.terminal || is_skipped(terminal);
        let fits = |gap: &str| {
            let makes_layout = self.layout.is_some() && gap.contains(['\n', '\r']);
            !makes_layout
                && !self.runs_on(token, &[gap, next].concat(), is_rival)
                && (gap.is_empty() || !self.grows(gap, next, is_skipped))
        };
        if deriver.random.one_in(16)
            && let Some(gap) = (0..TRIES).map(|_| self.random_gap(deriver, 8)).find(|gap| fits(gap))
        {
            return gap;
        }
        if (next.is_empty() || deriver.random.one_in(2)) && !self.runs_on(token, next, |_| true) {
            return String::new();
        }
        let plain = self.plain.iter().map(|&gap| gap.to_owned());
        let others = (0..TRIES).map(|spare| self.random_gap(deriver, spare as u64));
        plain.chain(others).find(|gap| fits(gap)).unwrap_or_default()
    }

    /// Some skipped text, and perhaps more to end it, as a line comment needs.
    fn random_gap(&self, deriver: &mut Deriver<'_>, spare: u64) -> String {
        /// Skipped text that cannot be shorter than this would swamp a sample.
        const LONGEST_SHORTEST: u64 = 1_000;
        let (graph, lengths) = (deriver.graph, deriver.lengths);
        let mut piece = |spare| {
            let kind =
                deriver.random.weighted(&graph.skipped, |&(_, it)| (lengths.least(it) <= LONGEST_SHORTEST).into());
            kind.map_or_else(String::new, |&(_, spelling)| deriver.text(spelling, spare))
        };
        let (mut gap, ending) = (piece(spare), piece(0));
        match deriver.random.up_to(2) {
            0 => gap.push_str(&ending),
            1 => gap.extend(self.plain.last().copied()),
            _ => {}
        }
        gap
    }

    /// Whether `after` would keep the lexer from ending a token where it should.
    fn runs_on(&self, token: &Token, after: &str, is_rival: impl Fn(TerminalId) -> bool) -> bool {
        let boundary = &self.terminals[token.terminal.index()].boundary;
        let is_forbidden = |next: char| boundary.iter().any(|range| (range.start()..=range.end()).contains(&next));
        let is_unmet = self.wanted[token.terminal.index()].as_ref().is_some_and(|wanted| !can_start(wanted, after));
        is_unmet || after.starts_with(is_forbidden) || self.grows(&token.text, after, is_rival)
    }

    /// Whether a rival matches `text` and some of `after`.
    fn grows(&self, text: &str, after: &str, is_rival: impl Fn(TerminalId) -> bool) -> bool {
        let mut state = self.after(text);
        after.chars().any(|character| {
            state = self.step(state, character);
            self.accepted(state).any(&is_rival)
        })
    }

    fn after(&self, text: &str) -> LexerState {
        text.chars().fold(LexerState::START, |state, character| self.step(state, character))
    }

    fn step(&self, state: LexerState, character: char) -> LexerState {
        let letter = self.lexer.letter_of(character);
        self.lexer.states[state.index()].next.iter().nth(letter.index()).unwrap_or(LexerState::DEAD)
    }

    fn accepted(&self, state: LexerState) -> impl Iterator<Item = TerminalId> {
        self.lexer.states[state.index()].accepts.iter().map(|symbol| TerminalId::new(symbol.index()))
    }
}

/// Whether a match starts `text`, or could with more after it.
fn can_start(automaton: &ClassAutomaton, text: &str) -> bool {
    let mut state = &automaton.states[0];
    for character in text.chars() {
        let holds = |class: &Class| class.iter().any(|range| (range.start()..=range.end()).contains(&character));
        match state.edges.iter().find(|(class, _)| holds(class)) {
            Some(&(_, next)) if !state.accepting => state = &automaton.states[next],
            _ => return state.accepting,
        }
    }
    true
}
