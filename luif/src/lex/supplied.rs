//! The scanner's way through a feed, where layout, a stream or guards have a say in the tokens.
//!
//! Within a line, which is most of the time, it costs only a look at each piece of skipped text.

use super::layout::Gap;
use super::{Feed, Lexeme, Offer, Scanner, Scanning};
use crate::Span;
use crate::tables::{Kind, Symbol};

impl Feed<'_> {
    /// The next token. `kind_of` gives the kind of one that is known to be a terminal.
    #[inline(always)]
    pub(crate) fn scan(
        &mut self,
        scanning: &Scanning<'_>,
        scanner: impl Scanner,
        mode: u32,
        mut position: usize,
        kind_of: &dyn Fn(Symbol) -> Kind,
    ) -> Lexeme {
        loop {
            if !self.is_within_line(position) {
                match self.offer_after_line_break(scanning, &|start| scanner.scan(scanning, mode, start), position) {
                    Offer::Text(start) if start == position || !self.has_adjacent => position = start,
                    // The kind of a terminal says that the token has no other reading.
                    Offer::Token(terminal, span) if !self.has_adjacent && !self.lexicon.has_guards => {
                        return Lexeme { kind: kind_of(terminal), start: span.start(), end: span.end() };
                    }
                    _ => return Lexeme::doubtful(position),
                }
            }
            let (kind, end) = scanner.scan(scanning, mode, position);
            if kind != Kind::SKIP.0 {
                return Lexeme {
                    kind: self.refine(Kind(kind), Span::within_limit(position, end)),
                    start: position,
                    end,
                };
            }
            if end > position + 1 || scanning.bytes()[position] != b' ' {
                self.skip(Span::within_limit(position, end));
            }
            position = end;
        }
    }

    /// Whether the lexer's is sure to be the next token.
    #[inline(always)]
    fn is_within_line(&self, position: usize) -> bool {
        match &self.layout {
            Some(layout) => matches!(layout.standing.gap, Gap::WithinLine) && position < self.lexer.input.len(),
            None => self.stream.is_none(),
        }
    }

    /// The same as [`Feed::offer`], with the scanner for as much of the skipped text as it can read.
    #[inline(never)]
    fn offer_after_line_break(
        &mut self,
        scanning: &Scanning<'_>,
        scan: &dyn Fn(usize) -> (u32, usize),
        mut position: usize,
    ) -> Offer {
        while let Some(layout) = self.layout.as_mut().filter(|layout| matches!(layout.standing.gap, Gap::Broken { .. }))
            && position < scanning.bytes().len()
            && self.lexer.may_skip(position)
            && let (kind, end) = scan(position)
            && kind == Kind::SKIP.0
        {
            layout.skip(Span::within_limit(position, end));
            position = end;
        }
        self.offer(position).unwrap_or(Offer::Fault)
    }

    /// The kind that a token has once its guards have been asked.
    #[inline(always)]
    fn refine(&self, kind: Kind, token: Span) -> Kind {
        match self.lexicon.guards.get(kind.index()) {
            Some((guarded, first)) if !guarded.is_empty() => self.ask_guards(guarded, *first, token),
            _ => kind,
        }
    }

    #[inline(never)]
    fn ask_guards(&self, guarded: &[Symbol], mut kind: Kind, token: Span) -> Kind {
        for (bit, &terminal) in guarded.iter().enumerate() {
            kind.0 += u32::from(self.lexer.allows(terminal, token)) << bit;
        }
        kind
    }

    /// The same as [`Feed::take`], for the main loop.
    #[inline(always)]
    pub(crate) fn take_one(&mut self, terminal: Symbol, span: Span) {
        let has_listener = self.lexicon.has_guards && self.lexer.tables.terminals[terminal.index()].has_listener;
        if has_listener || span.is_empty() || !self.is_within_line(0) {
            return self.take_with_effects(&[terminal], span);
        }
        self.empty_tokens = 0;
        if let Some(layout) = &mut self.layout {
            layout.standing.last_end = span.end();
            layout.count_brackets(terminal);
        }
    }

    /// Whether one more token with no text is sure not to be part of an endless row of them.
    #[inline]
    pub(crate) fn has_room_for_marker(&self) -> bool {
        self.empty_tokens < Self::MOST_EMPTY_TOKENS
    }
}
