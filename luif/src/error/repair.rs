//! What recovery gives: repairs, and a tree in spite of errors.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::quoted;
use crate::{Error, Span};

/// The outcome of parsing with recovery.
///
/// ```
/// luif_macros::luif!(mod list = "List ::= Digit+ % ','  Digit ~ [0-9]");
///
/// let recovered = list::parse_recovering("1,23,4,5", &luif::Options::new());
/// assert_eq!(recovered.errors[0].repair()[0].to_string(), "insert `,`");
/// assert_eq!(recovered.tree.unwrap().digits.len(), 5);
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct Recovered<Tree> {
    /// The tree of the repaired input, in which an inserted token has no text. There is none if an
    /// action failed, a limit was met, or the input is ambiguous under [`crate::Options::strict`].
    pub tree: Option<Tree>,
    /// Every error, in the order of the input. It is empty if the input is valid.
    pub errors: Vec<Error>,
}

impl<Tree> Recovered<Tree> {
    /// The same errors, with a value made from the tree.
    #[inline]
    pub fn map<Value>(self, convert: impl FnOnce(Tree) -> Value) -> Recovered<Value> {
        Recovered { tree: self.tree.map(convert), errors: self.errors }
    }
}

/// One change in a repair. It displays as, for example, ``insert `,` ``.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edit {
    /// Adds a token.
    #[non_exhaustive]
    Insert {
        /// Where: an empty span at the end of the token before.
        span: Span,
        /// What messages call the token.
        token: String,
        /// Its text, if it has only one spelling.
        text: Option<String>,
        /// What messages call the rule that the token stands in for, such as "an expression", if any
        /// match of that rule would do as well. The edit then displays with these words.
        rule: Option<String>,
    },
    /// Takes out one or more tokens.
    #[non_exhaustive]
    Delete {
        /// Where.
        span: Span,
        /// What stands there: nothing, for a token of layout.
        text: String,
    },
}

impl Edit {
    /// Where the change is made.
    #[inline]
    pub fn span(&self) -> Span {
        match self {
            Self::Insert { span, .. } | Self::Delete { span, .. } => *span,
        }
    }
}

impl fmt::Display for Edit {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Insert { token, rule, .. } => write!(formatter, "insert {}", rule.as_ref().unwrap_or(token)),
            Self::Delete { text, .. } if text.is_empty() => {
                formatter.write_str("take out this indentation or line break")
            }
            Self::Delete { text, .. } => write!(formatter, "delete {}", quoted(text)),
        }
    }
}

/// How many of a repair's edits are put into words.
pub(crate) const MOST_EDITS_TOLD: usize = 5;

/// A repair in one short phrase.
#[inline]
pub(super) fn describe(edits: &[Edit]) -> Option<String> {
    match edits {
        [] => None,
        [Edit::Insert { token, rule, .. }, Edit::Delete { text, .. }] if !text.is_empty() => {
            Some(alloc::format!("replace {} with {}", quoted(text), rule.as_ref().unwrap_or(token)))
        }
        _ => {
            let mut phrases: Vec<String> =
                edits.iter().take(MOST_EDITS_TOLD).map(|edit| alloc::format!("{edit}")).collect();
            if edits.len() > MOST_EDITS_TOLD {
                phrases.push(alloc::format!("make {} more changes", edits.len() - MOST_EDITS_TOLD));
            }
            Some(phrases.join(", then "))
        }
    }
}
