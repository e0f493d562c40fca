//! Comments.

use crate::{check_error, check_line};

#[test]
fn there_are_three_styles() {
    for input in ["a /* ' */ b", "a/**/b // 'c", "a/***/b#\"c", "a /*/ # // * / */ b", "a /*\n\n*/ b"] {
        check_line(input, &["a", "b"]);
    }
    check_line("1/**/2", &["1", "2"]);
    check_line("/* a */*b*/", &["*", "b", "*", "/"]);
}

#[test]
fn a_line_comment_ends_with_its_line_whatever_it_has() {
    for input in ["a // /* /*\nb", "a # \\\r\nb", "a #\rb"] {
        check_line(input, &["a", "NEWLINE", "b"]);
    }
}

#[test]
fn nesting_is_refused() {
    check_error("/* a\n /* b */ */", "2:2", "cannot be nested");
    check_error("/* a /* b */", "1:6", "cannot be nested");
    check_error("/* a /*/", "1:6", "cannot be nested");
    check_error("/*/* */", "1:3", "cannot be nested");
}

#[test]
fn a_block_comment_must_end() {
    for input in ["a /*", "a /*/", "a /* b *\n/"] {
        check_error(input, "1:3", "unterminated block comment");
    }
}
