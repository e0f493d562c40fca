//! Skipped text that swallows a token, or is dropped inside what looks like a string.
//!
//! Examples have white space between their tokens. So a comment that starts `--` beside a minus sign is no
//! fault, since `a - - b` reads as it should; but one that starts `#` beside a token `#` is.

use std::collections::BTreeSet;
use std::ops::Range;

use luif::__internal::{ProductionId, Symbol};
use luif::syntax::NodeKind;

use super::Analysis;
use super::examples::{Draft, Example};
use super::surroundings::{Surroundings, Use};
use crate::diagnostic::Diagnostic;
use crate::source::Notation;

/// The places where a token is tried, and the texts that are tried in a string.
const MOST_STATES: usize = 6;
const MOST_SKIPPED_TEXTS: usize = 40;

/// An example in which the parser skips what it should not.
struct Loss {
    example: Example,
    skipped: Range<usize>,
    terminal: Symbol,
    is_rejected: bool,
}

impl Analysis<'_> {
    pub(super) fn skipping_warnings(&self, surroundings: &Surroundings<'_>) -> Vec<Diagnostic> {
        let (mut warnings, mut tokens, mut strings) = (Vec::new(), BTreeSet::new(), BTreeSet::new());
        for token in self.tokens() {
            if let Some(warning) = self.swallowed(token).filter(|_| tokens.insert(self.tables.original(token))) {
                warnings.push(warning);
            }
        }
        for production in (0..self.tables.productions.len()).map(ProductionId::new) {
            if let Some(warning) = self.leaky_string(production, surroundings)
                && strings.insert(self.origin(production).place)
            {
                warnings.push(warning);
            }
        }
        warnings
    }

    /// The skipped text that takes in the start of `token`, if the gap before it starts at `position`.
    fn skip_over(&self, text: &str, mut position: usize, token: &Range<usize>) -> Option<(Symbol, Range<usize>)> {
        loop {
            let (terminal, length) = self.words.longest_skip(&text[position..])?;
            let end = position + length;
            if end > token.start {
                return (position < token.start || end > token.end).then_some((terminal, position..end));
            }
            position = end;
        }
    }

    /// Confirms by parsing that the text at `offset` is skipped.
    fn loss(&self, example: Example, offset: usize, terminal: Symbol) -> Option<Loss> {
        let rejection = self.rejection(&example);
        let skipped = self.leaves(&example, NodeKind::Skipped).into_iter().find(|span| span.contains(&offset))?;
        rejection.is_none_or(|at| at > offset).then_some(Loss {
            example,
            skipped,
            terminal,
            is_rejected: rejection.is_some(),
        })
    }

    fn with_loss(&self, warning: Diagnostic, Loss { example, skipped, terminal, is_rejected }: &Loss) -> Diagnostic {
        let outcome = if *is_rejected { "the input is rejected" } else { "is missing from the tree" };
        let note = format!("in {:?}, {:?} is skipped, and {outcome}", example.text, &example.text[skipped.clone()]);
        self.naming_start(warning, example.start)
            .label(self.lowered(*terminal).place, "this is skipped")
            .with_note(note)
    }

    fn swallowed(&self, token: Symbol) -> Option<Diagnostic> {
        let word = self.words.of(token).filter(|word| !word.is_empty())?;
        let plain = &self.words.gap;
        // A comment that takes in its line break. After a backslash, that is what is meant.
        let comments = self.words.skipped_texts().filter(|_| word == "\n").filter_map(|text| text.strip_suffix('\n'));
        let comments = comments.filter(|text| !text.trim().is_empty() && !text.contains('\\'));
        let mut gaps = [plain.clone()].into_iter().chain(comments.take(1).map(|comment| format!("{plain}{comment}")));
        let loss = gaps.find_map(|gap| {
            self.skip_over(&format!("{gap}{word}{plain}a"), 0, &(gap.len()..gap.len() + word.len()))?;
            self.loss_of_token(token, &gap)
        })?;
        let (own, skipped) = (self.lowered(token), &loss.example.text[loss.skipped.clone()]);
        let warning = Diagnostic::warning(format!("skipped text can swallow the token {}", own.display)).at(own.place);
        let first = word.chars().next()?;
        Some(self.with_loss(warning, &loss).with_help(match first.is_whitespace() {
            true if skipped.trim().is_empty() => format!("take {first:?} out of the text to skip"),
            true if first == '\n' => "end the text to skip before the line break".to_owned(),
            _ => "skipped text wins where it is longer than every token; make the two start differently".to_owned(),
        }))
    }

    /// Prefers an example that is rejected, and then one that goes on after the token.
    fn loss_of_token(&self, token: Symbol, gap: &str) -> Option<Loss> {
        let (mut inside, mut at_end) = (None, None);
        let states = self.states_before(token).into_iter().take(MOST_STATES);
        for sentence in states.flat_map(|state| self.sentences_through(state, token)) {
            let Some(mut draft) = self.draft(&sentence).filter(|draft| self.is_spelled(draft)) else { continue };
            if self.terminal(token).adjacent_copy_of.is_none() {
                draft.pieces[draft.point].gap = gap.to_owned();
            }
            let example = self.write(&draft);
            let span = example.spans[draft.point].clone();
            let from = draft.point.checked_sub(1).map_or(0, |before| example.spans[before].end);
            let Some((terminal, _)) = self.skip_over(&example.text, from, &span) else { continue };
            match self.loss(example, span.start, terminal) {
                Some(loss) if loss.is_rejected => return Some(loss),
                loss if draft.point + 1 < draft.pieces.len() => inside = inside.or(loss),
                loss => at_end = at_end.or(loss),
            }
        }
        inside.or(at_end)
    }

    /// The quotation mark that a fixed word ends with, or starts with.
    fn quote(&self, symbol: Symbol, is_opening: bool) -> Option<char> {
        let mut characters = self.tables.terminals.get(symbol.index())?.spelling.as_ref()?.chars();
        if is_opening { characters.next_back() } else { characters.next() }
            .filter(|mark| ['"', '\'', '`'].contains(mark))
    }

    /// The offset of the opening quote of a production that looks like a string, and lets text be skipped in it.
    fn opening_quote(&self, production: ProductionId) -> Option<usize> {
        let right = &self.production(production).right;
        let (open, mark) = right.iter().enumerate().find_map(|(offset, &it)| Some((offset, self.quote(it, true)?)))?;
        let close = right.iter().rposition(|&it| self.quote(it, false) == Some(mark)).filter(|&it| it > open + 1)?;
        // Two lifetimes, as in `'a: 'b`, have a sign between their quotes and more after them.
        let has_sign =
            right[open + 1..close].iter().any(|&it| self.is_terminal(it) && self.terminal(it).spelling.is_some());
        (self.terminal(right[close]).adjacent_copy_of.is_none() && (!has_sign || close + 1 == right.len()))
            .then_some(open)
    }

    fn leaky_string(&self, production: ProductionId, surroundings: &Surroundings<'_>) -> Option<Diagnostic> {
        let place = Use { production, offset: self.opening_quote(production)? };
        let draft = self.draft(&surroundings.of_use(place)?.with(&[surroundings.child(place)], &[]))?;
        let mut texts =
            self.words.skipped_texts().take(MOST_SKIPPED_TEXTS).flat_map(|it| [it.to_owned(), it.repeat(2)]);
        let loss = texts.find_map(|text| self.loss_in_string(draft.clone(), text))?;
        let origin = self.origin(production);
        let warning = Diagnostic::warning(format!(
            "text is skipped inside `{}`, which looks like a string",
            self.name(origin.rule)
        ));
        let adverb = match self.grammar.model.notation {
            Notation::Luif => "`, skip = none`",
            Notation::Ebnf => "`/* ws: explicit */`",
        };
        let is_whole = place.offset == 0 && self.quote(*self.production(production).right.last()?, false).is_some();
        let first = if is_whole { "" } else { "give the quotes and what they hold a rule of their own, and " };
        Some(self.with_loss(warning.at(origin.place), &loss).with_help(format!("{first}add {adverb} after it")))
    }

    /// Puts `text` just after the opening quote, and no white space in the rest.
    fn loss_in_string(&self, mut draft: Draft, text: String) -> Option<Loss> {
        let (point, opening) = (draft.point, draft.pieces[draft.point - 1].terminal);
        let close =
            draft.pieces[point..].iter().position(|it| self.quote(it.terminal, false) == self.quote(opening, true))?;
        for piece in &mut draft.pieces[point..=point + close] {
            piece.gap.clear();
        }
        draft.pieces[point].gap = text;
        let example = self.write(&draft);
        let offset = example.spans[point - 1].end;
        let (terminal, _) = self.words.longest_skip(&example.text[offset..])?;
        self.loss(example, offset, terminal)
    }
}
