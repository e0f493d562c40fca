//! `luif check`, and what all the commands share.

use crate::{Folder, SUMS, utf16};

#[test]
fn a_sound_grammar_passes() {
    Folder::new().run("check sums.luif").assert_says(0, "note: proved unambiguous");
}

#[test]
fn a_warning_is_not_a_failure() {
    let folder = Folder::new();
    folder.write("unused.luif", "A ::= 'a'\nB ::= 'b'");
    folder.run("check unused.luif").assert_says(0, "warning: `B` is never used\n --> unused.luif:2:1");
}

#[test]
fn a_bad_grammar_is_status_2_for_every_command() {
    let folder = Folder::new();
    folder.write("bad.luif", "A ::= 'a'\n  | B");
    for command in ["check", "gen", "parse", "doc", "sample"] {
        folder.run(&format!("{command} bad.luif")).assert_says(2, "error: `B` is not defined\n --> bad.luif:2:5");
        folder.run(&format!("{command} missing.luif")).assert_says(2, "cannot read missing.luif");
        folder.run(&format!("{command} sums.luif --start Sun")).assert_says(2, "did you mean `Sum`?");
    }
}

#[test]
fn a_bad_call_is_status_2() {
    let folder = Folder::new();
    folder.run("").assert_says(2, "Usage:");
    folder.run("check").assert_says(2, "<GRAMMAR>");
    folder.run("gen sums.luif --check").assert_says(2, "--output");
    folder.run("parse sums.luif --engine lalr").assert_says(2, "auto, earley");
    folder.run("parse sums.luif --format xml").assert_says(2, "tree, sexp, json");
}

#[test]
fn the_extension_chooses_the_notation() {
    let folder = Folder::new();
    for name in ["a.ebnf", "a.BNF", "a.luif"] {
        folder.write(name, "[1] a ::= #x41");
        assert_eq!(folder.run(&format!("check {name}")).status, if name == "a.luif" { 2 } else { 0 }, "{name}");
    }
}

#[test]
fn a_grammar_can_be_saved_as_editors_save_it() {
    let folder = Folder::new();
    let (module, marked) = (folder.run("gen sums.luif").success(), format!("\u{feff}{SUMS}"));
    for bytes in [
        marked.clone().into_bytes(),
        SUMS.replace('\n', "\r\n").into_bytes(),
        SUMS.replace('\n', "\r").into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
    ] {
        folder.write("sums.luif", bytes);
        assert_eq!(folder.run("gen sums.luif").success(), module);
    }
    folder.write("sums.luif", b"A ::= 'a'\n | 'caf\xe9'");
    folder.run("check sums.luif").assert_says(2, "sums.luif:2:8: byte 0xE9 is not valid UTF-8");
    folder.write("sums.luif", utf16(SUMS.replace('é', "").as_str(), u16::to_le_bytes));
    folder.run("check sums.luif").assert_says(2, "UTF-16 without a byte-order mark");
}

#[test]
fn finds_what_would_stop_generation() {
    let folder = Folder::new();
    folder.write("arity.luif", "Sum -> u8 ::= [0-9] '+' [0-9], action = |only| { 0 }");
    folder.run("check arity.luif").assert_says(2, "this closure takes 1 parameter, but its alternative has 2 values");
}

#[test]
fn says_what_the_second_edition_would_accept() {
    let folder = Folder::new();
    folder.write("power.luif", "E ::= [0-9] || E '^' E, assoc = right || '-' E");
    folder.run("check power.luif").assert_says(0, r#"rejects "1^-1", which edition 2 accepts"#);
    folder.run_on("parse power.luif", "2^-1").assert_says(1, "edition 2 accepts this input; start the grammar with");
    folder.run_on("parse power.luif --recover --quiet", "2^-1").assert_says(1, "edition 2 accepts this input");
    assert!(!folder.run_on("parse power.luif", "2^^1").errors.contains("edition"));
    assert_eq!(folder.run_on("parse power.luif --edition 2 --quiet", "2^-1").success(), "");
}

#[test]
fn parse_says_that_it_runs_no_guard() {
    let folder = Folder::new();
    folder.write("guarded.luif", ":lexer_state -> ()\nS ::= Type\nType ~ [a-z]+, guard = is_type");
    let outcome = folder.run_on("parse guarded.luif --format sexp", "size");
    assert_eq!((outcome.status, outcome.output.as_str()), (0, "(S \"size\")\n"));
    assert!(outcome.errors.contains("functions are not run\n --> guarded.luif:3:24"), "{}", outcome.errors);
    assert!(!folder.run("check guarded.luif").errors.contains("are not run"));
}
