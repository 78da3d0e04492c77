//! Output helpers that all parts of reknit share, whatever the format: files that are written completely or not at all,
//! messages, and exit statuses.
//!
//! This crate is internal to reknit, and its API may change in any release.

#![forbid(unsafe_code)]

mod count;
mod exit;
mod guard;
mod lock;
mod remark;
mod resumable_file;
mod unfinished;
mod whole_file;

pub use count::{amount, counted, parse_count, some_of};
pub use exit::{UNDECIDED, Undecided, exit_status, is_closed_pipe};
pub use guard::{guarded, without_guard};
pub use lock::Lock;
pub use remark::remark;
pub use resumable_file::ResumableFile;
pub use unfinished::{remark_on_kept_file, remove_unfinished_files};
pub use whole_file::{WholeFile, write_whole};
