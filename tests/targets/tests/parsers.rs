//! What must come out the same whatever the width of a word and the order of its bytes.

use luif::{ErrorKind, Options};
use luif_targets::{ambiguous, blocks, json, json_by_chart, stored};

#[test]
fn runs_of_every_length_end_where_they_should() {
    for length in 0..40 {
        let string = format!("\"{}\\n{}\"", "x".repeat(length), "é".repeat(length));
        let (space, number) = (" ".repeat(length), "7".repeat(length + 1));
        let input = format!("[{space}{string},{number}{space}]");
        let Ok(json::Value::Array(array)) = json::parse(&input) else { panic!("{input}") };
        let texts: Vec<&str> = array.values.iter().map(|value| &input[value.span().range()]).collect();
        assert_eq!(texts, [&string, &number]);
        assert!(json::parse(&format!("\"{}\u{1f}{space}\"", "x".repeat(length))).is_err());
    }
}

#[test]
fn both_engines_give_the_same_trees_and_errors() {
    let document = r#"{"naïve": [1.5e3, -0, true, {"a\u00e9": null}], "": []}"#;
    assert_eq!(json::parse(document).unwrap().span().range(), 0..document.len());
    for (end, _) in document.char_indices().chain([(document.len(), ' ')]) {
        let input = &document[..end];
        assert_eq!(format!("{:?}", json::parse(input)), format!("{:?}", json_by_chart::parse(input)));
    }
}

#[test]
fn errors_are_placed_and_repaired() {
    assert_eq!(json::parse("[1,\n 2 3]").unwrap_err().to_string(), "2:4: expected `,` or `]`, found `3`");
    let input = r#"[[1 2], true, false, {"a" 3}]"#;
    let recovered = json::parse_recovering(input, &Options::new());
    assert_eq!(recovered.errors.iter().map(|error| error.span().start()).collect::<Vec<_>>(), [4, 26]);
    assert_eq!(recovered.tree.unwrap().span().range(), 0..input.len());
    assert_eq!(json::parse_with("[1]", &Options::new().max_input(2)).unwrap_err().kind(), ErrorKind::Limit);
    assert!(json::parse_with("[1]", &Options::new().max_input(usize::MAX)).is_ok());
}

#[test]
fn trees_are_counted_past_the_width_of_a_word() {
    let count = |length| ambiguous::parse_forest(&"a".repeat(length), &Options::new()).unwrap().count().unwrap();
    // The Catalan numbers.
    assert_eq!(count(21).to_u64(), Some(6_564_120_420));
    assert_eq!(count(41).to_string(), "2622127042276492108820");
    assert_eq!(ambiguous::parse_forest("aaaaa", &Options::new()).unwrap().trees().count(), 14);
}

#[test]
fn layout_and_recursive_tokens_are_read() {
    let tree = blocks::parse("外:\n  é + b (a (nested) comment)\n  c ^ d\ne\n").unwrap();
    assert_eq!(tree.statements.len(), 2);
    assert_eq!(blocks::parse("a:\n    b\n  c\n").unwrap_err().span().start(), 11);
}

#[test]
fn the_tables_of_the_first_release_are_read() {
    assert_eq!(stored::parse_amount("(1 + 2) {a {b}} * 3", &mut Vec::new(), 0).unwrap(), 9);
    let mut served = Vec::new();
    assert_eq!(stored::parse("mix 2 eggs, milk\n  whisk all\nSERVE!\n", &mut served, 0).unwrap().steps.len(), 2);
    assert_eq!(served.len(), 1);
}

#[test]
fn a_module_can_be_named_by_a_keyword() {
    assert_eq!(luif_targets::bare::r#type::parse("Map<Key,List<Value>>").unwrap().span().range(), 0..20);
}
