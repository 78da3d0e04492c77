//! What a worker is asked, and what it answers: a line of JSON each.

use std::io::{self, Write};

use anyhow::Result;
use serde::{Deserialize, Serialize};

use crate::job::Job;
use crate::outcome::Outcome;
use crate::subject::PackedGraph;

#[derive(Serialize, Deserialize)]
pub enum Request {
    /// Has no answer.
    Load(PackedGraph),
    Time {
        job: Job,
        repeat: usize,
        watch_memory: bool,
    },
}

#[derive(Serialize, Deserialize)]
pub enum Event {
    /// The timeout counts from here to `ClockStopped`.
    ClockStarted,
    ClockStopped,
    Done(Outcome),
}

pub(super) fn tell(event: &Event) -> Result<()> {
    Ok(writeln!(io::stdout(), "{}", serde_json::to_string(event)?)?)
}
