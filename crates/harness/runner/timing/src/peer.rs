//! Times an outside program, and verifies its rows.

use std::hash::{BuildHasher, RandomState};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use reknit::{Graph, Matrix, Weight};
use reknit_harness_peers::{Assignment, Peer};
use reknit_harness_records::{Memory, Outputs, Status};
use reknit_network::with_graph;

use crate::check::Matrices;
use crate::job::Job;
use crate::outcome::{Outcome, Stages, Timing};
use crate::probe::Probe;
use crate::subject::Subject;

/// One start of a peer.
pub struct PeerRun {
    pub outcome: Outcome,
    pub version: Option<String>,
}

/// Starts the job's peer for one timing. `None` is a peer that no file describes.
pub fn time_peer(
    peer: Option<&Peer>,
    subject: &Subject,
    job: &Job,
    repeat: usize,
    timeout: Duration,
) -> Result<PeerRun> {
    let Some(peer) = peer else {
        return Ok(failed(Status::Missing, "no --peers file describes it".into()));
    };
    if job.memory == Memory::Fresh {
        return Ok(failed(Status::Unsupported, "a peer chooses its own memory".into()));
    }
    with_graph!(&subject.graph, graph => time(peer, graph, job, repeat, timeout))
}

fn time<W: Weight>(peer: &Peer, graph: &Graph<W>, job: &Job, repeat: usize, timeout: Duration) -> Result<PeerRun> {
    let (sources, columns) = (job.sources(repeat), job.columns());
    // The seeds of a run are public, so a peer could foresee seeded rows and compute no others.
    let asked = job.has_asked_rows.then(|| job.rows_drawn_with(RandomState::new().hash_one(())));
    let (written_sources, rows): (Vec<_>, _) = match &asked {
        Some(rows) => (rows.iter().map(|&row| sources[row as usize]).collect(), (0..rows.len() as u32).collect()),
        None => (sources.clone(), job.rows_to_verify(repeat)),
    };
    let mut distances = Matrix::zeroed(written_sources.len(), columns)?;
    let predecessors = (job.outputs == Outputs::Paths).then(|| Matrix::<u32>::zeroed(written_sources.len(), columns));
    let mut predecessors = predecessors.transpose()?;
    let request = Assignment { graph, sources: &sources, asked_rows: asked.as_deref(), repeats: 1, timeout };
    let probe = Probe::before();
    let start = Instant::now();
    let outcome = peer.run(&request, &mut distances, predecessors.as_deref_mut())?;
    let lifetime = start.elapsed().as_secs_f64();
    let probe_seconds = probe.after();
    let (repeats, peak_bytes, version) = match outcome {
        reknit_harness_peers::Outcome::Finished { repeats, peak_bytes, version } => (repeats, peak_bytes, version),
        reknit_harness_peers::Outcome::Missing(why) => return Ok(failed(Status::Missing, why)),
        reknit_harness_peers::Outcome::Crashed(why) => return Ok(failed(Status::Crash, why)),
        reknit_harness_peers::Outcome::Timeout(why) => return Ok(failed(Status::Timeout, why)),
    };

    let output = Matrices { columns, distances: &mut distances, predecessors: predecessors.as_deref_mut() };
    if let Err(fault) = output.verify(graph, &written_sources, &rows) {
        return Ok(failed(Status::Wrong, format!("{fault:#}")));
    }
    let reported = repeats.first().context("the peer has finished without a timing")?;
    let seconds = reported.total_seconds();
    let timing = Timing {
        seconds,
        cpu_seconds: reported.cpu_seconds,
        probe_seconds,
        stages: Stages { preprocessing: reported.preprocessing_seconds, ..Stages::default() },
        rows_verified: rows.len(),
        peak_bytes,
        doubt: (seconds > lifetime).then(|| "it reported more seconds than its process ran; check its unit".into()),
    };
    Ok(PeerRun { outcome: Outcome::Verified(timing), version })
}

fn failed(status: Status, why: String) -> PeerRun {
    PeerRun { outcome: Outcome::Failed(status, why), version: None }
}
