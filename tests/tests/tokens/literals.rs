//! What edition 2 makes of literals.

use crate::Both;

const PHRASES: &str = "
    S ::= Name 'not in' Name | Name '!is' Name | Name 'not' Name '?' | Name '+' Name
    Name ~ [a-z_]+, keywords = reserved
    :discard ~ [ \\n]+ | '#' [^\\n]*
";

#[test]
fn a_literal_that_ends_in_a_word_does_not_start_a_longer_one() {
    Both::new(PHRASES).check(&["a not inside", "a !is_b"], &[]);
    Both::new(&format!(":edition 2\n{PHRASES}"))
        .check(&["a not in b", "a !is b", "a not inside?", "a+b"], &["a not inside", "a not in_b", "a !is_b"]);
}

#[test]
fn a_space_between_words_is_any_skipped_text() {
    Both::new(PHRASES).check(&[], &["a not  in b"]);
    let phrases = Both::new(&format!(":edition 2\n{PHRASES}"));
    assert_eq!(phrases.read("a not # c\n in b"), r#"(S "a" "not # c\n in" "b")"#);
    phrases.check(&["a not#\nin b"], &["a notin b", "a not # in b"]);
    let nested = Both::new(&format!(":edition 2\n{PHRASES} :discard ~ Note  Note ~ '(' (' ' | Note)* ')'"));
    nested.check(&["a not ( ()) in b", "a not()in b", "a not () b?"], &["a not ( in b", "a not () in_b"]);
}

#[test]
fn under_layout_a_literal_stays_on_its_line() {
    let lines = Both::new(":edition 2\n:layout ~ python\nS ::= (Line NEWLINE)*  Line ::= 'else if' | 'else' | 'if'");
    assert_eq!(lines.read("else \t if\n").matches("Line").count(), 1);
    assert_eq!(lines.read("else \nif\n").matches("Line").count(), 2);
}

#[test]
fn an_ascii_literal_folds_case_in_ascii() {
    let rules = "S ::= 'ask'i | 'sé'i | Token  Token ~ 'ok'i";
    Both::new(rules).check(&["aſk", "o\u{212a}"], &[]);
    Both::new(&format!(":edition 2\n{rules}")).check(&["AsK", "Ok", "ſÉ"], &["aſk", "o\u{212a}"]);
}
