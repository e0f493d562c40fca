//! What statements and scripts mean.

use crate::{block, results};

#[track_caller]
fn check_expressions(cases: &[(&str, &str)]) {
    for (expression, expected) in cases {
        assert_eq!(block(&format!("none := Nothing _; return {expression};")).unwrap(), *expected, "{expression}");
    }
}

#[track_caller]
fn check_blocks(cases: &[(&str, &str)]) {
    for (statements, expected) in cases {
        assert_eq!(block(statements).unwrap(), *expected, "{statements}");
    }
}

#[test]
fn arguments() {
    let statements = ["List 09:30 3rd 1e3 2.50 6.0", "List to return it;;", "List a : b # c", "  \t", "# a comment"];
    let expected = [r#"[9,30,"3rd","1e3",2.5,6]"#, r#"["to","return","it"]"#, r#"["a","b"]"#, "null", "null"];
    assert_eq!(results(&[], &statements), expected);
    check_blocks(&[
        ("return List arg1 arg2 arg01 args[0];", r#"["right","arg2","arg01","left"]"#),
        ("arg0 := 4; return List arg0 args[0];", r#"[4,"left"]"#),
        ("returned := 1; return returned;", "1"),
    ]);
}

#[test]
fn arithmetic() {
    check_expressions(&[
        ("10 - 4 - 3 * 2 / 4", "4.5"),
        ("(0 - 7) / 2", "-3.5"),
        ("0.5 * 4", "2"),
        ("0.5 - 0.5", "0"),
        ("9223372036854775807 + 1", "9223372036854775808"),
        ("9223372036854775808 - 1 = 9223372036854775807", "true"),
        ("(0 - 9223372036854775807 - 1) / (0 - 1)", "9223372036854775808"),
        ("100000000000000000000000000000003 * 7 / 7", "100000000000000000000000000000003"),
        ("9007199254740993.0", "9007199254740993"),
        ("100000000000000000000 * 0.5", "50000000000000000000"),
        ("100000000000000000000 > 0.5", "true"),
    ]);
}

#[test]
fn integers_beyond_the_range_of_floats() {
    let zeros = "0".repeat(400);
    assert_eq!(block(&format!("return 1{zeros} / (0 - 3{zeros});")).unwrap(), (-1.0f64 / 3.0).to_string());
    assert_eq!(block(&format!("return 0 - 1{zeros} < 0.5;")).unwrap(), "true");
    assert_eq!(block(&format!("return 1 / 1{zeros};")).unwrap(), "0");
    assert!(block(&format!("return 1{zeros} * 0.5;")).unwrap_err().message().contains("too large"));
    assert!(block(&format!("return 1{zeros} / 3;")).unwrap_err().message().contains("range of floats"));
}

#[test]
fn plus_joins_what_is_not_two_numbers() {
    check_expressions(&[
        ("arg0 + none + arg1", r#""left right""#),
        ("4 + none + 5 + none + arg0 + none + 6", r#""9left 6""#),
        ("none + (0 - 2.5) + none", "-2.5"),
        ("arg0 + (1 = 1)", r#""leftTrue""#),
        ("1 + args", r#""1[\"left\",\"right\"]""#),
    ]);
    check_blocks(&[("power := Same e3; return 1 + power;", r#""1e3""#)]);
}

#[test]
fn comparison_and_logic() {
    check_expressions(&[
        ("(1 = 1) = 1", "false"),
        ("none != 0", "true"),
        ("1 < 2 = (arg0 < arg1)", "true"),
        ("!1 = 2", "true"),
        ("0 || none || arg1", r#""right""#),
        ("1 || undefined", "1"),
        ("0 && undefined", "0"),
        ("0 && undefined || 2 && 3", "3"),
        ("[args[1]] && ![args[2]] && ![args[arg0]] && ![arg0[0]] && ![args[undefined]]", "true"),
    ]);
}

#[test]
fn chains() {
    check_blocks(&[
        ("? 0 { return 1; } ? 0 { return 2; } { return 3; }", "3"),
        ("n := 0; ? 1 { n := n + 1; }\n? 1 { n := n + 2; } return n;", "1"),
        ("n := 0; ? 1 { n := n + 1; } {} ? 1 { n := n + 2; } return n;", "3"),
        ("n := 0; ? 1 { n := 1; } @? n < 4 { n := n + 1; } return n;", "4"),
        ("n := 0; @? n < 2 { n := n + 1; } ? n < 9 { n := n * 3; } { n := n + 100; } return n;", "118"),
    ]);
}

#[test]
fn a_call_needs_no_semicolon() {
    let show = ("Show", "return List Same List;");
    for calls in ["Same 1\n List 2 # note\n", "Same 1 n := 0; List 2", "Same 1 ? 1 { List 2 }", "Same 1; List 2;"] {
        let script = format!("{{ {calls} return Show _; }}");
        assert_eq!(results(&[show, ("Test", &script)], &["Test _"]), ["[1,[2]]"], "{calls}");
    }
    check_blocks(&[("return List a\n b\n c;", r#"["a","b","c"]"#)]);
}

#[test]
fn hashes() {
    check_blocks(&[
        ("a := {}; b := a; b[1.0] := {}; b[1][2.5] := 3; return a;", r#"{"1":{"2.5":3}}"#),
        ("a := {}; a[0] := 1; b := a; a := {}; return List a b;", r#"[{},{"0":1}]"#),
        ("a := {}; a[arg0] := 1; b := {}; b[arg1] := 1; return a = b;", "false"),
        ("a := {}; a[0] := a; b := {}; b[0] := {}; b[0][0] := b; return a = b;", "true"),
        ("return {};", "{}"),
    ]);
}

const PAIR: (&str, &str) = ("Pair", "{ pair := {}; pair[arg0] := arg1; return pair; }");

#[test]
fn hash_results_merge_into_a_new_hash() {
    let twice = ("Twice", "{ a := Pair x 1; b := Pair y 2; c := Pair x 3; return List a b c; }");
    assert_eq!(results(&[PAIR, twice], &["Twice _"]), [r#"[{"x":1},{"x":1,"y":2},{"x":3,"y":2}]"#]);

    let nest = ("Nest", "{ outer := {}; outer[0] := Pair arg0 1; return outer; }");
    assert_eq!(results(&[PAIR, nest], &["Nest a", "Nest b"]), [r#"{"0":{"a":1}}"#, r#"{"0":{"b":1}}"#]);

    // One hash is the entry of both tags, and only one of them goes on.
    let scripts = [PAIR, ("Wrap", "return Pair arg0 1;"), ("Show", "return Wrap;")];
    assert_eq!(results(&scripts, &["Wrap a", "Pair b 2", "Show _"]), [r#"{"a":1}"#, r#"{"a":1,"b":2}"#, r#"{"a":1}"#]);
}

#[test]
fn a_callee_sees_only_its_callers_table() {
    let scripts = [
        ("Sees", "return [Same];"),
        ("Below", "return Sees _;"),
        ("Own", "{ List 1; return [List]; }"),
        ("After", "return List;"),
    ];
    let statements = ["Same 1", "Sees _", "Below _", "Own _", "After _", "Same Sees"];
    assert_eq!(results(&scripts, &statements), ["1", "true", "false", "false", "[1]", r#""Sees""#]);
}
