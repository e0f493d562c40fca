//! The text of an ob, with only the parentheses that it needs.

use std::iter;

use crate::store::{Node, ObId, Store};

const MARK: &str = "`";
const JOIN: &str = " :: ";

enum Pending {
    Text(&'static str),
    Ob(ObId),
    /// An ob after a mark or before `::`, where a pair takes parentheses.
    Tight(ObId),
}

/// The text of `root`, piece by piece.
pub fn pieces(store: &Store, root: ObId) -> impl Iterator<Item = &str> {
    let mut pending = vec![Pending::Ob(root)];
    iter::from_fn(move || {
        loop {
            let ob = match pending.pop()? {
                Pending::Text(text) => return Some(text),
                Pending::Tight(ob) if is_pair(store, ob) => {
                    pending.extend([Pending::Text(")"), Pending::Ob(ob)]);
                    return Some("(");
                }
                Pending::Tight(ob) | Pending::Ob(ob) => ob,
            };
            match store.node(ob) {
                Node::Primitive(primitive) => return Some(primitive.spelling()),
                Node::Lindy(name) => return Some(store.name(name)),
                Node::Enclosure(inner) => {
                    pending.push(Pending::Tight(inner));
                    return Some(MARK);
                }
                Node::Pair(first, second) => {
                    pending.extend([Pending::Ob(second), Pending::Text(JOIN), Pending::Tight(first)]);
                }
            }
        }
    })
}

/// The bytes of the text of `root`, found without writing it; `u64::MAX` if there are more than that.
pub fn length(store: &Store, root: ObId) -> u64 {
    let size = |text: &str| text.len() as u64;
    let mut lengths: Vec<u64> = Vec::new();
    for node in store.nodes_through(root) {
        let tight = |ob: ObId| lengths[ob.index()].saturating_add(if is_pair(store, ob) { size("()") } else { 0 });
        let length = match node {
            Node::Primitive(primitive) => size(primitive.spelling()),
            Node::Lindy(name) => size(store.name(name)),
            Node::Enclosure(inner) => tight(inner).saturating_add(size(MARK)),
            Node::Pair(first, second) => {
                tight(first).saturating_add(size(JOIN)).saturating_add(lengths[second.index()])
            }
        };
        lengths.push(length);
    }
    lengths[root.index()]
}

fn is_pair(store: &Store, ob: ObId) -> bool {
    matches!(store.node(ob), Node::Pair(..))
}
