//! The worker process, which reads requests from standard input, makes the timings and reports their outcomes.

mod arena;
mod cpu_time;
mod peak;
mod protocol;
mod solve;
mod trial;

use std::io::{self, BufRead};
use std::sync::mpsc;
use std::{process, thread};

use anyhow::{Context, Result};
use reknit_harness_records::Status;
use reknit_network::with_graph;

pub use self::arena::Arena;
use self::protocol::tell;
pub use self::protocol::{Event, Request};
use self::trial::Trial;
use crate::outcome::Outcome;

/// The subcommand under which the executable must call [`serve`].
pub const WORKER_COMMAND: &str = "worker";

/// Serves the process that started this one, and ends with it.
pub fn serve() -> Result<()> {
    let (sender, lines) = mpsc::channel();
    // Input is read during a timing too, so that a killed run leaves no worker behind.
    thread::spawn(move || {
        let _ = io::stdin().lock().lines().map_while(Result::ok).try_for_each(|line| sender.send(line));
        process::exit(0)
    });

    let (mut loaded, mut arena) = (None, Arena::default());
    for line in lines {
        match serde_json::from_str(&line)? {
            Request::Load(graph) => loaded = Some(graph.unpack()?),
            Request::Time { job, repeat, watch_memory, batch } => {
                let trial = Trial::new(&job, repeat, batch.unwrap_or(0..job.sources_timed), watch_memory);
                let loaded = loaded.as_ref().context("no graph is loaded")?;
                let outcome = with_graph!(loaded, graph => trial.run(graph, &mut arena));
                tell(&Event::Done(outcome.unwrap_or_else(failure)))?;
            }
        }
    }
    Ok(())
}

fn failure(error: anyhow::Error) -> Outcome {
    let is_refusal = matches!(error.downcast_ref(), Some(reknit::Error::Directed));
    Outcome::Failed(if is_refusal { Status::Unsupported } else { Status::Crash }, format!("{error:#}"))
}
