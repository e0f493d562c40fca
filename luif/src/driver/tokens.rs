//! The tokens of an input, for those who want only a lexer.

use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;

use super::Job;
use crate::collections::BitMatrix;
use crate::lex::{Feed, Readings, terminals_where};
use crate::tables::Symbol;
use crate::{Error, Token};

/// The tokens of an input, each with its kind: what a generated module's `tokens` returns.
///
/// With no parser to say what fits, every token competes at every position. Skipped text is left
/// out. Text that matches no token yields an error, and the iterator goes on after that text.
///
/// ```
/// luif_macros::luif!(mod lexer = "Word ~ [a-z]+  Number ~ [0-9]+");
///
/// let kinds: Vec<_> = lexer::tokens("r2d").map(|token| token.unwrap().0).collect();
/// assert_eq!(kinds, [lexer::TokenKind::Word, lexer::TokenKind::Number, lexer::TokenKind::Word]);
/// ```
pub struct Tokens<'input, Kind: 'static> {
    stream: TokenStream<'input>,
    /// The kind of each terminal after the end of input, which is terminal 0.
    kinds: &'static [Kind],
}

impl<'input, Kind> Tokens<'input, Kind> {
    pub(crate) fn new(job: Job<'input>, kinds: &'static [Kind]) -> Self {
        Self { stream: TokenStream::new(job), kinds }
    }
}

impl<'input, Kind: Copy> Iterator for Tokens<'input, Kind> {
    type Item = Result<(Kind, Token<'input>), Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = self.stream.next()?;
        Some(next.map(|(terminal, token)| (self.kinds[terminal.index() - 1], token)))
    }
}

impl<Kind: Copy> FusedIterator for Tokens<'_, Kind> {}

impl<Kind> fmt::Debug for Tokens<'_, Kind> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Tokens").finish_non_exhaustive()
    }
}

/// The tokens of an input when every terminal is acceptable everywhere.
pub(super) struct TokenStream<'job> {
    job: Job<'job>,
    feed: Feed<'job>,
    everything: BitMatrix,
    readings: Readings,
    /// `None` once the stream has ended.
    position: Option<usize>,
}

impl<'job> TokenStream<'job> {
    #[inline]
    pub(super) fn new(job: Job<'job>) -> Self {
        let everything = terminals_where(&job.task.machine.tables, |it| !it.is_marker && it.adjacent_copy_of.is_none());
        Self { position: Some(job.task.from), feed: job.task.feed(), job, everything, readings: Readings::default() }
    }

    #[inline]
    pub(super) fn next(&mut self) -> Option<Result<(Symbol, Token<'job>), Error>> {
        let position = self.position.take()?;
        self.read(position).transpose()
    }

    #[inline]
    fn read(&mut self, position: usize) -> Result<Option<(Symbol, Token<'job>)>, Error> {
        self.job.check()?;
        let (input, everything) = (self.job.task.input, self.everything.row(0));
        let limit_error = |limit| self.job.task.limit_error(position, limit);
        let span = self.feed.next(position, everything, &mut self.readings).map_err(limit_error)?;
        match self.readings.get(0).0.iter().min() {
            Some(&Symbol::END) => Ok(None),
            Some(&terminal) => {
                self.feed.take(self.readings.get(0).0, span);
                self.position = Some(span.end().max(position));
                Ok(Some((terminal, Token::at(input, span))))
            }
            None => {
                let error = self.feed.syntax_error(span.start(), everything, Vec::new(), &[]).0;
                self.position = self.feed.delete(span.start(), everything).map_err(limit_error)?.map(|(end, _)| end);
                Err(error)
            }
        }
    }
}
