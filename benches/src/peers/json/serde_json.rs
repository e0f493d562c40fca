//! `serde_json::Value`, which does more than the other peers: it unescapes and copies strings,
//! converts numbers, and keeps members in a map.

use serde_json::Value;

pub fn parse(text: &str) -> serde_json::Result<Value> {
    serde_json::from_str(text)
}

/// Of the members that share a key, only the last is left to count.
pub fn count_nodes(value: &Value) -> usize {
    1 + match value {
        Value::Array(elements) => elements.iter().map(count_nodes).sum(),
        Value::Object(members) => members.values().map(count_nodes).sum(),
        _ => 0,
    }
}
