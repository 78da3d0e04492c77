//! Times one contender on one graph, and verifies its result.
//!
//! Every built-in contender is compiled into this crate, so all get the same settings. What prepares and records a run
//! is in `reknit-harness-runner`, which need not be optimised as much.
//!
//! This crate is internal to reknit: its interface may change in any release.

mod check;
mod contender;
mod job;
mod limits;
mod outcome;
mod peer;
mod probe;
mod subject;
mod worker;

pub use contender::Contender;
pub use job::{Job, SEEDS};
pub use limits::LimitSettings;
pub use outcome::{Outcome, Timing};
pub use peer::time_peer;
pub use subject::Subject;
pub use worker::{Arena, Event, Request, WORKER_COMMAND, serve};
