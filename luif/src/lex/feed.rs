//! Where the parser's tokens come from: the exact lexer, with layout between its tokens if the grammar
//! has that, or else the user's own stream.

use alloc::vec::Vec;

use super::exact::{ExactLexer, Hit, Wanted};
use super::hooks::Version;
use super::layout::{Due, Gap, LayoutReader, Standing};
use super::{Lexicon, Readings};
use crate::Span;
use crate::collections::{BitMatrix, BitRow};
use crate::error::{Limit, Locator};
use crate::sync::Arc;
use crate::tables::{Layout, Symbol};

/// The user's own tokens. One with no terminal is text that their lexer could not read.
pub(crate) type Stream = Arc<Vec<(Option<Symbol>, Span)>>;

/// What comes next, before the lexer is asked.
#[derive(Clone, Copy)]
pub(crate) enum Offer {
    /// This token, whether it fits or not.
    Token(Symbol, Span),
    /// Whatever the lexer finds from here.
    Text(usize),
    /// Something that never fits.
    Fault,
}

/// All that must be put back, with the position, to read again from an earlier token.
#[derive(Clone, Copy, Default)]
pub(crate) struct Bookmark {
    standing: Standing,
    taken: usize,
    last_end: usize,
    empty_tokens: usize,
    state: Version,
}

pub(crate) struct Feed<'job> {
    pub(crate) lexer: ExactLexer<'job>,
    pub(crate) layout: Option<LayoutReader<'job>>,
    pub(super) stream: Option<Stream>,
    /// The number of the stream's tokens that have been taken.
    pub(super) taken: usize,
    /// Where the last token ends. The fast path does not keep this, and sets it before it asks for more.
    pub(crate) last_end: usize,
    /// The tokens with no text that have been taken since.
    pub(super) empty_tokens: usize,
    pub(super) lexicon: &'job Lexicon,
    pub(crate) has_adjacent: bool,
    narrowed: BitMatrix,
    pub(crate) locator: Locator,
}

impl<'job> Feed<'job> {
    /// How often a token that matches only the end of the input may match there.
    pub(super) const MOST_EMPTY_TOKENS: usize = 16;

    pub(crate) fn new(
        lexer: ExactLexer<'job>,
        lexicon: &'job Lexicon,
        layout: Option<&'job Layout>,
        stream: Option<Stream>,
        from: usize,
    ) -> Self {
        Self {
            layout: layout.map(|layout| LayoutReader::new(lexer.tables, layout, lexer.input, from)),
            narrowed: BitMatrix::new(0, lexer.tables.symbol_count as usize),
            lexer,
            stream,
            taken: 0,
            last_end: from,
            empty_tokens: 0,
            lexicon,
            has_adjacent: lexicon.has_adjacent,
            locator: Locator::START,
        }
    }

    /// Whether some tokens come from elsewhere than the lexer.
    #[inline]
    fn is_supplied(&self) -> bool {
        self.layout.is_some() || self.stream.is_some()
    }

    #[inline]
    pub(crate) fn bookmark(&mut self) -> Bookmark {
        Bookmark {
            standing: self.layout.as_ref().map(|layout| layout.standing).unwrap_or_default(),
            taken: self.taken,
            last_end: self.last_end,
            empty_tokens: self.empty_tokens,
            state: self.lexer.hooks.as_mut().map(|hooks| hooks.pin()).unwrap_or_default(),
        }
    }

    #[inline]
    pub(crate) fn restore(&mut self, bookmark: &Bookmark) {
        (self.taken, self.last_end, self.empty_tokens) = (bookmark.taken, bookmark.last_end, bookmark.empty_tokens);
        if let Some(layout) = &mut self.layout {
            layout.standing = bookmark.standing;
        }
        if let Some(hooks) = &mut self.lexer.hooks {
            hooks.restore(bookmark.state);
        }
    }

    /// Says that no bookmark made so far will be used again.
    #[inline]
    pub(crate) fn forget_bookmarks(&mut self) {
        if let Some(hooks) = &mut self.lexer.hooks {
            hooks.unpin_all();
        }
    }

    /// Whether two bookmarks of one position lead to the same tokens.
    pub(crate) fn are_alike(&self, first: &Bookmark, second: &Bookmark) -> bool {
        (first.standing, first.taken) == (second.standing, second.taken)
            && self.lexer.hooks.as_ref().is_none_or(|hooks| hooks.are_equal(first.state, second.state))
    }

    /// Says whether a token is yet to be written at the end of the input, so that its indentation counts.
    #[inline]
    pub(crate) fn set_open_ended(&mut self, is_open_ended: bool) {
        if let Some(layout) = &mut self.layout {
            layout.is_open_ended = is_open_ended;
        }
    }

    /// What comes at `position`, which is after the last token and any text skipped since.
    pub(crate) fn offer(&mut self, mut position: usize) -> Result<Offer, Limit> {
        let length = self.lexer.input.len();
        if let Some(stream) = &self.stream {
            return Ok(match stream.get(self.taken) {
                Some(&(Some(terminal), span)) => Offer::Token(terminal, span),
                Some((None, _)) => Offer::Fault,
                None => Offer::Token(Symbol::END, Span::within_limit(length, length)),
            });
        }
        let Some(layout) = &mut self.layout else { return Ok(Offer::Text(position)) };
        match layout.standing.gap {
            Gap::WithinLine if position < length || !layout.is_active() => return Ok(Offer::Text(position)),
            Gap::Measured { next, .. } => position = next,
            // What may start the next line depends on its layout, so until that is known only skipped text competes.
            _ => {
                while self.lexer.may_skip(position)
                    && let Some(skipped) = self.lexer.skip_one(position)?
                {
                    layout.skip(Span::within_limit(position, skipped.end));
                    position = skipped.end;
                }
                layout.measure(position);
            }
        }
        while let Some(due) = layout.due() {
            let end = layout.standing.last_end;
            match layout.terminal(due) {
                Some(terminal) => return Ok(Offer::Token(terminal, Span::within_limit(end, end))),
                None if due == Due::Misaligned => return Ok(Offer::Fault),
                None => layout.pass(due, false),
            }
        }
        Ok(Offer::Text(position))
    }

    /// Notes text that the scanner or the lexer has skipped.
    #[inline]
    pub(crate) fn skip(&mut self, span: Span) {
        if let Some(layout) = &mut self.layout {
            layout.skip(span);
        }
    }

    /// Notes that the parser has taken the next token, as all of `tied`.
    #[inline(always)]
    pub(crate) fn take(&mut self, tied: &[Symbol], span: Span) {
        if self.is_supplied() || self.lexer.hooks.is_some() || span.is_empty() {
            return self.take_with_effects(tied, span);
        }
        (self.empty_tokens, self.last_end) = (0, span.end());
    }

    pub(super) fn take_with_effects(&mut self, tied: &[Symbol], span: Span) {
        self.lexer.commit(tied, span);
        self.empty_tokens = if span.is_empty() { self.empty_tokens + 1 } else { 0 };
        self.last_end = span.end();
        if span.is_empty() && self.lexer.tables.terminals[tied[0].index()].is_marker {
            return;
        }
        self.taken += usize::from(self.stream.is_some());
        let Some(layout) = &mut self.layout else { return };
        match layout.due() {
            Some(due) => layout.pass(due, true),
            None if span.is_empty() => {}
            None => {
                layout.pass_text(span.end());
                layout.count_brackets(tied[0]);
            }
        }
    }

    /// Takes out of the one row of `acceptable` what cannot stand at `start` for the sake of adjacency.
    pub(crate) fn narrow(&self, start: usize, acceptable: &mut BitMatrix) {
        let index = self.lexer.index;
        if start > self.last_end {
            acceptable.subtract(0, index.adjacent.row(0));
        } else if self.has_adjacent && !acceptable.row(0).intersects(index.loose.row(0)) {
            acceptable.subtract(0, index.skipped.row(0));
        }
    }

    /// Leaves in the lexer's `hits` the acceptable terminals that match what comes at `position`.
    #[inline(always)]
    pub(crate) fn search(&mut self, position: usize, acceptable: BitRow<'_>, wanted: Wanted) -> Result<Offer, Limit> {
        let offer = if self.is_supplied() { self.offer(position)? } else { Offer::Text(position) };
        let Offer::Text(start) = offer else {
            self.search_supplied(offer, acceptable);
            return Ok(offer);
        };
        if self.has_adjacent {
            self.search_narrowed(start, acceptable, wanted)?;
        } else {
            self.lexer.search(start, acceptable, wanted)?;
        }
        if start == self.lexer.input.len() && acceptable.contains(Symbol::END.index()) {
            self.lexer.hits.insert(0, Hit { terminal: Symbol::END, end: start });
        }
        Ok(offer)
    }

    fn search_narrowed(&mut self, start: usize, acceptable: BitRow<'_>, wanted: Wanted) -> Result<(), Limit> {
        let mut narrowed = core::mem::replace(&mut self.narrowed, BitMatrix::new(0, 0));
        narrowed.truncate(0);
        narrowed.push(acceptable);
        self.narrow(start, &mut narrowed);
        let outcome = self.lexer.search(start, narrowed.row(0), wanted);
        self.narrowed = narrowed;
        outcome
    }

    fn search_supplied(&mut self, offer: Offer, acceptable: BitRow<'_>) {
        let (tables, index) = (self.lexer.tables, self.lexer.index);
        self.lexer.hits.clear();
        self.lexer.fault = None;
        let Offer::Token(offered, span) = offer else { return };
        let touches = self.has_adjacent && span.start() <= self.last_end;
        let copy =
            touches.then(|| index.adjacent.row(0).iter().map(Symbol::new).find(|&it| tables.original(it) == offered));
        for terminal in [Some(offered), copy.flatten()].into_iter().flatten() {
            if acceptable.contains(terminal.index()) && self.lexer.allows(terminal, span) {
                self.lexer.hits.push(Hit { terminal, end: span.end() });
            }
        }
        for &terminal in index.markers.iter().filter(|marker| acceptable.contains(marker.index())) {
            self.lexer.hits.push(Hit { terminal, end: self.last_end });
        }
    }

    /// Lists the readings of the lexer's hits, once only those that fit are left. If skipped text wins,
    /// it is taken, and its end is returned.
    pub(crate) fn rank(&mut self, offer: Offer, readings: &mut Readings) -> Result<Option<usize>, Limit> {
        let ExactLexer { tables, input, .. } = self.lexer;
        let start = match offer {
            Offer::Text(start) if self.lexer.hits.first().is_some_and(|longest| longest.end > start) => start,
            _ => {
                self.rank_without_text(offer, readings);
                return Ok(None);
            }
        };
        if self.empty_tokens >= Self::MOST_EMPTY_TOKENS {
            self.drop_endless_tokens(start);
        }
        let Some(skipped) = readings.rank(tables, input, (self.last_end, start), &self.lexer.hits) else {
            if readings.len() > 1 {
                // If a shorter reading wins, the rest of the longest is scanned again.
                self.lexer.budget.spent += readings.get(0).1.len() as u64 / 4;
                self.lexer.budget.check(0)?;
            }
            return Ok(None);
        };
        let span = Span::within_limit(start, skipped.end);
        self.lexer.commit(&[skipped.terminal], span);
        self.skip(span);
        Ok(Some(skipped.end))
    }

    /// The readings where the lexer takes no text: of a supplied token, the end of the input, or markers.
    fn rank_without_text(&mut self, offer: Offer, readings: &mut Readings) {
        let tables = self.lexer.tables;
        readings.clear();
        let span = match offer {
            Offer::Token(_, span) => span,
            Offer::Text(start) => {
                self.drop_endless_tokens(start);
                Span::within_limit(start, start)
            }
            Offer::Fault => return,
        };
        let hits = &self.lexer.hits;
        if hits.first().is_some_and(|first| first.terminal == Symbol::END) {
            return readings.add_tie(tables, &hits[..1], span);
        }
        let (tokens, markers) =
            hits.split_at(hits.partition_point(|hit| !tables.terminals[hit.terminal.index()].is_marker));
        readings.add_tie(tables, tokens, span);
        if readings.len() == 0 || tables.tries_other_tokens {
            readings.add_tie(tables, markers, Span::within_limit(self.last_end, self.last_end));
        }
    }

    /// A grammar can take a token with no text for ever. Markers may close all that the text before opened.
    fn drop_endless_tokens(&mut self, start: usize) {
        let (terminals, taken) = (&self.lexer.tables.terminals, self.empty_tokens);
        self.lexer.hits.retain(|hit| {
            let spare = if terminals[hit.terminal.index()].is_marker || self.layout.is_some() { start } else { 0 };
            hit.end > start || hit.terminal == Symbol::END || taken < Self::MOST_EMPTY_TOKENS + spare
        });
    }

    /// Lists the readings of the next token, and returns the span of the first. If nothing fits there
    /// are none, and the span starts where the input is at fault.
    #[inline]
    pub(crate) fn next(
        &mut self,
        mut position: usize,
        acceptable: BitRow<'_>,
        readings: &mut Readings,
    ) -> Result<Span, Limit> {
        let wanted = if self.lexer.tables.tries_other_tokens { Wanted::All } else { Wanted::Longest };
        loop {
            let offer = self.search(position, acceptable, wanted)?;
            // Nearly always one terminal matches, and there is nothing to rank.
            if let (Offer::Text(start), &[Hit { terminal, end }]) = (offer, self.lexer.hits.as_slice())
                && end > start
            {
                let span = Span::within_limit(start, end);
                if !self.lexer.tables.terminals[terminal.index()].skipped {
                    readings.set_only(terminal, span);
                    return Ok(span);
                }
                self.lexer.commit(&[terminal], span);
                self.skip(span);
                position = end;
                continue;
            }
            match self.rank(offer, readings)? {
                Some(end) => position = end,
                None if readings.len() > 0 => return Ok(readings.get(0).1),
                None => return Ok(self.place_of_fault(offer, position)),
            }
        }
    }

    /// Where the input is at fault, if nothing fits of what was offered at `position`.
    pub(crate) fn place_of_fault(&self, offer: Offer, position: usize) -> Span {
        match offer {
            Offer::Text(start) => Span::within_limit(start, start),
            _ => self.misfit().map_or(Span::within_limit(position, position), |misfit| misfit.span),
        }
    }
}
