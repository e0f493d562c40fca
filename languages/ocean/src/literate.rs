//! The code of a literate program: its Markdown code blocks, joined.

use std::borrow::Cow;
use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag, TagEnd};

#[derive(Clone, Debug, Default)]
pub(crate) struct Blocks {
    /// The blocks without their margins. Each ends with a line break.
    pub(crate) code: String,
    /// The offset in the code at which each block ends.
    pub(crate) ends: Vec<usize>,
    pieces: Vec<Piece>,
}

/// A stretch of the code that is unbroken in the text too.
#[derive(Clone, Debug)]
struct Piece {
    code_start: usize,
    /// Shorter than the code where Markdown makes spaces of a tab that the margin cuts.
    origin: Range<usize>,
}

impl Blocks {
    pub(crate) fn extract(text: &str) -> Self {
        let document = text.strip_prefix('\u{feff}').unwrap_or(text);
        let skipped = text.len() - document.len();
        let mut blocks = Self::default();
        let mut is_in_code = false;
        for (event, range) in Parser::new(&without_lone_returns(document)).into_offset_iter() {
            match event {
                Event::Start(Tag::CodeBlock(kind)) => is_in_code = is_program(&kind),
                Event::Text(code) if is_in_code => {
                    let origin = skipped + range.start..skipped + range.end;
                    blocks.pieces.push(Piece { code_start: blocks.code.len(), origin });
                    blocks.code.push_str(&code);
                }
                Event::End(TagEnd::CodeBlock) if is_in_code => {
                    is_in_code = false;
                    blocks.end_block();
                }
                _ => {}
            }
        }
        blocks
    }

    fn end_block(&mut self) {
        if !self.code.is_empty() && !self.code.ends_with('\n') {
            self.code.push('\n');
        }
        self.ends.push(self.code.len());
    }

    /// The range of the text for a range of the code. An empty one stays with what is before it.
    pub(crate) fn origin(&self, range: Range<usize>) -> Range<usize> {
        let end = self.origin_beside(range.end, range.end.saturating_sub(1));
        if range.is_empty() { end..end } else { self.origin_beside(range.start, range.start)..end }
    }

    /// Between two pieces an offset has two origins. This is the one in the piece that has `byte`.
    fn origin_beside(&self, offset: usize, byte: usize) -> usize {
        let reached = &self.pieces[..self.pieces.partition_point(|piece| piece.code_start <= byte)];
        reached.last().map_or(0, |piece| piece.origin.end.min(piece.origin.start + offset - piece.code_start))
    }
}

fn is_program(kind: &CodeBlockKind<'_>) -> bool {
    let CodeBlockKind::Fenced(information) = kind else { return true };
    let mut words = information.split([' ', '\t', ',']).filter(|word| !word.is_empty());
    words.next().is_none_or(|language| language.eq_ignore_ascii_case("ocean"))
        && !words.any(|word| word.eq_ignore_ascii_case("example"))
}

/// The Markdown parser does not end a line of code at a lone CR. An LF in its place moves no offset.
fn without_lone_returns(text: &str) -> Cow<'_, str> {
    if !text.contains('\r') {
        return Cow::Borrowed(text);
    }
    Cow::Owned(text.split("\r\n").map(|stretch| stretch.replace('\r', "\n")).collect::<Vec<_>>().join("\r\n"))
}
