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

mod item;
mod text;

pub use item::Item;
use text::Text;

use crate::diagnostic::{Diagnostic, Report};
pub use crate::model::{Associativity, Punctuation};
use crate::source::{Notation, Source};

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
