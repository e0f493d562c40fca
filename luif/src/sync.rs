//! Atomics, from wherever the target can have them.

#[cfg(not(feature = "portable-atomic"))]
pub(crate) use alloc::sync::Arc;
#[cfg(not(feature = "portable-atomic"))]
pub(crate) use core::sync::atomic::{AtomicUsize, Ordering, fence};

#[cfg(feature = "portable-atomic")]
pub(crate) use portable_atomic::{AtomicUsize, Ordering, fence};
#[cfg(feature = "portable-atomic")]
pub(crate) use portable_atomic_util::Arc;
