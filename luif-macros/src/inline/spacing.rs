//! The white space that spans do not tell, from the tokens on either side.
//!
//! Afterwards no gap is unknown. Nearly everywhere, only one spacing reads as a grammar, or all mean the same:
//!
//! ```text
//! Pair :: = key : two - words '=' A - B : discard ~ ' '     as `quote!` gives it
//! Pair ::= key:two-words '=' A - B                          if `two-words` has a rule
//! :discard ~ ' '
//! ```
//!
//! Where that is not so, the grammar is refused: here for names and comments, and in `classes` for classes.

use std::collections::HashSet;
use std::ops::Range;

use super::Refusal;
use super::pieces::{Gap, Kind, Piece};

/// The directives that no operator follows, so that only their names tell them from a labelled symbol.
const BARE_DIRECTIVES: [&str; 3] = ["import", "derive", "edition"];
/// The signs that mean something only together, but that `quote!` hands over apart.
const COMPOUND_SIGNS: [&str; 6] = ["::=", ":=", "**", "%%", "%$", "%-"];

pub(super) fn settle(pieces: &mut [Piece]) -> Result<(), Refusal> {
    check_comments(pieces)?;
    let mut spacer = Spacer { pieces, rules: HashSet::new(), templates: HashSet::new() };
    spacer.join_signs();
    spacer.start_statements();
    spacer.join_names()?;
    spacer.space_brackets();
    spacer.join_colons()?;
    for index in 0..spacer.pieces.len() {
        spacer.suggest(index, Gap::Space);
    }
    Ok(())
}

/// A comment of LUIF's ends with its line, so it would swallow the rules after it if that end were lost.
fn check_comments(pieces: &[Piece]) -> Result<(), Refusal> {
    let mut comment = None;
    for (index, pair) in pieces.windows(2).enumerate() {
        match (pair[1].gap, comment) {
            (Gap::Unknown, Some(start)) if super::pieces::spans_have_places() => {
                let message = "the end of this comment was lost when another macro put the grammar together";
                return Err(Refusal::new(start..start + 2, message, "write Rust's `//` in place of `--`"));
            }
            (Gap::Line, _) => comment = None,
            (Gap::Nothing, None) if pair.iter().all(|piece| piece.text == "-" && !piece.in_rust) => {
                comment = Some(index)
            }
            _ => {}
        }
    }
    Ok(())
}

struct Spacer<'pieces> {
    pieces: &'pieces mut [Piece],
    /// The names that have rules.
    rules: HashSet<String>,
    /// Those of them that have parameters.
    templates: HashSet<String>,
}

impl Spacer<'_> {
    /// The text of a piece of the grammar; nothing for one of Rust, or past either end.
    fn text(&self, index: usize) -> &str {
        self.pieces.get(index).filter(|piece| !piece.in_rust).map_or("", |piece| &piece.text)
    }

    fn before(&self, index: usize) -> &str {
        index.checked_sub(1).map_or("", |index| self.text(index))
    }

    fn is_word(&self, index: usize) -> bool {
        self.pieces.get(index).is_some_and(|piece| piece.kind == Kind::Word && !piece.in_rust)
    }

    fn may_touch(&self, index: usize) -> bool {
        self.pieces.get(index).is_some_and(|piece| matches!(piece.gap, Gap::Nothing | Gap::Unknown))
    }

    fn sees(&self, index: usize, signs: &str) -> bool {
        (0..signs.len()).all(|offset| self.text(index + offset) == &signs[offset..=offset])
            && (1..signs.len()).all(|offset| self.may_touch(index + offset))
    }

    fn spelling(&self, range: Range<usize>) -> String {
        range.map(|index| self.text(index)).collect()
    }

    /// Sets the gap before a piece, unless it is known.
    fn suggest(&mut self, index: usize, gap: Gap) {
        if let Some(piece) = self.pieces.get_mut(index).filter(|piece| piece.gap == Gap::Unknown) {
            piece.gap = gap;
        }
    }

    fn join(&mut self, range: Range<usize>) {
        for index in range.skip(1) {
            self.suggest(index, Gap::Nothing);
        }
    }

    fn join_signs(&mut self) {
        for index in 0..self.pieces.len() {
            if let Some(signs) = COMPOUND_SIGNS.iter().find(|signs| self.sees(index, signs)) {
                self.join(index..index + signs.len());
            } else if self.sees(index, "::") && self.pieces[index + 1].gap == Gap::Nothing {
                // A path.
                self.join(index.saturating_sub(1)..index + 3);
            }
        }
    }

    /// The number of pieces in the `::=`, `~` or `:name:=` at `index`.
    fn operator(&self, index: usize) -> Option<usize> {
        match self.text(index) {
            "~" => Some(1),
            ":" if self.sees(index, "::=") => Some(3),
            ":" if self.is_word(index + 1) && self.sees(index + 2, ":=") => Some(4),
            _ => None,
        }
    }

    /// Notes the rules, and starts a line with each, since a directive's type ends only with its line.
    fn start_statements(&mut self) {
        let mut in_type = false;
        for index in 0..self.pieces.len() {
            let operator = self.operator(index);
            if let Some(length) = operator {
                self.suggest(index, Gap::Space);
                self.join(index..index + length);
            }
            if in_type {
                in_type = operator.is_none();
            } else if (operator.is_some() || self.sees(index, "->"))
                && let Some(name) = self.name_before(index)
            {
                let is_directive = self.before(name.start) == ":";
                in_type = operator.is_none() && !is_directive;
                if is_directive {
                    self.suggest(name.start - 1, Gap::Line);
                    self.join(name.start - 1..name.end);
                    continue;
                }
                self.suggest(name.start, Gap::Line);
                if self.text(name.end) == "(" {
                    self.templates.insert(self.spelling(name.clone()));
                }
                self.rules.insert(self.spelling(name.clone()));
                if self.is_word(name.start) {
                    self.join(name);
                }
            }
        }
    }

    /// The name that ends at `end`, or before the parameters that do.
    fn name_before(&self, mut end: usize) -> Option<Range<usize>> {
        let last = |text: &str, end: usize| (0..end).rfind(|&index| self.text(index) == text);
        if self.before(end) == ")" {
            end = last("(", end)?;
        }
        if self.before(end) == ">" {
            return Some(last("<", end)?..end);
        }
        let mut start = end.checked_sub(1).filter(|&start| self.is_word(start))?;
        while start >= 2 && self.has_hyphen(start - 2) {
            start -= 2;
        }
        Some(start..end)
    }

    /// Whether the word at `index` may go on, with a hyphen and another word.
    fn has_hyphen(&self, index: usize) -> bool {
        self.is_word(index)
            && self.text(index + 1) == "-"
            && self.is_word(index + 2)
            && self.may_touch(index + 1)
            && self.may_touch(index + 2)
    }

    /// Tells the name `a-b` from the exception `a - b`, and the use `A(b)` from the symbol and group `A (b)`.
    fn join_names(&mut self) -> Result<(), Refusal> {
        let mut start = 0;
        while start < self.pieces.len() {
            let mut ends = vec![start + 1];
            while let Some(&end) = ends.last().filter(|&&end| self.has_hyphen(end - 1)) {
                ends.push(end + 2);
            }
            let end =
                ends.into_iter().rfind(|&end| self.rules.contains(&self.spelling(start..end))).unwrap_or(start + 1);
            let name = self.spelling(start..end);
            let is_open = (start + 1..end).any(|index| self.pieces[index].gap == Gap::Unknown);
            let has_two_rules = |hyphen| {
                [start..hyphen, hyphen + 1..end].into_iter().all(|side| self.rules.contains(&self.spelling(side)))
            };
            if is_open && (start + 1..end).step_by(2).any(has_two_rules) {
                let message =
                    format!("`{name}` may be a name or an exception: another macro has lost the spaces that tell");
                return Err(Refusal::new(start..end, message, "write `_` in the rule's name in place of `-`"));
            }
            let has_arguments = self.templates.contains(&name) && self.text(end) == "(";
            self.join(start..end + usize::from(has_arguments));
            start = end;
        }
        Ok(())
    }

    /// A space after `[` makes a hidden group of what can be read as one, so what looks like a class gets none.
    fn space_brackets(&mut self) {
        for index in 0..self.pieces.len() {
            if self.text(index) != "[" {
                continue;
            }
            let first = self.text(index + 1);
            let is_range = first.chars().count() == 1 && self.text(index + 2) == "-";
            let is_label = self.text(index + 2) == ":";
            let starts_rule = self.rules.iter().any(|rule| rule.split('-').next() == Some(first));
            let is_symbol = !is_range && (is_label || starts_rule);
            let is_class =
                if self.is_word(index + 1) { !is_symbol } else { !first.contains(['\'', '"', '(', '<', '[']) };
            if !is_class {
                continue;
            }
            let mut next = index + 1;
            while next < self.pieces.len() && self.text(next - 1) != "]" {
                if !(self.is_word(next - 1) && self.is_word(next)) {
                    self.suggest(next, Gap::Nothing);
                }
                next += 1;
            }
        }
    }

    /// The colons that are left start directives, or end labels.
    fn join_colons(&mut self) -> Result<(), Refusal> {
        for index in 0..self.pieces.len() {
            if self.text(index) != ":" || self.pieces[index].gap != Gap::Unknown {
                continue;
            }
            let word = self.text(index + 1);
            let may_be_label = index > 0 && self.is_word(index - 1);
            if may_be_label && !BARE_DIRECTIVES.contains(&word) {
                self.suggest(index, Gap::Nothing);
            } else if may_be_label && self.rules.contains(word) {
                let message = format!(
                    "`:{word}` may be a directive or a labelled symbol: another macro has lost the spaces that tell"
                );
                return Err(Refusal::new(
                    index..index + 2,
                    message,
                    format!("write the symbol as `<{word}>`, or `;` before the directive"),
                ));
            } else {
                self.suggest(index, Gap::Line);
                self.join(index..index + 2);
            }
        }
        Ok(())
    }
}
