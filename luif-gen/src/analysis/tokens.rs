//! Tokens that can never win, and keywords that can run into the next word.
//!
//! Both editions agree on the first: a token matches its own longest text, and `priority` settles a tie outright.

use std::collections::BTreeSet;

use luif::__internal::{StateId, Supplier, Symbol, break_tie};
use luif::syntax::NodeKind;

use super::Analysis;
use crate::diagnostic::Diagnostic;
use crate::lexer::{continuing_characters, first_characters};
use crate::lower::Origin;
use crate::model::Rule;
use crate::pattern::{Class, class_automaton};

/// What keeps a token from being read in some state.
#[derive(Clone, Copy)]
enum Obstacle {
    /// This terminal wins the tie on each of its texts.
    Winner(Symbol),
    /// This terminal comes before it, and takes in its first character.
    Predecessor(Symbol),
}

fn is_within(part: &Class, whole: &Class) -> bool {
    let mut rest = part.clone();
    rest.difference(whole);
    rest.ranges().is_empty()
}

impl Analysis<'_> {
    pub(super) fn token_warnings(&self) -> Vec<Diagnostic> {
        let mut warnings: Vec<Diagnostic> = Vec::new();
        for token in self.tokens().filter(|&token| self.tables.original(token) == token) {
            if let Some(warning) = self.never_wins(token) {
                warnings.push(warning);
            }
        }
        // One adverb cures them all.
        if let Some(warning) = self.tokens().find_map(|token| self.runs_on(token)) {
            warnings.push(warning);
        }
        warnings
    }

    pub(super) fn rule_of_token(&self, token: Symbol) -> Option<&Rule> {
        if let Origin::Rule(rule) = self.lowered(token).origin { Some(self.grammar.model.rule(rule)) } else { None }
    }

    /// The states in which the lexer is asked for a token.
    fn reading_states(&self, token: Symbol) -> impl Iterator<Item = StateId> {
        let follows_token = move |state| self.entry_of(state).is_none_or(|symbol| self.is_terminal(symbol));
        (0..self.states.len()).map(StateId::new).filter(move |&it| self.is_possible(it, token) && follows_token(it))
    }

    /// Whether only its own text decides where a token matches.
    fn is_unconditional(&self, token: Symbol) -> bool {
        let is_plain =
            |rule: &Rule| rule.guard().is_none() && rule.lookaheads().next().is_none() && !rule.is_shortest();
        !self.terminal(token).is_irregular() && self.rule_of_token(token).is_none_or(is_plain)
    }

    fn never_wins(&self, token: Symbol) -> Option<Diagnostic> {
        let mut last = None;
        for form in self.tokens().filter(|&form| self.tables.original(form) == token) {
            let accepts = self.tables.lexer.states.iter().map(|state| &state.accepts[..]);
            let ties: BTreeSet<&[Symbol]> = accepts.filter(|accepts| accepts.contains(&form)).collect();
            for state in self.reading_states(form) {
                last = Some((form, self.winner(form, state, &ties).or_else(|| self.predecessor(form, state))?));
            }
        }
        let ((form, obstacle), own) = (last?, self.lowered(token));
        let warning = Diagnostic::warning(format!("the token {} can never win", own.display)).at(own.place);
        Some(match obstacle {
            Obstacle::Winner(other) => {
                let other = self.lowered(other);
                warning
                    .label(other.place, format!("{} matches all its text, and wins the tie", other.display))
                    .with_help(format!("lower the `priority` of {}, or give this token a higher one", other.display))
            }
            Obstacle::Predecessor(other) => {
                let other = self.lowered(other);
                let cure =
                    if form == token { "add `:discard` for the white space" } else { "let white space be skipped" };
                warning
                    .label(
                        other.place,
                        format!("it always follows {}, which takes in its first character", other.display),
                    )
                    .with_help(format!("a token matches its longest text; {cure} between them, or make them one token"))
            }
        })
    }

    fn winner(&self, token: Symbol, state: StateId, ties: &BTreeSet<&[Symbol]>) -> Option<Obstacle> {
        let touches = |terminal: Symbol| self.terminal(terminal).adjacent_copy_of.is_some();
        let always_competes = |other: Symbol| {
            self.lookaheads.certain.contains(state.index(), other.index())
                && self.is_unconditional(other)
                && (touches(token) || !touches(other))
        };
        let mut winner = None;
        for accepts in ties.iter().filter(|_| !self.terminal(token).outruns_automaton()) {
            let mut tied: Vec<Symbol> =
                accepts.iter().copied().filter(|&it| it == token || always_competes(it)).collect();
            break_tie(&self.tables.terminals, &mut tied);
            if tied.contains(&token) {
                return None;
            }
            winner = Some(Obstacle::Winner(tied[0]));
        }
        winner
    }

    fn predecessor(&self, token: Symbol, state: StateId) -> Option<Obstacle> {
        let has_gap =
            self.terminal(token).adjacent_copy_of.is_none() && self.tables.terminals.iter().any(|it| it.skipped);
        let before = self.entry_of(state).filter(|&it| !has_gap && self.is_unconditional(it))?;
        let pattern = &self.lowered(before).pattern;
        if self.terminal(before).supplier != Supplier::Lexer || !pattern.is_unbounded() {
            return None;
        }
        let taken_in = continuing_characters(&class_automaton(pattern, None, self.grammar.limits).ok()?, true);
        let first = first_characters(&self.lowered(token).pattern, &self.grammar.spellings);
        (!first.ranges().is_empty() && is_within(&first, &taken_in)).then_some(Obstacle::Predecessor(before))
    }

    /// A keyword with no boundary before a token that starts with a letter: `1orfoo` is `1 or foo`.
    fn runs_on(&self, keyword: Symbol) -> Option<Diagnostic> {
        const MOST_STATES: usize = 8;
        let spelling = self.terminal(keyword).spelling.as_ref().filter(|_| !self.words.gap.is_empty())?;
        if spelling.len() < 2 || !spelling.chars().all(char::is_alphanumeric) {
            return None;
        }
        // The adverb helps only on a token that matches the keyword.
        let is_word = |&(word, length): &(Symbol, usize)| {
            length == spelling.len()
                && self.terminal(word).unbounded
                && self.tables.original(word) == word
                && self.rule_of_token(word).is_some()
        };
        let matches = [self.words.matches(spelling), self.words.matches(&spelling.to_lowercase())].concat();
        let names: Vec<Symbol> = matches.into_iter().filter(is_word).map(|(word, _)| word).collect();
        for state in self.states_before(keyword).into_iter().take(MOST_STATES) {
            let (path, stack) = self.path_to(state);
            let stack = self.take(&stack, keyword, None)?;
            for &word in &names {
                let Some(stack) = self.take(&stack, word, None) else { continue };
                let mut draft = self.draft(&path.with(&[keyword], &[vec![word], self.ending(&stack)].concat()))?;
                let spaced = self.write(&draft).text;
                draft.pieces[draft.point].gap.clear();
                let example = self.write(&draft);
                if self.rejection(&example).is_none()
                    && self.leaves(&example, NodeKind::Token).contains(&example.spans[draft.point - 1])
                {
                    let warning =
                        Diagnostic::warning(format!("the keyword `{spelling}` can run into a following word"));
                    let warning =
                        warning.label(self.lowered(keyword).place, format!("{:?} is read as {spaced:?}", example.text));
                    let (adverb, name) = (self.adverb("keywords = reserved"), &self.terminal(word).name);
                    return Some(warning.with_help(format!(
                        "add {adverb} (or `soft`) to `{name}`; that covers every keyword that it matches"
                    )));
                }
            }
        }
        None
    }
}
