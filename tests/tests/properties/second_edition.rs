//! Edition 2 and `skip = none`: both engines agree with the oracle, and on longer inputs with each other.

use luif::ErrorKind;
use luif_gen::{Engine, Parser};
use luif_oracle::{Family, Oracle, Verdict};

use crate::cases::{Case, cases};
use crate::exhaustive::verdict;
use crate::hybrid::compare;

/// Calls `judge` with each short input and what both engines make of it.
fn on_both_engines(case: &mut Case, longest: usize, mut judge: impl FnMut(&str, Verdict)) {
    let grammars = [Engine::Auto, Engine::Earley].map(|engine| case.load(engine));
    let [hybrid, earley] = grammars.each_ref().map(|grammar| grammar.parser().unwrap());
    let strict = |parser: &Parser<'_>, input: &str| {
        let parser = parser.clone().with_options(luif::Options::new().strict(true));
        parser.recognize(input).is_err_and(|error| error.kind() == ErrorKind::Ambiguous)
    };
    for input in case.inputs.short(14, 2 * longest) {
        compare(&hybrid, &earley, &input, "plain");
        if input.chars().count() <= longest {
            let found = verdict(&earley, &input);
            let is_ambiguous = matches!(found, Verdict::Accepted { count: 2.., .. });
            assert_eq!([strict(&hybrid, &input), strict(&earley, &input)], [is_ambiguous; 2], "strict on {input:?}");
            judge(&input, found);
        }
    }
    // A long input of a very ambiguous grammar would crowd out other cases.
    let impatient = earley.clone().with_options(luif::Options::new().max_work(30_000));
    for input in case.inputs.long() {
        if !impatient.recognize(&input).is_err_and(|error| error.kind() == ErrorKind::Limit) {
            compare(&hybrid, &earley, &input, "plain");
        }
    }
}

/// Returns how many of the inputs have another verdict by the oracle of edition 1.
fn check(family: Family, count: u64, longest: usize) -> u64 {
    let (mut accepted, mut rejected, mut changed) = (0, 0, 0);
    for mut case in cases(family, count) {
        let oracle = Oracle::new(&case.grammar);
        let first = matches!(family, Family::Readings)
            .then(|| Oracle::new(&luif_oracle::Grammar { is_second_edition: false, ..case.grammar.clone() }));
        on_both_engines(&mut case, longest, |input, found| {
            assert_eq!(found, oracle.judge(input), "luif (left) and the oracle differ on {input:?}");
            if let Verdict::Accepted { .. } = found {
                accepted += 1;
                changed += u64::from(first.as_ref().is_some_and(|first| first.judge(input) != found));
            } else {
                rejected += 1;
            }
        });
    }
    assert!(accepted > count && rejected > count, "the cases are one-sided: {accepted} to {rejected}");
    changed
}

#[test]
fn operator_tables_parse_as_in_yacc() {
    check(Family::OperatorTables, 120, 24);
}

#[test]
fn levels_only_choose_among_the_trees_of_the_plain_rule() {
    let mut chosen = 0;
    for mut case in cases(Family::TangledOperators, 50) {
        let plain = Oracle::new(&case.grammar.without_levels());
        on_both_engines(&mut case, 9, |input, found| match (found, plain.judge(input)) {
            (Verdict::Accepted { count, .. }, Verdict::Accepted { count: all, .. }) if count < all => chosen += 1,
            (Verdict::Accepted { count, .. }, Verdict::Accepted { count: all @ 2.., .. }) => {
                assert_eq!(count, all, "on {input:?}");
            }
            (found, expected) => assert_eq!(found, expected, "luif (left) and the plain rule differ on {input:?}"),
        });
    }
    assert!(chosen > 10, "levels chose on only {chosen} inputs");
}

#[test]
fn empty_items() {
    check(Family::EmptyItems, 120, 7);
}

#[test]
fn the_best_reading_that_leads_to_a_parse_wins() {
    let changed = check(Family::Readings, 240, 9);
    assert!(changed > 10, "another reading won on only {changed} inputs");
}

#[test]
fn readings_among_deterministic_rules() {
    check(Family::ReadingIslands, 30, 14);
}

#[test]
fn nothing_is_skipped_where_symbols_must_touch() {
    check(Family::Adjacency, 60, 9);
}

#[test]
fn readings_where_symbols_must_touch() {
    check(Family::AdjacentReadings, 100, 9);
}
