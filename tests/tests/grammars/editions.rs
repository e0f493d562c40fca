//! How a grammar comes to have its edition.

use luif_gen::builder::{Associativity, Builder, Item, Rule};
use luif_gen::{Grammar, Notation, Options, Report, Source};

use crate::{assert_language, load};

/// It accepts `n*-n` in edition 2 alone.
const RULES: &str = "E ::= 'n' || E '*' E || '-' E";

fn is_second(grammar: &Grammar) -> bool {
    grammar.parser().unwrap().recognize("n*-n").is_ok()
}

fn importing(main: &str, imported: &str, options: &Options) -> Result<Grammar, Report> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("other.luif"), format!("{imported}\n{RULES}")).unwrap();
    let text = format!("{main}\n:import 'other.luif'\nS ::= E");
    Grammar::load(Source::new("main", text, Notation::Luif).with_folder(folder.path()), options)
}

#[test]
fn a_directive_or_an_option_gives_it() {
    let (plain, second) = (Options::new(), Options::new().edition(2));
    for (directive, options, expected) in [
        ("", &plain, false),
        (":edition 1", &plain, false),
        (":edition 2", &plain, true),
        ("", &second, true),
        (":edition 2", &second, true),
    ] {
        assert_eq!(is_second(&load(Notation::Luif, &format!("{RULES}\n{directive}"), options).unwrap()), expected);
    }
}

#[test]
fn ebnf_and_the_builder_declare_it() {
    let text = "/* luif: edition = 2, skip = ' ' */ e ::= 'n' | e '<' e /* luif: assoc = none */";
    assert_language(&load(Notation::Ebnf, text, &Options::new()).unwrap(), &["n < n"], &["n < n < n"]);

    let operand = || Item::symbol("E");
    let rule = Rule::structural("E", [Item::literal("n")]).looser([operand(), Item::literal("<"), operand()]);
    let source = Builder::new().edition(2).rule(rule.assoc(Associativity::None)).to_source().unwrap();
    assert_language(&Grammar::load(source, &Options::new()).unwrap(), &["n<n"], &["n<n<n"]);
}

#[test]
fn it_holds_for_every_grammar_of_a_file() {
    let text = format!(":edition 2\nS ::= 's'\n{}, lexer = l0", RULES.replace("::=", ":other:="));
    assert!(is_second(load(Notation::Luif, &text, &Options::new()).unwrap().named("other").unwrap()));
}

#[test]
fn no_import_changes_its_meaning_in_silence() {
    let warning_count = |grammar: &Grammar| grammar.warnings().diagnostics().len();
    for (main, imported, options, warnings) in [
        (":edition 2", ":edition 2", Options::new(), 0),
        (":edition 2", "", Options::new(), 1),
        ("", "", Options::new().edition(2), 0),
    ] {
        let grammar = importing(main, imported, &options).unwrap();
        assert_eq!((is_second(&grammar), warning_count(&grammar)), (true, warnings));
    }
    for (main, imported) in [("", ":edition 2"), (":edition 2", ":edition 1")] {
        let report = importing(main, imported, &Options::new()).unwrap_err();
        assert!(report.diagnostics()[0].message().starts_with("this file is of edition"), "{report}");
    }
}

#[test]
fn an_extension_has_that_of_its_grammar() {
    let extended = |base: &str, more: &str| {
        let base = load(Notation::Luif, &format!("{base}\nS ::= 's'"), &Options::new()).unwrap();
        base.extend(Source::new("more", format!("{more}\nS ::= E\n{RULES}"), Notation::Luif))
    };
    assert!(is_second(&extended(":edition 2", "").unwrap()));
    assert!(!is_second(&extended("", "").unwrap()));
    assert!(extended("", ":edition 2").is_err());
}

#[test]
fn edition_1_warns_of_slips_only_when_asked() {
    let text = "S ::= [ 'a' B ] '\\\"'\nB ~ [a-z--aeiou]";
    for (options, count) in [(Options::new(), 0), (Options::new().pedantic(true), 3), (Options::new().edition(2), 3)] {
        assert_eq!(load(Notation::Luif, text, &options).unwrap().warnings().diagnostics().len(), count);
    }
}

#[test]
fn what_only_resembles_a_slip_is_left_alone() {
    let text = r#":edition 2
        S ::= [ '{' '}' ] [( 'a' B )] [B] '\\"' '\'' "\"" '\"a' '(' [B] ')'
        B ~ [+--] | [a-z+--/] | [a\-\-z] | [&&] | [a-z&~-]"#;
    let grammar = load(Notation::Luif, text, &Options::new()).unwrap();
    assert!(grammar.warnings().diagnostics().is_empty(), "{}", grammar.warnings());
}
