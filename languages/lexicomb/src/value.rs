//! Values as Rust code sees them.

use std::collections::BTreeMap;
use std::fmt::{self, Write};

use num_bigint::BigInt;
use num_traits::ToPrimitive;

/// A result or an argument. It is a copy, which later statements do not change.
///
/// It displays as JSON: on one line, or indented with `{:#}`.
///
/// ```
/// use lexicomb::Value;
///
/// let list = Value::List(vec![Value::from("pear"), Value::from(3), Value::None]);
/// assert_eq!(list.to_string(), r#"["pear",3,null]"#);
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// The result of a tag that returns nothing.
    #[default]
    None,
    /// The result of a comparison, a negation or a test of existence.
    Boolean(bool),
    /// A whole number.
    Integer(Integer),
    /// A number with a fraction. Lexicomb turns a whole float into an integer.
    Float(f64),
    /// Text.
    String(String),
    /// A hash, in the order of its keys.
    Hash(BTreeMap<String, Value>),
    /// A list, such as `args`.
    List(Vec<Value>),
}

/// A whole number of any size. It displays all of its digits.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Integer(pub(crate) BigInt);

impl Value {
    /// The text, if this is a string.
    pub fn as_str(&self) -> Option<&str> {
        if let Self::String(text) = self { Some(text) } else { None }
    }

    /// The number, if this is an integer that fits.
    pub fn as_i64(&self) -> Option<i64> {
        if let Self::Integer(integer) = self { integer.0.to_i64() } else { None }
    }

    /// The nearest float, if this is a number within the range of floats.
    pub fn as_f64(&self) -> Option<f64> {
        match self {
            Self::Integer(integer) => integer.0.to_f64().filter(|float| float.is_finite()),
            Self::Float(float) => Some(*float),
            _ => None,
        }
    }

    // serde_json holds large integers only with a feature that would change it for the whole program.
    fn write_json(&self, formatter: &mut fmt::Formatter<'_>, depth: usize) -> fmt::Result {
        match self {
            Self::Boolean(boolean) => write!(formatter, "{boolean}"),
            Self::Integer(integer) => write!(formatter, "{integer}"),
            Self::Float(float) if float.is_finite() => write!(formatter, "{float}"),
            Self::None | Self::Float(_) => formatter.write_str("null"),
            Self::String(text) => write_string(formatter, text),
            Self::Hash(entries) => {
                write_items(formatter, depth, ['{', '}'], entries.iter().map(|(key, value)| (Some(&**key), value)))
            }
            Self::List(items) => write_items(formatter, depth, ['[', ']'], items.iter().map(|value| (None, value))),
        }
    }
}

fn write_string(formatter: &mut fmt::Formatter<'_>, text: &str) -> fmt::Result {
    formatter.write_str(&serde_json::to_string(text).map_err(|_| fmt::Error)?)
}

fn write_items<'value>(
    formatter: &mut fmt::Formatter<'_>,
    depth: usize,
    [open, close]: [char; 2],
    items: impl ExactSizeIterator<Item = (Option<&'value str>, &'value Value)>,
) -> fmt::Result {
    let is_indented = formatter.alternate() && items.len() > 0;
    let new_line = |formatter: &mut fmt::Formatter<'_>, depth: usize| {
        if is_indented { write!(formatter, "\n{:1$}", "", 2 * depth) } else { Ok(()) }
    };
    formatter.write_char(open)?;
    for (index, (key, value)) in items.enumerate() {
        if index > 0 {
            formatter.write_char(',')?;
        }
        new_line(formatter, depth + 1)?;
        if let Some(key) = key {
            write_string(formatter, key)?;
            formatter.write_str(if is_indented { ": " } else { ":" })?;
        }
        value.write_json(formatter, depth + 1)?;
    }
    new_line(formatter, depth)?;
    formatter.write_char(close)
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_json(formatter, 0)
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

macro_rules! from_integers {
    ($($integer:ty)*) => {$(
        impl From<$integer> for Value {
            fn from(integer: $integer) -> Self {
                Self::Integer(Integer(integer.into()))
            }
        }
    )*};
}

from_integers!(i32 i64 i128 u32 u64 u128 usize);

impl From<bool> for Value {
    fn from(boolean: bool) -> Self {
        Self::Boolean(boolean)
    }
}

impl From<f64> for Value {
    fn from(float: f64) -> Self {
        Self::Float(float)
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::String(text)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::String(text.to_string())
    }
}
