//! The `obexp` library, through its public API.

mod application;
mod embedding;
mod errors;
mod limits;
mod syntax;
mod theory;

use obexp::{Error, Interpreter};

fn run(text: &str) -> Result<String, Error> {
    let interpreter = Interpreter::new();
    interpreter.print(&interpreter.evaluate("test.ob", text)?)
}

/// Checks that each expression prints the text beside it.
#[track_caller]
fn check(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(run(text).map_err(|error| error.to_string()).as_deref(), Ok(*expected), "for {text}");
    }
}
