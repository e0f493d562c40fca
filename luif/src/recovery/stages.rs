//! Which repairs are tried. The plainest come first, since a later one must do strictly better.
//!
//! | Stage | For example |
//! |---|---|
//! | The end of what has overrun | a prototype with no `;` |
//! | A bracket closed where the indentation says | a function whose `}` is missing |
//! | One token inserted, deleted or replaced, near the error | `f(a b)` |
//! | A bracket closed or deleted, further back | an `if` with no `{`, whose `}` ends the function |
//! | The start of the shortest ending, perhaps one more token, and a deletion | `x(y(z(1 }` |
//! | Any two or three changes | `f(a b c)` |
//! | Ever longer deletions | a run of rubbish |

use alloc::vec::Vec;

use super::repair::Change;
use super::search::{EARLIER_LINE, PLAIN, PROOF, Place, Search};
use crate::Error;
use crate::tables::Symbol;

/// How many tokens before the error a repair of any kind can start.
pub(super) const LOOK_BACK: usize = 8;

/// Which of the tokens that fit are inserted.
#[derive(Clone, Copy, PartialEq)]
enum Choice {
    Any,
    OpeningBracket,
}

/// A family of repairs. Each finishes some of what is open, inserts other tokens, and deletes.
#[derive(Clone, Copy)]
struct Sweep {
    /// The most tokens before the error that it starts.
    back: usize,
    /// The most tokens of the shortest ending.
    closing: usize,
    others: &'static [Choice],
    /// The most tokens deleted from the error on.
    deleted: usize,
}

/// What undoes a wrong nesting. That shows late, so these are tried even if another repair gets far.
const NARROW_SWEEPS: [Sweep; 3] = [
    Sweep { back: 0, closing: 256, others: &[], deleted: 1 },
    Sweep { back: 5, closing: 6, others: &[], deleted: 5 },
    Sweep { back: 4, closing: 4, others: &[Choice::OpeningBracket], deleted: 4 },
];

const WIDE_SWEEPS: [Sweep; 4] = [
    Sweep { back: LOOK_BACK, closing: 12, others: &[], deleted: 24 },
    Sweep { back: 5, closing: 0, others: &[Choice::Any], deleted: 6 },
    Sweep { back: 4, closing: 4, others: &[Choice::Any], deleted: 5 },
    Sweep { back: 2, closing: 0, others: &[Choice::Any, Choice::OpeningBracket], deleted: 4 },
];

impl Search<'_, '_> {
    #[inline]
    pub(super) fn try_stages(&mut self) -> Result<(), Error> {
        for back in self.overrun.into_iter().chain(self.closings_by_indentation()) {
            self.end_at(back)?;
        }
        // At the end of the input, the shortest ending is the plainest repair, however long it is.
        if self.error == self.parser.task.input.len() {
            return Ok(());
        }
        self.change_one_token()?;
        for sweep in NARROW_SWEEPS {
            self.sweep(sweep)?;
        }
        self.balance_brackets()?;
        if self.is_convinced() {
            return Ok(());
        }
        self.sweep(WIDE_SWEEPS[0])?;
        let start = self.start(0)?;
        self.extend(start, 2, PROOF)?;
        for &sweep in &WIDE_SWEEPS[1..] {
            self.sweep(sweep)?;
        }
        if !self.has_believed() {
            let start = self.start(0)?;
            self.extend(start, 3, PROOF)?;
        }
        Ok(())
    }

    /// Tries ending what is open so many tokens `back`, as one mistake.
    #[inline]
    fn end_at(&mut self, back: usize) -> Result<(), Error> {
        const MOST_CLOSING: usize = 4;
        if self.is_over() {
            return Ok(());
        }
        let mut place = self.start(back)?;
        for _ in 0..MOST_CLOSING {
            let Some(closed) = self.close(place)? else { break };
            self.judge_at(Some(closed), PLAIN)?;
            place = closed;
        }
        Ok(())
    }

    /// Whether a small repair gets so far that the error which stops it is likely one of its own.
    #[inline]
    fn is_convinced(&self) -> bool {
        const FAR: usize = 200;
        let is_far = |reach: usize| (self.error + FAR..self.horizon()).contains(&reach);
        self.is_over()
            || self.best.as_ref().is_some_and(|best| best.is_believed && best.cost <= 2 * PLAIN && is_far(best.reach))
    }

    /// The tokens to try inserting at `place`. Fixed words come first, since they leave nothing to guess.
    #[inline]
    fn insertions(&mut self, place: Place, choice: Choice) -> Vec<Change> {
        self.visit(place);
        let terminals = &self.parser.task.machine.tables.terminals;
        let mut fitting = self.parser.chart.expected_terminals();
        fitting.retain(|&it| it != Symbol::END && (choice == Choice::Any || self.opens_bracket(it)));
        let (fixed, others): (Vec<Symbol>, Vec<Symbol>) =
            fitting.into_iter().partition(|terminal| terminals[terminal.index()].spelling.is_some());
        fixed.into_iter().chain(others).map(Change::Insert).collect()
    }

    #[inline]
    fn change_one_token(&mut self) -> Result<(), Error> {
        for back in 0..self.tokens.len().min(LOOK_BACK + 1) {
            if self.is_over() {
                break;
            }
            let start = self.start(back)?;
            let insertions = self.insertions(start, Choice::Any);
            let cost = if start.cost < EARLIER_LINE { PLAIN } else { PLAIN + EARLIER_LINE };
            for &change in insertions.iter().chain(&[Change::Delete]) {
                let changed = self.after(start, change)?;
                self.judge_at(changed, cost)?;
            }
            for insertion in insertions {
                let Some(inserted) = self.after(start, insertion)? else { continue };
                let replaced = self.after(inserted, Change::Delete)?;
                self.judge_at(replaced, cost)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn sweep(&mut self, sweep: Sweep) -> Result<(), Error> {
        for back in 0..self.tokens.len().min(sweep.back + 1) {
            if self.is_over() {
                break;
            }
            let mut place = self.start(back)?;
            for _ in 0..=sweep.closing {
                self.insert_and_delete(place, sweep.others, back + sweep.deleted)?;
                let Some(closed) = self.close(place)? else { break };
                place = closed;
            }
        }
        Ok(())
    }

    /// Inserts the next token of the shortest ending.
    #[inline]
    fn close(&mut self, place: Place) -> Result<Option<Place>, Error> {
        let Some(terminal) = self.next_of_ending(place)? else { return Ok(None) };
        self.after(place, Change::Insert(terminal))
    }

    /// Tries a token for each of `choices`, and then each deletion of up to `most` tokens.
    #[inline]
    fn insert_and_delete(&mut self, mut place: Place, choices: &[Choice], most: usize) -> Result<(), Error> {
        if let [choice, others @ ..] = choices {
            for insertion in self.insertions(place, *choice) {
                if let Some(inserted) = self.after(place, insertion)? {
                    self.insert_and_delete(inserted, others, most)?;
                }
            }
            return Ok(());
        }
        self.judge(place)?;
        for _ in 0..most {
            let Some(deleted) = self.after(place, Change::Delete)? else { break };
            self.judge(deleted)?;
            place = deleted;
        }
        Ok(())
    }

    /// Tries every way to make exactly `changes` more changes, with `kept` tokens since the last.
    #[inline]
    fn extend(&mut self, from: Place, changes: usize, kept: usize) -> Result<(), Error> {
        if changes == 0 {
            return self.judge(from);
        }
        // Inserting after deleting is the same as the other way round.
        let insertions = if self.follows_deletion(from) { Vec::new() } else { self.insertions(from, Choice::Any) };
        for change in insertions.into_iter().chain([Change::Delete]) {
            if let Some(next) = self.after(from, change)? {
                self.extend(next, changes - 1, 0)?;
            }
        }
        if kept + 1 < PROOF
            && let Some(next) = self.after(from, Change::Keep)?
        {
            self.extend(next, changes, kept + 1)?;
        }
        Ok(())
    }

    /// Where no small repair is believed: deletes more and more, with a few tokens inserted in their place.
    #[inline]
    pub(super) fn skip_ahead(&mut self, is_thorough: bool) -> Result<(), Error> {
        /// Past so many tokens, a few more lost are no great matter.
        const CAREFUL: usize = 256;
        let (mut place, mut count) = (self.start(0)?, 0);
        while !self.has_believed()
            && let Some(deleted) = self.after(place, Change::Delete)?
        {
            (place, count) = (deleted, count + 1);
            self.judge(place)?;
            let is_careful = is_thorough && count <= CAREFUL;
            if is_careful {
                self.insert_and_delete(place, &[Choice::Any], 0)?;
            }
            let mut open = place;
            for _ in 0..if is_careful { 12 } else { 3 } {
                let Some(closed) = self.close(open)? else { break };
                self.judge(closed)?;
                open = closed;
            }
        }
        Ok(())
    }
}
