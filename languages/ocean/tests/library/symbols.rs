//! Special symbols.

use ocean::{ConfigurationError, Source};

use crate::{check_error, check_error_in, check_line, check_line_with, configured, set};

#[test]
fn by_default_each_punctuation_character_is_one() {
    let signs = r"!$%&()*+,-./:;<=>?@[\]^{|}~";
    check_line(signs, &signs.split_inclusive(|_| true).collect::<Vec<_>>());
    check_line("+A==b", &["+", "A", "=", "=", "b"]);
}

#[test]
fn the_longest_is_taken() {
    let scanner = configured(|it| it.symbols = set("== << <<= → →→")).unwrap();
    check_line_with(&scanner, "=/ === <<<<= →→→", &["=", "/", "==", "=", "<<", "<<=", "→→", "→"]);
}

#[test]
fn what_is_no_symbol_is_an_error() {
    let scanner = configured(|it| (it.symbols, it.punctuation) = (set("="), false)).unwrap();
    check_error_in(&scanner, &Source::plain("a =+ b"), "1:4", "unknown character '+'");
    check_error("a → b", "1:3", "U+2192");
    check_error("a\u{a0}b", "1:2", "U+00A0");
    check_error("a\n\0", "2:1", "U+0000");
}

#[test]
fn each_prefix_is_a_symbol() {
    let error = configured(|it| it.symbols = set("<<=")).unwrap_err();
    assert_eq!(error, ConfigurationError::Prefix { symbol: "<<=".to_owned(), prefix: "<<".to_owned() });
}

#[test]
fn a_symbol_has_no_character_of_identifiers() {
    for symbol in ["", "+A", "_", "+1", "+ +", "$", "+?"] {
        let error = configured(|it| {
            (it.extra_start, it.extra_continue, it.symbols) = (vec!['$'], vec!['?'], [symbol.to_owned()].into());
        });
        assert_eq!(error.unwrap_err(), ConfigurationError::Symbol(symbol.to_owned()));
    }
}

#[test]
fn comment_openers_win() {
    let scanner = configured(|it| it.symbols = set("# // /* =/ =#")).unwrap();
    for input in ["a=/b=// c", "a=/b=/* c */", "a=/b=# c", "a=/b= // c", "a=/b= #"] {
        check_line_with(&scanner, input, &["a", "=/", "b", "="]);
    }
    check_error_in(&scanner, &Source::plain("a /*"), "1:3", "unterminated block comment");
}

#[test]
fn a_quote_that_is_a_symbol_opens_no_string() {
    let scanner = configured(|it| it.symbols = set("' ''")).unwrap();
    check_line_with(&scanner, "'a' \"b\" '''", &["'", "a", "'", "\"b\"", "''", "'"]);
    check_line_with(&scanner, "'''\n'''", &["''", "'", "NEWLINE", "''", "'"]);
}
