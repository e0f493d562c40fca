//! Ob-exp, the expression language of the Miser Project.
//!
//! An expression computes an [`Ob`]: a tree of names, which can also be applied as a program.
//! An [`Interpreter`] evaluates expressions within its [`Limits`], and holds what each `^name` stands for.
//!
//! ```
//! let mut interpreter = obexp::Interpreter::new();
//! interpreter.define("prelude", "twice = .C :: .ARG :: .ARG")?;
//!
//! let ob = interpreter.evaluate("example", "^twice [a]")?;
//! assert_eq!(interpreter.print(&ob)?, "(a :: .NIL) :: a :: .NIL");
//! # Ok::<(), obexp::Error>(())
//! ```

// Glossary
//
// lindy       a name that stands for itself
// individual  a lindy or a primitive
// trace       an ob of lindies and pairs alone; applying one only records the application
// script      a pair that is not a trace, when it is applied
// store       obs as a graph in which equal obs are one node

mod compile;
mod error;
mod interpreter;
mod limits;
mod machine;
mod ob;
mod primitive;
mod print;
mod render;
mod store;
mod syntax;

pub use error::{Error, ErrorKind};
pub use interpreter::Interpreter;
pub use limits::Limits;
pub use ob::{Ob, Shape};
pub use primitive::Primitive;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/obexp.md")]
struct Manual;
