//! The lives of nodes, which share chunks of memory, and of tokens, which point into the input.

use luif::{Boxed, List, Token};
use luif_targets::{blocks, json};

/// Enough rows for many chunks, in a list that is larger than any chunk.
fn table() -> String {
    let rows: Vec<String> = (0..3000).map(|row| format!(r#"{{"row": [{row}, "é{row}"]}}"#)).collect();
    format!("[{}]", rows.join(","))
}

fn rows(input: &str) -> List<json::Value<'_>> {
    let Ok(json::Value::Array(array)) = json::parse(input) else { panic!("the input is an array") };
    array.values
}

fn cells<'input>(row: json::Value<'input>) -> Vec<&'input str> {
    let json::Value::Object(object) = row else { panic!("a row is an object") };
    let json::Value::Array(array) = object.members.into_vec().remove(0).value else { panic!("it has an array") };
    let text = |value: json::Value<'input>| match value {
        json::Value::Number(token) | json::Value::String(token) => token.text(),
        other => panic!("{other:?} is no token"),
    };
    array.values.into_iter().map(text).collect()
}

#[test]
fn a_clone_outlives_its_original() {
    let input = table();
    let original = rows(&input);
    let clone = original.clone();
    assert!(clone == original);
    drop(original);
    assert_eq!(cells(clone.into_iter().nth(1234).unwrap()), ["1234", "\"é1234\""]);
}

#[test]
fn the_nodes_of_one_chunk_are_dropped_on_several_threads() {
    let input = table();
    let mut shares = [Vec::new(), Vec::new(), Vec::new()];
    for (index, row) in rows(&input).into_iter().enumerate() {
        shares[index % 3].push((index, row));
    }
    std::thread::scope(|scope| {
        for share in shares {
            scope.spawn(|| {
                for (index, row) in share {
                    assert_eq!(cells(row)[0], index.to_string());
                }
            });
        }
    });
}

#[test]
fn nodes_can_be_replaced_by_ones_made_by_hand() {
    let (input, text) = (table(), String::from("42"));
    let mut rows = rows(&input);
    rows.swap(0, 2999);
    rows[1] = json::Value::Number(Token::new(&text, 7));
    let kept: List<_> = rows.into_iter().take(2).collect();
    assert!(matches!(&kept[1], json::Value::Number(token) if token.text() == "42" && token.span().range() == (7..9)));
    assert_eq!(cells(Boxed::new(kept[0].clone()).into_inner())[0], "2999");
}

#[test]
fn deep_trees_are_cloned_compared_and_dropped() {
    const DEPTH: usize = 20_000;
    let lists = "[".repeat(DEPTH) + &"]".repeat(DEPTH);
    let tree = json::parse(&lists).unwrap();
    assert!(tree.clone() == tree);
    for operator in ["a+", "a^"] {
        let boxes = operator.repeat(DEPTH) + "a\n";
        let tree = blocks::parse(&boxes).unwrap();
        assert!(tree.clone() == tree);
        assert_eq!(tree.statements[0].span().start(), 0);
    }
}

#[test]
fn what_was_built_is_dropped_when_the_input_is_rejected() {
    let input = table() + "]";
    assert_eq!(json::parse(&input).unwrap_err().span().start(), input.len() - 1);
}
