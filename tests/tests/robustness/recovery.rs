//! Recovery and lossless trees.

use luif::syntax::{Event, NodeKind};
use luif::{Edit, Error, ErrorKind, Options};
use luif_generated::{calculator, json};

use crate::{STATEMENTS, load};

fn repairs(errors: &[Error]) -> Vec<String> {
    errors.iter().map(|error| format!("{}: {}", error.column(), error.help().unwrap_or_default())).collect()
}

#[test]
fn valid_input_gives_the_tree_of_parse() {
    let recovered = json::parse_recovering("[1, {}]", &Options::new());
    assert!(recovered.errors.is_empty());
    assert_eq!(recovered.tree, json::parse("[1, {}]").ok());
}

#[test]
fn each_error_has_its_repair() {
    let input = r#"{"a": 1 "b": [2, 3,, 4, 5], "c"; null, "d": [6, 7"#;
    let recovered = json::parse_recovering(input, &Options::new());
    let expected =
        ["9: insert `,`", "20: insert a value", "32: replace `;` with `:`", "50: insert `]`, then insert `}`"];
    assert_eq!(repairs(&recovered.errors), expected);
    let Some(json::Value::Object(object)) = recovered.tree else { panic!() };
    assert_eq!(object.members.iter().map(|member| member.key.text()).collect::<String>(), r#""a""b""c""d""#);
}

#[test]
fn a_repair_can_come_before_its_error() {
    let recovered = json::parse_recovering(r#"{"a": 1, 2, 3], "b": 4}"#, &Options::new());
    let [error] = recovered.errors.as_slice() else { panic!("{:?}", recovered.errors) };
    let [Edit::Insert { span, text, .. }] = error.repair() else { panic!() };
    assert_eq!((error.span().start(), span.start(), text.as_deref()), (9, 5, Some("[")));
}

#[test]
fn a_stretch_of_rubbish_is_one_error() {
    let recovered = json::parse_recovering("[1, 2 : : : : : : : , 3, 4]", &Options::new());
    assert_eq!(repairs(&recovered.errors), ["7: delete `: : : : : : :`"]);
}

#[test]
fn actions_run_on_the_repaired_input() {
    let recovered = calculator::parse_recovering("(1 + 2 * 3, 4", &Options::new());
    assert_eq!((recovered.errors.len(), recovered.tree), (1, Some(vec![7.0, 4.0])));
}

#[test]
fn an_action_is_blamed_only_for_what_was_written() {
    let kinds =
        |input| Vec::from_iter(calculator::parse_recovering(input, &Options::new()).errors.iter().map(Error::kind));
    assert_eq!(kinds("1 +"), [ErrorKind::UnexpectedEnd]);
    assert_eq!(kinds("1 / 0, (2"), [ErrorKind::Action, ErrorKind::UnexpectedEnd]);
    assert_eq!(kinds("1 / 0"), [ErrorKind::Action]);
}

luif_macros::luif! {
    mod tally {
        :state -> Vec<String>
        Words -> () ::= Word+ % ','
        Word -> () ::= Name, action = |state, name| { state.push(name.to_owned()) }
        Name ~ [a-z]+
        :discard ~ ' '
    }
}

#[test]
fn state_sees_each_action_once() {
    let mut seen = Vec::new();
    let recovered = tally::parse_recovering("a, b, c d, e, f", &mut seen, &Options::new());
    assert_eq!((recovered.errors.len(), seen.concat()), (1, "abcdef".to_owned()));
}

#[test]
fn a_lossless_tree_has_every_byte_in_its_place() {
    let grammar = load(STATEMENTS);
    let input = "\u{feff}/* one */ f(1, # 2) /* two */\r\n";
    let tree = grammar.parser().unwrap().parse_lossless(input).tree.unwrap();
    assert_eq!(tree.to_text(), input);
    insta::assert_snapshot!(tree.to_string().replace('\u{feff}', "<mark>"));
    let leaves = tree.root().walk().filter_map(|event| if let Event::Token(leaf) = event { Some(leaf) } else { None });
    let comments = leaves.filter(|leaf| leaf.kind() == NodeKind::Skipped && leaf.token() == Some("Comment"));
    assert_eq!(comments.map(|leaf| leaf.text()).collect::<Vec<_>>(), ["/* one */", "/* two */"]);
}

#[test]
fn past_its_budget_recovery_still_gives_a_lossless_tree() {
    let input = "[1 2 : 3 4 : 5 6]";
    let recovered = json::parse_lossless(input, &Options::new().max_recovery(3));
    assert!(recovered.errors.last().unwrap().message().contains("`max_recovery` limit of 3"));
    assert_eq!(recovered.tree.unwrap().to_text(), input);
}
