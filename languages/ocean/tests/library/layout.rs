//! Line breaks and indents.

use ocean::{Scanner, Source};

use crate::{check_error, texts};

#[track_caller]
fn check(input: &str, expected: &str) {
    for line_break in ["\n", "\r\n", "\r"] {
        let input = input.replace('\n', line_break);
        let tokens = texts(&Scanner::default(), &Source::plain(&input)).unwrap();
        assert_eq!(tokens.join(" "), expected.replace('\n', line_break), "on {input:?}");
    }
}

#[test]
fn the_example_of_the_specification() {
    check(
        "if A\n   and B {\n       X\n       Y\n       while C do\n            Z\n}\n",
        "if A INDENT and B { INDENT X NEWLINE Y NEWLINE while C do INDENT Z \
         NEWLINE UNDENT NEWLINE UNDENT NEWLINE UNDENT NEWLINE } NEWLINE",
    );
}

#[test]
fn a_newline_waits_for_the_indented_lines() {
    check("a\n b\n  c\n d\ne\n", "a INDENT b INDENT c NEWLINE UNDENT NEWLINE d NEWLINE UNDENT NEWLINE e NEWLINE");
}

#[test]
fn blank_lines_and_lines_of_comments_give_nothing() {
    check("\n\na\n   \n  # b\n /* c */ // d\ne\n  ", "a NEWLINE e NEWLINE");
    check("", "");
    check("  # a\n\n", "");
}

#[test]
fn tab_stops_are_eight_columns_apart() {
    check("a\n\tb\n        c\n   \td", "a INDENT b NEWLINE c NEWLINE d NEWLINE UNDENT NEWLINE");
}

#[test]
fn a_line_goes_back_only_to_an_open_column() {
    check_error("a\n    b\n  c", "3:3", "indentation");
}

#[test]
fn the_first_line_can_be_indented() {
    check("  a\nb", "INDENT a NEWLINE UNDENT b NEWLINE");
}

#[test]
fn the_end_closes_the_line_and_each_indent() {
    check("a\n b\n  c", "a INDENT b INDENT c NEWLINE UNDENT NEWLINE UNDENT NEWLINE");
}

#[test]
fn neither_brackets_nor_a_backslash_suspend_layout() {
    check("(a\n b\n)\\\nc", "( a INDENT b NEWLINE UNDENT NEWLINE ) \\ NEWLINE c NEWLINE");
}

#[test]
fn line_breaks_in_comments_and_strings_give_nothing() {
    check("a /*\n   */ b\nc", "a b NEWLINE c NEWLINE");
    check("a '''\n   b\n  '''\nc", "a '''\n   b\n  ''' NEWLINE c NEWLINE");
    check("a\n/* b */ c", "a NEWLINE c NEWLINE");
}

#[test]
fn columns_count_characters() {
    let source = Source::plain("\u{feff}é 1\r\n\tb");
    let places: Vec<_> = Scanner::default().scan(&source).map(|token| token.unwrap().location.to_string()).collect();
    assert_eq!(places, ["1:1", "1:3", "1:4", "2:2", "2:3", "2:3", "2:3"]);
}
