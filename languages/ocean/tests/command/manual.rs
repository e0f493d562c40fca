//! The commands in `docs/ocean.md`. Its Rust is a doctest.

use std::env;
use std::path::Path;
use std::process::Command;

use crate::PROGRAM;

const MANUAL: &str = include_str!("../../../../docs/ocean.md");

#[test]
fn each_command_prints_what_is_shown() {
    let path = format!("{}:{}", Path::new(PROGRAM).parent().unwrap().display(), env::var("PATH").unwrap());
    let blocks = MANUAL.split("\n```").filter_map(|block| block.strip_prefix("console\n"));
    let lines: Vec<_> = blocks.flat_map(str::lines).collect();
    assert!(!lines.is_empty());
    for exchange in lines.chunk_by(|_, next| !next.starts_with("$ ")) {
        let script = format!("{} 2>&1", exchange[0].strip_prefix("$ ").unwrap());
        let output = Command::new("sh").args(["-c", &script]).env("PATH", &path).output().unwrap();
        assert_eq!(String::from_utf8(output.stdout).unwrap().lines().collect::<Vec<_>>(), exchange[1..], "{script}");
    }
}
