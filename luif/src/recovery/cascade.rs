//! Telling a new mistake from what is left of the last one.

use super::repair::{Change, Repair};
use crate::earley::Checkpoint;
use crate::{Error, ErrorKind};

/// What is remembered of the last repair.
#[derive(Clone, Copy)]
pub(super) struct Mended {
    /// The end of the repair, or the error if that is later.
    pub(super) end: usize,
    is_plain: bool,
    only_inserts: bool,
}

impl Mended {
    #[inline]
    pub(super) fn new(repair: &Repair) -> Self {
        let only_inserts = repair.changes.iter().all(|change| matches!(change, Change::Insert(_)));
        Self { end: 0, is_plain: repair.is_plain, only_inserts }
    }

    /// Whether `error`, with its `own` repair, is part of this mistake. The `recent` checkpoints lead up to it.
    /// The less plain the two repairs are, the further apart they can be.
    #[inline]
    pub(super) fn explains(self, input: &str, error: &Error, own: Self, recent: &[Checkpoint]) -> bool {
        const LONG_LINE: usize = 40;
        let between = recent[1..].iter().rev().take(LONG_LINE + 1).take_while(|it| it.position > self.end).count();
        let is_on_line = |end: usize| !input.get(self.end..end).is_some_and(|text| text.contains(['\n', '\r']));
        if between > LONG_LINE || self.is_plain && error.kind() == ErrorKind::UnexpectedEnd {
            return false;
        }
        // A line that was mended wrongly has the wrong layout after it.
        if error.found() == Some("") && error.span().start() > recent[recent.len() - 1].position {
            return is_on_line(recent[recent.len() - 1].position);
        }
        match (is_on_line(error.span().start()), self.is_plain, own.is_plain) {
            (true, false, _) if !self.only_inserts => true,
            (true, false, _) | (true, true, false) => between <= 12,
            (true, true, true) => between <= 5 && !(self.only_inserts && own.only_inserts),
            (false, true, _) => false,
            (false, false, _) => between <= 5,
        }
    }
}
