//! The grammar of Lua 5.1. `lua-agreement`, in `benches/`, compares it with the reference compiler at large.

use luif_generated::lua::{self, Expression, LastStatement, Number, Statement};

#[track_caller]
fn assert_chunks(accepted: &[&str], rejected: &[&str]) {
    for input in accepted {
        let outcome = lua::parse_with(input, &luif::Options::new().strict(true));
        assert_eq!(outcome.err().map(|error| error.to_string()), None, "on {input:?}");
    }
    for input in rejected {
        assert!(lua::parse(input).is_err(), "{input:?} is accepted");
    }
}

#[track_caller]
fn assert_expressions(accepted: &[&str], rejected: &[&str]) {
    accepted.iter().for_each(|text| assert_chunks(&[&format!("return {text}")], &[]));
    rejected.iter().for_each(|text| assert_chunks(&[], &[&format!("return {text}")]));
}

fn returned(input: &str) -> Vec<Expression<'_>> {
    match lua::parse(input).unwrap().block.last {
        Some(LastStatement::Return { values, .. }) => values.to_vec(),
        other => panic!("{other:?} is not a `return`"),
    }
}

/// An expression of `input` with each operation in parentheses.
fn grouped(input: &str, expression: &Expression<'_>) -> String {
    match expression {
        Expression::Unary { operator, operand, .. } => format!("({} {})", &**operator, grouped(input, operand)),
        Expression::Power { left, right, .. }
        | Expression::Product { left, right, .. }
        | Expression::Sum { left, right, .. }
        | Expression::Concatenation { left, right, .. }
        | Expression::Comparison { left, right, .. }
        | Expression::And { left, right, .. }
        | Expression::Or { left, right, .. } => {
            let operator = &input[left.span().end()..right.span().start()];
            format!("({}{operator}{})", grouped(input, left), grouped(input, right))
        }
        _ => input[expression.span().range()].to_owned(),
    }
}

#[test]
fn every_statement() {
    assert_chunks(
        &[
            "do end while a do end repeat until a",
            "if a then elseif b then elseif c then else end",
            "for i = 1, 2 do end for i = 1, 2, 3 do end for k, v in a, b do end",
            "function a.b.c:d(e, ...) end local function f(...) end",
            "local a local b, c = 1, 2",
            "f() f'a' f[[a]] f{} a.b:c(1, 2)(3)",
        ],
        &[
            "if a then else elseif b then end",
            "for i = 1 do end",
            "for i, j = 1, 2 do end",
            "function a:b.c() end",
            "local function a.b() end",
            "function f(..., a) end",
            "function f(a,) end",
            "local a.b",
            "f(a,)",
            "a:b",
            "a.b",
        ],
    );
}

#[test]
fn no_statement_is_empty() {
    assert_chunks(&["", "f(); g();", "return;"], &[";", "f();;", "do ; end", "return;;"]);
}

#[test]
fn return_and_break_end_their_block() {
    assert_chunks(
        &["do return end f()", "while a do f() break; end", "repeat return 1, 2 until a"],
        &["return 1 f()", "return; f()", "while a do break f() end"],
    );
}

#[test]
fn only_variables_are_assigned_to() {
    assert_chunks(&["a, b.c, d[1], f().e, (g).h = 1"], &["f() = 1", "(a) = 1", "a, 1 = 1", "a:b = 1", "'a'.b = 1"]);
}

#[test]
fn keywords_are_reserved_and_later_versions_are_rejected() {
    assert_chunks(
        &["goto, continue, ended, End = 1"],
        &["end = 1", "a.nil = 1", "localx y", "é = 1", "goto a", "::a::", "a = b // c", "a = b & c", "local a <const>"],
    );
}

#[test]
fn table_constructors() {
    assert_expressions(&["{}", "{ 1, a = 2; [3] = 4, }", "{ a == b; }"], &["{ , }", "{ 1,, 2 }", "{ a.b = 1 }"]);
}

#[test]
fn operators_group_by_precedence() {
    for (bare, expected) in [
        ("a or b and c < d .. e + f * g", "(a or (b and (c < (d .. (e + (f * g))))))"),
        ("a - b - c", "((a - b) - c)"),
        ("a < b == c", "((a < b) == c)"),
        ("a .. b .. c", "(a .. (b .. c))"),
        ("a ^ b ^ c", "(a ^ (b ^ c))"),
        ("-a ^ b", "(- (a ^ b))"),
        ("a ^ -b ^ c * d", "((a ^ (- (b ^ c))) * d)"),
        ("not #a == b", "((not (# a)) == b)"),
    ] {
        let input = format!("return {bare}");
        assert_eq!(grouped(&input, &returned(&input)[0]), expected);
    }
}

#[test]
fn numbers_end_where_the_reference_lexer_ends_them() {
    assert_expressions(
        &["007", "1.", ".5", "1.e-3", ".5E+10", "0XfF", "0x1p4", "1 .. 2", "1e5..2", "0x1..2", "a.. .5"],
        &["1..2", "1...2", "1.5..a", "1.2.3", "1e", "1e+", "1or 2", "1_0", "0x", "0xg", "0x1.8", "0x1p-4", "a...5"],
    );
    assert!(matches!(
        returned("return 1.5, 1e+5, 0x1e+5")[..],
        [Expression::Number(Number::Decimal(_)), Expression::Number(Number::Scientific(_)), Expression::Sum { .. }]
    ));
}

#[test]
fn quoted_strings_check_their_escapes() {
    assert_expressions(
        &[r#""\"'""#, r"'\''", r"'\q\x\é'", r"'\0\25\255\2555\0999'", r"'\\256'", "'a\\\nb\\\r\nc\\\n\rd'"],
        &["'a", "'a\"", r"'a\'", r"'\256'", r"'\260'", r"'\\\300'", "'a\nb'", "'a\rb'", "'a\\\n\nb'"],
    );
}

#[test]
fn long_strings_close_at_their_own_level() {
    assert_expressions(
        &["[[]]", "[[\n\\256 ]=] ]]", "[==[ ]] ]=] ]===] ]]==]", "[=[ [[ [=[ ]=]", "a[ [[b]] ]"],
        &["[[ ]", "[=[ ]]", "[=[ ]==]", "[= [ ]=]", "[[ ]] ]]", "[[ [[ ]]", "a[[[b]]]"],
    );
}

#[test]
fn comments() {
    assert_chunks(
        &[
            "--",
            "--[ a",
            "--[== a",
            "-- [[ a",
            "---[[ a",
            "--[[ a\nb ]]",
            "--[=[ ]] ]=]",
            "a = --[[ b ]] 1",
            "a = --\r1",
        ],
        &["--[[ a", "--[=[ a ]]", "--[[ a ]] b", "--[[ [[ ]]", "a = --1"],
    );
}

#[test]
fn only_the_first_line_can_start_with_a_hash() {
    assert_chunks(&["#", "# any\rtext\nf()"], &[" #!lua", "\n#!lua", "#!lua\n#!lua"]);
    assert_eq!(lua::parse("#!lua\nf()").unwrap().shebang.as_deref(), Some("#!lua"));
}

#[test]
fn a_parenthesis_goes_on_with_a_call_wherever_it_can() {
    assert!(matches!(lua::parse("a = f (g)()").unwrap().block.statements[..], [Statement::Assignment { .. }]));
    assert_chunks(&["a = f; (g).b = 1", "a = 1 (g).b = 1"], &["a = f (g).b = 1"]);
}

#[test]
fn the_parenthesis_of_a_call_cannot_start_a_line() {
    assert_chunks(
        &["f();\n(g)()", "a = 1\n(g)()", "function f\n() end", "f\n{}\n'a'", "f[[\n]](a)", "f --[[ a ]] (b)"],
        &["f\n(a)", "a = f -- b\n  (g)()", "a:b\r(c)"],
    );
}

#[test]
fn errors_in_custom_tokens_say_what_is_wrong() {
    let message = |input| lua::parse(input).unwrap_err().to_string();
    assert!(message("a = [==[ b ]]").ends_with("unterminated long string"));
    assert!(message("--[[ a").ends_with("unterminated long comment"));
    assert!(message("a = [[ b [[ ]]").starts_with("1:10: `[[` cannot stand inside"));
    assert!(message("f\n(a)").contains("put a `;` before it"));
}
