//! `luif gen --emit ir`.

use serde_json::{Value, json};

use crate::{Folder, grammars_in_specs};

fn lowered(grammar: &str) -> Value {
    let folder = Folder::new();
    folder.write("it.luif", grammar);
    let ir: Value = serde_json::from_str(&folder.output_for("gen --emit ir", &folder.path("it.luif"))).unwrap();
    assert_eq!(ir["version"], 1);
    ir["grammars"][0].clone()
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().unwrap().iter()
}

#[test]
fn an_alternative_has_its_origin_even_among_lua() {
    let grammar = lowered("os.exit(9)\nE ::= '\"'\n  || E [ '+' ] E, action = function (a, b) return a end");
    let sum = items(&grammar["productions"]).find(|it| it["origin"]["alternative"] == 2).unwrap();
    let origin = ["name", "line", "column", "text", "rule", "precedence"].map(|key| &sum["origin"][key]);
    assert_eq!(json!(origin), json!(["E", 3, 6, "E [ '+' ] E", 1, 0]));
    let names =
        Vec::from_iter(items(&sum["right"]).map(|id| &grammar["symbols"][id.as_u64().unwrap() as usize]["name"]));
    assert_eq!(json!([names, sum["hidden"], sum["role"]]), json!([["E", "+", "E"], [1], "alternative"]));
}

#[test]
fn each_kind_of_terminal_is_told_apart() {
    let grammar =
        lowered(":layout ~ python\nS ::= 'a' [0-9] Word Raw NEWLINE\nWord ~ [b-z]+\nRaw ~ '<', matcher = raw");
    for kind in ["end", "literal", "pattern", "token", "custom", "layout"] {
        assert!(items(&grammar["symbols"]).any(|symbol| symbol["kind"] == kind), "{kind}");
    }
    assert_eq!(lowered("Word ~ [a-z]+")["starts"], json!([]));
}

#[test]
fn every_production_of_each_shipped_grammar_has_a_place() {
    for path in grammars_in_specs() {
        let ir: Value = serde_json::from_str(&Folder::new().output_for("gen --emit ir", &path)).unwrap();
        let grammar = &ir["grammars"][0];
        let count = items(&grammar["symbols"]).count() as u64;
        for production in items(&grammar["productions"]) {
            assert!(items(&production["right"]).chain([&production["left"]]).all(|id| id.as_u64().unwrap() < count));
            assert!(production["origin"]["line"].as_u64() > Some(0), "{production}");
        }
    }
}

#[test]
fn a_directory_is_refused() {
    Folder::new().run("gen . --emit ir -o out").assert_says(2, "takes one grammar");
}
