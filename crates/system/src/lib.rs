//! What reknit needs from the operating system and the processor.
//!
//! This crate is internal to reknit: its interface may change in any release.

mod allocator;
mod memory;
pub mod streaming;
mod threads;

pub use allocator::ReportingAllocator;
pub use memory::{Shortage, available_memory, check_memory, promise_memory, size};
pub use threads::{NoThreads, in_parallel};
