//! Where the parser's tokens come from: the exact lexer, with layout between its tokens if the grammar
//! has that, or else the user's own stream.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::layout::{Due, Gap, LayoutReader, Standing};
use super::lexer::{ExactLexer, terminals_where};
use crate::collections::PairMap;
use crate::collections::{BitMatrix, BitRow};
use crate::error::{Limit, quoted};
use crate::fast::{Lexeme, Row};
use crate::job::{Job, Stream};
use crate::tables::{Kind, Symbol};
use crate::{Error, Span, Token};

/// What comes next, before the lexer is asked.
pub(crate) enum Offer {
    /// This token, whether it fits or not.
    Token(Symbol, Span),
    /// Whatever the lexer finds from here.
    Text(usize),
    /// Something that never fits.
    Fault,
}

/// All that must be put back, with the position, to read again from an earlier token.
#[derive(Clone, Copy)]
pub(super) struct Bookmark {
    standing: Standing,
    taken: usize,
}

/// A token that does not fit and is not the lexer's, as a message tells of it.
pub(super) struct Misfit {
    pub(super) span: Span,
    /// Its text, unless it stands for the end of the input.
    pub(super) found: Option<String>,
    pub(super) shown: String,
    pub(super) is_misaligned: bool,
}

pub(crate) struct Source<'job> {
    pub(super) lexer: ExactLexer<'job, 'job>,
    pub(super) layout: Option<LayoutReader<'job>>,
    stream: Option<Stream>,
    /// The number of the stream's tokens that have been taken.
    taken: usize,
    tied: Vec<Symbol>,
    /// The terminals that an LR state might take, and for each state that has been asked about, its row of them.
    possible: BitMatrix,
    possible_rows: PairMap,
}

impl<'job> Source<'job> {
    pub(super) fn new(job: &Job<'job>) -> Self {
        let tables = &job.machine.tables;
        let layout = tables.layouts.get(job.start).filter(|_| job.stream.is_none());
        Self {
            lexer: ExactLexer::new(job),
            layout: layout.map(|layout| LayoutReader::new(tables, layout, job.input, job.from)),
            stream: job.stream.clone(),
            taken: 0,
            possible: BitMatrix::new(0, tables.symbol_count as usize),
            possible_rows: PairMap::new(),
            tied: Vec::new(),
        }
    }

    #[inline]
    pub(super) fn bookmark(&self) -> Bookmark {
        Bookmark { standing: self.layout.as_ref().map(|layout| layout.standing).unwrap_or_default(), taken: self.taken }
    }

    #[inline]
    pub(super) fn restore(&mut self, bookmark: Bookmark) {
        self.taken = bookmark.taken;
        if let Some(layout) = &mut self.layout {
            layout.standing = bookmark.standing;
        }
    }

    /// If there is a stream, its token after the next `skipped` ones.
    pub(crate) fn ahead(&self, skipped: usize) -> Option<Offer> {
        let end = self.lexer.input.len();
        Some(match self.stream.as_ref()?.get(self.taken + skipped) {
            Some(&(Some(terminal), span)) => Offer::Token(terminal, span),
            Some((None, _)) => Offer::Fault,
            None => Offer::Token(Symbol::END, Span::within_limit(end, end)),
        })
    }

    /// What comes at `position`, which is after the last token and any text skipped since.
    pub(crate) fn offer(&mut self, mut position: usize) -> Result<Offer, Limit> {
        let Some(layout) = &mut self.layout else { return Ok(self.ahead(0).unwrap_or(Offer::Text(position))) };
        match layout.standing.gap {
            Gap::WithinLine if position < self.lexer.input.len() || !layout.is_active() => {
                return Ok(Offer::Text(position));
            }
            Gap::Measured { next, .. } => position = next,
            // What may start the next line depends on its layout, so until that is known only skipped text competes.
            _ => {
                let skipped = self.lexer.machine.index().skipped.row(0);
                while let (span, true) = self.lexer.piece(position, skipped, &mut self.tied)? {
                    layout.skip(span);
                    position = span.end();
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

    /// Reads a custom or recursive token, or skipped text, among all that the LR state `row` might take.
    /// If one terminal wins and a trial then takes it, the exact set would have given the same, and no
    /// chart is needed.
    pub(crate) fn guess(&mut self, row: Row, start: usize) -> Option<Lexeme> {
        let (machine, possible) = (self.lexer.machine, &mut self.possible);
        let place = self.possible_rows.get((row.0, 0)).map_or(self.possible_rows.len(), |place| place as usize);
        if place == self.possible_rows.len() {
            self.possible_rows.insert((row.0, 0), place as u32);
            possible.push(machine.index().skipped.row(0));
            possible.extend(
                place,
                (1..machine.tables.terminals.len()).filter(|&it| machine.fast.may_take(row, Symbol::new(it))),
            );
        }
        match (self.lexer.piece(start, possible.row(place), &mut self.tied).ok()?, self.tied.as_slice()) {
            ((span, true), _) => Some(Lexeme { kind: Kind::SKIP, start, end: span.end() }),
            ((span, false), &[only]) => Some(machine.fast.lexeme(only, span)),
            _ => None,
        }
    }

    /// Notes text that the lexer has skipped.
    #[inline]
    pub(crate) fn skip(&mut self, span: Span) {
        if let Some(layout) = &mut self.layout {
            layout.skip(span);
        }
    }

    /// Notes that the parser has taken the next token.
    #[inline]
    pub(crate) fn take(&mut self, terminal: Symbol, span: Span) {
        self.taken += 1;
        let Some(layout) = &mut self.layout else { return };
        match layout.due() {
            Some(due) => layout.pass(due, true),
            None if span.is_empty() => {}
            None => {
                layout.pass_text(span.end());
                layout.count_brackets(terminal);
            }
        }
    }

    /// Reads the next token, and leaves its terminals in `tied`. If nothing fits, `tied` is empty and
    /// the span starts where the input is at fault.
    #[inline]
    pub(super) fn next(
        &mut self,
        mut position: usize,
        acceptable: BitRow<'_>,
        tied: &mut Vec<Symbol>,
    ) -> Result<Span, Limit> {
        let is_supplied = self.layout.is_some() || self.stream.is_some();
        loop {
            match if is_supplied { self.offer(position)? } else { Offer::Text(position) } {
                Offer::Text(start) => match self.lexer.piece(start, acceptable, tied)? {
                    (span, true) => {
                        self.skip(span);
                        position = span.end();
                    }
                    (span, false) => return Ok(span),
                },
                Offer::Token(terminal, span) if acceptable.contains(terminal.index()) => {
                    tied.clear();
                    tied.push(terminal);
                    return Ok(span);
                }
                _ => {
                    tied.clear();
                    return Ok(self.misfit().map_or(Span::within_limit(position, position), |misfit| misfit.span));
                }
            }
        }
    }

    /// What was last offered, unless that was text for the lexer.
    pub(super) fn misfit(&self) -> Option<Misfit> {
        let (input, terminals) = (self.lexer.input, &self.lexer.machine.tables.terminals);
        let at = |position: usize, shown: &str| Misfit {
            span: Span::within_limit(position, position),
            found: Some(String::new()),
            shown: shown.to_string(),
            is_misaligned: false,
        };
        let end = Misfit { found: None, ..at(input.len(), "end of input") };
        if let Some(stream) = &self.stream {
            let Some(&(terminal, span)) = stream.get(self.taken) else { return Some(end) };
            let text = &input[span.range()];
            return Some(match terminal.filter(|_| text.is_empty()) {
                Some(terminal) => at(span.start(), &terminals[terminal.index()].display),
                None => Misfit { span, found: Some(text.to_string()), ..at(0, &quoted(text)) },
            });
        }
        let layout = self.layout.as_ref()?;
        let Standing { gap: Gap::Measured { next, is_broken, .. }, last_end, .. } = layout.standing else {
            return None;
        };
        let due = layout.due()?;
        let shown = layout.terminal(due).map_or("", |terminal| &terminals[terminal.index()].display);
        Some(match due {
            Due::Newline if is_broken => at(last_end, shown),
            _ if next == input.len() => end,
            _ => Misfit { is_misaligned: due == Due::Misaligned, ..at(next, shown) },
        })
    }

    /// Notes a token that a repair has made up.
    #[inline]
    pub(super) fn insert(&mut self, terminal: Symbol) {
        if let Some(layout) = &mut self.layout {
            layout.count_brackets(terminal);
        }
    }

    /// Passes over the next token, whether it fits or not. Returns where to go on, and its span.
    #[inline]
    pub(super) fn delete(&mut self, position: usize, acceptable: BitRow<'_>) -> Result<Option<(usize, Span)>, Limit> {
        let span = self.next(position, acceptable, &mut Vec::new())?;
        if let Some(stream) = &self.stream {
            let deleted = stream.get(self.taken).map(|&(_, span)| (span.end(), span));
            self.taken += usize::from(deleted.is_some());
            return Ok(deleted);
        }
        if let Some((due, layout)) = self.layout.as_mut().and_then(|layout| Some((layout.due()?, layout))) {
            layout.pass(due, false);
            return Ok(Some((position, span)));
        }
        let span = if span.is_empty() { self.lexer.any_token(span.start())? } else { span };
        if let Some(layout) = self.layout.as_mut().filter(|_| !span.is_empty()) {
            layout.pass_text(span.end());
        }
        Ok((!span.is_empty()).then_some((span.end(), span)))
    }

    /// Passes over all that is left.
    #[inline]
    pub(super) fn exhaust(&mut self) {
        self.layout = None;
        self.taken = self.stream.as_ref().map_or(0, |stream| stream.len());
    }
}

/// The tokens of an input when every terminal is acceptable everywhere.
pub(crate) struct TokenStream<'job> {
    job: Job<'job>,
    source: Source<'job>,
    everything: BitMatrix,
    tied: Vec<Symbol>,
    /// `None` once the stream has ended.
    position: Option<usize>,
}

impl<'job> TokenStream<'job> {
    #[inline]
    pub(crate) fn new(job: Job<'job>) -> Self {
        let (source, everything) = (Source::new(&job), terminals_where(job.machine, |_| true));
        Self { position: Some(job.from), job, source, everything, tied: Vec::new() }
    }

    #[inline]
    pub(crate) fn next(&mut self) -> Option<Result<(Symbol, Token<'job>), Error>> {
        let position = self.position.take()?;
        self.read(position).transpose()
    }

    #[inline]
    fn read(&mut self, position: usize) -> Result<Option<(Symbol, Token<'job>)>, Error> {
        self.job.check()?;
        let (input, everything) = (self.job.input, self.everything.row(0));
        let limit_error = |limit| Error::limit(input, position, limit, &self.job.options);
        let span = self.source.next(position, everything, &mut self.tied).map_err(limit_error)?;
        match self.tied.iter().min() {
            Some(&Symbol::END) => Ok(None),
            Some(&terminal) => {
                self.source.take(terminal, span);
                self.position = Some(span.end().max(position));
                Ok(Some((terminal, Token::at(input, span))))
            }
            None => {
                let error = self.source.syntax_error(span.start(), everything, Vec::new(), &[]).0;
                self.position = self.source.delete(span.start(), everything).map_err(limit_error)?.map(|(end, _)| end);
                Err(error)
            }
        }
    }
}
