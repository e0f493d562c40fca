//! Ocean's lexical structure, rule by rule.

mod comments;
mod layout;
mod literate;
mod numbers;
mod robustness;
mod strings;
mod symbols;
mod words;

use std::collections::BTreeSet;

use ocean::{Configuration, ConfigurationError, Error, Scanner, Source};

fn configured(change: impl FnOnce(&mut Configuration)) -> Result<Scanner, ConfigurationError> {
    let mut configuration = Configuration::default();
    change(&mut configuration);
    Scanner::new(configuration)
}

fn set(words: &str) -> BTreeSet<String> {
    words.split(' ').map(str::to_owned).collect()
}

fn texts(scanner: &Scanner, source: &Source<'_>) -> Result<Vec<String>, Error> {
    scanner.scan(source).map(|token| Ok(token?.to_string())).collect()
}

/// Checks the tokens of an input that is one line to the layout.
#[track_caller]
fn check_line_with(scanner: &Scanner, input: &str, expected: &[&str]) {
    assert_eq!(texts(scanner, &Source::plain(input)).unwrap(), [expected, &["NEWLINE"]].concat(), "on {input:?}");
}

#[track_caller]
fn check_line(input: &str, expected: &[&str]) {
    check_line_with(&Scanner::default(), input, expected);
}

#[track_caller]
fn check_error_in(scanner: &Scanner, source: &Source<'_>, place: &str, words: &str) {
    let error = texts(scanner, source).expect_err(source.text()).to_string();
    assert!(error.starts_with(&format!("{place}: ")) && error.contains(words), "on {:?}: {error}", source.text());
}

#[track_caller]
fn check_error(input: &str, place: &str, words: &str) {
    check_error_in(&Scanner::default(), &Source::plain(input), place, words);
}
