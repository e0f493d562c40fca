//! Typed indexes, and the few containers that `alloc` lacks.

mod bits;
mod map;

use alloc::vec::Vec;

pub use bits::{BitMatrix, BitRow};
pub(crate) use map::PairMap;

/// A value of 32 bits, as the keys and values of a `PairMap` are.
pub trait Packed: Copy {
    /// Its bits.
    fn pack(self) -> u32;

    /// The value with these bits.
    fn unpack(bits: u32) -> Self;
}

impl Packed for () {
    #[inline]
    fn pack(self) -> u32 {
        0
    }

    #[inline]
    fn unpack(_: u32) -> Self {}
}

/// Declares a 32-bit index that cannot be mixed up with others.
#[doc(hidden)]
#[macro_export]
macro_rules! index_type {
    ($(#[$attribute:meta])* $visibility:vis $name:ident) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(pub u32);

        #[allow(dead_code, reason = "not every index is both made from and used as a `usize`")]
        impl $name {
            /// The index with this value.
            #[inline]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// The value, for indexing.
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl $crate::__internal::Packed for $name {
            #[inline]
            fn pack(self) -> u32 {
                self.0
            }

            #[inline]
            fn unpack(bits: u32) -> Self {
                Self(bits)
            }
        }
    };
}

/// Grows a buffer that is nearly full, and a large one by only an eighth. Doubling would make the
/// memory of a parse up to twice what its input needs.
#[inline(always)]
pub(crate) fn make_room<T>(buffer: &mut Vec<T>) {
    if buffer.capacity() - buffer.len() < 16 {
        buffer.reserve_exact((buffer.len() / 8).max(buffer.len().clamp(32, 4096)));
    }
}
