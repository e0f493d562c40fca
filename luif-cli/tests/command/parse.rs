//! `luif parse`.

use serde_json::{Value, json};

use crate::{Folder, utf16};

#[test]
fn each_format() {
    let folder = Folder::new();
    let parse = |options: &str| folder.run_on(&format!("parse sums.luif {options}"), "1 + é\n").success();
    assert_eq!(parse(""), "Sum 0..6\n  Sum 0..1\n    \"1\" 0..1\n  \"+\" 2..3\n  Sum 4..6\n    \"é\" 4..6\n");
    assert_eq!(parse("--format sexp"), "(Sum (Sum \"1\") \"+\" (Sum \"é\"))\n");
    assert_eq!(parse("--format sexp --engine earley"), parse("--format sexp"));
    let token = |text, span| json!({ "text": text, "token": "Number", "span": span });
    let number = |text, span| json!({ "rule": "Sum", "span": span, "children": [token(text, span)] });
    let children = [number("1", [0, 1]), json!({ "text": "+", "span": [2, 3] }), number("é", [4, 6])];
    let expected = json!({ "rule": "Sum", "span": [0, 6], "children": children });
    assert_eq!(serde_json::from_str::<Value>(&parse("--format json")).unwrap(), expected);
    assert_eq!(parse("--quiet"), "");
}

#[test]
fn a_token_is_a_json_string() {
    let (folder, text) = (Folder::new(), "\"\\/\n\t\u{1}\u{8}\u{7f}😀");
    folder.write("any.luif", "Any ::= r\"(?s).+\"");
    let line = folder.run_on("parse any.luif --format sexp", text).success();
    assert_eq!(serde_json::from_str::<String>(&line["(Any ".len()..line.len() - ")\n".len()]).unwrap(), text);
}

#[test]
fn trees_are_counted_exactly() {
    let folder = Folder::new();
    folder.write("pairs.luif", "S ::= S S | 'a'");
    // The hundredth Catalan number.
    let count = folder.run_on("parse pairs.luif --count", "a".repeat(101)).success();
    assert_eq!(count, "896519947090131496687170070074100632420837521538745909320\n");
    folder.run_on("parse pairs.luif --strict", "aaa").assert_says(1, "is ambiguous");
    folder.run_on("parse pairs.luif --max-work 10", "a".repeat(300)).assert_says(1, "`max_work`");
}

#[test]
fn a_rejected_input_is_status_1() {
    let folder = Folder::new();
    for options in ["", "--quiet", "--count"] {
        let outcome = folder.run_on(&format!("parse sums.luif {options}"), "1 +\n é + +");
        outcome.assert_says(1, "error: expected Number, found `+`\n --> <stdin>:2:6");
    }
}

#[test]
fn every_input_is_tried_and_the_worst_outcome_counts() {
    let folder = Folder::new();
    folder.write("good", "1");
    folder.write("bad", "+");
    let outcome = folder.run_on("parse sums.luif --format sexp bad good -", "2");
    assert_eq!((outcome.status, outcome.output.as_str()), (1, "(Sum \"1\")\n(Sum \"2\")\n"));
    assert!(outcome.errors.contains("bad:1:1"), "{outcome:?}");
    folder.run("parse sums.luif --quiet missing bad").assert_says(2, "cannot read missing");
}

#[test]
fn tokens_can_be_declared_on_the_command_line() {
    let folder = Folder::new();
    folder.write("query.ebnf", "other ::= query\nquery ::= 'select' NAME+\nNAME ::= [a-z]+");
    let call = r"parse query.ebnf --format sexp --start query --tokens [A-Z]+ --skip \s+ --ignore-case select";
    assert_eq!(folder.run_on(call, "SELECT a bc").output, "(query \"SELECT\" \"a\" \"bc\")\n");
    folder.run_on("parse query.ebnf --quiet", "select a").assert_says(1, r"add `--tokens '[A-Z0-9_]+' --skip '\s+'`");
}

#[test]
fn a_lexer_has_nothing_to_parse_from() {
    let folder = Folder::new();
    folder.write("lexer.luif", "Word ~ [a-z]+");
    folder.run_on("parse lexer.luif", "a").assert_says(2, "only tokens");
}

#[test]
fn an_input_is_decoded_or_refused() {
    let (folder, marked) = (Folder::new(), "\u{feff}é");
    let parse = |bytes: &[u8]| folder.run_on("parse sums.luif --format sexp", bytes);
    for bytes in [marked.as_bytes(), &utf16(marked, u16::to_le_bytes), &utf16(marked, u16::to_be_bytes)] {
        assert_eq!(parse(bytes).success(), "(Sum \"é\")\n");
    }
    parse(b"1\n+\xe9").assert_says(1, "<stdin>:2:2: byte 0xE9 is not valid UTF-8");
    parse(&utf16("1+2", u16::to_le_bytes)).assert_says(1, "UTF-16 without a byte-order mark");
    parse(b"\xff\xfe1\0\0\xd8").assert_says(1, "half of a surrogate pair");
    parse(b"\xff\xfe1\0+").assert_says(1, "in the middle of a character");
    parse(b"\xff\xfe\0\x001\0\0\0").assert_says(1, "UTF-32");
}

#[test]
fn a_deep_tree_has_an_outline_of_linear_size() {
    let terms = 20_000;
    let outline = Folder::new().run_on("parse sums.luif", vec!["1"; terms].join("+")).success();
    assert_eq!(outline.lines().count(), 4 * terms - 2);
    assert!(outline.lines().all(|line| line.len() < 200));
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let folder = Folder::new();
    folder.write("long", vec!["1"; 20_000].join("+"));
    let mut child = folder.command("parse sums.luif long").spawn().unwrap();
    drop(child.stdout.take());
    let finished = child.wait_with_output().unwrap();
    assert_eq!((finished.status.code(), finished.stderr), (Some(0), Vec::new()));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_a_failure() {
    let folder = Folder::new();
    folder.write("input", "1");
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let finished = folder.command("parse sums.luif input").stdout(full).output().unwrap();
    assert_eq!(finished.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&finished.stderr).contains("cannot write the output"));
}

#[test]
fn recovers_keeps_every_byte_and_completes() {
    let folder = Folder::new();
    let recovered = folder.run_on("parse sums.luif --recover --format sexp", "1 2");
    assert_eq!((recovered.status, recovered.output.as_str()), (1, "(Sum (Sum \"1\") missing:\"+\" (Sum \"2\"))\n"));
    assert!(recovered.errors.contains("help: insert `+`"), "{recovered:#?}");
    let lossless = folder.run_on("parse sums.luif --lossless --format sexp", " 1").success();
    assert_eq!(lossless, "(Sum skipped:\" \" \"1\")\n");
    assert_eq!(folder.run_on("parse sums.luif --complete", "1+").success(), "unfinished\n2 Number\n");
}
