//! The peak heap of a call, seen by a global allocator that counts only when asked.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

/// The most bytes that `work` held at once on this thread, beyond those held before it began.
///
/// These are the bytes asked for: spare capacity counts, and the allocator's overhead does not.
///
/// # Panics
///
/// If it is called from within `work`.
pub fn peak_heap(work: impl FnOnce()) -> usize {
    let outer = USAGE.replace(Some(Usage::default()));
    assert!(outer.is_none(), "heap measurements cannot be nested");
    work();
    USAGE.take().unwrap_or_default().peak.unsigned_abs()
}

/// Signed, because the work may free what was allocated before it.
#[derive(Clone, Copy, Default)]
struct Usage {
    current: isize,
    peak: isize,
}

thread_local! {
    /// `None` outside `peak_heap`, so timed code pays one predictable branch for each call.
    static USAGE: Cell<Option<Usage>> = const { Cell::new(None) };
}

/// Counts a change in the heap. Rust's allocator calls this by itself.
#[inline]
pub fn record_heap(freed: usize, allocated: usize) {
    if let Some(Usage { current, peak }) = USAGE.get() {
        let current = current.wrapping_sub_unsigned(freed).wrapping_add_unsigned(allocated);
        USAGE.set(Some(Usage { current, peak: peak.max(current) }));
    }
}

struct CountingAllocator;

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

// SAFETY: Each method hands its arguments to `System` and returns the result unchanged, so the
// blocks meet the contract because those of `System` do. `record_heap` cannot unwind or re-enter the
// allocator: its arithmetic wraps, and its thread-local is constant-initialized and has no
// destructor, so it needs no allocation and is never destroyed.
unsafe impl GlobalAlloc for CountingAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        record_heap(0, layout.size());
        // SAFETY: Our caller guarantees a size above zero, which is all that `System` asks.
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        record_heap(0, layout.size());
        // SAFETY: Our caller guarantees a size above zero, which is all that `System` asks.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        record_heap(layout.size(), new_size);
        // SAFETY: Our caller guarantees a valid new size, and that the block came from this
        // allocator with this layout. All our blocks come from `System`.
        unsafe { System.realloc(block, layout, new_size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        record_heap(layout.size(), 0);
        // SAFETY: Our caller guarantees that the block came from this allocator with this layout.
        // All our blocks come from `System`.
        unsafe { System.dealloc(block, layout) }
    }
}
