//! Numeric literals.

use ocean::{Scanner, Source, TokenKind};

use crate::{check_error, check_error_in, check_line, check_line_with, configured};

/// Each input is one token, with this value and then its suffix.
#[track_caller]
fn check_values(cases: &[(&str, &str)]) {
    let scanner = Scanner::default();
    for &(input, expected) in cases {
        let source = Source::plain(input);
        let token = scanner.scan(&source).next().unwrap().unwrap();
        let TokenKind::Number { value, suffix } = token.kind else { panic!("{input} is no number") };
        assert_eq!((token.text, format!("{value}{suffix}").as_str()), (input, expected));
    }
}

#[test]
fn there_are_four_bases() {
    check_values(&[("34", "34"), ("0xfF", "255"), ("0o17", "15"), ("0b101", "5"), ("0x007", "7"), ("0x0b1", "177")]);
    check_error("0b102", "1:5", "`2` is not among the binary digits");
    check_error("0o8", "1:3", "octal");
    for input in ["0x", "0xg", "0b", "0o.7", "0x 1"] {
        check_error(input, "1:1", "digits after it");
    }
    for input in ["0X1F", "0XF", "0B1", "0O7"] {
        check_error(input, "1:1", "small letter");
    }
}

#[test]
fn each_base_has_a_point_or_a_comma() {
    check_values(&[
        ("34.0", "34"),
        ("1,25", "5/4"),
        ("0x1.8", "3/2"),
        ("0xa,c", "43/4"),
        ("0o0.4", "1/2"),
        ("0b1,01", "5/4"),
    ]);
}

#[test]
fn a_point_needs_digits_on_both_sides() {
    check_line(".5", &[".", "5"]);
    check_line("1. 1..2 x", &["1", ".", "1", ".", ".", "2", "x"]);
    check_line("1, 2,x", &["1", ",", "2", ",", "x"]);
    check_line("1,2,3;1.e5", &["1,2", ",", "3", ";", "1", ".", "e5"]);
}

#[test]
fn no_decimal_has_a_leading_zero() {
    check_values(&[("0", "0"), ("0.05", "1/20"), ("0,5", "1/2"), ("0e3", "0"), ("0i", "0i"), ("100", "100")]);
    for input in ["007", "00", "01.5", "0_1", "0 1", "09e1", "01abc"] {
        check_error(input, "1:1", "leading zero");
    }
}

#[test]
fn e_scales_by_ten_and_p_by_two() {
    check_values(&[("1e9", "1000000000"), ("2.5E+1", "25"), ("5e-2", "1/20"), ("7e0", "7"), ("7e-0", "7")]);
    check_values(&[("0x1p10", "1024"), ("0x1.8P-1", "3/4"), ("0o7p+1", "14"), ("0b1.1p2", "6")]);
    check_error("1p3", "1:2", "starts with `e`");
    check_error("0b1e3", "1:4", "starts with `p`");
}

#[test]
fn an_exponent_is_a_whole_decimal_with_no_leading_zero() {
    for (input, place) in [("1e05", "1:3"), ("1e+00", "1:4"), ("1e0 5", "1:3"), ("0x1p-01", "1:6")] {
        check_error(input, place, "an exponent cannot have a leading zero");
    }
    check_values(&[("0x1p1a", "2a")]);
    check_line("1e2.5", &["1e2", ".", "5"]);
}

#[test]
fn one_underscore_or_space_stands_between_digits() {
    check_values(&[
        ("1_000 000", "1000000"),
        ("1 2", "12"),
        ("0xa b_c", "2748"),
        ("0.1 2_5", "1/8"),
        ("0b1p1_0", "1024"),
    ]);
    check_line("1  2\t3 a", &["1", "2", "3", "a"]);
    check_line("1 .5 e3", &["1", ".", "5", "e3"]);
    check_line("0b1 2", &["0b1", "2"]);
    for (input, column) in
        [("1_", 2), ("1__2", 2), ("1_.5", 2), ("1_e5", 2), ("1e_5", 3), ("0x_1", 3), ("1i_", 3), ("0_", 2)]
    {
        check_error(input, &format!("1:{column}"), "`_` must stand between two");
    }
}

#[test]
fn a_suffix_is_one_or_two_letters() {
    check_values(&[("2i", "2i"), ("1.5km", "3/2km"), ("1e2j", "100j"), ("5µm", "5µm"), ("0b1u", "1u")]);
    check_error("1abc", "1:2", "at most two letters");
    check_error("1e5abc", "1:4", "at most two letters");
    check_error("0xf else", "1:6", "at most two letters");
    check_error("1u8", "1:3", "cannot go on with `8`");
    check_error("1e2e3", "1:5", "cannot go on with `3`");
}

#[test]
fn digits_come_before_an_exponent_and_that_before_a_suffix() {
    check_values(&[("0x1e", "30"), ("0x1e5", "485"), ("0x1fg", "31g"), ("1e", "1e"), ("1em", "1em"), ("0x1p", "1p")]);
    check_line("0x1e+2", &["0x1e", "+", "2"]);
    check_line("1e+x", &["1e", "+", "x"]);
}

#[test]
fn a_sign_is_a_symbol() {
    check_line("-1", &["-", "1"]);
}

#[test]
fn values_are_exact() {
    check_values(&[("0.1", "1/10"), ("18446744073709551617", "18446744073709551617")]);
    let zeros = "0".repeat(10_000);
    check_values(&[("1e10000", &format!("1{zeros}")), ("3e-10000", &format!("3/1{zeros}"))]);
}

#[test]
fn digits_and_exponents_have_limits() {
    for input in ["1e10001", "1e4294967296", "1e99999999999999999999999999"] {
        check_error(input, "1:3", "`max_exponent` limit of 10000");
    }
    check_error("0x1p-999999999", "1:6", "`max_exponent`");
    check_error(&"9".repeat(100_001), "1:1", "`max_digits` limit of 100000");

    let scanner = configured(|it| (it.limits.max_digits, it.limits.max_exponent) = (3, 20_000)).unwrap();
    check_line_with(&scanner, "1_2.3e20000", &["1_2.3e20000"]);
    check_error_in(&scanner, &Source::plain("12.34"), "1:1", "4 digits");
}
