//! Lexicomb, a keyword-driven language.
//!
//! A *tag stream* has one terse statement a line, such as `Register Ada`. The first word is a *tag*,
//! which a [`Lexicon`] defines by a script or in Rust. An [`Interpreter`] runs statements, one by one
//! or as a [`Stream`], and keeps each tag's latest result as its *report*.
//!
//! ```
//! use lexicomb::{Interpreter, Lexicon, Stream, Value};
//!
//! let mut lexicon = Lexicon::new();
//! lexicon.define("Total", "{ ? [Total] { return Total + arg0; } return arg0; }")?;
//! lexicon.register("Count", |call| Ok(Value::from(call.arguments().len())))?;
//!
//! let mut interpreter = Interpreter::new(lexicon);
//! assert_eq!(interpreter.run("Count red green")?, Value::from(2));
//!
//! interpreter.run_stream(Stream::new("sales", "Total 5\nTotal 2.5\n".as_bytes()))?;
//! assert_eq!(interpreter.run("Total 0")?, Value::Float(7.5));
//! # Ok::<(), lexicomb::Error>(())
//! ```

// Glossary
//
// datum   a value while a statement runs; unlike a `Value`, it shares its hashes
// table   a scope's map from each tag that it called to that tag's latest result
// batch   the lines or outcomes that go from one stage to the next together

mod configuration;
mod engine;
mod error;
mod interpreter;
mod lexicon;
mod lines;
mod render;
mod runtime;
mod suggest;
mod syntax;
mod value;

pub use configuration::{Configuration, Level, Limits, Logger, Loggers, Workers};
pub use engine::{Stream, Summary};
pub use error::{Error, ErrorKind};
pub use interpreter::Interpreter;
pub use lexicon::{Call, Lexicon, TagError};
pub use value::{Integer, Value};

/// The `tracing` target of events about scripts, calls and results.
pub const LANGUAGE_LOGGER: &str = "lexicomb::language";

/// The `tracing` target of events about streams, stages and workers.
pub const ENGINE_LOGGER: &str = "lexicomb::engine";

#[cfg(doctest)]
#[doc = include_str!("../../../docs/lexicomb.md")]
struct Manual;
