//! The parsers of the grammars in `specs/`, as `luif gen` writes them. A test keeps them fresh.

/// C11, after preprocessing.
#[rustfmt::skip]
pub mod c;
/// A calculator, with actions.
#[rustfmt::skip]
pub mod calculator;
/// JSON.
#[rustfmt::skip]
pub mod json;
/// Lexicomb's tag streams and scripts.
#[rustfmt::skip]
pub mod lexicomb;
/// Lua 5.1.
#[rustfmt::skip]
pub mod lua;
/// The LUIF notation.
#[rustfmt::skip]
pub mod luif;
/// Ob-exp's expressions and bindings.
#[rustfmt::skip]
pub mod obexp;
/// The base language of ParseLang.
#[rustfmt::skip]
pub mod parselang;
/// Ocean's tokens.
#[rustfmt::skip]
pub mod ocean;
#[path = "hooks/ocean.rs"]
mod ocean_hooks;
pub use ocean_hooks::OceanSetting;

#[path = "hooks/lua.rs"]
mod lua_hooks;

#[path = "hooks/c.rs"]
mod c_hooks;
pub use c_hooks::CDeclarations;
