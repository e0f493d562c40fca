//! The files and commands in `docs/lexicomb.md`. Its Rust examples are doctests.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use lexicomb::Configuration;

use crate::{EXAMPLE, PROGRAM};

const MANUAL: &str = include_str!("../../../../docs/lexicomb.md");

/// The language and the text of each fenced block.
fn blocks() -> impl Iterator<Item = (&'static str, &'static str)> {
    MANUAL.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
}

#[test]
fn the_commands_print_what_is_shown() {
    let directory = tempfile::tempdir().unwrap();
    let copied = Command::new("cp").arg("-R").arg(format!("{EXAMPLE}/.")).arg(directory.path()).status().unwrap();
    assert!(copied.success());
    let path = format!("{}:{}", Path::new(PROGRAM).parent().unwrap().display(), env::var("PATH").unwrap());

    let mut commands = 0;
    for (language, text) in blocks() {
        match language {
            // The first line is a comment with the file's name.
            "lexicomb" => fs::write(directory.path().join(&text.lines().next().unwrap()[2..]), text).unwrap(),
            "console" => {
                for exchange in format!("\n{text}").split("\n$ ").skip(1) {
                    let (line, shown) = exchange.split_once('\n').unwrap();
                    let mut shell = Command::new("sh");
                    shell.args(["-c", &format!("exec 2>&1; {line}")]).env("PATH", &path).env("NO_COLOR", "1");
                    let printed = String::from_utf8(shell.current_dir(&directory).output().unwrap().stdout).unwrap();
                    assert_eq!(printed.trim_end(), shown.trim_end(), "{line}");
                    commands += 1;
                }
            }
            _ => {}
        }
    }
    assert_eq!(commands, MANUAL.matches("\n$ ").count());
}

#[test]
fn the_configuration_shown_is_the_default() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("engine.toml");
    fs::write(&path, blocks().find(|&(language, _)| language == "toml").unwrap().1).unwrap();
    let mut expected = Configuration::default();
    expected.lexicon = Some(directory.path().join("lexicon"));
    expected.logger.engine.file = Some(directory.path().join("engine.log"));
    assert_eq!(Configuration::load(&path).unwrap(), expected);
}
