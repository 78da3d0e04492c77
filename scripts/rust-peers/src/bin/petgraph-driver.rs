//! petgraph's Dijkstra on its CSR graph as a peer: `petgraph-driver FOLDER`. See docs/contenders.md.

#![forbid(unsafe_code)]

use std::error::Error;
use std::str::FromStr;

use petgraph::algo::{Measure, dijkstra};
use petgraph::csr::Csr;
use rust_peers::{Job, Result, Stopwatch, print_version};

fn main() -> Result<()> {
    let job = Job::from_arguments()?;
    print_version(&["petgraph"]);
    match job.weight_type.as_str() {
        "u32" => run(&job, u32::MAX, f64::from),
        "u64" => run(&job, u64::MAX, |distance| distance as f64),
        _ => run(&job, f64::INFINITY, |distance| distance),
    }
}

fn run<W>(job: &Job, no_path: W, to_f64: fn(W) -> f64) -> Result<()>
where
    W: Measure + Copy + FromStr<Err: Error + 'static>,
{
    let mut graph: Csr<(), W> =
        Csr::from_sorted_edges(&job.read_arcs::<W>()?).map_err(|_| "the arcs are not sorted")?;
    while graph.node_count() < job.vertices {
        graph.add_node(());
    }
    // Not zeros, so that the pages are mapped before the timing.
    let mut distances = vec![no_path; job.sources.len() * job.vertices];
    let mut solve = |sources: &[u32]| {
        let stopwatch = Stopwatch::start();
        for (&source, row) in sources.iter().zip(distances.chunks_mut(job.vertices.max(1))) {
            row.fill(no_path);
            for (vertex, distance) in dijkstra(&graph, source, None, |arc| *arc.weight()) {
                row[vertex as usize] = distance;
            }
        }
        stopwatch.stop()
    };

    solve(job.warm_up_sources());
    let timings: Vec<_> = (0..job.repeats).map(|_| solve(&job.sources)).collect();
    job.answer(&timings, &distances, no_path, to_f64)
}
