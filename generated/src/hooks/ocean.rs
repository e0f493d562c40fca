//! The matchers of `specs/ocean.luif`: the parts of Ocean's tokens that depend on a configuration.

extern crate alloc;

use alloc::collections::BTreeSet;
use alloc::string::String;
use core::ptr;

use luif::{Candidate, Match};

use crate::ocean::word_rest;

/// What Ocean's lexer is told besides its input. No token changes it.
#[derive(Clone, Copy, Debug)]
pub struct OceanSetting<'setting> {
    /// The characters that start a word, besides `_` and those of ID_Start.
    pub extra_start: &'setting [char],
    /// The characters that continue a word, besides those of ID_Continue.
    pub extra_continue: &'setting [char],
    /// The symbols. One is found only if each of its prefixes is here too.
    pub symbols: &'setting BTreeSet<String>,
    /// The offsets at which the code blocks of a literate program end, in order.
    pub block_ends: &'setting [usize],
}

/// By identity, because the lexer compares its state after each token, and the lists can be long.
impl PartialEq for OceanSetting<'_> {
    fn eq(&self, other: &Self) -> bool {
        ptr::eq(self.extra_start, other.extra_start)
            && ptr::eq(self.extra_continue, other.extra_continue)
            && ptr::eq(self.symbols, other.symbols)
            && ptr::eq(self.block_ends, other.block_ends)
    }
}

impl OceanSetting<'_> {
    /// The bytes from the start of a token to the end of its code block.
    fn room(&self, candidate: Candidate<'_>) -> usize {
        let start = candidate.before().len();
        let block = self.block_ends.partition_point(|&end| end <= start);
        self.block_ends.get(block).map_or(usize::MAX, |end| end - start)
    }

    fn starts_with_symbol(&self, candidate: Candidate<'_>) -> bool {
        candidate.opening().get(..1).is_some_and(|quote| self.symbols.contains(quote))
    }
}

fn opens_comment(character: &str, after: &str) -> bool {
    character == "#" || (character == "/" && after.starts_with(['/', '*']))
}

/// The length of the characters at the start of `text` that continue a word.
fn continuation(setting: &OceanSetting<'_>, text: &str) -> usize {
    let mut length = 0;
    for (kind, piece) in word_rest::tokens(text, *setting).map_while(Result::ok) {
        // A lexer passes over a byte-order mark, but a word does not.
        if kind == word_rest::TokenKind::End || piece.span().start() != length {
            break;
        }
        length = piece.span().end();
    }
    length
}

/// Takes a word on through its extra characters, if it has any.
pub fn word(setting: &mut OceanSetting<'_>, candidate: Candidate<'_>) -> Match {
    let rest = candidate.rest();
    Match::Through(if rest.starts_with(setting.extra_continue) { continuation(setting, rest) } else { 0 })
}

/// Takes a word that starts with an extra character.
pub fn extra_word(setting: &mut OceanSetting<'_>, candidate: Candidate<'_>) -> Match {
    if !candidate.opening().starts_with(setting.extra_start) {
        return Match::No;
    }
    Match::Through(continuation(setting, candidate.rest()))
}

/// Takes an extra continue character, unless it opens a comment.
pub fn extra_continue(setting: &mut OceanSetting<'_>, candidate: Candidate<'_>) -> Match {
    let is_extra = candidate.opening().starts_with(setting.extra_continue);
    if is_extra && !opens_comment(candidate.opening(), candidate.rest()) { Match::Through(0) } else { Match::No }
}

/// Takes characters for as long as they make a symbol and open no comment.
pub fn symbol(setting: &mut OceanSetting<'_>, candidate: Candidate<'_>) -> Match {
    let rest = candidate.rest();
    let mut symbol = String::from(candidate.opening());
    if !setting.symbols.contains(&symbol) || opens_comment(&symbol, rest) {
        return Match::No;
    }
    let mut length = 0;
    for character in rest.split_inclusive(|_| true) {
        symbol.push_str(character);
        if !setting.symbols.contains(&symbol) || opens_comment(character, &rest[length + character.len()..]) {
            break;
        }
        length += character.len();
    }
    Match::Through(length)
}

/// Takes a string as it is spelled, unless its quote is a symbol.
pub fn unless_symbol(setting: &mut OceanSetting<'_>, candidate: Candidate<'_>) -> Match {
    if setting.starts_with_symbol(candidate) { Match::No } else { Match::Through(0) }
}

/// Takes a comment as it is spelled, unless it leaves its code block.
pub fn within_block(setting: &mut OceanSetting<'_>, candidate: Candidate<'_>) -> Match {
    if candidate.opening().len() > setting.room(candidate) { Match::No } else { Match::Through(0) }
}

/// Takes a string to the first line of its code block that starts with the same triple quote.
pub fn multi_line_string(setting: &mut OceanSetting<'_>, candidate: Candidate<'_>) -> Match {
    const LINE_BREAKS: [char; 2] = ['\r', '\n'];
    if setting.starts_with_symbol(candidate) {
        return Match::No;
    }
    let (opening, rest) = (candidate.opening(), candidate.rest());
    let triple = opening.trim_end();
    let block = rest.get(..setting.room(candidate).saturating_sub(opening.len())).unwrap_or(rest);
    let mut line_start = 0;
    for line in block.split(LINE_BREAKS) {
        let line_end = line_start + line.len();
        match line.trim_start_matches([' ', '\t']).strip_prefix(triple) {
            Some("") => return Match::Through(line_end),
            Some(after) => {
                let reason = "nothing may follow a closing triple quote on its line, not even a space";
                return Match::Malformed(line_end - after.len(), reason.into());
            }
            None => line_start = line_end + 1,
        }
    }
    Match::No
}
