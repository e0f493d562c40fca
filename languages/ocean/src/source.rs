//! An input, and the way from a place in its code back to its text.

use std::ops::Range;

use crate::Span;
use crate::literate::Blocks;

/// An input to scan: plain code, or a literate program.
#[derive(Clone, Debug)]
pub struct Source<'text> {
    text: &'text str,
    blocks: Option<Blocks>,
}

impl<'text> Source<'text> {
    /// A text that is all code.
    pub fn plain(text: &'text str) -> Self {
        Self { text, blocks: None }
    }

    /// A CommonMark document, whose code blocks are scanned in order as one program.
    ///
    /// A fenced block is left out if it names a language other than `ocean`, or is marked `example`.
    pub fn literate(text: &'text str) -> Self {
        Self { text, blocks: Some(Blocks::extract(text)) }
    }

    /// The whole input, which the positions of tokens and errors refer to.
    pub fn text(&self) -> &'text str {
        self.text
    }

    pub(crate) fn code(&self) -> &str {
        self.blocks.as_ref().map_or(self.text, |blocks| &blocks.code)
    }

    pub(crate) fn block_ends(&self) -> &[usize] {
        self.blocks.as_ref().map_or(&[], |blocks| &blocks.ends)
    }

    /// The end of the code block that has the byte at `offset`, if the program is literate.
    pub(crate) fn block_end(&self, offset: usize) -> Option<usize> {
        let ends = self.block_ends();
        ends.get(ends.partition_point(|&end| end <= offset)).copied()
    }

    /// Where a range of the code is in the text.
    pub(crate) fn span(&self, range: Range<usize>) -> Span {
        let Range { start, end } = match &self.blocks {
            Some(blocks) => blocks.origin(range),
            None => range,
        };
        Span::new(start, end)
    }
}
