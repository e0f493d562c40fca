//! Rules from other files.

use std::fs;

use luif_gen::{Grammar, Options, Report, Source};

use crate::{errors, messages, outcome};

/// Loads the first of some files.
fn load(files: &[(&str, &str)]) -> Result<Grammar, Report> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
        fs::write(folder.path().join(name), text).unwrap();
    }
    Grammar::load(Source::read(folder.path().join(files[0].0))?.with_name(files[0].0), &Options::new())
}

const LISTS: (&str, &str) = (
    "lib/lists.luif",
    "List ::= '[' Item* % ',' ']'  Item ::= Name | List  Name ~ [a-z]+  Unused ::= '?'  :discard ~ ' '",
);

#[test]
fn a_whole_file_joins_the_grammar_and_can_be_added_to() {
    let grammar = load(&[("main.luif", ":import 'lib/lists.luif'\nS ::= [Name] List  Item ::= '_'"), LISTS]).unwrap();
    assert_eq!(messages(grammar.warnings()), [""; 0]);
    assert_eq!(outcome(&grammar, "x [a, _]"), r#"(S (List "[" (Item "a") (Item "_") "]"))"#);
    assert!(grammar.files().map(|file| file.file_name().unwrap()).eq(["main.luif", "lists.luif"]));
}

#[test]
fn the_parts_of_a_listed_rule_do_not_clash() {
    let grammar =
        load(&[("main.luif", ":import 'lib/lists.luif' List\nItem ::= Name List  Name ~ [0-9]"), LISTS]).unwrap();
    assert_eq!(outcome(&grammar, "1[a]"), r#"(Item "1" (List "[" (Item "a") "]"))"#);
    assert!(outcome(&grammar, "1[1]").starts_with("1:3: expected"));
    let module = grammar.generate().unwrap();
    assert!(module.contains("pub struct Item<") && module.contains("pub enum Item2<"), "{module}");
}

#[test]
fn the_notations_import_each_other() {
    let characters = ("number.ebnf", "[1] number ::= digit+ ('.' digit*)* unit  [2] digit ::= [0-9]");
    let grammar = load(&[
        ("main.luif", ":import 'number.ebnf' number\nSum ::= number+ % '+'  unit ~ 'cm'  :discard ~ ' '"),
        characters,
    ])
    .unwrap();
    assert_eq!(outcome(&grammar, "1.5cm + 2cm"), r#"(Sum "1.5cm" "2cm")"#);
    let grammar =
        load(&[("main.ebnf", "/* luif: import = 'lib/lists.luif' List */ pair ::= List '=' List"), LISTS]).unwrap();
    assert_eq!(outcome(&grammar, "[ ] = []"), r#"(pair (List "[" "]") "=" (List "[" "]"))"#);
    let grammar = load(&[
        ("main.ebnf", "/* luif: import = 'number.ebnf' */ length ::= '~' number  unit ::= 'm' | 'mm'"),
        characters,
    ])
    .unwrap();
    assert_eq!(outcome(&grammar, "~1.mm"), r#"(length "~" (number "1" "." (unit "mm")))"#);
}

#[test]
fn a_file_that_comes_by_two_ways_comes_once() {
    let left = ("left.luif", ":import 'lib/lists.luif'\nLeft ::= '<' List");
    let right = ("lib/right.luif", ":import 'lists.luif'\nRight ::= '>' List");
    let grammar =
        load(&[("main.luif", ":import 'left.luif'\n:import 'lib/right.luif'\nS ::= Left Right"), left, right, LISTS])
            .unwrap();
    assert_eq!(grammar.parser().unwrap().count("<[a] >[b]").unwrap().to_u64(), Some(1));
    assert_eq!(grammar.files().count(), 4);
}

#[test]
fn a_files_lua_comes_after_that_of_all_its_imports() {
    let main = ("main.luif", ":import 'a.luif'\n:import 'b.luif'\nS ::= A B\nmain = 3");
    let grammar =
        load(&[main, ("a.luif", "A ::= 'a'\na = 1"), ("b.luif", ":import 'a.luif'\nB ::= A\nb = 2")]).unwrap();
    let chunks = grammar.lua_program().unwrap().chunks;
    assert!(chunks.iter().map(|chunk| chunk.lines().last().unwrap()).eq(["a = 1;", "b = 2;", "main = 3;"]));
}

#[test]
fn errors_point_into_the_file_at_fault() {
    let failure = |files: &[(&str, &str)]| {
        let report = load(files).unwrap_err();
        let place = report.position(&report.diagnostics()[0]).unwrap();
        format!("{}:{}", place.file, messages(&report)[0])
    };
    assert!(
        failure(&[("main.luif", ":import 'gone.luif'\nS ::= 'a'")])
            .starts_with("main.luif:1:9: cannot read gone.luif: ")
    );
    assert_eq!(
        failure(&[("main.luif", ":import 'lib'\nS ::= 'a'"), LISTS]),
        "main.luif:1:9: cannot read lib: it is not a file"
    );
    assert_eq!(
        failure(&[("main.luif", ":import 'lib/lists.luif' Lsit\nS ::= 'a'"), LISTS]),
        "main.luif:1:26: lib/lists.luif has no rule `Lsit`"
    );
    assert_eq!(
        failure(&[("main.luif", ":import 'a.ebnf'\nS ::= a"), ("a.ebnf", "\na ::= b")]),
        "a.ebnf:2:7: `b` is not defined"
    );
    let circle = [("main.luif", ":import 'a.luif'\nS ::= A"), ("a.luif", ":import 'main.luif'\nA ::= 'a'")];
    assert_eq!(failure(&circle), "a.luif:1:9: the imports go round in a circle, back to main.luif");
    assert_eq!(
        errors(":import 'a.luif'\nS ::= 'a'"),
        ["1:9: this grammar is not from a file, so it cannot import one"]
    );
}

#[test]
fn the_macro_imports_from_the_crates_folder() {
    luif_macros::luif!(mod lines = ":import '../specs/json.luif' Value\nLines ::= Value+");
    assert_eq!(lines::parse("1 [2]\n{}").unwrap().values.len(), 3);
}
