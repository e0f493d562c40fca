//! Evaluation that never ends, obs that are very deep, and obs that are very wide.

use obexp::{ErrorKind, Interpreter, Limits};

const MILLION: usize = 1_000_000;

fn limited(change: impl FnOnce(&mut Limits)) -> Interpreter {
    let mut limits = Limits::default();
    change(&mut limits);
    Interpreter::with_limits(limits)
}

#[track_caller]
fn check_meets(limit: &str, interpreter: &Interpreter, text: &str) {
    let error = interpreter.evaluate("test.ob", text).and_then(|ob| interpreter.print(&ob)).unwrap_err();
    assert!(error.kind() == ErrorKind::Limit && error.message().contains(limit), "for {text}: {error}");
}

#[test]
fn endless_recursion_meets_the_default_step_limit() {
    check_meets("`max_steps` limit of 10000000", &Interpreter::new(), "(.E :: .SELF :: .ARG) p");
}

#[test]
fn a_loop_takes_steps_and_no_memory() {
    let interpreter = limited(|limits| (limits.max_steps, limits.max_memory) = (100_000, 2000));
    check_meets("max_steps", &interpreter, "(.SELF :: .ARG) p");
    check_meets("max_steps", &interpreter, "(.EV :: .SELF) p");
}

#[test]
fn evaluation_is_strict() {
    check_meets("max_steps", &limited(|limits| limits.max_steps = 1000), ".E(p, (.SELF :: .ARG) q)");
}

#[test]
fn steps_add_up_over_one_expression_and_no_further() {
    let interpreter = limited(|limits| limits.max_steps = 2);
    for _ in 0..2 {
        assert!(interpreter.evaluate("test.ob", "f p :: g q").is_ok());
    }
    check_meets("max_steps", &interpreter, "f p :: g q :: h r");
}

#[test]
fn obs_and_unfinished_applications_both_count_as_memory() {
    let interpreter = limited(|limits| limits.max_memory = 100_000);
    check_meets("max_memory", &interpreter, "(.SELF :: .E :: .ARG) p");
    check_meets("max_memory", &interpreter, "(.E :: .SELF :: .ARG) p");
    check_meets("max_memory", &interpreter, &format!("{}p", "`".repeat(10_000)));
}

#[test]
fn input_and_output_may_be_just_as_long_as_their_limits() {
    let (text, printed) = ("['[é],p]", "`(é :: .NIL) :: p :: .NIL");
    let exact = limited(|limits| (limits.max_input, limits.max_output) = (text.len(), printed.len()));
    assert_eq!(exact.print(&exact.evaluate("test.ob", text).unwrap()).unwrap(), printed);
    check_meets("max_input", &limited(|limits| limits.max_input = text.len() - 1), text);
    check_meets("max_output", &limited(|limits| limits.max_output = printed.len() - 1), text);
}

#[test]
fn an_exponential_ob_is_cheap_to_compare_and_refused_for_printing() {
    let mut interpreter = limited(|limits| limits.max_output = usize::MAX);
    interpreter.define("binding", "twice = .C :: .ARG :: .ARG").unwrap();
    let doubled = |name: &str| format!("{}{name}", "^twice ".repeat(500));
    let value = |text: &str| interpreter.evaluate("test.ob", text).unwrap();

    assert_eq!(value(&format!(".D({}, {})", doubled("p"), doubled("p"))), value(".A"));
    assert_eq!(value(&format!(".D({}, {})", doubled("p"), doubled("q"))), value(".B"));
    assert_eq!(value(&doubled("p")), value(&doubled("p")));
    assert_ne!(value(&doubled("p")), value(&doubled("q")));
    assert!(format!("{:?}", value(&doubled("p"))).ends_with("...)"));
    check_meets("max_output", &interpreter, &doubled("p"));
}

#[test]
fn an_ob_a_million_deep_is_parsed_compared_printed_and_dropped() {
    let text = format!("{}p{}", "`(".repeat(MILLION / 2), " :: q)".repeat(MILLION / 2));
    let interpreter = Interpreter::new();
    let ob = interpreter.evaluate("test.ob", &text).unwrap();
    assert!(interpreter.print(&ob).unwrap() == text);
    assert_ne!(ob, interpreter.evaluate("test.ob", "p").unwrap());
}

#[test]
fn every_kind_of_nesting_can_be_a_million_deep() {
    for (before, after) in [("(", ")"), ("[", ":]"), (".A(", ")"), (".A ", "")] {
        let text = format!("{}p{}", before.repeat(MILLION), after.repeat(MILLION));
        assert!(crate::run(&text).unwrap() == "p", "for {before}");
    }
}

#[test]
fn a_comment_is_bounded_by_memory_and_not_by_the_stack() {
    let text = format!("{}{} p", "(* ".repeat(100_000), "*)".repeat(100_000));
    assert_eq!(crate::run(&text).unwrap(), "p");
    let error = limited(|limits| limits.max_memory = 100_000).evaluate("test.ob", &text).unwrap_err();
    assert!(error.kind() == ErrorKind::Limit && error.help().unwrap().contains("--max-memory"), "{error}");
}

#[test]
fn a_script_can_be_a_million_deep() {
    assert_eq!(crate::run(&format!("({}.ARG) ```p", ".A :: ".repeat(MILLION))).unwrap(), "p");
}
