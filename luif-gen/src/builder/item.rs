//! The items of a builder's alternatives.

use std::ops::RangeInclusive;

use super::Punctuation;
use super::text::Text;

/// A part of an alternative.
#[derive(Clone, Debug)]
#[must_use]
pub struct Item {
    pub(super) text: Text,
    /// Whether a quantifier can follow it without brackets.
    is_primary: bool,
}

impl Item {
    fn primary(text: Text) -> Self {
        Self { text, is_primary: true }
    }

    fn operand(self) -> Text {
        if self.is_primary { self.text } else { Self::group([self]).text }
    }

    /// The symbol of a rule. A name has letters, digits, `_`, `-` and single spaces.
    pub fn symbol(name: &str) -> Self {
        Self::primary(Text::default().name(name))
    }

    /// A use of a rule with parameters. Each argument is a symbol, a literal or another such use.
    pub fn instance(name: &str, arguments: impl IntoIterator<Item = Self>) -> Self {
        Self::primary(Text::default().name(name).list(arguments.into_iter().map(|argument| argument.text)))
    }

    /// This very text.
    pub fn literal(text: &str) -> Self {
        let escape = |character: char| match character {
            '\'' | '\\' => format!("\\{character}"),
            _ if character.is_control() => character.escape_unicode().to_string(),
            _ => character.to_string(),
        };
        Self::primary(Text::of("'").then(&text.chars().map(escape).collect::<String>()).then("'"))
    }

    /// This text in any case.
    pub fn literal_ignoring_case(text: &str) -> Self {
        Self::primary(Self::literal(text).text.then("i"))
    }

    /// One character in any of these ranges.
    pub fn class(ranges: impl IntoIterator<Item = RangeInclusive<char>>) -> Self {
        let written = |character: char| {
            if character.is_ascii_alphanumeric() {
                character.to_string()
            } else {
                character.escape_unicode().to_string()
            }
        };
        let ranges = ranges.into_iter().filter(|range| !range.is_empty());
        let members: String =
            ranges.map(|range| format!("{}-{}", written(*range.start()), written(*range.end()))).collect();
        // As a regex, since what a bracket means in a rule depends on the names that are defined.
        Self::regex(&if members.is_empty() { r"[^\s\S]".to_owned() } else { format!("[{members}]") })
    }

    /// A regex of the `regex` crate.
    pub fn regex(regex: &str) -> Self {
        let runs = regex.split('"').skip(1).map(|after| 1 + after.bytes().take_while(|&byte| byte == b'#').count());
        let hashes = "#".repeat(runs.max().unwrap_or(0));
        Self::primary(Text::of(&format!("r{hashes}\"{regex}\"{hashes}")))
    }

    /// These items, one after the other.
    pub fn group(items: impl IntoIterator<Item = Self>) -> Self {
        Self::primary(Text::of("(").items(items).then(" )"))
    }

    /// This item, or else `other`. A chain of these nests, so many alternatives are better made a rule.
    pub fn or(self, other: Self) -> Self {
        Self::primary(Text::of("( ").join(self.text).then(" | ").join(other.text).then(" )"))
    }

    /// What this item matches and `excluded` does not, as one token.
    pub fn except(self, excluded: Self) -> Self {
        Self { text: self.operand().then(" - ").join(excluded.operand()), is_primary: false }
    }

    /// This item, left out of the tree. It is for structural rules.
    pub fn hidden(self) -> Self {
        Self::primary(Text::of("[ ").join(self.text).then(" ]"))
    }

    /// This item with a label, which names its field in generated code.
    pub fn labelled(self, label: &str) -> Self {
        Self { text: Text::default().identifier(label).then(":").join(self.text), is_primary: false }
    }

    /// This item from `least` to `most` times, or to any number.
    pub fn repeat(self, least: u32, most: Option<u32>) -> Self {
        let most = most.map_or("*".to_owned(), |most| most.to_string());
        Self { text: self.operand().then(&format!(" ** {least}..{most}")), is_primary: false }
    }

    /// The same, with a separator between the items.
    pub fn repeat_with(self, least: u32, most: Option<u32>, separator: Self, punctuation: Punctuation) -> Self {
        let operator = match punctuation {
            Punctuation::Proper => " % ",
            Punctuation::Liberal => " %% ",
            Punctuation::Terminator => " %$ ",
        };
        Self { text: self.repeat(least, most).text.then(operator).join(separator.operand()), is_primary: false }
    }
}
