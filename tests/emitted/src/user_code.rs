//! The user's code means in a module what it means in the grammar.

use crate::strict::{Count, Log, hostile, two_lines};

#[test]
fn a_literal_of_two_lines_is_unaltered() {
    assert_eq!(two_lines::parse("a").unwrap(), "one\n  two");
    assert_eq!(two_lines::second::parse("b").unwrap(), ["one\n  two", "three\n\nfour"]);
}

#[test]
fn a_module_works_beside_other_meanings_of_the_preludes_names() {
    let mut log = Log(0);
    let tree = hostile::parse(r#"(a),"b\n",[c;d]end=7"#, &mut log).unwrap();
    assert_eq!((tree.entries.len(), tree.end, tree.total, log.0), (3, true, Some(Count(7)), 103));
    assert_eq!(tree.clone(), tree);
    assert_ne!(hostile::parse(r#"(b),"b\n",[c;d]end=7"#, &mut log).unwrap(), tree);
    assert!(format!("{tree:?}").contains("Parenthesized { entry: Word("));
}
