//! What bad programs are told.

use parselang::{ErrorKind, run};

use crate::check_errors;

#[test]
fn syntax_errors_say_what_was_expected() {
    check_errors(
        ErrorKind::Syntax,
        &[
            ("1 +\n", "2:1: expected an expression or white space, found end of input"),
            ("1 2", "1:3: expected an operator, white space, `;`, or end of input, found `2`"),
            ("~size", "1:2: expected `concat`, `if`, `map`, or `data`, found `s`"),
            ("'a?'", "1:3: expected a character that a string can hold or `'`, found `?`"),
            ("A < B = 'a' ?", "1:13: expected a part of a pattern, white space, or `{`, found `?`"),
            ("A < B = 'a' {}\nC < D = 'c' {1}", "1:14: expected a statement, found `}`"),
        ],
    );
}

#[test]
fn they_know_of_rules_whose_terminals_are_missing() {
    let program = "A < SimpleExpression = 'from ' Number ' to ' Number {1}\nfrom 1-2";
    check_errors(ErrorKind::Syntax, &[(program, "2:7: expected ` to `, found `-`")]);
}

#[test]
fn help_names_a_nonterminal_with_no_rule() {
    let program = "A < SimpleExpression = 'a' Expresion x {x}\na1";
    assert!(run(program).unwrap_err().render("typo", program).contains("`Expresion`, which has no rule"));
}

#[test]
fn operations_name_the_types_at_fault() {
    check_errors(
        ErrorKind::Evaluation,
        &[
            ("1 + 2 % 0", "1:5: division by zero"),
            ("1 / 0.0", "1:1: division by zero"),
            ("1 - 2 + 'a'", "1:1: `-` needs numbers, but its chain has a string"),
            ("[1] + [2]", "1:1: `+` needs numbers, not a list"),
            ("2 * true", "1:1: `*` needs numbers, not a boolean"),
            ("[] < []", "1:1: ordering needs two numbers or two strings, not a list and a list"),
            ("~if('', 1, 2)", "1:1: `~if` needs a boolean, not a string"),
            ("[1][-1]", "1:1: the index -1 is out of range for a list of length 1"),
            ("[1][0.0]", "1:1: the index of a list must be an integer, not a float"),
            ("'a'[0]", "1:1: only a list or a map has an index, not a string"),
            ("~data = 1", "1:1: `~data` itself cannot be replaced"),
            ("A < Number = 'a' {''}\n1a", "2:1: a digit must be an integer, not a string"),
            ("A < PlusOrMinus = 'a' {1}\n1a1", "2:1: an operator must be `+`, `-`, `*`, `/` or `%`, not an integer"),
        ],
    );
}

#[test]
fn an_error_in_a_body_shows_the_use_too() {
    let program = "A < SimpleExpression = 'a' {1 / 0}\n[1, a]";
    let error = run(program).unwrap_err();
    assert_eq!(&program[error.span().range()], "1 / 0");
    assert!(error.render("use", program).contains("reached from here"));
}
