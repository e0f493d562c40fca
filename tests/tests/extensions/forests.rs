//! All the trees of an input. The property tests hold them to exhaustive search.

use luif::{ErrorKind, Options};
use luif_macros::luif;

use crate::load;

#[test]
fn the_first_of_very_many_trees_need_none_of_the_others() {
    luif!(mod pairs = "S ::= S S | 'a'");
    let input = "a".repeat(60);
    // Listing more than a few of them would never end, and this allows the work of one cubic pass.
    let mut forest = pairs::parse_forest(&input, &Options::new().max_work(1_000_000)).unwrap();
    assert_eq!(forest.count().unwrap().to_string(), "405944995127576985730643443367112");
    assert_eq!(forest.count().unwrap().to_u64(), None);
    let trees: Vec<pairs::S> = forest.trees().take(10).map(Result::unwrap).collect();
    assert_eq!(trees[0], pairs::parse(&input).unwrap());
    assert!((1..10).all(|later| !trees[..later].contains(&trees[later])));
    assert_eq!(forest.trees().next().unwrap().unwrap(), trees[0]);
    assert_eq!(forest.ambiguities().len(), 58 * 59 / 2);
}

#[test]
fn actions_run_for_each_tree_and_may_fail_on_some() {
    luif!(mod minus = r#":state -> usize
        E -> u32 ::= E '-' E, try_action = |state, a, b| { *state += 1; Ok(a.checked_sub(b).ok_or("negative")?) }
          | [0-9], try_action = str::parse"#);
    let mut runs = 0;
    let mut forest = minus::parse_forest("3-2-2", &mut runs, &Options::new()).unwrap();
    let values: Vec<_> = forest.trees().map(|tree| tree.map_err(|error| error.kind())).collect();
    assert_eq!((values, runs), (vec![Err(ErrorKind::Action), Ok(3)], 4));
}

#[test]
fn ambiguous_spans_are_listed_from_the_left_and_the_outside() {
    let grammar = load("Lines ::= (E ';')*  E ::= E '+' E | Name | Word  Name ~ [a-z]  Word ~ [x-z]  :discard ~ ' '");
    let input = "a; b + c + x; d + e;";
    let forest = grammar.parser().unwrap().parse_forest(input).unwrap();
    let found: Vec<_> = forest.ambiguities().iter().map(|it| format!("{}: {it}", &input[it.span.range()])).collect();
    assert_eq!(
        found,
        [
            "b + c + x: alternative 1 of `E` matches it in more than one way",
            "x: alternatives 2 and 3 of `E` both match it"
        ]
    );
    assert_eq!(grammar.parser().unwrap().parse_forest("a;").unwrap().ambiguities(), []);
}

#[test]
fn a_deep_forest_needs_no_stack() {
    let (grammar, input) = (load("L ::= 'a' L | 'a' | 'a' 'a'"), "a".repeat(100_000));
    let mut forest = grammar.parser().unwrap().parse_forest(&input).unwrap();
    assert_eq!((forest.trees().count(), forest.ambiguities().len()), (2, 1));
}
