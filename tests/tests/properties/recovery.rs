//! Recovery, lossless trees, completion and the ambiguity search, on random grammars.

use luif_gen::{Engine, Severity};
use luif_oracle::Family;

use crate::cases::cases;

const FAMILIES: [Family; 5] =
    [Family::Plain, Family::Sequences, Family::Precedence, Family::Tokens, Family::Characters];

#[test]
fn every_input_has_a_lossless_tree_and_the_first_error_of_parse() {
    for mut case in FAMILIES.into_iter().flat_map(|family| cases(family, 40)) {
        let grammar = case.load(Engine::Auto);
        let parser = grammar.parser().unwrap().with_options(luif::Options::new().max_recovery(2000));
        for input in case.inputs.short(10, 16) {
            let (plain, lossless) = (parser.parse(&input), parser.parse_lossless(&input));
            assert_eq!(lossless.tree.map(|tree| tree.to_text()), Some(input.clone()));
            assert_eq!(
                lossless.errors.first().map(ToString::to_string),
                plain.as_ref().err().map(ToString::to_string),
                "{input:?}"
            );
            assert_eq!(
                parser.complete(&input).is_ok_and(|completion| completion.is_complete),
                plain.is_ok(),
                "{input:?}"
            );
        }
    }
}

#[test]
fn a_grammar_that_is_proved_unambiguous_is_and_short_ambiguities_are_found() {
    let (mut ambiguous, mut found) = (0, 0);
    for mut case in FAMILIES.into_iter().flat_map(|family| cases(family, 20)) {
        let grammar = case.load(Engine::Auto);
        let parser = grammar.parser().unwrap();
        let has_two_trees = |input: &String| parser.count(input).is_ok_and(|count| count.to_string() != "1");
        if let Some(input) = case.inputs.short(10, 8).into_iter().find(has_two_trees) {
            let report = grammar.analyze();
            assert!(!report.to_string().contains("proved unambiguous"), "{input:?} has several trees");
            ambiguous += 1;
            found += usize::from(
                report
                    .diagnostics()
                    .iter()
                    .any(|it| it.severity() == Severity::Warning && it.message().contains("is ambiguous")),
            );
        }
    }
    assert!(ambiguous > 10 && found * 10 >= ambiguous * 9, "{found} of {ambiguous} ambiguities were found");
}
