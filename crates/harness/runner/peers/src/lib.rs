//! Runs external programs, called *peers*, as contenders. `docs/contenders.md` describes the peers file and the
//! protocol.
//!
//! This crate is internal to reknit: its interface may change in any release. The file and the protocol are public.

#![forbid(unsafe_code)]

mod answer;
mod assignment;
mod error;
mod peer;
mod process;
mod question;

pub use answer::Repeat;
pub use assignment::Assignment;
pub use error::Error;
pub use peer::{Peer, read_peers};
pub use process::Outcome;
