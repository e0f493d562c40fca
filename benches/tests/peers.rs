//! The peers accept the same languages and build the same trees.

use luif::syntax::Event;
use luif_benches::comparisons::COMPARISONS;
use luif_benches::peers::marpa::{self, Grammar};
use luif_benches::peers::{calculator, json, lua, turtle, xml};
use luif_benches::{inputs, parsers};

const SIZE: usize = 100_000;

fn json_node_counts(text: &str) -> [Option<usize>; 4] {
    let lalrpop = json::lalrpop::parse(text).ok();
    let winnow = json::winnow::parse(text).ok();
    assert_eq!(lalrpop, winnow);
    [
        lalrpop.as_ref().map(json::count_nodes),
        winnow.as_ref().map(json::count_nodes),
        json::pest::parse(text).ok().map(json::pest::count_nodes),
        json::serde_json::parse(text).ok().as_ref().map(json::serde_json::count_nodes),
    ]
}

fn calculator_tree(text: &str) -> Option<Vec<calculator::Expression<'_>>> {
    let tree = calculator::lalrpop::parse(text).ok();
    assert_eq!(tree, calculator::pratt::parse(text).ok());
    tree
}

#[test]
fn json_peers_agree_on_the_inputs() {
    for text in [inputs::json_strings(SIZE), inputs::json_numbers(SIZE)] {
        let counts = json_node_counts(&text);
        assert!(counts[0] > Some(1000));
        assert_eq!(counts, [counts[0]; 4]);
    }
}

#[test]
fn json_peers_accept_every_construct() {
    let cases = [
        (" \t\r\n[ ] ", 1),
        ("{ }", 1),
        (r#"{ "a" : [ true , false , null ] , "" : { } }"#, 6),
        ("[0, -0, 10, 0.5, 1e5, -1.25E-3, 2e+01]", 8),
        (r#""\"\\\/\b\f\n\r\t\u00aF ![] é🌍""#, 1),
    ];
    for (text, nodes) in cases {
        assert_eq!(json_node_counts(text), [Some(nodes); 4], "{text:?}");
    }
}

#[test]
fn json_peers_reject_invalid_text() {
    let structures = ["", "[", "[1,]", "[,1]", "[1 2]", "1 2", "{1:2}", r#"{"a":1,}"#];
    let numbers = ["01", "-01", "-", "+1", "1.", ".5", "1e", "1. 5"];
    let strings = ["\"a", "\"\n\"", "\"\x1f\"", r#""\x""#, r#""\u12g4""#];
    let words = ["tru", "nulll", "\x0c1", "é"];
    for text in [&structures[..], &numbers, &strings, &words].concat() {
        assert_eq!(json_node_counts(text), [None; 4], "{text:?}");
    }
}

#[test]
fn calculator_peers_agree_on_the_input() {
    let text = inputs::calculator(SIZE);
    let tree = calculator_tree(&text).unwrap();
    // Spaces set off every number and operator, so each word is one node.
    assert_eq!(calculator::count_nodes(&tree), text.split_whitespace().count());
}

#[test]
fn calculator_peers_follow_precedence_and_associativity() {
    for (bare, grouped) in
        [("1-2+3", "(1-2)+3"), ("1/2*3", "(1/2)*3"), ("1**2**3", "1**(2**3)"), ("1+2*3**4.5*6", "1+((2*(3**4.5))*6)")]
    {
        assert_eq!(calculator_tree(bare).unwrap(), calculator_tree(grouped).unwrap());
    }
}

#[test]
fn calculator_peers_reject_invalid_text() {
    for text in ["", "1,", "1 +", "-1", "(1", "1)", "1 2", "1.", "1 * * 2", "é"] {
        assert_eq!(calculator_tree(text), None, "{text:?}");
    }
}

#[test]
fn the_run_time_json_tree_has_every_value() {
    for text in [inputs::json_strings(SIZE), inputs::json_numbers(SIZE)] {
        let tree = parsers::JSON_AT_RUN_TIME.parse(&text).unwrap();
        let is_value = |event: &Event| matches!(event, Event::Enter(node) if node.rule() == Some("Value"));
        let values = tree.root().walk().filter(is_value).count();
        assert_eq!(values, json::pest::count_nodes(json::pest::parse(&text).unwrap()));
    }
}

#[test]
fn lua_parsers_find_the_same_number_of_statements() {
    struct Statements(usize);
    impl<'tree, 'input: 'tree> parsers::lua::Visitor<'tree, 'input> for Statements {
        fn enter_statement(&mut self, _: &parsers::lua::Statement<'_>) -> luif::Walk {
            self.0 += 1;
            luif::Walk::Children
        }
    }
    let (text, mut statements) = (inputs::lua(SIZE), Statements(0));
    parsers::lua::parse(&text).unwrap().walk(&mut statements);
    assert!(statements.0 > 1000);
    assert_eq!(statements.0, lua::count_statements(&lua::parse(&text).unwrap()));
}

#[test]
fn turtle_peer_counts_triples() {
    let text = "@prefix : <https://example.com/> . :a :b 1, [ :c 2 ] ; :d ( 3 ) .";
    assert_eq!(turtle::parse(text).unwrap(), 6);
    assert!(turtle::parse(":a :b").is_err());
}

#[test]
fn xml_peer_finds_every_element_of_the_input() {
    let text = inputs::xml(SIZE);
    let element_ends = text.matches("</").count() + text.matches("/>").count();
    assert_eq!(xml::count_elements(&xml::parse(&text).unwrap()), element_ends);
}

#[test]
fn marpa_builds_a_tree_of_every_token() {
    for grammar in [Grammar::Ambiguous, Grammar::RightRecursive] {
        match marpa::measure(grammar, 10) {
            Ok(_) => {}
            Err(error @ marpa::Error::NotInstalled) => eprintln!("skipped: {error}"),
            Err(error) => panic!("{error}"),
        }
    }
}

#[test]
fn every_contestant_accepts_its_input() {
    for comparison in COMPARISONS {
        let input = (comparison.generate)(comparison.size / 50);
        for contestant in comparison.lineup(&input).contestants() {
            contestant.run();
        }
    }
}
