//! The example lexicon.

use lexicomb::{Interpreter, Lexicon};

use crate::{EXAMPLE, report};

fn example() -> Interpreter {
    Interpreter::new(Lexicon::load(EXAMPLE).unwrap())
}

#[test]
fn strings_booleans_hashes_and_signs() {
    for (statement, expected) in [
        ("CreateString meet at gate 4", r#""meet at gate 4""#),
        ("CreateString 2 3 apples", r#""5 apples""#),
        ("CreateBoolean yes", "true"),
        ("CreateBoolean false", "false"),
        ("CreateHash city:Oslo floor:3 odd", r#"{"city":"Oslo","floor":3}"#),
        ("ChangeSign 2.5", "-2.5"),
    ] {
        assert_eq!(example().run(statement).unwrap().to_string(), expected);
    }
}

#[test]
fn registering_again_keeps_the_log() {
    let mut interpreter = example();
    for statement in ["Register Kim", "Exercise Kim rowing 8 23:50 00:10", "Register Kim"] {
        interpreter.run(statement).unwrap();
    }
    assert_eq!(report(&interpreter), r#"{"Register":{"Kim":{"rowing":{"minutes":20,"repetitions":8,"workouts":1}}}}"#);
}
