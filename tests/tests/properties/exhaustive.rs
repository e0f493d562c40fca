//! The Earley engine agrees with exhaustive search.

use luif::ErrorKind;
use luif_gen::{Engine, Parser};
use luif_oracle::{Family, Oracle, Verdict};

use crate::cases::{cases, outline};

pub fn verdict(parser: &Parser<'_>, input: &str) -> Verdict {
    match parser.parse(input) {
        Ok(tree) => {
            let count = parser.count(input).unwrap().to_string().parse().unwrap_or(u128::MAX);
            Verdict::Accepted { count, tree: outline(&tree) }
        }
        Err(error) => Verdict::Rejected {
            position: (!error.span().is_empty()).then(|| error.span().start()),
            expected: error.expected().iter().cloned().collect(),
        },
    }
}

fn check(family: Family, count: u64, longest: usize) {
    let (mut unambiguous, mut ambiguous, mut rejected) = (0, 0, 0);
    for mut case in cases(family, count) {
        let (grammar, oracle) = (case.load(Engine::Earley), Oracle::new(&case.grammar));
        let parser = grammar.parser().unwrap();
        let strict = parser.clone().with_options(luif::Options::new().strict(true));
        for input in case.inputs.short(12, longest) {
            let expected = oracle.judge(&input);
            assert_eq!(verdict(&parser, &input), expected, "luif (left) and the oracle differ on {input:?}");
            let is_refused = strict.parse(&input).is_err_and(|error| error.kind() == ErrorKind::Ambiguous);
            assert_eq!(is_refused, matches!(expected, Verdict::Accepted { count: 2.., .. }), "strict on {input:?}");
            match expected {
                Verdict::Accepted { count: 1, .. } => unambiguous += 1,
                Verdict::Accepted { .. } => ambiguous += 1,
                Verdict::Rejected { .. } => rejected += 1,
            }
        }
    }
    let outcomes = [unambiguous, ambiguous, rejected];
    assert!(outcomes.iter().all(|&inputs| inputs > count / 10), "the cases are one-sided: {outcomes:?}");
}

#[test]
fn plain_bnf() {
    check(Family::Plain, 600, 7);
}

#[test]
fn groups_and_sequences() {
    check(Family::Sequences, 600, 8);
}

#[test]
fn precedence() {
    check(Family::Precedence, 300, 10);
}

#[test]
fn longest_acceptable_token() {
    check(Family::Tokens, 600, 9);
}

#[test]
fn conflicts_among_deterministic_rules() {
    check(Family::Islands, 150, 14);
}

#[test]
fn characters() {
    let mut outcomes = [0, 0];
    for mut case in cases(Family::Characters, 500) {
        let (grammar, oracle) = (case.load(Engine::Earley), Oracle::new(&case.grammar));
        let parser = grammar.parser().unwrap();
        for input in case.inputs.short(12, 12) {
            let is_derived = oracle.derives(&input);
            assert_eq!(parser.parse(&input).is_ok(), is_derived, "luif (left) and the oracle differ on {input:?}");
            outcomes[usize::from(is_derived)] += 1;
        }
    }
    assert!(outcomes.iter().all(|&inputs| inputs > 500), "the cases are one-sided: {outcomes:?}");
}
