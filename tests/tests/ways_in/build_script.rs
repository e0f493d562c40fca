//! The names of modules. A build script ends its process on an error, so each test runs again as one.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use luif_gen::{Options, build, build_as, build_with};
use tempfile::TempDir;

const GRAMMAR: &str = "Pair ::= Item Item  Item ::= 'a'";

/// Runs `script` in a process of its own, in a folder that has `GRAMMAR` under each of the `names`.
/// Returns the folder, or what the script printed as it failed.
fn run(names: &[&str], script: fn()) -> Result<TempDir, String> {
    if env::var_os("LUIF_AS_BUILD_SCRIPT").is_some() {
        script();
        std::process::exit(0);
    }
    let folder = TempDir::new().unwrap();
    for name in names {
        fs::write(folder.path().join(name), GRAMMAR).unwrap();
    }
    let mut command = Command::new(env::current_exe().unwrap());
    command.args(["--exact", std::thread::current().name().unwrap(), "--nocapture"]).current_dir(&folder);
    let output = command.env("LUIF_AS_BUILD_SCRIPT", "1").env("OUT_DIR", folder.path()).output().unwrap();
    if output.status.success() { Ok(folder) } else { Err(String::from_utf8(output.stderr).unwrap()) }
}

/// The rule that the module in `file` parses.
fn start_rule(folder: &Path, file: &str) -> String {
    let text = fs::read_to_string(folder.join(file)).unwrap();
    match text.strip_prefix("::core::include!(\"") {
        Some(rest) => start_rule(folder, rest.split('"').next().unwrap()),
        None => text.split("`input` as `").nth(1).unwrap().split('`').next().unwrap().to_owned(),
    }
}

#[test]
fn two_parsers_of_one_grammar_cannot_share_a_name() {
    let script = || {
        build("pair.luif");
        build_with("./pair.luif", &Options::new().start("Item"));
    };
    let message = run(&["pair.luif"], script).unwrap_err();
    assert!(
        message.contains("./pair.luif is built twice") && message.contains("build_as(\"./pair.luif\""),
        "{message}"
    );
}

#[test]
fn two_grammars_cannot_share_a_name() {
    let message = run(&["3d.luif", "_3d.luif"], || ["_3d.luif", "3d.luif"].into_iter().for_each(build)).unwrap_err();
    assert!(message.contains("_3d.luif and 3d.luif would both be the module `_3d`"), "{message}");
}

#[test]
fn a_script_can_name_its_modules_and_repeat_itself() {
    let script = || {
        build("pair.luif");
        build_as("pair.luif", "r#match", &Options::new().start("Item"));
        build("./pair.luif");
    };
    let folder = run(&["pair.luif"], script).unwrap();
    assert_eq!(["pair.rs", "r#match.rs"].map(|file| start_rule(folder.path(), file)), ["Pair", "Item"]);
}

#[test]
fn a_name_that_no_module_can_have_is_refused() {
    let message = run(&["pair.luif"], || build_as("pair.luif", "../pair", &Options::new())).unwrap_err();
    assert!(message.contains("`../pair` cannot be the name of a module") && message.contains("`___pair`"), "{message}");
}

#[test]
fn every_file_gives_a_name_that_a_module_can_have() {
    const FILES: [&str; 7] = ["type.luif", "gen.luif", "self.luif", "-.luif", "3d.luif", "a-b.c.luif", "é².luif"];
    let folder = run(&FILES, || FILES.into_iter().for_each(build)).unwrap();
    for name in ["r#type", "r#gen", "gen", "self_", "__", "_3d", "a_b_c", "é_"] {
        assert_eq!(start_rule(folder.path(), &format!("{name}.rs")), "Pair");
    }
}
