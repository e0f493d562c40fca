//! The base language.

use crate::check;

#[test]
fn literals_print_as_they_are_written() {
    for literal in ["0", "-34", "4.75", "0.050", "-0.5", "true", "[]", "123456789012345678901234567890"] {
        check("", &[(literal, literal)]);
    }
    check("", &[("", "null"), ("''", ""), ("[ 'a b' , [ ] ]", "[a b, []]"), ("~map", "{}")]);
}

#[test]
fn integers_are_unbounded_and_division_truncates() {
    check("", &[("4294967296 * 4294967296", "18446744073709551616"), ("[-9/4, 9/-4, -9%4, 9%-4]", "[-2, -2, -1, 1]")]);
}

#[test]
fn operators_group_left() {
    check("", &[("27 / 9 / 3", "1"), ("9 - 3 - 2", "4"), ("1 + 2 * 3 - 4", "3"), ("2--1", "3")]);
}

#[test]
fn floats_are_exact_and_keep_their_scale() {
    check("", &[("0.1 + 0.2", "0.3"), ("2.50 - 1", "1.50"), ("1.5 * 1.5", "2.25"), ("-5.5 % 2", "-1.5")]);
    check("", &[("1 / 4.0", "0.25000000000000000000"), ("-5.0 / 9", "-0.55555555555555555556")]);
}

#[test]
fn one_operand_decides_its_whole_chain() {
    check("", &[("1 / 2 * 1.0", "0.500000000000000000000"), ("(1 / 2) * 1.0", "0.0")]);
    check("", &[("4 + 5 + 'x'", "45x"), ("(4 + 5) + 'x'", "9x"), ("[1] + '' + false", "[1]false")]);
}

#[test]
fn comparisons_stop_at_the_first_that_is_false() {
    check("", &[("1 < 2 <= 2.0 < 3", "true"), ("2 < 1 < 1 / 0", "false"), ("'ab' <= 'b' >= 'B'", "true")]);
}

#[test]
fn equality_is_structural_and_typed() {
    check(
        "",
        &[("[2 == 2.0, 2 == '2', 2.0 == 2.00, [[1]] == [[1]], [1] == [1, 1]]", "[false, false, true, true, false]")],
    );
    check("", &[("~data['a']['k'] = 1; ~data['b']['k'] = 1; ~data['a'] == ~data['b'] != ~map;", "true")]);
}

#[test]
fn built_ins_join_and_choose() {
    check("", &[("~concat([1, 'b', ['c']])", "1b[c]"), ("~if(1 > 2, 1 / 0, 'no')", "no"), ("[[4, 5]][0][1]", "5")]);
}

#[test]
fn data_is_one_map_that_grows_when_it_is_read() {
    check("", &[("~data['p']['q']; ~data;", "{p : {q : {}}}"), ("~data['p'][2] = true", "{2 : true}")]);
    check(
        "",
        &[("~data[1] = 'a'; ~data[1.0] = 'b'; ~data[[1]] = 'c'; [~data[1], ~data[1.00], ~data[[1]]];", "[a, b, c]")],
    );
}

#[test]
fn containers_are_shared_and_numbers_are_not() {
    check("", &[("~data['a'] = [1]; ~data['b'] = ~data['a']; ~data['b'][0] = 2; ~data['a'];", "[2]")]);
    check("", &[("~data['n'] = 1; ~data['n'] + 5; ~data['n'];", "1")]);
    check("New < SimpleExpression = 'new' { [0] }", &[("~data['a'] = new; ~data['a'][0] = 1; new;", "[0]")]);
}
