//! JSON as RFC 8259 defines it.
//!
//! A node is a value; the keys of an object are not counted.

pub mod lalrpop;
pub mod pest;
pub mod serde_json;
pub mod winnow;

/// A value whose strings and numbers are validated but not decoded.
#[derive(Clone, Debug, PartialEq)]
pub enum Value<'text> {
    Null,
    Boolean(bool),
    Number(&'text str),
    /// What stands between the quotes.
    String(&'text str),
    Array(Vec<Value<'text>>),
    Object(Vec<(&'text str, Value<'text>)>),
}

pub fn count_nodes(value: &Value) -> usize {
    1 + match value {
        Value::Array(elements) => elements.iter().map(count_nodes).sum(),
        Value::Object(members) => members.iter().map(|(_, value)| count_nodes(value)).sum(),
        _ => 0,
    }
}
