//! The hybrid of the fast path and the Earley engine agrees with the Earley engine alone.

use luif::ErrorKind;
use luif_gen::{Engine, Parser};
use luif_oracle::Family;

use crate::cases::{cases, outline};

/// All that a user can see of an error.
fn details(error: luif::Error) -> String {
    format!("{error:?}, found {:?}, expected {:?}", error.found(), error.expected())
}

pub fn compare(hybrid: &Parser<'_>, earley: &Parser<'_>, input: &str, mode: &str) -> bool {
    let parse = |parser: &Parser<'_>| parser.parse(input).map(|tree| outline(&tree)).map_err(details);
    let expected = parse(earley);
    assert_eq!(parse(hybrid), expected, "the hybrid (left) and Earley differ in a {mode} parse of {input:?}");
    assert_eq!(hybrid.recognize(input).map_err(details), expected.clone().map(drop), "{mode} check of {input:?}");
    expected.is_ok()
}

fn check(family: Family, count: u64) {
    let mut long_and_accepted = 0;
    for mut case in cases(family, count) {
        let grammars = [Engine::Auto, Engine::Earley].map(|engine| case.load(engine));
        let [hybrid, earley] = grammars.each_ref().map(|grammar| grammar.parser().unwrap());
        let [strict_hybrid, strict_earley] =
            [&hybrid, &earley].map(|parser| parser.clone().with_options(luif::Options::new().strict(true)));
        for input in case.inputs.short(10, 24) {
            compare(&hybrid, &earley, &input, "plain");
            compare(&strict_hybrid, &strict_earley, &input, "strict");
            let count = |parser: &Parser<'_>| parser.count(&input).map(|count| count.to_string()).map_err(details);
            assert_eq!(count(&hybrid), count(&earley), "the counts of {input:?} differ");
        }
        // A long input of a very ambiguous grammar takes cubic time, which would crowd out other cases.
        let impatient = earley.clone().with_options(luif::Options::new().strict(true).max_work(60_000));
        let is_quick = |input: &String| !impatient.recognize(input).is_err_and(|it| it.kind() == ErrorKind::Limit);
        for input in case.inputs.long().into_iter().filter(is_quick) {
            long_and_accepted += u64::from(compare(&hybrid, &earley, &input, "plain"));
            compare(&strict_hybrid, &strict_earley, &input, "strict");
        }
    }
    assert!(long_and_accepted > count / 10, "only {long_and_accepted} long inputs were accepted");
}

#[test]
fn plain_bnf() {
    check(Family::Plain, 200);
}

#[test]
fn groups_and_sequences() {
    check(Family::Sequences, 200);
}

#[test]
fn precedence() {
    check(Family::Precedence, 200);
}

#[test]
fn overlapping_tokens() {
    check(Family::Tokens, 300);
}

#[test]
fn characters() {
    check(Family::Characters, 150);
}

#[test]
fn no_conflicts() {
    check(Family::Deterministic, 150);
}

#[test]
fn conflicts_among_deterministic_rules() {
    check(Family::Islands, 200);
}
