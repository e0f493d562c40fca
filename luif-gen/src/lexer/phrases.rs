//! Literals of several words, such as `'not in'`. In edition 2, any skipped text can part their words.

use std::sync::Arc;

use luif::__internal::Supplier;

use super::forms::spelled_pattern;
use crate::diagnostic::Diagnostic;
use crate::lower::{Input, Origin, Terminal};
use crate::model::Edition;
use crate::pattern::{Bounds, Construct, Lookahead, Narrower, Pattern, class_of};

/// The text between two words.
pub(super) struct Gap<'grammar> {
    skipped: Vec<&'grammar Terminal>,
    input: Input<'grammar>,
    /// Few grammars need it, so it is made on first use.
    pattern: Option<Arc<Pattern>>,
}

impl<'grammar> Gap<'grammar> {
    pub(super) fn new(terminals: &'grammar [Terminal], input: Input<'grammar>) -> Self {
        let applies = input.model.edition == Edition::Second && !input.model.character_level;
        let skipped = terminals.iter().filter(|it| applies && it.skipped && it.supplier == Supplier::Lexer).collect();
        Self { skipped, input, pattern: None }
    }

    /// The pattern of a terminal, if it is a literal of several words. An error has no place yet.
    pub(super) fn phrase(&mut self, terminal: &Terminal) -> Result<Option<Arc<Pattern>>, Diagnostic> {
        let (Origin::Literal(text), Construct::Concatenation(parts)) = (&terminal.origin, &terminal.pattern.construct)
        else {
            return Ok(None);
        };
        let characters: Vec<char> = text.chars().collect();
        let is_word = |character: char| character.is_alphanumeric() || character == '_';
        let is_gap = |&place: &usize| {
            characters[place] == ' ' && is_word(characters[place - 1]) && is_word(characters[place + 1])
        };
        let gaps: Vec<usize> = (1..characters.len().saturating_sub(1)).filter(is_gap).collect();
        if gaps.is_empty() || self.skipped.is_empty() {
            return Ok(None);
        }
        let gap = match &self.pattern {
            Some(gap) => Arc::clone(gap),
            None => self.skipped_text()?,
        };
        let mut parts = parts.clone();
        for place in gaps {
            parts[place] = Arc::clone(&gap);
        }
        self.pattern = Some(gap);
        Ok(Some(Pattern::concatenation(parts)))
    }

    fn skipped_text(&self) -> Result<Arc<Pattern>, Diagnostic> {
        let (mut regular, mut pieces, limits) = (Vec::new(), Vec::new(), self.input.limits);
        for terminal in &self.skipped {
            let pattern = spelled_pattern(terminal, self.input)?;
            let lookahead = Lookahead { wanted: None, refused: vec![Pattern::class(terminal.boundary.clone())] };
            if pattern.regular {
                let narrower = Narrower::new(lookahead.patterns().chain([&pattern]), "", limits);
                regular.push(narrower.before(&pattern, &lookahead)?);
            } else {
                pieces.push(pattern);
            }
        }
        // Each piece is as long as the lexer would make it, or `not -- in` would end in a word of its comment.
        let piece = Pattern::choice(regular);
        let mut piece = Narrower::new([&piece], "", limits).longest(&piece)?;
        if self.input.model.layout.is_some() {
            let blanks = Pattern::repetition(Pattern::class(class_of([('\t', '\r'), (' ', ' ')])), Bounds::ANY);
            let line_break = Pattern::class(class_of([('\n', '\n'), ('\r', '\r')]));
            let new_line = Pattern::concatenation(vec![Arc::clone(&blanks), line_break, blanks]);
            piece = Narrower::new([&piece, &new_line], "", limits).without(&piece, &new_line)?;
        }
        pieces.push(piece);
        // The literal still matches itself where spaces are not skipped.
        let some = Pattern::repetition(Pattern::choice(pieces), Bounds::SOME);
        Ok(Pattern::choice(vec![Pattern::literal(" ", false), some]))
    }
}
