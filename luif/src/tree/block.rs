//! The heap storage of trees: many small blocks in each allocation.
//!
//! A call to the allocator for each node takes as long as all the rest of parsing (see
//! `docs/performance.md`). So a parser cuts its blocks from larger *chunks*. A block still owns its
//! values as a `Box<[T]>` would, and a chunk is freed when its last block is.
//!
//! ```text
//! chunk:  ChunkHeader | BlockHeader values | BlockHeader values | unused
//! ```
//!
//! # Safety
//!
//! This module keeps three invariants, and its fields are private to it.
//!
//! 1. A chunk's count is at least the number of its live blocks, and more while an arena is cutting
//!    from it. It is freed by whoever takes the count to zero, so it outlives all who point into it.
//! 2. A block points just past a `BlockHeader`, at `length` initialized, aligned values that no
//!    other block overlaps. Headers are not written again, apart from the atomic count.
//! 3. Every pointer is derived from the one that the allocator returned, and no reference covers
//!    more than one block's values or one header.

#![expect(unsafe_code, reason = "the gain and the proof are in the module's documentation")]

use alloc::alloc::{Layout, alloc, dealloc, handle_alloc_error};
use alloc::vec::Vec;
use core::mem::ManuallyDrop;
use core::panic::{RefUnwindSafe, UnwindSafe};
use core::ptr::{self, NonNull};

use crate::sync::{AtomicUsize, Ordering, fence};

struct ChunkHeader {
    count: AtomicUsize,
    layout: Layout,
}

#[derive(Clone, Copy)]
struct BlockHeader {
    /// From the start of the chunk to the values.
    offset: u32,
    length: u32,
}

/// An arena's share of its chunk's count. It is more than the chunk can have blocks, so cutting one
/// needs no atomic operation: the arena gives back what it did not use when it moves on.
const ARENA_SHARE: usize = usize::MAX / 2;

/// Chunks double between these sizes, so a small tree holds little memory and a large one wastes little.
const SMALLEST_CHUNK: usize = 512;
const LARGEST_CHUNK: usize = 32 << 10;
const CHUNK_ALIGNMENT: usize = 16;

fn new_chunk(layout: Layout, count: usize) -> NonNull<ChunkHeader> {
    assert!(layout.size() >= size_of::<ChunkHeader>() && layout.align() >= align_of::<ChunkHeader>());
    // SAFETY: the layout is not empty, and has the room and alignment for the header.
    unsafe {
        let chunk = NonNull::new(alloc(layout)).unwrap_or_else(|| handle_alloc_error(layout)).cast();
        chunk.write(ChunkHeader { count: AtomicUsize::new(count), layout });
        chunk
    }
}

/// Gives up `share` of a chunk's count.
///
/// # Safety
///
/// The caller holds that share, and does not use the chunk again.
#[inline]
unsafe fn release_chunk(chunk: NonNull<ChunkHeader>, share: usize) {
    // SAFETY: the share keeps the chunk alive until the subtraction, and after it only the last
    // holder goes on. The orderings are those of `Arc`: all use of the chunk comes before the free.
    unsafe {
        if (*chunk.as_ptr()).count.fetch_sub(share, Ordering::Release) == share {
            fence(Ordering::Acquire);
            dealloc(chunk.as_ptr().cast(), (*chunk.as_ptr()).layout);
        }
    }
}

/// Where a parser's next blocks come from.
#[doc(hidden)]
pub struct Arena {
    chunk: Option<NonNull<ChunkHeader>>,
    /// The bytes of the chunk, and how many of them are taken; both 0 if there is none.
    size: usize,
    used: usize,
    blocks: usize,
}

impl Arena {
    /// An arena that has allocated nothing.
    #[inline]
    #[expect(clippy::new_without_default, reason = "only generated code makes one")]
    pub const fn new() -> Self {
        Self { chunk: None, size: 0, used: 0, blocks: 0 }
    }

    /// Room for `length` values, which the caller must write before it makes a block of them.
    #[inline(always)]
    fn reserve<T>(&mut self, length: usize) -> NonNull<T> {
        let offset = value_offset::<T>(self.used);
        // Callers hold the values already, so their size does not overflow.
        let end = offset + size_of::<T>() * length;
        match self.chunk {
            Some(chunk) if end <= self.size && align_of::<T>() <= CHUNK_ALIGNMENT => {
                (self.used, self.blocks) = (end, self.blocks + 1);
                // SAFETY: the range is inside the chunk and past all earlier blocks, and the chunk
                // is aligned for `T`.
                unsafe { start_block(chunk, offset, length) }
            }
            _ => self.reserve_elsewhere(length),
        }
    }

    #[cold]
    fn reserve_elsewhere<T>(&mut self, length: usize) -> NonNull<T> {
        let size = (self.size * 2).clamp(SMALLEST_CHUNK, LARGEST_CHUNK);
        // Leaving a chunk wastes the rest of it, which this keeps to a small part.
        if size_of::<T>() * length > size / 8 + SMALLEST_CHUNK / 2 || align_of::<T>() > CHUNK_ALIGNMENT {
            return reserve_alone(length);
        }
        let chunk = new_chunk(Layout::from_size_align(size, CHUNK_ALIGNMENT).expect("the size is small"), ARENA_SHARE);
        *self = Self { chunk: Some(chunk), size, used: size_of::<ChunkHeader>(), blocks: 0 };
        self.reserve(length)
    }

    /// A block of one value.
    #[inline(always)]
    pub(super) fn one<T>(&mut self, value: T) -> Block<T> {
        // As in `Stack::push`, this lets the value go straight to its place.
        let value = ManuallyDrop::new(value);
        // SAFETY: the room is reserved for one value.
        unsafe { Block::of_one(self.reserve(1), ManuallyDrop::into_inner(value)) }
    }

    /// A block of the last `length` of `values`, which are moved out.
    #[inline(always)]
    pub(super) fn tail<T>(&mut self, values: &mut Vec<T>, length: usize) -> Block<T> {
        assert!(length <= values.len());
        // SAFETY: the room is reserved for `length` values, and the vector has as many.
        unsafe { Block::of_tail(self.reserve(length), values, length) }
    }
}

impl Drop for Arena {
    fn drop(&mut self) {
        if let Some(chunk) = self.chunk {
            // SAFETY: each block has taken one from the arena's share, and this is the rest.
            unsafe { release_chunk(chunk, ARENA_SHARE - self.blocks) }
        }
    }
}

/// Where values of `T` start, after `used` bytes and their own header.
#[inline(always)]
fn value_offset<T>(used: usize) -> usize {
    (used + size_of::<BlockHeader>()).next_multiple_of(align_of::<T>().max(align_of::<BlockHeader>()))
}

/// Room for `length` values in a chunk of their own.
fn reserve_alone<T>(length: usize) -> NonNull<T> {
    let offset = value_offset::<T>(size_of::<ChunkHeader>());
    let layout =
        Layout::from_size_align(offset + size_of::<T>() * length, align_of::<T>().max(align_of::<ChunkHeader>()));
    // SAFETY: the chunk is made to fit, and its count is the one block's.
    unsafe { start_block(new_chunk(layout.expect("the values fit in memory"), 1), offset, length) }
}

/// Writes a block's header, and returns the place of its values.
///
/// # Safety
///
/// `offset` is from [`value_offset`]; the header before it and the values after it are inside the
/// chunk and belong to nothing else; and the chunk is aligned for `T`.
#[inline(always)]
unsafe fn start_block<T>(chunk: NonNull<ChunkHeader>, offset: usize, length: usize) -> NonNull<T> {
    debug_assert!(
        offset >= size_of::<ChunkHeader>() + size_of::<BlockHeader>() && offset.is_multiple_of(align_of::<T>())
    );
    let length = u32::try_from(length).expect("a list has fewer than 2^32 items");
    // SAFETY: by the contract. An offset is within a small chunk or one alignment, so it fits.
    unsafe {
        let values = chunk.byte_add(offset);
        values.cast::<BlockHeader>().sub(1).write(BlockHeader { offset: offset as u32, length });
        values.cast()
    }
}

/// The shares of blocks that have been freed, given up together. Neighbours in a tree are mostly
/// neighbours in a chunk, so this saves nearly every atomic operation.
#[derive(Default)]
pub(super) struct Shares {
    chunk: Option<NonNull<ChunkHeader>>,
    count: usize,
}

impl Drop for Shares {
    #[inline]
    fn drop(&mut self) {
        if let Some(chunk) = self.chunk {
            // SAFETY: each was the share of a block of this chunk, which was not dropped.
            unsafe { release_chunk(chunk, self.count) }
        }
    }
}

/// Owned values on the heap, behind one word.
///
/// It has no `PhantomData<T>`. Its `Drop` already makes the drop check require that `T` is alive, and a marker
/// would lead rustc through every type that `T` holds, and in a large grammar past its recursion limit.
pub(super) struct Block<T>(NonNull<T>);

// SAFETY: a block owns its values as a box does. All that it shares is the atomic count.
unsafe impl<T: Send> Send for Block<T> {}
// SAFETY: a shared block gives out only shared references.
unsafe impl<T: Sync> Sync for Block<T> {}

impl<T: UnwindSafe> UnwindSafe for Block<T> {}
impl<T: RefUnwindSafe> RefUnwindSafe for Block<T> {}
// As with `Box`, moving a block does not move its values.
impl<T> Unpin for Block<T> {}

impl<T> Block<T> {
    pub(super) fn new(value: T) -> Self {
        // SAFETY: the room is reserved for one value.
        unsafe { Self::of_one(reserve_alone(1), value) }
    }

    pub(super) fn from_vec(mut values: Vec<T>) -> Self {
        let length = values.len();
        // SAFETY: the room is reserved for all of the vector's values.
        unsafe { Self::of_tail(reserve_alone(length), &mut values, length) }
    }

    /// # Safety
    ///
    /// `room` has just been reserved for one value.
    #[inline(always)]
    unsafe fn of_one(room: NonNull<T>, value: T) -> Self {
        // SAFETY: by the contract.
        unsafe { room.write(value) };
        Self(room)
    }

    /// # Safety
    ///
    /// `room` has just been reserved for `length` values, and `values` has at least as many.
    #[inline(always)]
    unsafe fn of_tail(room: NonNull<T>, values: &mut Vec<T>, length: usize) -> Self {
        let kept = values.len() - length;
        // SAFETY: by the contract. Shortening the vector makes the copy a move.
        unsafe {
            ptr::copy_nonoverlapping(values.as_ptr().add(kept), room.as_ptr(), length);
            values.set_len(kept);
        }
        Self(room)
    }

    #[inline(always)]
    fn header(&self) -> BlockHeader {
        // SAFETY: invariant 2.
        unsafe { self.0.cast::<BlockHeader>().sub(1).read() }
    }

    #[inline(always)]
    fn chunk(&self) -> NonNull<ChunkHeader> {
        // SAFETY: the offset leads back to the start of the same allocation.
        unsafe { self.0.byte_sub(self.header().offset as usize).cast() }
    }

    #[inline(always)]
    pub(super) fn as_slice(&self) -> &[T] {
        // SAFETY: invariants 1 and 2.
        unsafe { core::slice::from_raw_parts(self.0.as_ptr(), self.header().length as usize) }
    }

    #[inline(always)]
    pub(super) fn as_mut_slice(&mut self) -> &mut [T] {
        // SAFETY: invariants 1 and 2; the block is borrowed uniquely.
        unsafe { core::slice::from_raw_parts_mut(self.0.as_ptr(), self.header().length as usize) }
    }

    /// Frees the block without dropping its values.
    #[inline(always)]
    pub(super) fn forget_values(self, shares: &mut Shares) {
        let chunk = ManuallyDrop::new(self).chunk();
        if shares.chunk != Some(chunk) {
            *shares = Shares { chunk: Some(chunk), count: 0 };
        }
        shares.count += 1;
    }

    pub(super) fn into_vec(self) -> Vec<T> {
        let length = self.header().length as usize;
        let mut values = Vec::with_capacity(length);
        let block = ManuallyDrop::new(self);
        // SAFETY: the vector has the room. The block is not dropped, so the values are moved, and
        // its share is given up once.
        unsafe {
            ptr::copy_nonoverlapping(block.0.as_ptr(), values.as_mut_ptr(), length);
            values.set_len(length);
            release_chunk(block.chunk(), 1);
        }
        values
    }
}

impl<T> Drop for Block<T> {
    // Most blocks go by `forget_values`.
    #[inline(never)]
    fn drop(&mut self) {
        // SAFETY: the block owns its values and one share, and is not used again. If a value's drop
        // panics, the chunk is only leaked.
        unsafe {
            ptr::drop_in_place(self.as_mut_slice());
            release_chunk(self.chunk(), 1);
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::rc::Rc;
    use alloc::vec;

    use super::*;

    #[derive(Debug, PartialEq)]
    #[repr(align(64))]
    struct Wide(u8);

    #[test]
    fn blocks_of_any_size_and_alignment_outlive_their_arena() {
        let mut arena = Arena::new();
        let mut blocks = Vec::new();
        for length in (0..300).chain([5000, 1]) {
            let mut values: Vec<u128> = (0..=length).collect();
            blocks.push((
                arena.one(length as u8),
                arena.tail(&mut values, length as usize),
                arena.one(Wide(length as u8)),
            ));
            assert_eq!(values, [0]);
        }
        drop(arena);
        for (byte, values, wide) in blocks {
            assert!(values.as_slice().as_ptr().is_aligned() && wide.as_slice().as_ptr().is_aligned());
            let length = values.as_slice().len() as u128;
            assert_eq!((byte.as_slice(), wide.as_slice()), (&[length as u8][..], &[Wide(length as u8)][..]));
            assert!(values.into_vec().into_iter().eq(1..=length));
        }
    }

    #[test]
    fn each_value_is_dropped_once() {
        let witness = Rc::new(());
        let mut arena = Arena::new();
        let mut values = vec![witness.clone(); 5];
        let (first, second, alone) = (arena.tail(&mut values, 3), arena.one(witness.clone()), Block::from_vec(values));
        assert_eq!(Rc::strong_count(&witness), 7);
        drop(first);
        let moved = alone.into_vec();
        assert_eq!(Rc::strong_count(&witness), 4);
        drop((second, moved, arena));
        assert_eq!(Rc::strong_count(&witness), 1);
    }
}
