//! Questions about a node's traits that the macros put to the compiler.

use core::marker::PhantomData;

/// `DropProbe::<Node>::HAS_DROP` says whether the user has implemented `Drop` for the node itself.
///
/// The inherent constant is found if its bound holds, and otherwise that of [`WithoutDrop`].
pub struct DropProbe<T>(PhantomData<T>);

#[expect(drop_bounds, reason = "`needs_drop` would also be true for the node's fields")]
impl<T: Drop> DropProbe<T> {
    /// It has.
    pub const HAS_DROP: bool = true;
}

/// The other answer of [`DropProbe`].
pub trait WithoutDrop {
    /// It has not.
    const HAS_DROP: bool = false;
}

impl<T> WithoutDrop for DropProbe<T> {}

/// Compiles only for a field that is `Send`.
#[inline]
pub fn require_send<T: Send>(_: &T) {}

/// Compiles only for a field that is `Sync`.
#[inline]
pub fn require_sync<T: Sync>(_: &T) {}
