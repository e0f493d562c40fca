//! A trial's use of precedents: following one in its place, and leaving one behind.

use alloc::vec::Vec;

use super::{Setting, Trial};
use crate::Span;
use crate::lex::Lexeme;
use crate::lr::Step;
use crate::lr::precedents::{Node, NodeId, Precedents, Probe};
use crate::tables::{Kind, Symbol};

/// All that a trial has looked at, in order.
#[derive(Default)]
pub(super) struct Record {
    probes: Vec<(Probe, u32)>,
    /// The lowest frame among them.
    deepest: usize,
    /// Whether the trial has depended on more than kinds and states, or has gone on too long.
    pub(super) is_void: bool,
    /// The tokens that have been read in following a precedent.
    tokens: Vec<Span>,
}

/// Text that is no plain token may have other readings, which its kind does not tell.
#[inline]
fn is_plain(lexeme: Lexeme) -> bool {
    lexeme.kind != Kind::NONE && lexeme.kind != Kind::DOUBT
}

#[inline]
fn root(setting: &Setting<'_, '_>, first: Lexeme) -> NodeId {
    Precedents::root(first.kind.0 * 4 + u32::from(setting.skips_rungs) * 2 + u32::from(setting.options.strict))
}

impl Record {
    pub(super) fn restart(&mut self, setting: &Setting<'_, '_>) {
        self.probes.clear();
        (self.deepest, self.is_void) = (setting.frames.len() - 1, false);
    }

    fn add_frames(&mut self, setting: &Setting<'_, '_>, deepest: usize) {
        self.is_void |= self.probes.len() + (self.deepest - deepest) >= Precedents::MOST_PROBES;
        while self.deepest > deepest && !self.is_void {
            self.deepest -= 1;
            self.probes.push((Probe::Frame, setting.frames[self.deepest].row.0));
        }
    }

    /// Notes a `lexeme`. `before` is the same token in another mode, or else the terminal of the last one.
    pub(super) fn add_token(
        &mut self,
        setting: &Setting<'_, '_>,
        deepest: usize,
        mode: u32,
        lexeme: Lexeme,
        before: Result<Lexeme, Symbol>,
    ) {
        self.add_frames(setting, deepest);
        self.is_void |=
            !is_plain(lexeme) || before.is_ok_and(|before| (before.start, before.end) != (lexeme.start, lexeme.end));
        self.probes
            .push((before.map_or_else(|terminal| Probe::Token(mode, terminal), |_| Probe::Again(mode)), lexeme.kind.0));
    }
}

impl Trial {
    /// Leaves the steps of an earlier trial that saw the same as this one would. If there is none, the
    /// feed may have moved.
    #[inline]
    pub(super) fn recall(&mut self, setting: &mut Setting<'_, '_>, first: Lexeme) -> Option<()> {
        let (precedents, tokens) = (setting.table.precedents(), &mut self.record.tokens);
        let (mut parent, mut frames) = (root(setting, first), setting.frames.iter().rev());
        let (mut seen, mut token) = (frames.next()?.row.0, Span::within_limit(first.start, first.end));
        let (mut position, mut bookmark) = (first.start, None);
        tokens.clear();
        let steps = loop {
            let (id, node) = precedents.find(parent, seen)?;
            parent = id;
            seen = match *node {
                Node::Verdict(ref steps) => break steps,
                Node::Probe(Probe::Frame) => frames.next()?.row.0,
                Node::Probe(Probe::Token(mode, terminal)) => {
                    if setting.has_history {
                        setting.feed.take(&[terminal], token);
                        bookmark = Some(setting.feed.bookmark());
                    }
                    tokens.push(token);
                    position = token.end();
                    let lexeme = (setting.scan)(setting.feed, mode, position);
                    token = Span::within_limit(lexeme.start, lexeme.end);
                    lexeme.kind.0
                }
                Node::Probe(Probe::Again(mode)) => {
                    if let Some(bookmark) = &bookmark {
                        setting.feed.restore(bookmark);
                    }
                    let lexeme = (setting.scan)(setting.feed, mode, position);
                    (Span::within_limit(lexeme.start, lexeme.end) == token).then_some(lexeme.kind.0)?
                }
            };
        };
        if setting.has_history
            && let Step::Shift(terminal, _) = steps[0]
        {
            // With nothing to go back to, the user's state need not be cloned.
            setting.feed.forget_bookmarks();
            setting.feed.take(&[terminal], token);
        }
        self.steps.extend(steps.iter().map(|&step| match step {
            Step::Shift(terminal, _) => {
                Step::Shift(terminal, core::mem::replace(&mut token, tokens.pop().unwrap_or_default()))
            }
            other => other,
        }));
        Some(())
    }

    /// Keeps the steps that have just been found.
    pub(super) fn remember(&mut self, setting: &Setting<'_, '_>, first: Lexeme) {
        self.record.add_frames(setting, self.branches.deepest.get());
        if !self.record.is_void && is_plain(first) {
            let top = setting.frames[setting.frames.len() - 1].row;
            setting.table.precedents().add(root(setting, first), top.0, &self.record.probes, &self.steps);
        }
    }
}
