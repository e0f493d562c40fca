//! What several subcommands share: named grammars, derives, imports, layout and inputs.

use serde_json::{Value, json};

use crate::Folder;
use crate::dot::labels;

#[test]
fn one_of_several_grammars_can_be_chosen() {
    let folder = Folder::new();
    folder.write(
        "two.luif",
        "Date :dates:= N '-' N, lexer = digits\nTime :times:= N ':' N, lexer = digits\nN :digits:= [0-9], lexeme",
    );
    assert_eq!(
        folder.run_on("parse two.luif --grammar times --format sexp", "1:2").success(),
        "(Time \"1\" \":\" \"2\")\n"
    );
    assert!(!folder.run("gen two.luif --grammar times").success().contains("struct Date"));
    folder.run("check two.luif --grammar tims").assert_says(2, "times");
}

#[test]
fn derives_reach_the_module() {
    let folder = Folder::new();
    let module = folder.run("gen sums.luif --derive Eq --derive serde::Serialize").success();
    assert!(module.split_whitespace().collect::<String>().contains("Eq,serde::Serialize"));
    folder.run("gen sums.luif --derive 1+").assert_says(2, "<derive>");
}

#[test]
fn an_imported_file_is_never_overwritten() {
    let folder = Folder::new();
    folder.write("main.luif", ":import 'sums.luif'\nMain ::= '=' Sum");
    for command in ["gen", "gen --emit ir", "doc"] {
        folder.run(&format!("{command} main.luif -o ./sums.luif")).assert_says(2, "is imported by the grammar");
    }
    assert_eq!(folder.read("sums.luif"), crate::SUMS);
}

#[test]
fn a_layout_token_shows_its_name_in_every_format() {
    let folder = Folder::new();
    folder.write("lines.luif", ":layout ~ python\nLine ::= Word NEWLINE\nWord ~ [a-z]+");
    let parse = |format: &str| folder.run_on(&format!("parse lines.luif --format {format}"), "ab\n").success();
    assert_eq!(parse("tree"), "Line 0..2\n  \"ab\" 0..2\n  NEWLINE 2..2\n");
    assert_eq!(parse("sexp"), "(Line \"ab\" NEWLINE)\n");
    let leaf = json!({ "text": "", "kind": "layout", "token": "NEWLINE", "span": [2, 2] });
    assert_eq!(serde_json::from_str::<Value>(&parse("json")).unwrap()["children"][1], leaf);
    assert_eq!(labels(&parse("dot"))[2], "NEWLINE");
    assert_eq!(labels(&parse("dot --all"))[1], "NEWLINE 2..2");
}

#[test]
fn a_final_line_break_gets_help_only_if_it_alone_is_wrong() {
    let folder = Folder::new();
    folder.write("pair.luif", "Pair ::= 'a' 'b'");
    for (input, has_help) in [("ab\n", true), ("ab\r\n", true), ("a\n", false), ("ab\n\n", false)] {
        let outcome = folder.run_on("parse pair.luif", input);
        assert_eq!((outcome.status, outcome.errors.contains("final line break")), (1, has_help), "{input:?}");
    }
    assert_eq!(folder.run_on(r"parse pair.luif --quiet --skip \r?\n", "ab\n").success(), "");
}

#[cfg(not(feature = "lua"))]
#[test]
fn run_says_that_it_needs_lua() {
    Folder::new().run("run sums.luif").assert_says(2, "`lua` feature");
}
