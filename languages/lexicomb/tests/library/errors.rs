//! What errors say, and where they point.

use lexicomb::{ErrorKind, Interpreter, Lexicon};

use crate::{block, lexicon, report};

#[test]
fn an_error_shows_the_chain_of_calls() {
    let scripts = [("Outer", "{\n  Inner arg0\n}"), ("Inner", "{\n  total := 1;\n  return totl;\n}")];
    let error = Interpreter::new(lexicon(&scripts)).run("Outer 1").unwrap_err();
    assert_eq!((error.file(), error.line(), error.column()), (Some("Inner.ls"), Some(3), Some(10)));
    let expected = "\
error: `totl` is not defined
 --> Inner.ls:3:10
  |
3 |   return totl;
  |          ^^^^
  |
  = help: did you mean `total`?
note: `Inner` was called here
 --> Outer.ls:2:3
  |
2 |   Inner arg0
  |   ^^^^^
note: `Outer` was called here
 --> <statement>:1:1
  |
1 | Outer 1
  | ^^^^^";
    assert_eq!(error.render(false), expected);
}

#[test]
fn scripts_fail_with_a_cause_and_a_place() {
    for (statements, kind, column, words) in [
        ("return 1 / 0;", ErrorKind::Evaluation, 12, "division by zero"),
        ("return arg0 * 2;", ErrorKind::Evaluation, 15, "needs two numbers, but has a string and a number"),
        ("return arg0 < 2;", ErrorKind::Evaluation, 15, "two numbers or two strings"),
        ("return arg2;", ErrorKind::Evaluation, 10, "the call has 2 arguments"),
        ("return args[2];", ErrorKind::Evaluation, 15, "the list has 2 items"),
        ("return arg0[0];", ErrorKind::Evaluation, 15, "indexes a string"),
        ("args[0] := 1;", ErrorKind::Evaluation, 3, "only a hash can be written to"),
        ("h := {}; h[1][2] := 3;", ErrorKind::Evaluation, 14, "no key `1`"),
        ("h := {}; h[h] := 3;", ErrorKind::Evaluation, 14, "a key is a string or a number"),
        ("Same 1; return Same;", ErrorKind::Evaluation, 18, "assign it"),
        ("Lsit 1;", ErrorKind::UnknownTag, 3, "did you mean `List`?"),
        ("nothing 1;", ErrorKind::UnknownTag, 3, "did you mean `Nothing`?"),
        ("Frobnicate 1;", ErrorKind::UnknownTag, 3, "the lexicon has `List`, `Nothing`, `Same`, `Test`"),
        ("Same;", ErrorKind::Syntax, 7, "write `_`"),
        ("Same\u{a0}1;", ErrorKind::Syntax, 7, "no-break"),
        ("\u{1b}[1mSame 1;", ErrorKind::Syntax, 3, "colour code"),
        ("n = 1;", ErrorKind::Syntax, 5, "assignment is written `:=`"),
        ("return 1 == 1;", ErrorKind::Syntax, 13, "equality is written `=`"),
        ("return -1;", ErrorKind::Syntax, 10, "no negative literals"),
        ("return \"a\";", ErrorKind::Syntax, 10, "no string literals"),
        ("n := 1\nreturn n;", ErrorKind::Syntax, 1, "ends with `;`"),
        ("n := Same 1\nreturn n;", ErrorKind::Syntax, 14, "expected `;` before the `return`"),
        ("return 1 + Same 1;", ErrorKind::Syntax, 19, "found `1`"),
    ] {
        let error = block(statements).unwrap_err();
        assert_eq!((error.kind(), error.column()), (kind, Some(column)), "{error:?}");
        assert!(error.render(false).contains(words), "{error:?}");
    }
}

#[test]
fn malformed_statements_are_refused() {
    let mut interpreter = Interpreter::new(lexicon(&[]));
    for statement in
        ["Same", "Same a:", "Same:a", "Same a::b", "Same 1.", "Same 1.5x", "../Same 1", "n := 1;", "Same 1\nSame 2"]
    {
        assert_eq!(interpreter.run(statement).unwrap_err().kind(), ErrorKind::Syntax, "{statement}");
    }
}

#[test]
fn a_failed_statement_adds_nothing_to_the_table() {
    let mut interpreter = Interpreter::new(lexicon(&[("Fail", "{ List 1; return 1 / 0; }")]));
    interpreter.run("Same 1").unwrap();
    interpreter.run("Fail _").unwrap_err();
    assert_eq!(report(&interpreter), r#"{"Same":1}"#);
}

#[test]
fn every_prefix_of_a_script_compiles_or_has_an_error_to_draw() {
    let script = "# é\n{\r\n\th := {}; h[0] := 1.5;\n\n  @? ![h[1]] && (h[0] >= 1) { Same a:b\n } {} return h; }";
    for (end, _) in script.char_indices() {
        let drawn = Lexicon::new().define("Test", &script[..end]).unwrap_err().render(false);
        assert!(drawn.contains("--> Test.ls:") && drawn.contains('^'), "{drawn}");
    }
    Lexicon::new().define("Test", script).unwrap();
}
