//! An allocator that lets a program report its own error when memory runs out, where Rust would abort the program.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};

/// Wraps the system's allocator. When an allocation fails, it calls the given function with the number of bytes that
/// were requested.
///
/// The function is `extern "C"`, because such a function cannot unwind, and an allocator must not unwind.
pub struct ReportingAllocator(pub extern "C" fn(usize) -> !);

impl ReportingAllocator {
    #[inline]
    fn granted(&self, memory: *mut u8, bytes: usize) -> *mut u8 {
        if memory.is_null() { self.0(bytes) } else { memory }
    }
}

// SAFETY: every call goes to the system's allocator unchanged, and none unwinds.
unsafe impl GlobalAlloc for ReportingAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the contract of `GlobalAlloc`, which is also that of `System`.
        self.granted(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        self.granted(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, bytes: usize) -> *mut u8 {
        // SAFETY: as above.
        self.granted(unsafe { System.realloc(memory, layout, bytes) }, bytes)
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(memory, layout) }
    }
}
