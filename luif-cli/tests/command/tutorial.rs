//! The commands of the tutorial and of the command's own page, typed into a shell.

#![cfg(unix)]

use crate::Folder;

fn blocks(page: &'static str, language: &str) -> impl Iterator<Item = &'static str> {
    page.split("```").filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

/// Saves the page's first grammar under `name`, and runs its commands.
fn follow(page: &'static str, name: &str) -> Folder {
    let folder = Folder::new();
    folder.write(name, blocks(page, "luif").next().unwrap());
    for step in blocks(page, "console").flat_map(|block| block.split("$ ").skip(1)) {
        let (command, shown) = step.split_once('\n').unwrap();
        let finished = folder.shell(&format!("{command} 2>&1"));
        assert_eq!(String::from_utf8(finished.stdout).unwrap().trim_end(), shown.trim_end(), "{command}");
    }
    folder
}

#[test]
fn each_command_prints_what_the_tutorial_shows() {
    let folder = follow(include_str!("../../../docs/tutorial.md"), "settings.luif");
    assert!(folder.read("src/settings.rs").contains("pub struct Setting"));
}

#[test]
fn each_command_prints_what_its_page_shows() {
    let folder = follow(include_str!("../../../docs/command.md"), "grammars/list.luif");
    assert!(folder.read("src/parsers/list.rs").contains("pub struct List"));
    assert!(folder.read("list.html").contains("<svg") && folder.read("tree.dot").starts_with("digraph"));
}

#[cfg(feature = "lua")]
#[test]
fn each_command_prints_what_the_page_on_lua_shows() {
    follow(include_str!("../../../docs/lua.md"), "bill.luif");
}
