//! Identifiers and reserved words.

use ocean::{ConfigurationError, Source};

use crate::{check_error, check_line, check_line_with, configured, set};

#[test]
fn identifiers_are_id_start_and_id_continue() {
    check_line("a1 größe 変数 e\u{301} a·b x٣ ℘", &["a1", "größe", "変数", "e\u{301}", "a·b", "x٣", "℘"]);
    // These two are in ID_Start, and not in XID_Start.
    check_line("\u{37a} \u{309b}", &["\u{37a}", "\u{309b}"]);
    for input in ["٣x", "·b", "\u{301}", "😀"] {
        check_error(input, "1:1", "unknown character");
    }
}

#[test]
fn an_underscore_starts_one_and_a_dollar_does_not() {
    check_line("_ _1 a_b $a b$", &["_", "_1", "a_b", "$", "a", "b", "$"]);
}

#[test]
fn the_extra_characters_are_two_lists() {
    let scanner =
        configured(|it| (it.extra_start, it.extra_continue) = (vec!['$', '€'], vec!['?', '\'', '°'])).unwrap();
    check_line_with(&scanner, "$ $é1 a$b €5", &["$", "$é1", "a", "$b", "€5"]);
    check_line_with(&scanner, "a?é?1.5 $?? ?a x' t°c 'y'", &["a?é?1", ".", "5", "$??", "?", "a", "x'", "t°c", "'y'"]);
    assert_eq!(scanner.scan(&Source::plain("$")).next().unwrap().unwrap().kind.name(), "identifier");
    assert!(scanner.scan(&Source::plain("$\u{feff}a")).any(|token| token.is_err()));
}

#[test]
fn a_comment_opener_ends_a_word() {
    let scanner = configured(|it| it.extra_continue = vec!['/']).unwrap();
    check_line_with(&scanner, "a/b/* c */d//e", &["a/b", "d"]);
}

#[test]
fn an_extra_character_cannot_be_what_marks_another_token() {
    for character in [' ', '\n', '7', '"', '#', '/'] {
        let error = configured(|it| it.extra_start.push(character)).unwrap_err();
        assert_eq!(error, ConfigurationError::ExtraStart(character));
    }
    for character in ['\t', '#'] {
        let error = configured(|it| it.extra_continue.push(character)).unwrap_err();
        assert_eq!(error, ConfigurationError::ExtraContinue(character));
    }
}

#[test]
fn only_a_whole_word_is_reserved() {
    let scanner = configured(|it| (it.reserved_words, it.extra_start) = (set("while $if"), vec!['$'])).unwrap();
    let source = Source::plain("while whilenot While $if whil");
    let kinds: Vec<_> = scanner.scan(&source).map(|token| token.unwrap().kind.name()).collect();
    assert_eq!(kinds, ["reserved", "identifier", "identifier", "reserved", "identifier", "NEWLINE"]);
}

#[test]
fn a_reserved_word_is_an_identifier() {
    for word in ["", "1st", "a-b", "a b", "$if", "+"] {
        let error = configured(|it| it.reserved_words = [word.to_owned()].into()).unwrap_err();
        assert_eq!(error, ConfigurationError::ReservedWord(word.to_owned()));
    }
}
