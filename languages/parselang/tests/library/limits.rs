//! Programs that would never end, or never fit.

use parselang::{ErrorKind, Limits, run, run_with};

use crate::check;

#[track_caller]
fn check_meets(name: &str, program: &str, adjust: impl FnOnce(&mut Limits)) {
    let mut limits = Limits::default();
    adjust(&mut limits);
    let error = run_with(program, limits).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
    assert!(error.message().contains(&format!("`{name}`")), "{error}");
}

fn function(body: &str, argument: &str) -> String {
    format!("F < SimpleExpression = 'f(' Expression x ')' {{ {body} }} f({argument})")
}

#[test]
fn endless_recursion_ends() {
    check_meets("max_depth", &function("f(x)", "1"), |_| {});
    check_meets("max_steps", &function("~if(x == 0, 0, f(x - 1) + f(x - 1))", "99"), |it| it.max_steps = 100_000);
}

#[test]
fn values_cannot_grow_for_ever() {
    check_meets("max_digits", &function("f(x * x)", "2"), |_| {});
    check_meets("max_digits", &function("f(x * x)", "0.1"), |_| {});
    check_meets("max_digits", &"7".repeat(200), |it| it.max_digits = 100);
    check_meets("max_text", &function("f(x + x)", "'a'"), |_| {});
}

#[test]
fn a_list_of_exponential_size_can_be_compared_but_not_printed() {
    let doubling = function("~if(x == 0, 0, twice f(x - 1))", "80");
    let program = format!("Twice < SimpleExpression = 'twice ' Expression x {{[x, x]}} {doubling}");
    check_meets("max_text", &program, |it| it.max_text = 10_000);
    assert_eq!(run(&format!("{program} == f(80)")).unwrap(), "true");
}

#[test]
fn a_container_can_hold_itself_but_is_then_not_printed() {
    let knot = "~data['l'] = [0]; ~data['l'][0] = ~data['l'];";
    assert_eq!(run(knot).unwrap_err().message(), "a list that contains itself has no text");
    assert_eq!(run("~data[1] = ~data").unwrap_err().message(), "a map that contains itself has no text");
    check(knot, &[("~data['l'] == [~data['l']];", "true")]);
}

#[test]
fn expressions_nest_to_any_depth() {
    let list = format!("{}{}", "[".repeat(20_000), "]".repeat(20_000));
    check("", &[(&list, &list)]);
    let calls = format!("{}1{}", "f(".repeat(5000), ")".repeat(5000));
    assert_eq!(run(&function("x + 1", &calls)).unwrap(), "5002");
}

#[test]
fn patterns_do_not() {
    let nested =
        |depth| format!("A < SimpleExpression = {}'a' Number n{} g {{n}} a1", "(".repeat(depth), ")*".repeat(depth));
    check_meets("max_nesting", &nested(101), |_| {});
    assert_eq!(run(&nested(3)).unwrap(), "[[[1]]]");
}

#[test]
fn a_knot_of_nonterminals_is_refused() {
    let knot: String = (0..14 * 14).map(|it| format!("A{} < A{} = 'a' {{1}} ", it / 14, it % 14)).collect();
    let error = run(&format!("{knot} B < SimpleExpression = A0 {{1}} a")).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert!(error.message().ends_with("too many of them can match just each other"), "{error}");
}

#[test]
fn parsing_is_bounded() {
    let ambiguous = format!("A < SimpleExpression = Expression Expression {{0}} {}", "1".repeat(400));
    check_meets("max_work", &ambiguous, |it| it.max_work = 100_000);
    check_meets("max_memory", &ambiguous, |it| it.max_memory = 100_000);
    check_meets("max_compiled", &ambiguous, |it| it.max_compiled = 2);
    check_meets("max_input", &ambiguous, |it| it.max_input = 400);
}
