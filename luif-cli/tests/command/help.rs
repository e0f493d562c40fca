//! `--help` and `luif completions`.

use crate::Folder;

#[cfg(unix)]
#[test]
fn every_subcommand_has_examples_that_work() {
    let folder = Folder::new();
    let json = std::fs::read(crate::repository_path("specs/json.luif")).unwrap();
    folder.write("json.luif", &json);
    folder.write("grammars/json.luif", &json);
    folder.write("calculator.luif", crate::SUMS);
    folder.write("turtle.ebnf", "triple ::= IRI IRI IRI '.'\nIRI ::= '<' [^>]* '>'");
    folder.write("data.json", "[1, 2]");
    let help = folder.run("--help").success();
    let listed = help.split_once("Commands:\n").unwrap().1.lines().map_while(|line| line.split_whitespace().next());
    for subcommand in listed.filter(|&name| name != "help").chain([""]) {
        let help = folder.run(&format!("{subcommand} --help")).success();
        let examples = help.split_once("Examples:\n").unwrap_or_else(|| panic!("`{subcommand}` has no examples")).1;
        for example in examples.lines().take_while(|line| !line.is_empty()) {
            let finished = folder.shell(example);
            assert!(finished.status.success(), "{example}: {}", String::from_utf8_lossy(&finished.stderr));
        }
    }
}

#[test]
fn completions_know_the_subcommands_and_their_options() {
    let folder = Folder::new();
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = folder.run(&format!("completions {shell}")).success();
        assert!(["sample", "seed", "message-format"].iter().all(|word| script.contains(word)), "{shell}");
    }
    assert!(folder.run("completions bash").success().contains("auto earley"));
    folder.run("completions dos").assert_says(2, "bash");
}
