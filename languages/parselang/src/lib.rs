//! ParseLang, a language whose programs extend their own grammar while they are parsed.
//!
//! [`run`] gives what a program prints, and [`run_with`] does so within other [`Limits`].
//!
//! ```
//! let program = "Twice < SimpleExpression = 'twice ' Expression x { 2 * x }  twice 21";
//! assert_eq!(parselang::run(program)?, "42");
//! # Ok::<(), parselang::Error>(())
//! ```

// Glossary
//
// head      a declaration up to its `{`, where its rule takes effect
// body      the rest of a declaration
// symbol    a nonterminal, of the base language or of a program
// link      the rule `S = N` that `N < S` or `N > S` adds
// dialect   the base grammar with the declared rules that one window needs
// contest   the rules of one symbol, where there are several
// window    the text that a head or a body is looked for in
// code      what parsed text means; it no longer depends on the grammar

mod code;
mod error;
mod grammar;
mod index;
mod limits;
mod read;
mod run;

pub use error::{Error, ErrorKind};
pub use limits::Limits;

/// Runs a program within the default limits, and returns its value as text.
pub fn run(program: &str) -> Result<String, Error> {
    run_with(program, Limits::default())
}

/// Runs a program within `limits`, and returns its value as text.
pub fn run_with(program: &str, limits: Limits) -> Result<String, Error> {
    let mut machine = run::Machine::new(program, limits);
    let main = read::read(program, limits, &mut machine)?;
    machine.evaluate_to_text(main)
}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/parselang.md")]
struct Manual;
