//! `luif gen` over a directory.

use std::fs;

use crate::{Folder, SUMS};

fn project() -> Folder {
    let folder = Folder::new();
    folder.write("specs/sums.luif", SUMS);
    folder.write("specs/two-words.ebnf", "word ::= [a-z]+");
    folder.write("out/lib.rs", "mod sums;");
    folder
}

fn written(folder: &Folder) -> Vec<String> {
    let entries = fs::read_dir(folder.path("out")).unwrap();
    let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn each_grammar_gets_a_module_and_nothing_else_is_touched() {
    let folder = project();
    for other in ["specs/notes.md", "specs/.#sums.luif", "specs/parts/part.luif"] {
        folder.write(other, "not a grammar");
    }
    folder.run("gen specs -o out").success();
    assert_eq!(written(&folder), ["lib.rs", "sums.rs", "two_words.rs"]);
    assert_eq!(folder.read("out/lib.rs"), "mod sums;");
    assert_eq!(folder.read("out/sums.rs"), folder.run("gen specs/sums.luif").success());
}

#[test]
fn check_names_every_stale_module() {
    let folder = project();
    folder.run("gen specs -o out").success();
    folder.run("gen specs -o out --check").success();
    folder.write("specs/sums.luif", SUMS.replace("'+'", "'-'"));
    fs::remove_file(folder.path("out/two_words.rs")).unwrap();
    let outcome = folder.run("gen specs -o out --check");
    outcome.assert_says(1, "sums.rs is stale");
    outcome.assert_says(1, "two_words.rs does not exist");
    assert_eq!(written(&folder), ["lib.rs", "sums.rs"]);
    folder.run("gen specs -o out").success();
    folder.run("gen specs -o out --check").success();
}

#[test]
fn nothing_is_written_if_any_grammar_is_bad() {
    let folder = project();
    folder.write("specs/a.luif", "A ::= First");
    folder.write("specs/z.luif", "A ::= Last");
    let outcome = folder.run("gen specs -o out");
    outcome.assert_says(2, "`First` is not defined");
    outcome.assert_says(2, "`Last` is not defined");
    assert_eq!(written(&folder), ["lib.rs"]);
}

#[test]
fn nothing_is_written_if_any_file_cannot_be() {
    let folder = project();
    fs::create_dir(folder.path("out/two_words.rs")).unwrap();
    folder.run("gen specs -o out").assert_says(2, "cannot write");
    assert_eq!(written(&folder), ["lib.rs", "two_words.rs"]);
}

#[test]
fn a_module_never_takes_the_place_of_another_file() {
    for (name, message) in [
        ("specs/sums.ebnf", "would both write"),
        ("specs/Two_Words.luif", "would both write"),
        ("specs/lib.luif", "is for declaring modules"),
        ("out/sums.rs", "which luif did not generate"),
    ] {
        let folder = project();
        folder.write(name, "a ::= 'a'");
        let before = written(&folder);
        folder.run("gen specs -o out").assert_says(2, message);
        assert_eq!(written(&folder), before);
        assert_eq!([folder.read("out/lib.rs"), folder.read(name)], ["mod sums;", "a ::= 'a'"]);
    }
}

#[test]
fn a_directory_needs_grammars_and_an_output() {
    let folder = project();
    folder.run("gen specs").assert_says(2, "with -o");
    folder.run("gen out -o specs").assert_says(2, "out has no .luif, .ebnf or .bnf file");
}

#[test]
fn one_command_covers_the_shipped_modules() {
    let mut command = Folder::new().command("gen specs -o generated/src --check");
    let finished = command.current_dir(crate::repository_path("")).output().unwrap();
    assert!(finished.status.success(), "{}", String::from_utf8_lossy(&finished.stderr));
}
