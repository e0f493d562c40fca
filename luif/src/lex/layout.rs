//! Layout: the tokens that stand for line breaks and indentation.
//!
//! What is due depends only on the tokens taken so far and on the gap after the last of them. That is
//! kept in one small [`Standing`], so an engine that goes back only has to copy it.

use alloc::vec::Vec;

use crate::tables::{Layout, Symbol, Tables};
use crate::{Span, index_type};

const TAB_STOP: u32 = 8;

index_type!(LevelId);

/// An open block. Levels are never changed or removed, so a stack of them is just its top.
#[derive(Clone, Copy)]
struct Level {
    column: u32,
    outer: LevelId,
    /// Whether the line before it has still to get its NEWLINE.
    delays_newline: bool,
    /// Whether a repair left out its INDENT, and so its UNDENT too.
    is_ignored: bool,
}

/// What is known of the text after the last token.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Gap {
    /// No line break has been met.
    #[default]
    WithinLine,
    /// A line starts here, and more may be skipped.
    Broken { line_start: usize },
    /// The next token starts at `next`, on a line with this indentation. Only the end of the input
    /// can be reached without a line break.
    Measured { column: u32, next: usize, is_broken: bool },
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Standing {
    pub(crate) gap: Gap,
    pub(crate) last_end: usize,
    level: LevelId,
    /// The brackets that are open, where they suspend layout.
    brackets: u32,
    owes_newline: bool,
    /// Whether a block has closed in this gap, after which none can open.
    has_undented: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Due {
    Indent,
    Undent,
    Newline,
    /// The line goes back to a column where no open block starts.
    Misaligned,
}

pub(crate) struct LayoutReader<'job> {
    layout: &'job Layout,
    input: &'job str,
    /// For each terminal, the brackets that it opens, less those that it closes.
    brackets: Vec<i32>,
    levels: Vec<Level>,
    pub(crate) standing: Standing,
    /// Whether a token is yet to be written at the end of the input, so that its indentation counts.
    pub(crate) is_open_ended: bool,
}

impl<'job> LayoutReader<'job> {
    pub(crate) fn new(tables: &Tables, layout: &'job Layout, input: &'job str, start: usize) -> Self {
        let mut brackets = Vec::new();
        for terminal in &tables.terminals {
            let spelling = terminal.spelling.as_deref().filter(|_| !layout.delays_newline).unwrap_or_default();
            let change = |byte: u8| i32::from(b"([{".contains(&byte)) - i32::from(b")]}".contains(&byte));
            brackets.push(spelling.bytes().map(change).sum());
        }
        let outermost = Level { column: 0, outer: LevelId(0), delays_newline: false, is_ignored: false };
        let standing = Standing { gap: Gap::Broken { line_start: start }, last_end: start, ..Standing::default() };
        Self { layout, input, brackets, levels: alloc::vec![outermost], standing, is_open_ended: false }
    }

    /// Whether a line can end here.
    pub(crate) fn is_active(&self) -> bool {
        self.standing.brackets == 0
    }

    /// Notes skipped text. A line break counts in white space, and at the end of a comment; not inside
    /// a comment, nor after a backslash that is skipped with it.
    pub(crate) fn skip(&mut self, span: Span) {
        if !self.is_active() {
            return;
        }
        let text = &self.input[span.range()];
        let indentation = text.bytes().rev().take_while(|&byte| byte == b' ').count();
        let text = &text[..text.len() - indentation];
        let line_break = match text.as_bytes() {
            [] => None,
            [b'\n'] => Some(0),
            _ => {
                let solid = text.trim_end();
                text[solid.len()..]
                    .rfind(['\n', '\r'])
                    .filter(|_| solid.trim_start() != "\\")
                    .map(|at| solid.len() + at)
            }
        };
        if let Some(line_break) = line_break {
            self.standing.gap = Gap::Broken { line_start: span.start() + line_break + 1 };
        }
    }

    /// Notes that the gap ends at `next`. The end of the input closes every block.
    pub(crate) fn measure(&mut self, next: usize) {
        let mut column: u32 = 0;
        if let Gap::Broken { line_start } = self.standing.gap
            && (next < self.input.len() || self.is_open_ended)
            && self.layout.indent.or(self.layout.undent).is_some()
        {
            let spaces = self.input.as_bytes()[line_start..next].iter().take_while(|&&byte| byte == b' ').count();
            column = spaces as u32;
            for character in
                self.input[line_start + spaces..next].chars().take_while(|character| character.is_whitespace())
            {
                column = match character {
                    '\t' => (column / TAB_STOP + 1).saturating_mul(TAB_STOP),
                    '\x0c' => 0,
                    _ => column.saturating_add(1),
                };
            }
        }
        self.standing.gap = Gap::Measured { column, next, is_broken: matches!(self.standing.gap, Gap::Broken { .. }) };
    }

    /// What must come before the next token of a measured gap.
    pub(crate) fn due(&self) -> Option<Due> {
        let Standing { gap: Gap::Measured { column, .. }, level, owes_newline, has_undented, .. } = self.standing
        else {
            return None;
        };
        let open = self.levels[level.index()].column;
        if column > open && has_undented {
            Some(Due::Misaligned)
        } else if column > open && (self.layout.delays_newline || !owes_newline) {
            Some(Due::Indent)
        } else if owes_newline {
            Some(Due::Newline)
        } else {
            (column < open).then_some(Due::Undent)
        }
    }

    /// The token for what is due, unless the grammar has no use for one.
    pub(crate) fn terminal(&self, due: Due) -> Option<Symbol> {
        match due {
            Due::Indent => self.layout.indent,
            Due::Undent => self.layout.undent.filter(|_| !self.levels[self.standing.level.index()].is_ignored),
            Due::Newline => self.layout.newline,
            Due::Misaligned => None,
        }
    }

    /// Goes past what is due, which the parser has taken or not.
    pub(crate) fn pass(&mut self, due: Due, is_taken: bool) {
        let standing = &mut self.standing;
        match (due, standing.gap) {
            (Due::Indent | Due::Misaligned, Gap::Measured { column, .. }) => {
                let is_ignored = !is_taken && (due == Due::Misaligned || self.layout.indent.is_some());
                let delays_newline = due == Due::Indent && core::mem::take(&mut standing.owes_newline);
                self.levels.push(Level { column, outer: standing.level, delays_newline, is_ignored });
                standing.level = LevelId::new(self.levels.len() - 1);
            }
            (Due::Undent, _) => {
                let closed = self.levels[standing.level.index()];
                (standing.level, standing.owes_newline, standing.has_undented) =
                    (closed.outer, closed.delays_newline, true);
            }
            _ => standing.owes_newline = false,
        }
    }

    /// Goes past text that is not skipped.
    pub(crate) fn pass_text(&mut self, end: usize) {
        let (gap, owes_newline, has_undented) = (Gap::WithinLine, true, false);
        self.standing = Standing { gap, last_end: end, owes_newline, has_undented, ..self.standing };
    }

    #[inline]
    pub(crate) fn count_brackets(&mut self, terminal: Symbol) {
        self.standing.brackets = self.standing.brackets.saturating_add_signed(self.brackets[terminal.index()]);
    }
}
