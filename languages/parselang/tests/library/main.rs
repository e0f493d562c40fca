//! Tests of the library, through its public API.

mod declarations;
mod errors;
mod limits;
mod nonterminals;
mod parameters;
mod programs;
mod values;

use parselang::{ErrorKind, run};

/// Each expression, after `declarations`, prints what stands beside it.
#[track_caller]
fn check(declarations: &str, cases: &[(&str, &str)]) {
    for (expression, expected) in cases {
        let program = format!("{declarations}\n{expression}");
        assert_eq!(run(&program).map_err(|error| error.to_string()).as_deref(), Ok(*expected), "{program}");
    }
}

/// Each program fails with the place and message that stand beside it.
#[track_caller]
fn check_errors(kind: ErrorKind, cases: &[(&str, &str)]) {
    for (program, expected) in cases {
        let error = run(program).expect_err(program);
        assert_eq!((error.kind(), error.to_string().as_str()), (kind, *expected), "{program}");
    }
}
