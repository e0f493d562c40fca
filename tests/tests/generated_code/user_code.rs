//! How the user's own code and implementations fare in a module.

use std::cell::RefCell;

use luif::{Boxed, List, Spanned, TreePart};
use luif_gen::{Grammar, Notation, Options, Source};
use luif_macros::luif;

#[test]
fn each_line_of_an_action_names_its_line_in_the_grammar() {
    let text = "-- Sums.\nSum -> Total ::= Digit, action = first\n  | Sum '+' Digit, action = |sum, digit| {\n    \
        let text = \"a\n b\"; // why\n    sum + oops\n  }\nDigit ~ [0-9]";
    for text in [text.to_owned(), text.replace('\n', "\r\n")] {
        let source = Source::new("/home/someone/src/sums.luif", text, Notation::Luif);
        let module = Grammar::load(source, &Options::new()).unwrap().generate().unwrap();
        let ends =
            ["= Total; // sums.luif:2", "first(value_1) // sums.luif:2", "{ // sums.luif:3", "oops // sums.luif:6"];
        for end in ends.into_iter().chain(["let text = \"a\n b\"; // why // sums.luif:5"]) {
            assert!(module.contains(&format!("{end}\n")), "no {end:?} in {module}");
        }
        assert!(!module.contains("someone"));
    }
}

#[test]
fn a_users_drop_runs_once_for_each_node_and_finds_it_whole() {
    luif!(mod grammar = "
        Tree ::= '(' Tree* ')' Tag?
        Tag ::= ':' Name Tree?
        Name ~ [a-z]
    ");
    thread_local!(static DROPPED: RefCell<String> = const { RefCell::new(String::new()) });
    impl Drop for grammar::Tag<'_> {
        fn drop(&mut self) {
            let children = self.tree.as_ref().map_or(0, |tree| tree.trees.len());
            DROPPED.with_borrow_mut(|dropped| *dropped += &format!("{}{children}", self.name));
        }
    }
    let tree = grammar::parse("(():a(()():b)):c").unwrap();
    let copy = tree.clone();
    assert_eq!(DROPPED.take(), "");
    for tree in [tree, copy] {
        drop(tree);
        assert_eq!(DROPPED.take(), "a2b0c0");
    }
}

#[test]
fn generic_code_has_a_public_bound() {
    fn last<T: TreePart + Spanned + Clone>(list: &List<T>) -> Boxed<T> {
        Boxed::new(list[list.len() - 1].clone())
    }
    luif!(mod grammar = "Tree ::= '(' Tree* Name* ')'  Name ~ [a-z]");
    let tree = grammar::parse("(()()ab)").unwrap();
    assert_eq!([last(&tree.trees).span(), last(&tree.names).span()].map(|span| span.range()), [3..5, 6..7]);
}
