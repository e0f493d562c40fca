//! The scanner of the language Ocean.
//!
//! A [`Scanner`] has a [`Configuration`], and turns a [`Source`] into [`Token`]s with their places and values.
//!
//! ```
//! use ocean::{Scanner, Source, TokenKind};
//!
//! let (scanner, source) = (Scanner::default(), Source::plain("half = 0,5"));
//! let tokens = scanner.scan(&source).collect::<Result<Vec<_>, _>>()?;
//!
//! let TokenKind::Number { value, .. } = &tokens[2].kind else { panic!() };
//! assert_eq!((tokens[2].location.column, value.to_string()), (8, "1/2".to_owned()));
//! assert_eq!(tokens[3].kind, TokenKind::Newline);
//! # Ok::<(), ocean::Error>(())
//! ```

// Glossary
//
// text   all of an input, which is what positions refer to
// code   what is scanned: the text itself, or the code blocks of a literate program, joined
// fault  an error that has its place in the code, and not yet in the text

mod configuration;
mod fault;
mod limits;
mod literate;
mod locator;
mod number;
mod scanner;
mod source;
mod string;
mod token;
mod tokens;

pub use configuration::{Configuration, ConfigurationError};
pub use dashu_ratio::RBig as Rational;
pub use limits::Limits;
pub use luif::{Error, Location, Span};
pub use scanner::Scanner;
pub use source::Source;
pub use token::{Token, TokenKind};
pub use tokens::Tokens;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/ocean.md")]
struct Manual;
