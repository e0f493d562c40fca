//! Generated modules, used as `docs/generated-code.md` says that they can be.

mod actions;
mod compile_errors;
mod deep_trees;
mod edition_2;
mod entry_points;
mod errors;
mod names;
mod printing;
mod types;
mod user_code;
mod visitor;
