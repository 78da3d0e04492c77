//! Defines the messages between the runner and its worker process. Each message is one line of JSON.
//!
//! `bench --against` speaks this to the worker of every release from 0.2 on. So a message may gain fields, which an
//! older worker ignores or leaves out, but must lose none. A test holds the messages to those of 0.2.

use std::io::{self, Write};
use std::ops::Range;

use anyhow::Result;
use serde::{Deserialize, Serialize};

use crate::job::Job;
use crate::outcome::Outcome;
use crate::subject::PackedGraph;

#[derive(Serialize, Deserialize)]
pub enum Request {
    /// Loads the graph for the following timings. The worker sends no answer.
    Load(PackedGraph),
    Time {
        job: Job,
        repeat: usize,
        watch_memory: bool,
        /// The range of the job's rows to compute. The worker of 0.2 does not know this field, and computes all rows.
        batch: Option<Range<usize>>,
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

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    /// Whether `new` has every field of `old`, with the same value.
    fn extends(new: &Value, old: &Value) -> bool {
        match old.as_object() {
            Some(fields) => fields.iter().all(|(key, old)| new.get(key).is_some_and(|new| extends(new, old))),
            None => new == old,
        }
    }

    fn is_still_spoken<Message: Serialize + serde::de::DeserializeOwned>(old: &Value) -> bool {
        let message: Message = serde_json::from_value(old.clone()).unwrap();
        extends(&serde_json::to_value(message).unwrap(), old)
    }

    #[test]
    fn the_messages_of_0_2_are_still_read_and_written() {
        let job = json!({
            "name": "sweep", "threads": 1, "outputs": "paths", "radius": null, "memory": "mapped",
            "limits": { "d_max": null, "i_max": null, "n_min": 2 }, "vertices": 2, "weight_bytes": 4, "size": 2,
            "sources_timed": 2, "rows_verified": null, "place": 0,
        });
        let requests = [
            json!({ "Load": { "U32": [2, [[0, 1, 5]]] } }),
            json!({ "Load": { "U64": [2, [[0, 1, 5]]] } }),
            json!({ "Load": { "F64Bits": [2, [[0, 1, 5]]] } }),
            json!({ "Time": { "job": job, "repeat": 1, "watch_memory": false } }),
        ];
        let stages = json!({
            "disassembly": 0.25, "micro_solution": null, "assembly": 0.25, "preprocessing": null, "core_vertices": 1,
        });
        let timing =
            json!({ "seconds": 0.5, "probe_seconds": 0.125, "stages": stages, "rows_verified": 2, "peak_bytes": null });
        let events = [
            json!("ClockStarted"),
            json!("ClockStopped"),
            json!({ "Done": { "Verified": timing } }),
            json!({ "Done": { "Failed": ["wrong", "why"] } }),
        ];
        assert!(requests.iter().all(is_still_spoken::<Request>) && events.iter().all(is_still_spoken::<Event>));
    }
}
