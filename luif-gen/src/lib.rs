//! The generator of luif, a parser generator for any context-free grammar.
//!
//! In a build script, [`build`] turns a grammar file into a module, which
//! `luif::include_parser!` then declares:
//!
//! ```no_run
//! luif_gen::build("src/json.luif");
//! ```
//!
//! [`Grammar`] is what that, the `luif!` macro and the `luif` command are all built on. It also parses at
//! run time, with a grammar that is loaded from text or put together by a [`builder`].
//!
//! | Feature | Adds |
//! |---|---|
//! | `emit`, a default | `build`, `build_with`, `build_as` and `Grammar::generate`; with them syn, quote and prettyplease |
//! | `analysis` | `Grammar::analyze`, `Grammar::samples` and `Grammar::ir` |
//! | `diagrams` | `Grammar::diagrams` |

// The ground, each of which uses only those before it: `graph`, `options`, `source`, `diagnostic`, `pattern`, `model`.
//
// The pipeline, which `grammar.rs` runs. No pass uses a later one:
//
// read       text to a model, with places kept and templates expanded
// check      every problem with the model
// lower      the model to plain BNF
// lexer      its terminals to an automaton
// automaton  its productions to the fast path's tables
// analysis   ambiguity, and other advice for `luif check`
// emit, run  Rust source, or a parser for use at once

#![cfg_attr(
    not(all(feature = "emit", feature = "analysis")),
    allow(dead_code, unused_imports, reason = "some of what the passes keep is read only by those features")
)]

#[cfg(feature = "analysis")]
mod analysis;
mod automaton;
#[cfg(feature = "emit")]
mod build_script;
pub mod builder;
mod check;
mod diagnostic;
#[cfg(feature = "diagrams")]
mod diagrams;
#[cfg(feature = "emit")]
mod emit;
mod grammar;
mod graph;
#[cfg(feature = "analysis")]
mod ir;
mod lexer;
mod lower;
mod model;
mod options;
mod pattern;
mod read;
mod run;
#[cfg(feature = "analysis")]
mod sample;
mod source;
mod tables;

#[cfg(feature = "emit")]
pub use build_script::{build, build_as, build_with};
pub use diagnostic::{Diagnostic, Label, Position, Report, Severity};
pub use grammar::Grammar;
pub use options::{Engine, Options};
pub use run::{LexerState, Parser, Profile, Semantics};
#[doc(hidden)]
pub use run::{LuaFunction, LuaProgram, LuaRole};
pub use source::{Notation, Source};
