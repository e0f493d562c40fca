//! The examples in `docs/parselang.md`. Those in Rust are doctests.

use std::env;
use std::path::Path;
use std::process::Command;

use crate::{PROGRAM, check_prints};

const MANUAL: &str = include_str!("../../../../docs/parselang.md");

fn blocks_in(language: &str) -> Vec<&'static str> {
    let blocks = MANUAL.split("\n```").filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'));
    let blocks: Vec<_> = blocks.collect();
    assert!(!blocks.is_empty(), "the manual has no {language} block");
    blocks
}

#[test]
fn each_program_prints_what_follows_it() {
    for block in blocks_in("parselang") {
        let (program, printed) = block.rsplit_once("\n=> ").unwrap();
        check_prints(&[], program.as_bytes(), printed);
    }
}

#[test]
fn each_command_prints_what_is_shown() {
    let path = format!("{}:{}", Path::new(PROGRAM).parent().unwrap().display(), env::var("PATH").unwrap());
    let lines: Vec<_> = blocks_in("console").into_iter().flat_map(str::lines).collect();
    for exchange in lines.chunk_by(|_, next| !next.starts_with("$ ")) {
        let script = format!("{} 2>&1", exchange[0].strip_prefix("$ ").unwrap());
        let output = Command::new("sh").args(["-c", &script]).env("PATH", &path).output().unwrap();
        assert_eq!(String::from_utf8(output.stdout).unwrap().lines().collect::<Vec<_>>(), exchange[1..], "{script}");
    }
}
