//! The examples in `docs/obexp.md`. Those in Rust are doctests.

use std::env;
use std::path::Path;
use std::process::Command;

use crate::{PROGRAM, check_prints};

const MANUAL: &str = include_str!("../../../../docs/obexp.md");

/// The lines of all the blocks in a language.
fn lines_in(language: &str) -> Vec<&'static str> {
    let blocks = MANUAL.split("\n```").filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'));
    let lines: Vec<_> = blocks.flat_map(str::lines).collect();
    assert!(!lines.is_empty(), "the manual has no {language} block");
    lines
}

#[test]
fn each_expression_prints_what_its_comment_says() {
    for line in lines_in("obexp") {
        let (_, comment) = line.rsplit_once("(* ").unwrap();
        check_prints(&[], line.as_bytes(), comment.strip_suffix(" *)").unwrap());
    }
}

#[test]
fn each_command_prints_what_is_shown() {
    let path = format!("{}:{}", Path::new(PROGRAM).parent().unwrap().display(), env::var("PATH").unwrap());
    for exchange in lines_in("console").chunk_by(|_, next| !next.starts_with("$ ")) {
        let command = exchange[0].strip_prefix("$ ").unwrap();
        let script = format!("{command} 2>&1");
        let output = Command::new("sh").args(["-c", &script]).env("PATH", &path).env("NO_COLOR", "1").output().unwrap();
        assert_eq!(String::from_utf8(output.stdout).unwrap().lines().collect::<Vec<_>>(), exchange[1..], "{command}");
    }
}
