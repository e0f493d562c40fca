//! String literals.

use ocean::{Scanner, Source, TokenKind};

use crate::{check_error, check_line};

#[track_caller]
fn check_value(input: &str, expected: &str) {
    let (scanner, source) = (Scanner::default(), Source::plain(input));
    let token = scanner.scan(&source).next().unwrap().unwrap();
    assert_eq!((token.text, token.kind), (input, TokenKind::String(expected.into())));
}

#[test]
fn there_are_three_quotes() {
    check_value(r#""a'`é""#, "a'`é");
    check_value(r#"'a" # /*'"#, "a\" # /*");
    check_value("`a'`", "a'");
    check_line(r#""a""b" '' "" ``"#, &[r#""a""#, r#""b""#, "''", r#""""#, "``"]);
    check_value("''", "");
}

#[test]
fn a_string_ends_on_its_line() {
    for input in ["x 'a\nb'", "x \"a\r\"", "x `a", "x '", "x 'a\\\nb'"] {
        check_error(input, "1:3", "unterminated string");
    }
}

#[test]
fn each_named_escape() {
    check_value(r#""\\\n\r\t\b\q\f\v\a""#, "\\\n\r\t\x08\"\x0c\x0b\x07");
    check_value(r"'\q\\n\\'", r"'\n\");
}

#[test]
fn numeric_escapes_are_code_points_with_an_exact_number_of_digits() {
    check_value(r"'\000\1011\377 \x41b\xE9 \u20acb \U0001F600b\U0010ffff'", "\0A1ÿ Abé €b 😀b\u{10ffff}");
    for input in [r"'\0'", r"'\128'", r"'\x4'", r"'\x+4'", r"'\u123g'", r"'\U0001F60'", r"'\U{DASH}'"] {
        check_error(input, "1:2", "needs exactly");
    }
    check_error(r"'\400'", "1:2", r"above `\377`");
    check_error(r"'a\ud83d\ude00'", "1:3", "surrogate");
    check_error(r"'\U00110000'", "1:2", "above 10FFFF");
    check_error(r"'\UFFFFFFFF'", "1:2", "above 10FFFF");
}

#[test]
fn any_other_escape_is_an_error() {
    for input in [r"'\e'", r"'\8'", r"'\é'", r"'\ '", r"'\N'", r#"'\"'"#] {
        check_error(input, "1:2", "unknown escape");
    }
}

#[test]
fn a_quote_cannot_be_escaped() {
    check_error(r#""a\"b""#, "1:3", "a quote cannot be escaped");
    check_error("'''\n\\'\n'''", "2:1", "a quote cannot be escaped");
}

#[test]
fn back_quotes_are_raw() {
    check_value(r"`\q\z\`", r"\q\z\");
    check_value("```\n \\n\\\n ```", "\\n\\\n");
}

#[test]
fn a_multi_line_string_has_its_last_line_break_and_not_its_first() {
    check_value("\"\"\"\na\n\nb\n\"\"\"", "a\n\nb\n");
    check_value("'''\n'''", "");
    check_value("'''\r\n a\r\n\r\n b\r '''", "a\n\nb\n");
}

#[test]
fn the_opener_ends_its_line() {
    for input in ["'''a'''", "''' \n'''", "''''", "``` # a\n```"] {
        check_error(input, "1:4", "must end its line");
    }
}

#[test]
fn the_closer_is_on_a_line_by_itself() {
    check_value("'''\na'''\n''\n\"\"\"\n'''", "a'''\n''\n\"\"\"\n");
    for input in ["'''\n ''')", "'''\n ''' ", "'''\n '''# a", "'''\n ''''\n'''"] {
        check_error(input, "2:5", "nothing may follow");
    }
    for input in ["x '''\na'''", "x '''", "x '''\n\"\"\""] {
        check_error(input, "1:3", "unterminated multi-line string");
    }
}

#[test]
fn a_multi_line_string_has_escapes_and_can_hide_a_line_break() {
    check_value("'''\n  \\q\\x41\\\n   b\\\\\n  c\\\n  '''", "'A b\\\nc");
    check_value("'''\r\na\\\r\n'''", "a");
    check_error("'''\n a\n b\\z\n '''", "3:3", "unknown escape");
}

#[test]
fn the_exact_indent_of_the_closer_is_stripped() {
    check_value("'''\n \ta\n \t  b\n\n \t\n \t'''", "a\n  b\n\n\n");
    check_error("'''\n  a\n b\n  '''", "3:2", "lacks the indent");
    check_error("'''\n        a\n\t'''", "2:1", "lacks the indent");
    check_error("'''\n \n  '''", "2:2", "lacks the indent");
    check_error("'''\n\\ta\n\t'''", "2:1", "lacks the indent");
}
