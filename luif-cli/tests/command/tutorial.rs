//! The tutorial's commands, typed into a shell.

#![cfg(unix)]

use std::path::Path;
use std::process::Command;

use crate::Folder;

const TUTORIAL: &str = include_str!("../../../docs/tutorial.md");

fn blocks(language: &str) -> impl Iterator<Item = &'static str> {
    TUTORIAL.split("```").filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

#[test]
fn each_command_prints_what_the_tutorial_shows() {
    let folder = Folder::new();
    folder.write("settings.luif", blocks("luif").next().unwrap());
    let programs = Path::new(env!("CARGO_BIN_EXE_luif")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
    for step in blocks("console").flat_map(|block| block.split("$ ").skip(1)) {
        let (command, shown) = step.split_once('\n').unwrap();
        let mut shell = Command::new("sh");
        shell
            .arg("-c")
            .arg(format!("{command} 2>&1"))
            .current_dir(folder.path(""))
            .env("PATH", &path)
            .env_remove("CLICOLOR_FORCE");
        assert_eq!(
            String::from_utf8(shell.output().unwrap().stdout).unwrap().trim_end(),
            shown.trim_end(),
            "{command}"
        );
    }
    assert!(folder.read("src/settings.rs").contains("pub struct Setting"));
}
