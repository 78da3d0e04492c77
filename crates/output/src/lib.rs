//! What every part of reknit needs in order to write safely, whatever the format.
//!
//! This crate is internal to reknit, and its API may change in any release.

#![forbid(unsafe_code)]

mod guard;
mod lock;
mod remark;
mod resumable_file;
mod whole_file;

pub use guard::{guarded, without_guard};
pub use lock::Lock;
pub use remark::remark;
pub use resumable_file::ResumableFile;
pub use whole_file::{WholeFile, write_whole};
