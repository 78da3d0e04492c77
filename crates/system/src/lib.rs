//! reknit's access to the operating system and the processor: free memory, cache sizes, huge pages, streaming stores
//! and threads.
//!
//! This crate is internal to reknit: its interface may change in any release.

mod allocator;
mod caches;
mod memory;
mod pages;
pub mod streaming;
mod threads;

pub use allocator::ReportingAllocator;
pub use caches::{CacheSizes, cache_sizes};
pub use memory::{Shortage, available_memory, check_memory, promise_memory, size};
pub use pages::use_huge_pages_once_long;
pub use threads::{NoThreads, in_parallel};
