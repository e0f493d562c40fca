//! The containers of generated trees, and the operations that must not recurse on a tree's depth.
//!
//! Every cycle among generated types passes through a [`Boxed`] or a [`List`]. These two implement
//! `Drop`, `Clone`, `PartialEq` and `Debug` with a heap-allocated agenda, so the node types can
//! derive their traits and, having no `Drop` of their own, be taken apart by pattern matching.

mod block;
mod boxed;
mod deep;
mod derives;
mod list;
mod macros;
mod print;
pub(crate) mod probes;
mod walk;

pub use block::Arena;
pub use boxed::Boxed;
pub use deep::{Agenda, Deep, TreePart};
pub use list::List;
pub use print::Parts;
pub use walk::{Traversal, Walk, Walkable, walk};
