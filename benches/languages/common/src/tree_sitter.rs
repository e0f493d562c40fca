//! tree-sitter as a contestant, with its C allocations counted.

use std::cell::RefCell;
use std::ffi::c_void;
use std::ptr;

use harness::record_heap;
use tree_sitter::{Allocator, Language, Parser};

use crate::Contestant;

pub fn contestant(accepts: fn(&str) -> bool) -> Contestant {
    Contestant { name: "tree-sitter", accepts, count_foreign_memory }
}

/// One parser serves every text, as in an editor, so a process can have only one language.
pub fn accepts(language: impl Into<Language>, text: &str) -> bool {
    thread_local!(static PARSER: RefCell<Option<Parser>> = const { RefCell::new(None) });
    PARSER.with_borrow_mut(|parser| {
        let parser = parser.get_or_insert_with(|| {
            let mut parser = Parser::new();
            parser.set_language(&language.into()).expect("the grammar's version suits the library");
            parser
        });
        parser.parse(text, None).is_some_and(|tree| !tree.root_node().has_error())
    })
}

/// Speed is measured in another process, where tree-sitter has its own allocator.
fn count_foreign_memory() {
    let allocator = Allocator { malloc: allocate, calloc: allocate_zeroed, realloc: reallocate, free: release };
    // SAFETY: The four are one family, never give null, and keep `malloc`'s alignment. The probes call this
    // on their only thread, before any parse.
    unsafe { tree_sitter::set_allocator(Some(allocator)) };
}

/// Each block follows a header that holds its size. This length keeps `malloc`'s alignment.
const HEADER: usize = 16;

unsafe extern "C" {
    fn realloc(block: *mut c_void, size: usize) -> *mut c_void;
    fn free(block: *mut c_void);
}

/// The start and the size of a block, which must be null or live and from [`reallocate`].
unsafe fn header(block: *mut c_void) -> (*mut c_void, usize) {
    if block.is_null() {
        return (block, 0);
    }
    // SAFETY: `reallocate` wrote the size there, in the same allocation.
    unsafe { (block.byte_sub(HEADER), block.byte_sub(HEADER).cast::<usize>().read()) }
}

unsafe extern "C" fn reallocate(block: *mut c_void, size: usize) -> *mut c_void {
    // SAFETY: tree-sitter passes null or a live block of ours, whose start is from `realloc`. The new one has
    // room for the header.
    unsafe {
        let (start, old_size) = header(block);
        record_heap(old_size, size);
        let start = realloc(start, size.saturating_add(HEADER));
        assert!(!start.is_null(), "out of memory");
        start.cast::<usize>().write(size);
        start.byte_add(HEADER)
    }
}

unsafe extern "C" fn allocate(size: usize) -> *mut c_void {
    // SAFETY: Null asks for a new block.
    unsafe { reallocate(ptr::null_mut(), size) }
}

unsafe extern "C" fn allocate_zeroed(count: usize, size: usize) -> *mut c_void {
    let size = count.saturating_mul(size);
    // SAFETY: The new block has that many bytes.
    unsafe {
        let block = allocate(size);
        block.cast::<u8>().write_bytes(0, size);
        block
    }
}

unsafe extern "C" fn release(block: *mut c_void) {
    // SAFETY: tree-sitter passes null or a live block of ours, whose start is from `realloc`.
    unsafe {
        let (start, size) = header(block);
        record_heap(size, 0);
        free(start);
    }
}
