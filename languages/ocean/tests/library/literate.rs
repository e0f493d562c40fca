//! Programs in Markdown.

use ocean::{Scanner, Source, TokenKind};

use crate::{check_error_in, texts};

#[track_caller]
fn check(input: &str, expected: &str) {
    assert_eq!(texts(&Scanner::default(), &Source::literate(input)).unwrap().join(" "), expected, "on {input:?}");
}

#[track_caller]
fn check_error(input: &str, place: &str, words: &str) {
    check_error_in(&Scanner::default(), &Source::literate(input), place, words);
}

#[test]
fn only_code_blocks_are_scanned() {
    check("It's `x`.\n\n    a\n\n```\nb\n```\n~~~ Ocean\nc\n~~~\n", "a NEWLINE b NEWLINE c NEWLINE");
    check("Only prose, which isn't code.", "");
    check("```\n```\n```\na", "a NEWLINE");
}

#[test]
fn examples_and_other_languages_are_left_out() {
    check("```sh\na\n```\n```Example\nb\n```\n```ocean example\nc\n```\n```ocean\nd\n```", "d NEWLINE");
}

#[test]
fn indents_go_on_across_blocks() {
    let expected = "a INDENT b NEWLINE c NEWLINE UNDENT NEWLINE d NEWLINE";
    check("    a\n      b\n\ntext\n\n```\n  c\nd\n```\n", expected);
    check("- item\n\n\t  a\n\t\tb\n\n> ```\n>   c\n> d", expected);
    check_error("```\na\n    b\n```\n\n      c", "6:7", "indentation");
}

#[test]
fn positions_point_into_the_document() {
    for line_break in ["\n", "\r\n", "\r"] {
        let text =
            format!("\u{feff}{}", include_str!("../samples/tide.md").lines().collect::<Vec<_>>().join(line_break));
        let (scanner, source) = (Scanner::default(), Source::literate(&text));
        let tokens: Vec<_> = scanner.scan(&source).map(Result::unwrap).collect();
        let find = |text: &str| tokens.iter().find(|token| token.text.starts_with(text)).unwrap();
        assert_eq!(
            ["func", "12,42h", "'''", "3"].map(|it| find(it).location.to_string()),
            ["5:5", "6:18", "11:14", "21:8"]
        );
        assert_eq!(&text[find("12,42h").span.range()], "12,42h");
        assert_eq!(find("'''").kind, TokenKind::String("high\n".into()));
    }
    check_error("text\n\n>     a '\\z'", "3:10", "unknown escape");
}

#[test]
fn no_comment_spans_blocks() {
    check("    a /* b\n\n    c */ d", "a d NEWLINE");
    for later in ["*/", "/* */", "c"] {
        check_error(&format!("    a /* b\n\ntext\n\n    {later}\n"), "1:7", "cannot span code blocks");
    }
}

#[test]
fn no_string_spans_blocks() {
    check("~~~\n```\na\n```\n~~~", "```\na\n``` NEWLINE");
    check_error("```\na '''\nb\n```\n```\n'''\n```", "2:3", "cannot span code blocks");
    check_error("```\na '''\n```\n```\n''' b\n```", "2:3", "cannot span code blocks");
}
