//! What parameters hold, and when they are evaluated.

use parselang::{ErrorKind, run};

use crate::check;

/// `tick` counts its own evaluations.
const TICK: &str = "Tick < SimpleExpression = 'tick' {
    ~data['n'] = ~if(~data['n'] == ~map, 1, ~data['n'] + 1);
    ~data['n'];
}";

fn check_with_tick(declaration: &str, expression: &str, expected: &str) {
    check(&format!("{TICK} F < SimpleExpression = {declaration}"), &[(expression, expected)]);
}

#[test]
fn eager_ones_are_evaluated_once_from_the_left() {
    check_with_tick("'f ' Expression a ', ' Expression b {[b, a, b]}", "f tick, tick", "[2, 1, 2]");
}

#[test]
fn lazy_ones_are_evaluated_at_each_use() {
    check_with_tick("'f ' Expression a' ', ' Expression b {[a, b, a]}", "f tick, tick", "[2, 1, 3]");
    check_with_tick("'f' (' ' Expression)* all' {[all[0][1], all[0][1]]}", "f tick", "[1, 2]");
}

#[test]
fn a_lazy_one_sees_the_scope_of_the_caller() {
    let inner = "Inner < SimpleExpression = 'inner ' Number x ' ' Expression e' {[x, e]}";
    check(inner, &[("Outer < SimpleExpression = 'outer ' Number x {inner 1 x * 2} outer 4", "[1, 8]")]);
}

#[test]
fn a_part_with_no_name_is_not_evaluated() {
    check_with_tick("'f ' Expression {tick}", "f tick", "1");
}

#[test]
fn groups_and_stars_give_lists() {
    check_with_tick("'f' (UpperCase '-' Number) g {g}", "fA-1", "[A, -, 1]");
    check_with_tick("'f' ('-' Number*)* g {g}", "f-12-", "[[-, [1, 2]], [-, []]]");
    check_with_tick("'f' '!'* Number*n {n[0] + n[1]}", "f!!34", "7");
}

#[test]
fn a_name_inside_a_star_has_an_item_for_each_round() {
    check_with_tick("'f' ('-' Number n)* {n}", "f-1-2", "[1, 2]");
    check_with_tick("'f' ('-' SimpleExpression n)* g {[n, g]}", "f-tick-tick", "[[1, 2], [[-, 1], [-, 2]]]");
}

#[test]
fn one_name_can_start_another() {
    check_with_tick("'f' Number t Number ti Number tickle {[t, ti, tick, tickle]}", "f789", "[7, 8, 1, 9]");
}

#[test]
fn a_quote_after_a_name_marks_it_lazy() {
    check_with_tick("'f' Expression a' ' ' '{' Number'}' {a + a + '{'}", "ftick {0}", "12{");
}

#[test]
fn they_are_in_scope_only_in_their_body() {
    let declaration = "F < SimpleExpression = 'f' Number x {x}";
    for rest in ["x", "G < SimpleExpression = 'g' {x} 1"] {
        assert_eq!(run(&format!("{declaration} {rest}")).unwrap_err().kind(), ErrorKind::Syntax, "{rest}");
    }
}
