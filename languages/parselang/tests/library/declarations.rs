//! How declarations change the grammar.

use crate::check;

#[test]
fn a_rule_goes_first_or_last() {
    check("A < SimpleExpression = '7' {'first'}  B > SimpleExpression = '8' {'last'}", &[("[7, 8]", "[first, 8]")]);
    check("A < SimpleExpression = 'q' {1}  B < SimpleExpression = 'q' {2}", &[("q", "2")]);
    check("A > SimpleExpression = 'q' {1}  B > SimpleExpression = 'q' {2}", &[("q", "1")]);
}

#[test]
fn an_earlier_rule_wins_though_a_later_one_matches_more() {
    let short = "Long < SimpleExpression = 'q+1' {100}  Short < SimpleExpression = 'q' {1}";
    check(short, &[("q+1", "2"), ("[q+1, [q+1 + q+1]]", "[2, [4]]")]);
    check("Minus > SimpleExpression = '-' Expression x {0 - x}", &[("[-1+2, -(1)+2, -(-1+2)]", "[1, -3, -1]")]);
    let parts = "P < Nothing = 'a' {1}  P < Nothing = 'aa' {2}  All < SimpleExpression = 'p' P* x {x}";
    check(parts, &[("paaa", "[1, 1, 1]")]);
    check("N < SimpleExpression = 'n' {5}", &[("F < SimpleExpression = 'f' Number n {n + 1} f1", "6")]);
    let nested = "A < SimpleExpression = 'f(' Expression x ')' WhiteSpace* {0}
        B < SimpleExpression = 'f(' Expression x ')' {x + 1}";
    check(nested, &[("f(f(f(1) ) ) + 1", "5")]);
}

#[test]
fn a_later_rule_wins_if_nothing_can_follow_the_earlier() {
    let rules = "A > SimpleExpression = 'q' {1}  B > SimpleExpression = 'qq' {20}  C > SimpleExpression = 'q+q' {300}";
    check(rules, &[("[qq, q+q, qq, qq, qq, qq, qq, q+q]", "[20, 2, 20, 20, 20, 20, 20, 2]")]);
}

#[test]
fn a_pattern_goes_last_in_its_own_nonterminal() {
    check("A < SimpleExpression = 'q' {1}  A < SimpleExpression = 'q' {2}", &[("q", "1")]);
    check("Number < Nothing = 'z' {3}  Number < Nothing = '4' {5}", &[("1z4", "134")]);
}

#[test]
fn a_second_declaration_moves_its_nonterminal_first_again() {
    let both = "A < SimpleExpression = 'q' {1}  B < SimpleExpression = 'q' {2}";
    check(both, &[("A < SimpleExpression = 'r' {3} q", "1"), ("A > SimpleExpression = 'r' {3} q", "2")]);
}

#[test]
fn text_already_parsed_keeps_its_meaning() {
    let rules = "Old < SimpleExpression = 'old' {15}  Five < Number = '5' {6}  New < SimpleExpression = 'new' {15}";
    check(rules, &[("[old, new]", "[15, 16]")]);
}

#[test]
fn a_rule_takes_effect_at_its_own_brace() {
    let sum = "Sum < SimpleExpression = 'sum(' Expression n ')' { ~if(n == 0, 0, n + sum(n - 1)) }";
    check(sum, &[("sum(100)", "5050"), ("sum(50000)", "1250025000")]);
}

#[test]
fn a_pattern_can_name_what_is_declared_later() {
    check("A < SimpleExpression = 'a' Later x {x}  Later < Nothing = 'b' {2}", &[("ab", "2")]);
    check("A < SimpleExpression = 'a' Never* x {x}", &[("a", "[]")]);
}

#[test]
fn stars_are_greedy_and_give_back_only_if_they_must() {
    check("A < SimpleExpression = 'a' Number* x Number* y {[x, y]}", &[("a12", "[[1, 2], []]")]);
    check("A < SimpleExpression = 'a' Number* x Number y {[x, y]}", &[("a12", "[[1], 2]")]);
    check("A < SimpleExpression = 'not ' Expression x {0 - x}", &[("not 1 + 2", "-3")]);
}

#[test]
fn rules_can_be_left_recursive() {
    check("Twice < SimpleExpression = SimpleExpression x '!' {2 * x}", &[("1 + 3!!", "13")]);
    check("Pair < SimpleExpression = Expression a 'and ' Expression b {[a, b]}", &[("1 and 2 and 3", "[[1, 2], 3]")]);
    check("Tally > SimpleExpression = 'i' {1}  Tally > SimpleExpression = Tally t 'i' {t + 1}", &[("iiii", "4")]);
    let mutual = "A < SimpleExpression = B x 'a' {x + 'A'}  B < Nothing = A x 'b' {x + 'B'}  B < Nothing = 'o' {''}";
    check(mutual, &[("oaba", "ABA")]);
}

#[test]
fn rules_can_be_empty_or_circular() {
    check("Blank > SimpleExpression = {0}", &[("[, 1]", "[0, 1]")]);
    check("Blank > WhiteSpace = {0}  A < SimpleExpression = 'a' (Number*)* x {x}", &[("a12 ", "[[[1, 2]]]")]);
    check("Same < SimpleExpression = Expression x {x}", &[("1 + 2", "3")]);
}

#[test]
fn a_name_can_be_that_of_a_helper_in_the_base_grammar() {
    check("Body < Space = 'b' {1}  Head < SimpleExpression = 'h' Space s {s}", &[("hb", "1")]);
}

#[test]
fn a_body_can_hold_braces_and_what_looks_like_a_head() {
    check("A < SimpleExpression = 'a' {'}' + '{'}  B < SimpleExpression = 'b' {'}'}", &[("a + b", "}{}")]);
    let odd = "Odd < SimpleExpression = 'o' GTorLT 'N=' {1}  Use < SimpleExpression = 'u' {o<N= + o>N= + o<N=}";
    check(odd, &[("u", "3")]);
}

#[test]
fn many_declarations_need_little_compiling_each() {
    let declare =
        |it: usize| format!("R{it} < SimpleExpression = 'get' WhiteSpace* 'n{it}x' {{ get n{}x + 1 }}\n", it - 1);
    let declarations: String = (1..=100).map(declare).collect();
    let program = format!("R0 < SimpleExpression = 'get n0x' {{0}}\n{declarations}get n100x");
    let mut limits = parselang::Limits::default();
    limits.max_compiled = 100 * 50;
    assert_eq!(parselang::run_with(&program, limits).unwrap(), "100");
}
