//! The user's own derives, and the traits that every parser and tree has.

use std::collections::{BTreeSet, HashSet};

use luif_macros::luif;
use serde::{Deserialize, Serialize};

luif!(mod sums = "
    :derive Serialize, Deserialize Eq Hash
    :derive PartialOrd, Ord, Debug
    Sum ::= Number | '[' Sum* % ',' ']' || Sum '+' Sum
    Number ~ [0-9]+
");

#[test]
fn a_tree_goes_through_serde_and_back() {
    let tree = sums::parse("1+[2,[]]").unwrap();
    let json = serde_json::to_string(&tree).unwrap();
    assert_eq!(serde_json::from_str::<sums::Sum>(&json).unwrap(), tree);
    assert!(serde_json::from_str::<sums::Sum>(r#"{"Number":["1",[0,9]]}"#).is_err());
    assert!(serde_json::from_str::<luif::Span>("[2,1]").is_err());
}

#[test]
fn trees_can_be_keys() {
    let trees = ["1+[2]", "1+[3]", "1+[2]"].map(|input| sums::parse(input).unwrap());
    assert_eq!((HashSet::from(trees.clone()).len(), BTreeSet::from(trees).len()), (2, 2));
}

#[test]
fn parsers_and_trees_cross_threads() {
    fn shared<T: Send + Sync>(value: T) -> T {
        value
    }
    let (grammar, options) = (shared(crate::load("S ::= 'a'")), luif::Options::new());
    let (parser, tree) = (shared(grammar.parser().unwrap()), shared(sums::parse("1+2").unwrap()));
    let (forest, tokens) = (shared(sums::parse_forest("1", &options).unwrap()), shared(sums::tokens("1+2")));
    let untyped = shared(parser.parse_lossless("ab"));
    std::thread::scope(|scope| {
        scope.spawn(move || assert_eq!((tokens.count(), forest.ambiguities().len()), (3, 0)));
        scope.spawn(|| {
            assert_eq!((tree.span().len(), untyped.errors.len(), parser.recognize("a").is_ok()), (3, 1, true))
        });
    });
}
