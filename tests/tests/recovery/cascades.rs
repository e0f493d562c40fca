//! One mistake gives one error, and leaves the text around it as it was.

use luif_gen::Grammar;

use crate::{DECLARATIONS, FUNCTIONS, SOUND_FUNCTION, load, on_both_engines, repairs};

/// The repairs, and the number of the root's children.
fn outcome(grammar: &Grammar, input: &str) -> (Vec<String>, usize) {
    let recovered = grammar.parser().unwrap().parse_recovering(input);
    (repairs(input, &recovered.errors), recovered.tree.unwrap().root().children().len())
}

#[track_caller]
fn check(broken: &str, expected: &[&str]) {
    let (repairs, functions) = outcome(&load(FUNCTIONS), &format!("{broken}\n{}", SOUND_FUNCTION.repeat(20)));
    assert_eq!(repairs, expected);
    assert_eq!(functions, 21);
}

#[test]
fn brackets_that_are_left_open_are_closed_together() {
    check("fn f() { x(x(x(1\n}", &["1: insert `)`, then insert `)`, then insert `)`, then insert `;`"]);
    let closers = "insert `]`, then ".repeat(5);
    check(&format!("fn f() {{ {}1\n}}", "[".repeat(40)), &[&format!("1: {closers}make 36 more changes")]);
}

#[test]
fn a_run_of_stray_brackets_is_deleted_at_once() {
    check(&format!("fn f() {{ a; {}}}", ") ".repeat(60)), &[&format!("1: delete `{}...`", ") ".repeat(20))]);
}

#[test]
fn a_brace_is_closed_where_the_indentation_says() {
    let rest = "  d(1, 2, 3);\n".repeat(10);
    check(&format!("fn f() {{\n  if a {{\n    b;\n{rest}}}"), &["3: insert `}`"]);
}

#[test]
fn a_stray_brace_is_found_long_before_its_error() {
    let prototypes = "  int b;\n".repeat(10);
    let input = format!("int f() {{\n  a; }}\n{prototypes}  c;\n}}\nint g() {{ a; }}\n");
    let grammar = load(&DECLARATIONS.replace("Declarator Declaration*", "Name '(' ')'"));
    assert_eq!(outcome(&grammar, &input), (vec!["2: delete `}`".to_owned()], 2));
}

#[test]
fn what_takes_in_lines_that_are_not_indented_is_ended_where_they_start() {
    let input = format!("{0}int f()\n{0}int g() {{ a; }}\n", "int b();\n".repeat(400));
    for grammar in on_both_engines(DECLARATIONS, 1) {
        assert_eq!(outcome(&grammar, &input), (vec!["401: insert `;`".to_owned()], 802));
    }
}

#[test]
fn a_few_wrong_tokens_in_a_row_are_one_error() {
    let grammar = load(FUNCTIONS);
    for rubbish in ["} ( ( 1 fn", ", ; a b", "{ ; ( = b", ") ) } )", "let let [ else"] {
        let input = format!("fn f() {{\n  x(a {rubbish} , b);\n}}\n{}", SOUND_FUNCTION.repeat(3));
        let (repairs, functions) = outcome(&grammar, &input);
        assert_eq!((repairs.len(), functions), (1, 4), "{rubbish}: {repairs:?}");
    }
}

#[test]
fn mistakes_that_are_close_together_are_each_reported() {
    check(
        "fn f() {\n  let a = 1\n  let b = 2\n  let c = 3 * ;\n}",
        &["2: insert `;`", "3: insert `;`", "4: insert an expression"],
    );
    let input = "[1 2, 3 4, 5]";
    let errors = luif_generated::json::parse_recovering(input, &luif::Options::new()).errors;
    assert_eq!(repairs(input, &errors), ["1: insert `,`", "1: insert `,`"]);
}
