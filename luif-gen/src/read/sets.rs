//! `--`, `&&` and `~~` in a class. In a regex they are operators on sets; in either notation's classes they are not.

use super::cursor::Cursor;
use super::regex;
use crate::diagnostic::Diagnostic;
use crate::options::Limits;
use crate::pattern::{Class, class_of};
use crate::source::{Notation, Place};

/// The place of such a pair at the cursor.
pub(super) fn operator_at(cursor: Cursor<'_>) -> Option<Place> {
    let start = cursor.position;
    ["--", "&&", "~~"].iter().any(|sign| cursor.sees(sign)).then_some(Place { start, end: start + 2 })
}

/// The warning for the `class` that is written at `place` of `text`, if it has sets on both sides of `operator`.
pub(super) fn warning(
    (text, notation): (&str, Notation),
    (class, place): (&Class, Place),
    operator: Place,
    limits: Limits,
) -> Option<Diagnostic> {
    let (left, right) = (&text[place.start..operator.start], text.get(operator.end..place.end)?);
    // In `[+--]` and `[a-z+--/]`, a hyphen ends a range of signs.
    let opens_set = |next: char| next.is_alphanumeric() || "[\\%#^".contains(next);
    if !left.contains(char::is_alphanumeric) || !right.starts_with(opens_set) {
        return None;
    }
    let sign = &text[operator.start..operator.end];
    let (right, closing) = if right.starts_with('[') { (right.to_owned(), "]") } else { (format!("[{right}"), "") };
    let whole = format!("{}{closing}", &text[place.start..place.end]);
    let mut warning = Diagnostic::slip(format!("`{sign}` in a class is no operator on sets"))
        .label(operator, "these are characters, or the ends of a range");

    let as_regex = regex::read(&whole, place.start, limits).ok().filter(|_| !whole.contains(['%', '#']));
    let meant = as_regex.as_ref().and_then(|pattern| pattern.as_class());
    if let Some(meant) = meant {
        let mut extra = class.clone();
        extra.difference(meant);
        let mut letters = extra.clone();
        letters.intersect(&class_of([('a', 'z')]));
        if let Some(range) = letters.iter().chain(extra.iter()).next() {
            warning = warning.with_note(format!("so it matches {:?}", range.start().to_string()));
        }
    }
    let cure = match (sign, notation, meant) {
        ("--", ..) => format!("`{left}] - {right}`"),
        (_, Notation::Luif, Some(_)) => format!("the regex `r\"{whole}\"`"),
        _ => "an exception, as in `[a-z] - [aeiou]`".to_owned(),
    };
    let escape = if notation == Notation::Luif { "put `\\` before each" } else { "write each as `#xN`" };
    Some(warning.with_help(format!("for the operator, write {cure}; for the characters, {escape}")))
}
