//! Calls each built-in solver. This is the code that is timed, from the graph in memory to the finished result.

use std::time::Instant;

use anyhow::{Result, bail};
use reknit::{Disassembly, Graph, Limits, Predecessor, Query, Weight};
use reknit_harness_baselines::{ContractionHierarchy, Heap, dijkstra, reach};

use crate::check::{Matrices, Summaries};
use crate::contender::Contender;
use crate::job::Job;
use crate::outcome::Stages;

pub(super) fn matrices<W: Weight, P: Predecessor>(
    job: &Job,
    graph: &Graph<W>,
    sources: &[u32],
    targets: Option<&[u32]>,
    output: &mut Matrices<W, P>,
) -> Result<Stages> {
    let (distances, predecessors) = (&mut *output.distances, output.predecessors.as_deref_mut());
    match job.contender() {
        Contender::Paper => paper(Disassembly::in_paper_order, job, graph, distances, predecessors),
        Contender::PaperLiteral => paper(Disassembly::in_literal_paper_order, job, graph, distances, predecessors),
        Contender::Sweep => {
            let ((), stages) = sweep(job, graph, |query| {
                let query = if let Some(targets) = targets { query.sources(sources).targets(targets) } else { query };
                match predecessors {
                    Some(predecessors) => query.write_paths(distances, predecessors),
                    None => query.write_distances(distances),
                }
            })?;
            Ok(stages)
        }
        Contender::Dijkstra(heap) => {
            dijkstra(heap, graph, sources, job.threads, distances, predecessors)?;
            Ok(Stages::default())
        }
        Contender::Phast => {
            let mut laps = Laps::start();
            let hierarchy = ContractionHierarchy::of(graph);
            let preprocessing = laps.next();
            hierarchy.phast(sources, job.threads, distances, predecessors)?;
            Ok(Stages { preprocessing, ..Stages::default() })
        }
        Contender::Fill | Contender::Peer => bail!("{} is not one of the worker's solvers", job.name),
    }
}

/// Computes a summary for each source. `sweep` takes all sources, and Dijkstra those given. `masses` may be empty.
pub(super) fn summaries<W: Weight>(
    job: &Job,
    graph: &Graph<W>,
    sources: &[u32],
    radius: W,
    masses: &[f64],
) -> Result<(Summaries<W>, Stages)> {
    match job.contender() {
        Contender::Sweep => sweep(job, graph, |query| {
            let query = query.within(radius);
            (if masses.is_empty() { query.summary() } else { query.summary_with_masses(masses) }).map(Summaries::Swept)
        }),
        Contender::Dijkstra(Heap::FourAry) if job.threads == 1 => {
            Ok((Summaries::Searched(reach(graph, sources, radius, masses)), Stages::default()))
        }
        _ => bail!("{} gives no summaries", job.name),
    }
}

fn paper<W: Weight, P: Predecessor>(
    disassemble: fn(&Graph<W>, Limits) -> Disassembly<W>,
    job: &Job,
    graph: &Graph<W>,
    distances: &mut [W],
    predecessors: Option<&mut [P]>,
) -> Result<Stages> {
    if !graph.is_symmetric() {
        return Err(reknit::Error::Directed.into());
    }
    let mut laps = Laps::start();
    let parts = disassemble(graph, job.limits().unwrap_or_default());
    let mut stages =
        Stages { disassembly: laps.next(), core_vertices: Some(parts.core_vertex_count()), ..Stages::default() };
    if let Some(predecessors) = predecessors {
        let core = parts.micro_solution(distances, predecessors)?;
        stages.micro_solution = laps.next();
        core.assemble();
    } else {
        let core = parts.micro_solution_distances(distances)?;
        stages.micro_solution = laps.next();
        core.assemble();
    }
    Ok(Stages { assembly: laps.next(), ..stages })
}

/// `sweep` solves its core as it goes, so its micro-solution is part of its assembly.
fn sweep<W: Weight, T>(
    job: &Job,
    graph: &Graph<W>,
    ask: impl FnOnce(Query<'_, W>) -> Result<T, reknit::Error>,
) -> Result<(T, Stages)> {
    let mut laps = Laps::start();
    let parts = Disassembly::of(graph, job.limits().unwrap_or_default());
    let stages =
        Stages { disassembly: laps.next(), core_vertices: Some(parts.core_vertex_count()), ..Stages::default() };
    let answer = ask(parts.query().threads(job.threads))?;
    Ok((answer, Stages { assembly: laps.next(), ..stages }))
}

struct Laps(Instant);

impl Laps {
    fn start() -> Self {
        Self(Instant::now())
    }

    fn next(&mut self) -> Option<f64> {
        let start = std::mem::replace(&mut self.0, Instant::now());
        Some((self.0 - start).as_secs_f64())
    }
}
