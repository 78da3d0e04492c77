//! Times an outside program, and verifies its rows.

use std::time::Duration;

use anyhow::Result;
use reknit::{Graph, Matrix, Weight};
use reknit_network::with_graph;
use reknit_peers::Peer;
use reknit_records::{Memory, Outputs, Status};

use crate::check::Matrices;
use crate::job::Job;
use crate::outcome::{Outcome, Timing};
use crate::probe::Probe;
use crate::subject::Subject;

/// One start of a peer: an outcome for each repeat, or one failure.
pub struct PeerRun {
    pub outcomes: Vec<Outcome>,
    pub version: Option<String>,
}

/// Starts the job's peer once. `None` is a peer that no file describes.
pub fn time_peer(
    peer: Option<&Peer>,
    subject: &Subject,
    job: &Job,
    repeats: usize,
    timeout: Duration,
) -> Result<PeerRun> {
    let Some(peer) = peer else {
        return Ok(failed(Status::Missing, "no --peers file describes it".into()));
    };
    if job.memory == Memory::Fresh {
        return Ok(failed(Status::Unsupported, "a peer chooses its own memory".into()));
    }
    with_graph!(&subject.graph, graph => time(peer, graph, job, repeats, timeout))
}

fn time<W: Weight>(peer: &Peer, graph: &Graph<W>, job: &Job, repeats: usize, timeout: Duration) -> Result<PeerRun> {
    let (sources, columns) = (job.sources(0), job.columns());
    let mut distances = Matrix::zeroed(sources.len(), columns)?;
    let predecessors = (job.outputs == Outputs::Paths).then(|| Matrix::<u32>::zeroed(sources.len(), columns));
    let mut predecessors = predecessors.transpose()?;
    let request = reknit_peers::Assignment { graph, sources: &sources, repeats, timeout };
    let probe = Probe::before();
    let outcome = peer.run(&request, &mut distances, predecessors.as_deref_mut())?;
    let probe_seconds = probe.after();
    let (seconds, peak_bytes, version) = match outcome {
        reknit_peers::Outcome::Finished { seconds, peak_bytes, version } => (seconds, peak_bytes, version),
        reknit_peers::Outcome::Missing(why) => return Ok(failed(Status::Missing, why)),
        reknit_peers::Outcome::Crashed(why) => return Ok(failed(Status::Crash, why)),
        reknit_peers::Outcome::Timeout => return Ok(failed(Status::Timeout, format!("took more than {timeout:?}"))),
    };

    let output = Matrices { columns, distances: &mut distances, predecessors: predecessors.as_deref_mut() };
    let rows = job.rows_to_verify(0);
    if let Err(fault) = output.verify(graph, &sources, &rows) {
        return Ok(failed(Status::Wrong, format!("{fault:#}")));
    }
    let timing =
        |seconds| Timing { seconds, probe_seconds, rows_verified: rows.len(), peak_bytes, ..Timing::default() };
    Ok(PeerRun { outcomes: seconds.into_iter().map(timing).map(Outcome::Verified).collect(), version })
}

fn failed(status: Status, why: String) -> PeerRun {
    PeerRun { outcomes: vec![Outcome::Failed(status, why)], version: None }
}
