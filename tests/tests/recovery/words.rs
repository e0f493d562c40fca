//! What messages and repairs say.

use luif::{Edit, Options};
use luif_generated::json;

use crate::{FUNCTIONS, load, on_both_engines, repairs};

#[test]
fn a_repair_names_the_rule_that_any_match_of_would_do() {
    let grammar = load(FUNCTIONS);
    for (input, repair) in [
        ("fn f() { let a = ; b; }", "1: insert an expression"),
        ("fn f() { let a = else; b; }", "1: replace `else` with an expression"),
        ("fn f() { let a =", "1: insert an expression, then insert `;`, then insert `}`"),
        // An expression can start with the bracket, but is not what is missing.
        ("fn f() { let a = 1, 2]; b; }", "1: insert `[`"),
    ] {
        assert_eq!(repairs(input, &grammar.parser().unwrap().parse_recovering(input).errors), [repair]);
    }
}

#[test]
fn an_edit_still_says_which_token_the_tree_has() {
    let recovered = json::parse_recovering("[1,, 2]", &Options::new());
    let [Edit::Insert { token, text, rule, .. }] = recovered.errors[0].repair() else { panic!() };
    assert_eq!((token.as_str(), text.as_deref(), rule.as_deref()), ("`true`", Some("true"), Some("a value")));
}

#[test]
fn a_list_that_is_cut_short_keeps_what_would_close() {
    let rules = "S ::= 'x' ('a' | 'b' | 'c' | 'd' | 'e' | 'f' | 'g' | 'h')* | '(' S ')' | 'begin' S 'end'";
    for grammar in on_both_engines(rules, 1) {
        for (input, closer) in [("begin(x?", "`)`"), ("(beginx?", "`end`"), ("x?", "end of input")] {
            assert_eq!(
                grammar.parser().unwrap().parse(input).unwrap_err().message(),
                format!("expected `a`, `b`, `c`, `d`, `e`, {closer}, or one of 3 other tokens, found `?`")
            );
        }
    }
}

#[test]
fn each_of_many_errors_has_its_line_and_column() {
    let input = format!("\u{feff}[{}0]", "\"é\" 1,\r\n2, 3, 4, 5 6, 7, 8, 9, 1 2,\r3, 4, 5, 6,\n".repeat(3));
    let errors = json::parse_recovering(&input, &Options::new()).errors;
    assert_eq!(errors.len(), 9);
    for error in errors {
        let location = luif::Location::of(&input, error.span().start());
        assert_eq!((error.line(), error.column()), (location.line, location.column));
    }
}
