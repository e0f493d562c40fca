//! Tokens that can never win, and keywords that can run into the next word.

use luif::__internal::{Supplier, Symbol, break_tie};

use super::Analysis;
use crate::diagnostic::Diagnostic;
use crate::lexer::{continuing_characters, first_characters};
use crate::lower::Origin;
use crate::pattern::{Class, class_automaton, class_of};
use crate::source::Notation;

fn is_within(part: &Class, whole: &Class) -> bool {
    let mut rest = part.clone();
    rest.difference(whole);
    rest.ranges().is_empty()
}

impl Analysis<'_> {
    pub(super) fn token_warnings(&self) -> Vec<Diagnostic> {
        if self.tables.is_character_level {
            return Vec::new();
        }
        let tokens = (1..self.tables.terminals.len())
            .map(Symbol::new)
            .filter(|token| !self.tables.terminals[token.index()].skipped);
        // Skipped text can always part two tokens.
        let has_gaps = self.tables.terminals.iter().any(|terminal| terminal.skipped);
        let swallowed: Vec<Option<Class>> = (self.grammar.bnf.terminals.iter())
            .map(|token| {
                Some(&token.pattern)
                    .filter(|it| !has_gaps && token.supplier == Supplier::Lexer && it.regular && it.is_unbounded())
            })
            .map(|pattern| {
                Some(continuing_characters(&class_automaton(pattern?, None, self.grammar.limits).ok()?, true))
            })
            .collect();
        tokens
            .clone()
            .filter_map(|token| self.never_wins(token, &swallowed))
            .chain(tokens.clone().find_map(|token| self.runs_on(token)))
            .collect()
    }

    /// The states in which a token is read, each with the terminal that came before.
    fn reading_states(&self, token: Symbol) -> impl Iterator<Item = (usize, Option<Symbol>)> {
        let before = |id: usize| {
            let (production, offset) = self.states[id].kernel[0];
            (offset as usize).checked_sub(1).map(|last| self.tables.productions[production.index()].right[last])
        };
        let states = (0..self.states.len()).filter(move |&id| self.lookaheads.possible.contains(id, token.index()));
        states
            .map(move |id| (id, before(id)))
            .filter(|(_, before)| before.is_none_or(|symbol| symbol.index() < self.tables.terminals.len()))
    }

    /// `swallowed` has, for each terminal, the characters that it always takes in if they follow it.
    fn never_wins(&self, token: Symbol, swallowed: &[Option<Class>]) -> Option<Diagnostic> {
        let own = &self.grammar.bnf.terminals[token.index()];
        let first = first_characters(&own.pattern, &self.grammar.spellings);
        let mut texts = self
            .tables
            .lexer
            .states
            .iter()
            .map(|state| &state.accepts)
            .filter(|accepts| accepts.contains(&token))
            .collect::<Vec<_>>();
        texts.dedup();
        let mut cause = None;
        for (state, before) in self.reading_states(token) {
            let winner = |accepts: &&Vec<Symbol>| {
                let mut tied: Vec<Symbol> = accepts
                    .iter()
                    .copied()
                    .filter(|&it| it == token || self.lookaheads.certain.contains(state, it.index()))
                    .collect();
                break_tie(&self.tables.terminals, &mut tied);
                Some(tied[0]).filter(|_| !tied.contains(&token))
            };
            let beaten = texts
                .iter()
                .map(winner)
                .collect::<Option<Vec<Symbol>>>()
                .and_then(|winners| Some((*winners.first()?, true)));
            let takes_in = |before: &Symbol| {
                swallowed[before.index()]
                    .as_ref()
                    .is_some_and(|all| !first.ranges().is_empty() && is_within(&first, all))
            };
            cause = Some(beaten.or(before.filter(takes_in).map(|before| (before, false)))?);
        }
        let (other, is_tie) = cause?;
        let other = &self.grammar.bnf.terminals[other.index()];
        let warning = Diagnostic::warning(format!("the token {} can never win", own.display)).at(own.place);
        Some(match is_tie {
            true => warning
                .label(other.place, format!("{} matches all its text, and wins the tie", other.display))
                .with_help("change a `priority`"),
            false => warning
                .label(other.place, format!("it always follows {}, which takes in its first character", other.display))
                .with_help(
                    "the longest match wins; add `:discard` for the white space between them, or make them one token",
                ),
        })
    }

    /// A keyword with no boundary before a token that starts with a letter: `orfoo` is `or foo`.
    fn runs_on(&self, keyword: Symbol) -> Option<Diagnostic> {
        let (tables, terminals) = (self.tables, &self.grammar.bnf.terminals);
        let own = &terminals[keyword.index()];
        let spelling = tables.terminals[keyword.index()]
            .spelling
            .as_ref()
            .filter(|it| it.len() > 1 && it.chars().all(char::is_alphanumeric))?;
        if !own.boundary.ranges().is_empty() || !tables.terminals.iter().any(|terminal| terminal.skipped) {
            return None;
        }
        let others = class_of([('\0', '@'), ('[', '`'), ('{', char::MAX)]);
        let is_word = |&next: &usize| {
            tables.terminals[next].unbounded
                && matches!(terminals[next].origin, Origin::Rule(_))
                && !is_within(&first_characters(&terminals[next].pattern, &self.grammar.spellings), &others)
                && self.reading_states(Symbol::new(next)).any(|(_, before)| before == Some(keyword))
        };
        let word = &terminals[(1..terminals.len()).find(is_word)?];
        let adverb = if self.grammar.model.notation == Notation::Luif {
            "`, keywords = soft`"
        } else {
            "`/* luif: keywords = soft */`"
        };
        let warning = Diagnostic::warning(format!("the keyword `{spelling}` can run into a following word"));
        let warning = warning.label(own.place, format!("`{spelling}foo` can be read as `{spelling} foo`"));
        Some(warning.with_help(format!(
            "add {adverb} (or `reserved`) to `{}`; that covers every keyword that it matches",
            word.name
        )))
    }
}
