//! The crate `cch` (customizable contraction hierarchies) as a peer: `cch-driver FOLDER`. See docs/contenders.md.

#![forbid(unsafe_code)]

use cch::graph::Graph;
use cch::{Cch, ElimTreeQuery, INF_WEIGHT};
use rust_peers::{Job, Result, Stopwatch, Timing, print_version};

fn main() -> Result<()> {
    let job = Job::from_arguments()?;
    // Every weight that cch can hold is exact as an `f64`, so one type serves for all jobs.
    let arcs = job.read_arcs::<f64>()?;
    if let Some((.., weight)) = arcs.iter().find(|(.., weight)| weight.fract() != 0.0) {
        println!("missing cch takes only whole weights, and this graph has the weight {weight}");
        return Ok(());
    }
    let graph = to_graph(job.vertices, &arcs);
    // cch customizes through rayon. This pool has no thread but ours, so no time goes into handing work over.
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;
    // Not zeros, so that the pages are mapped before the timing.
    let mut distances = vec![INF_WEIGHT; job.sources.len() * job.vertices];

    solve(&graph, job.warm_up_sources(), &mut distances)?;
    let timings: Vec<_> =
        (0..job.repeats).map(|_| solve(&graph, &job.sources, &mut distances)).collect::<Result<_>>()?;
    if distances.chunks(job.vertices.max(1)).any(|row| has_overflowed(&arcs, row)) {
        println!("missing cch holds only distances below {INF_WEIGHT}, and this graph has longer ones");
        return Ok(());
    }
    print_version(&["cch", "amd"]);
    job.answer(&timings, &distances, INF_WEIGHT, f64::from)
}

/// Builds cch's CSR graph. An arc that is too heavy for cch is closed, and `has_overflowed` tells if a path needed it.
fn to_graph(vertices: usize, arcs: &[(u32, u32, f64)]) -> Graph {
    Graph {
        first_out: (0..=vertices as u32).map(|vertex| arcs.partition_point(|arc| arc.0 < vertex) as u32).collect(),
        head: arcs.iter().map(|&(_, head, _)| head).collect(),
        weight: arcs.iter().map(|&(.., weight)| weight.min(INF_WEIGHT.into()) as u32).collect(),
    }
}

/// Preprocesses the graph, writes a row of `distances` for each source, and returns the time that both took.
///
/// The loop takes the same steps as `cch::distance_matrix`, which would also allocate the result inside the timing.
fn solve(graph: &Graph, sources: &[u32], distances: &mut [u32]) -> Result<Timing> {
    let mut stopwatch = Stopwatch::start();
    let vertices = graph.node_count();
    // On road networks, this order gives fewer shortcuts and faster rows than either of cch's own orders.
    let (order, ..) = amd::order(vertices as u32, &graph.first_out, &graph.head, &amd::Control::default())
        .map_err(|status| format!("amd cannot order the graph: {status:?}"))?;
    let hierarchy = Cch::build(graph, &order);
    let metric = hierarchy.customize(&graph.weight);
    let (view, metric) = (hierarchy.view(), metric.view());
    let mut query = ElimTreeQuery::new(&view);
    // cch sweeps the targets in the order given. From the highest rank down, the sweep runs straight through memory,
    // which saves more time than it takes to put each row back into the order of the vertex numbers.
    query.pin_targets(&order.into_iter().rev().collect::<Vec<_>>());
    let mut from_the_top = vec![0; vertices];
    stopwatch.end_preprocessing();

    for (&source, row) in sources.iter().zip(distances.chunks_mut(vertices.max(1))) {
        query.reset_source();
        query.add_source_and_run(&metric, source);
        query.get_distances_to_targets(&mut from_the_top);
        for (distance, &rank) in row.iter_mut().zip(&hierarchy.rank) {
            *distance = from_the_top[vertices - 1 - rank as usize];
        }
    }
    Ok(stopwatch.stop())
}

/// Whether the row lacks a distance because it was too long for cch, which reports such a distance as "no path".
///
/// All shorter distances are right, so a distance is lacking exactly if an arc leads out of the reached vertices.
fn has_overflowed(arcs: &[(u32, u32, f64)], row: &[u32]) -> bool {
    let is_reached = |vertex: u32| row[vertex as usize] < INF_WEIGHT;
    !row.iter().all(|&distance| distance < INF_WEIGHT)
        && arcs.iter().any(|&(tail, head, _)| is_reached(tail) && !is_reached(head))
}
