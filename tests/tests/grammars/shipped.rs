//! The grammars in the repository's files and documentation. They are found by looking, so none is missed.

use std::fs;
use std::path::{Path, PathBuf};

use luif_gen::{Grammar, Notation, Options, Source};
use luif_tests::repository_path;

use crate::load;

fn files_in(folder: &Path, extensions: &[&str]) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_name().unwrap().to_string_lossy();
        if path.is_dir() && name != "target" && !name.starts_with('.') {
            files.extend(files_in(&path, extensions));
        } else if extensions.iter().any(|wanted| path.extension().is_some_and(|extension| extension == *wanted)) {
            files.push(path);
        }
    }
    files.sort();
    files
}

fn specifications() -> Vec<PathBuf> {
    files_in(&repository_path("specs"), &["luif", "ebnf", "bnf"])
}

pub(crate) fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap().replace("\r\n", "\n")
}

/// Each block of the documentation in a language, with its page.
fn blocks(language: &str) -> Vec<(PathBuf, String)> {
    let mut pages = files_in(&repository_path("docs"), &["md"]);
    pages.extend(Some(repository_path("README.md")).filter(|readme| readme.exists()));
    let mut blocks = Vec::new();
    for page in pages {
        for rest in read(&page).split(&format!("```{language}\n")).skip(1) {
            blocks.push((page.clone(), rest.split_once("```").unwrap().0.to_owned()));
        }
    }
    assert!(!blocks.is_empty(), "the documentation has no {language} block");
    blocks
}

#[test]
fn generated_modules_are_fresh() {
    let mut modules = files_in(&repository_path("generated/src"), &["rs"]);
    modules.retain(|module| !module.ends_with("lib.rs") && !module.parent().unwrap().ends_with("hooks"));
    assert_eq!(modules.len(), specifications().len());
    for module in modules {
        let stem = |path: &Path| path.file_stem().unwrap().to_string_lossy().replace('-', "_");
        let source = specifications().into_iter().find(|source| stem(source) == stem(&module));
        let source = source.unwrap_or_else(|| panic!("{} has no grammar in specs/", module.display()));
        let fresh = Grammar::load(Source::read(&source).unwrap(), &Options::new()).unwrap().generate().unwrap();
        let command = "cargo run -p luif-cli -- gen specs -o generated/src";
        assert!(fresh == read(&module), "{} is stale; run `{command}`", module.display());
    }
}

#[test]
fn specifications_have_no_warnings() {
    for path in specifications() {
        let grammar = Grammar::load(Source::read(&path).unwrap(), &Options::new()).unwrap();
        assert!(grammar.warnings().diagnostics().is_empty(), "{}", grammar.warnings());
    }
}

/// Each hash map has keys of its own, so a second run in one process shows any reliance on their order.
#[test]
fn the_same_grammar_gives_the_same_module() {
    let mut sources: Vec<Source> = files_in(&repository_path("tests/emitted/grammars"), &["luif", "ebnf"])
        .iter()
        .map(|path| Source::read(path).unwrap())
        .collect();
    let mut random = fastrand::Rng::with_seed(0);
    for family in [luif_oracle::Family::Islands, luif_oracle::Family::Tokens].repeat(5) {
        sources.push(Source::new("random", family.grammar(&mut random).to_string(), Notation::Luif));
    }
    for source in sources {
        let generate = || Grammar::load(source.clone(), &Options::new()).unwrap().generate().unwrap();
        assert!(generate() == generate(), "the output varies for {source:?}");
    }
}

#[test]
fn the_grammar_of_luif_parses_every_luif_grammar() {
    let files = files_in(&repository_path(""), &["luif"]).into_iter().map(|path| (path.clone(), read(&path)));
    for (path, text) in files.chain(blocks("luif")) {
        assert_eq!(luif_generated::luif::parse(&text).err().map(|error| error.to_string()), None, "{}", path.display());
    }
}

#[test]
fn the_grammars_in_the_documentation_have_no_warnings() {
    for (language, notation) in [("luif", Notation::Luif), ("ebnf", Notation::Ebnf)] {
        for (page, text) in blocks(language) {
            let report =
                load(notation, &text, &Options::new()).map_or_else(|report| report, |it| it.warnings().clone());
            assert!(report.diagnostics().is_empty(), "in {}:\n{report}", page.display());
        }
    }
}
