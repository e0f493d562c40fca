//! No script overflows the stack, or runs or grows without end.

use lexicomb::{ErrorKind, Interpreter, Limits, Stream};

use crate::{block, limited, report};

const NEST: &str = "{ h := {}; n := 1; @? n < arg0 { outer := {}; outer[0] := h; h := outer; n := n + 1; } return h; }";

#[track_caller]
fn meets(limit: &str, script: &str, argument: &str, adjust: impl FnOnce(&mut Limits)) -> Interpreter {
    let mut interpreter = limited(&[("Test", script)], adjust);
    let error = interpreter.run(&format!("Test {argument}")).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit, "{error:?}");
    assert!(error.message().contains(limit), "{error:?}");
    assert!(error.render(false).lines().count() < 100, "{error:?}");
    interpreter
}

#[test]
fn endless_loops_and_recursion() {
    meets("max_steps", "@? 1 {}", "_", |limits| limits.max_steps = 1000);
    meets("max_call_depth", "Test _", "_", |_| {});
    let alternating = "? arg0 { Test 0 } { Test 1 }";
    meets("max_call_depth", alternating, "1", |_| {});
    meets("max_memory", alternating, "1", |limits| (limits.max_call_depth, limits.max_memory) = (usize::MAX, 1 << 20));
}

#[test]
fn each_statement_has_its_own_steps() {
    let mut interpreter = limited(&[], |limits| limits.max_steps = 10);
    assert!((0..100).all(|_| interpreter.run("Same 1").is_ok()));
}

#[test]
fn values_that_grow_without_end() {
    let small = |limits: &mut Limits| limits.max_memory = 1 << 20;
    meets("max_memory", "@? 1 { arg0 := arg0 + arg0; }", "a", small);
    meets("max_integer_digits", "@? 1 { arg0 := arg0 * arg0; }", "2", |_| {});
    meets("max_integer_digits", "return 1;", &"7".repeat(200_000), |_| {});
    let mut interpreter = meets("max_memory", "{ h := {}; @? 1 { h[arg0] := 0; arg0 := arg0 + 1; } }", "0", small);
    assert_eq!(interpreter.run("Same 1").unwrap().as_i64(), Some(1));

    let shared = "{ h := {}; @? arg0 { two := {}; two[0] := h; two[1] := h; h := two; arg0 := arg0 - 1; } return h; }";
    meets("max_memory", shared, "100", small);
}

#[test]
fn garbage_does_not_count_even_if_it_is_a_cycle() {
    let script = "{ kept := {}; kept[0] := 7; @? arg0 { h := {}; h[0] := h; arg0 := arg0 - 1; } return kept; }";
    let mut interpreter = limited(&[("Test", script)], |limits| limits.max_memory = 20_000);
    interpreter.run("List a").unwrap();
    assert!((0..20).all(|_| interpreter.run("Test 500").is_ok()));
    assert_eq!(report(&interpreter), r#"{"List":["a"],"Test":{"0":7}}"#);
}

#[test]
fn a_growing_entry_is_not_copied_for_each_statement() {
    let script = "{ h := {}; h[arg0] := 1; return h; }";
    let fill = "{ @? arg0 { Add arg0; arg0 := arg0 - 1; } }";
    let mut interpreter = limited(&[("Add", script), ("Fill", fill)], |limits| limits.max_steps = 500_000);
    interpreter.run("Fill 5000").unwrap();
    assert_eq!(report(&interpreter).matches(":1").count(), 5000);
}

#[test]
fn deep_and_cyclic_hashes() {
    meets("max_nesting", NEST, "50000", |_| {});
    meets("limit of 1000", NEST, "1001", |limits| limits.max_nesting = usize::MAX);
    let mut deepest = limited(&[("Nest", NEST)], |limits| limits.max_nesting = 1000);
    let mut output = Vec::new();
    deepest.run_stream(Stream::new("deep", "Nest 1000".as_bytes()).json_lines(&mut output)).unwrap();
    assert_eq!(output.iter().filter(|&&byte| byte == b'{').count(), 1000);

    let compare = "{ a := Nest 20000; b := Other _; return a = b; }";
    let mut interpreter = limited(&[("Nest", NEST), ("Other", "return Nest 20000;"), ("Compare", compare)], |_| {});
    assert_eq!(interpreter.run("Compare _").unwrap().to_string(), "true");

    for last in ["return h;", "return arg0 + h;"] {
        let error = block(&format!("h := {{}}; h[0] := h; {last}")).unwrap_err();
        assert!(error.message().contains("contains itself"), "{error:?}");
    }
}

#[test]
fn deep_and_long_scripts() {
    const SIZE: usize = 30_000;
    for (statements, expected) in [
        (format!("return 0{};", "+1".repeat(SIZE)), SIZE.to_string()),
        (format!("return {}0{};", "(1+".repeat(SIZE), ")".repeat(SIZE)), SIZE.to_string()),
        (format!("return {}1;", "!".repeat(SIZE)), "true".to_string()),
        (format!("{} return 2; {}", "? 1 {".repeat(SIZE), "}".repeat(SIZE)), "2".to_string()),
        (format!("{} {{ return 3; }}", "? 0 {}".repeat(SIZE)), "3".to_string()),
    ] {
        assert_eq!(block(&statements).unwrap(), expected);
    }
}

#[test]
fn a_line_that_is_too_long_is_skipped() {
    let text = format!("Same 1\nSame {}\r\nSame 3\nOops 4", "a".repeat(100_000));
    let (mut lines, mut errors) = (Vec::new(), Vec::new());
    let stream = Stream::new("long", std::io::Cursor::new(text))
        .each(|line, _| lines.push(line))
        .keep_going(|error| errors.push((error.kind(), error.line())));
    limited(&[], |limits| limits.max_line_length = 100).run_stream(stream).unwrap();
    assert_eq!(lines, [1, 3]);
    assert_eq!(errors, [(ErrorKind::Limit, Some(2)), (ErrorKind::UnknownTag, Some(4))]);
}
