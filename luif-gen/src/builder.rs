//! Assembling a grammar in a program, with no text to escape.
//!
//! A [`Builder`] writes LUIF, so what it makes is checked, reported and run as any grammar is.
//!
//! ```
//! use luif_gen::builder::{Builder, Item, Rule};
//! use luif_gen::{Grammar, Options};
//!
//! let operand = || Item::symbol("Sum");
//! let mut sum = Rule::structural("Sum", [Item::symbol("Number")]);
//! for operator in ["*", "+"] {
//!     sum = sum.looser([operand(), Item::literal(operator), operand()]);
//! }
//! let number = Rule::lexical("Number", [Item::class(['0'..='9']).repeat(1, None)]);
//! let builder = Builder::new().rule(sum).rule(number).discard(Item::regex(r"\s+"));
//! let grammar = Grammar::load(builder.to_source()?, &Options::new())?;
//! assert_eq!(grammar.parser()?.parse("1 + 2")?.to_string(), r#"(Sum (Sum "1") "+" (Sum "2"))"#);
//!
//! let larger = grammar.extend(Builder::new().rule(Rule::lexical("Number", [Item::literal("π")])).to_source()?)?;
//! assert!(larger.parser()?.parse("2 * π").is_ok());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::ops::RangeInclusive;

use crate::diagnostic::{Diagnostic, Report};
pub use crate::model::{Associativity, Punctuation};
use crate::source::{Notation, Source};

/// Some LUIF, and the first name in it that LUIF cannot write.
#[derive(Clone, Debug, Default)]
struct Text {
    luif: String,
    bad_name: Option<String>,
}

impl Text {
    fn of(luif: &str) -> Self {
        Self::default().then(luif)
    }

    fn then(mut self, luif: &str) -> Self {
        self.luif.push_str(luif);
        self
    }

    fn join(self, other: Self) -> Self {
        let joined = self.then(&other.luif);
        Self { bad_name: joined.bad_name.or(other.bad_name), ..joined }
    }

    fn checked(self, name: &str, is_valid: bool) -> Self {
        Self { bad_name: self.bad_name.or_else(|| (!is_valid).then(|| name.to_owned())), ..self }
    }

    fn name(self, name: &str) -> Self {
        let is_word = |word: &str| !word.is_empty() && word.chars().all(|it| it.is_alphanumeric() || "_-".contains(it));
        let is_valid = name.split(' ').all(is_word) && name.contains(|it: char| it.is_alphanumeric() || it == '_');
        self.checked(name, is_valid).then("<").then(name).then(">")
    }

    fn identifier(self, name: &str) -> Self {
        let is_valid = name.starts_with(|it: char| it.is_alphabetic() || it == '_')
            && name.chars().all(|it| it.is_alphanumeric() || it == '_');
        self.checked(name, is_valid).then(name)
    }

    fn list(self, members: impl Iterator<Item = Self>) -> Self {
        let mut text = self.then("(");
        for (index, member) in members.enumerate() {
            text = text.then(if index == 0 { "" } else { ", " }).join(member);
        }
        text.then(")")
    }

    fn items(self, items: impl IntoIterator<Item = Item>) -> Self {
        items.into_iter().fold(self, |text, item| text.then(" ").join(item.text))
    }
}

/// A part of an alternative.
#[derive(Clone, Debug)]
#[must_use]
pub struct Item {
    text: Text,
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

/// A rule. Each adverb goes on the alternative that was added last.
#[derive(Clone, Debug)]
#[must_use]
pub struct Rule(Text);

impl Rule {
    /// A rule made of tokens, with its first alternative.
    pub fn structural(name: &str, items: impl IntoIterator<Item = Item>) -> Self {
        Self(Text::default().name(name).then(" ::=").items(items))
    }

    /// A rule made of tokens, with parameters. In its items, [`Item::symbol`] names one.
    pub fn template<'name>(
        name: &str,
        parameters: impl IntoIterator<Item = &'name str>,
        items: impl IntoIterator<Item = Item>,
    ) -> Self {
        let parameters = parameters.into_iter().map(|parameter| Text::default().name(parameter));
        Self(Text::default().name(name).list(parameters).then(" ::=").items(items))
    }

    /// A rule made of characters, with its first alternative.
    pub fn lexical(name: &str, items: impl IntoIterator<Item = Item>) -> Self {
        Self(Text::default().name(name).then(" ~").items(items))
    }

    /// A token that comes only in the user's own stream.
    pub fn external(name: &str) -> Self {
        Self(Text::default().name(name).then(" ~ :external"))
    }

    /// Adds an alternative.
    pub fn or(self, items: impl IntoIterator<Item = Item>) -> Self {
        Self(self.0.then("\n  |").items(items))
    }

    /// Adds an alternative on a looser level of precedence.
    pub fn looser(self, items: impl IntoIterator<Item = Item>) -> Self {
        Self(self.0.then("\n ||").items(items))
    }

    /// The `assoc` adverb.
    pub fn assoc(self, associativity: Associativity) -> Self {
        Self(self.0.then(match associativity {
            Associativity::Left => ", assoc = left",
            Associativity::Right => ", assoc = right",
            Associativity::Group => ", assoc = group",
            Associativity::None => ", assoc = none",
        }))
    }

    /// `skip = none`: nothing is skipped between the alternative's own items.
    pub fn skip_none(self) -> Self {
        Self(self.0.then(", skip = none"))
    }

    /// The `shortest` adverb.
    pub fn shortest(self) -> Self {
        Self(self.0.then(", shortest"))
    }

    /// The `followed_by` adverb: the token matches only before these items.
    pub fn followed_by(self, items: impl IntoIterator<Item = Item>) -> Self {
        Self(self.0.then(", followed_by =").items(items))
    }

    /// The `boundary` adverb: the token does not match before these items.
    pub fn boundary(self, items: impl IntoIterator<Item = Item>) -> Self {
        Self(self.0.then(", boundary =").items(items))
    }

    /// The `closed_by` adverb. Each item is a literal, or an [`Item::symbol`] that names a label of the opening.
    pub fn closed_by(self, items: impl IntoIterator<Item = Item>) -> Self {
        Self(self.0.then(", closed_by =").items(items))
    }

    /// The `guard` adverb: a function accepts or refuses each text as this token.
    pub fn guarded(self) -> Self {
        Self(self.0.then(", guard = guard"))
    }

    /// The `taken` adverb: a function hears that the parser has taken this token.
    pub fn taken(self) -> Self {
        Self(self.0.then(", taken = taken"))
    }

    /// The `name` adverb, which a node and a context give back as their `variant`.
    pub fn name(self, variant: &str) -> Self {
        Self(self.0.then(", name = ").name(variant))
    }

    /// The `priority` adverb.
    pub fn priority(self, priority: u32) -> Self {
        Self(self.0.then(&format!(", priority = {priority}")))
    }

    /// The `display` adverb.
    pub fn display(self, words: &str) -> Self {
        Self(self.0.then(", display = ").join(Item::literal(words).text))
    }

    /// `keywords = reserved`, or else `keywords = soft`.
    pub fn keywords(self, are_reserved: bool) -> Self {
        Self(self.0.then(if are_reserved { ", keywords = reserved" } else { ", keywords = soft" }))
    }

    /// The `matcher` adverb, for [`crate::Parser::with_matchers`]: the token's items are only its opening.
    pub fn custom(self) -> Self {
        Self(self.0.then(", matcher = matcher"))
    }

    /// The `completed` adverb, for [`crate::Semantics::completed`].
    pub fn completed(self) -> Self {
        Self(self.0.then(", completed = completed"))
    }

    /// The `predicted` adverb, for [`crate::Semantics::predicted`].
    pub fn predicted(self) -> Self {
        Self(self.0.then(", predicted = predicted"))
    }
}

/// A grammar, or more rules for one.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Builder(Text);

impl Builder {
    /// No rules.
    pub fn new() -> Self {
        Self::default()
    }

    /// Declares the grammar's edition, which is otherwise 1. An extension has that of the grammar it extends.
    pub fn edition(self, edition: u32) -> Self {
        Self(self.0.then(&format!(":edition {edition};\n")))
    }

    /// Adds a rule. The first structural one is the start rule.
    pub fn rule(self, rule: Rule) -> Self {
        Self(self.0.join(rule.0).then(";\n"))
    }

    /// Skips this text between tokens.
    pub fn discard(self, item: Item) -> Self {
        Self(self.0.then(":discard ~ ").join(item.text).then(";\n"))
    }

    /// Names a start rule.
    pub fn start(self, rule: &str) -> Self {
        Self(self.0.then(":start ::= ").name(rule).then(";\n"))
    }

    /// The grammar, for [`crate::Grammar::load`] or [`crate::Grammar::extend`]. It fails on a name that is no name.
    pub fn to_source(&self) -> Result<Source, Report> {
        match &self.0.bad_name {
            Some(name) => Err(Diagnostic::error(format!("{name:?} cannot be a name in a grammar")).into()),
            None => Ok(Source::new("<builder>", &self.0.luif, Notation::Luif)),
        }
    }
}
