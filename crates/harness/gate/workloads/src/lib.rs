//! The regression gate's workloads for the engine and its rivals. They run on one thread and on seeded, synthetic roads.
//!
//! They have a crate of their own because it must not depend on `reknit-formats`. Some of that crate's dependencies are
//! not optimised, and the compiler would reuse their copies of the standard sort here, which adds 10% to some counts.
//!
//! This crate is internal to reknit: its interface may change in any release.

#![forbid(unsafe_code)]

use std::hint::black_box;
use std::sync::atomic::AtomicBool;

use reknit::internal::Reloader;
use reknit::{Along, Disassembly, Graph, Limits, Matrix, Query, Trips, Weight};
use reknit_harness_baselines::{ContractionHierarchy, Heap};
use reknit_harness_sampler::{
    Shape, road_like, sample_vertices, with_one_way_streets, with_real_weights, with_zero_weights,
};

const SEED: u64 = 1;

/// Large enough for several tiles and streaming stores, and small enough for valgrind.
pub const VERTICES: usize = 3000;

/// Work with its input prepared. It can be done any number of times.
pub type Work = Box<dyn FnMut()>;

/// A name, and the preparation, which is not measured.
pub type Workload = (&'static str, fn() -> Work);

/// The assemblies leave out the disassembly, so that neither hides a slowdown of the other.
///
/// This is a `static`, since the closures of a `const` would be compiled in the crate that uses them.
pub static WORKLOADS: [Workload; 28] = [
    ("disassembly", || disassembly(Disassembly::of, Limits::default())),
    ("disassembly-paper", || disassembly(Disassembly::in_paper_order, Limits::paper())),
    ("paper", paper),
    ("sweep", || sweep(&roads(VERTICES))),
    ("sweep-f64", || sweep(&with_real_weights(&roads(VERTICES)).unwrap())),
    ("sweep-one-way", || sweep(&with_one_way_streets(&roads(VERTICES), SEED).unwrap())),
    ("sweep-zero", || sweep(&with_zero_weights(&roads(VERTICES), SEED).unwrap())),
    ("sweep-distances", sweep_distances),
    ("skims", skims),
    ("summary", || asking(|query, _| drop(black_box(query.summary().unwrap())))),
    ("mass", || {
        asking(|query, radius| drop(black_box(query.within(radius).summary_with_masses(&[1.0; VERTICES]).unwrap())))
    }),
    ("within", || asking(|query, radius| list(query.within(radius / 4), usize::MAX))),
    ("nearest", || asking(|query, _| list(query.targets(&spread::<100>(29)), 3))),
    ("pairs", || {
        asking(|query, _| {
            drop(black_box(query.sources(&spread::<500>(7)).targets(&spread::<500>(1013)).pair_distances().unwrap()))
        })
    }),
    ("routes", || {
        asking(|query, _| {
            drop(black_box(query.sources(&spread::<500>(7)).targets(&spread::<500>(1013)).routes().unwrap()))
        })
    }),
    ("load", || asking(|query, _| drop(black_box(query.load().unwrap())))),
    ("load-trips", load_trips),
    ("reload", reload),
    ("bare-graph-few-rows", || bare_graph(&spread::<3>(997))),
    ("bare-graph-many-rows", || bare_graph(&spread::<300>(7))),
    ("phast-preprocessing", phast_preprocessing),
    ("phast", phast),
    ("dijkstra-4ary", || dijkstra(Heap::FourAry)),
    ("dijkstra-relaxed", || dijkstra(Heap::Relaxed)),
    ("dijkstra-fibonacci", || dijkstra(Heap::Fibonacci)),
    ("dijkstra-pairing", || dijkstra(Heap::Pairing)),
    ("dijkstra-priority-queue", || dijkstra(Heap::PriorityQueue)),
    ("dijkstra-keyed", || dijkstra(Heap::Keyed)),
];

/// A synthetic road network with the statistics of the paper's pieces of the USA.
pub fn roads(vertices: usize) -> Graph<u32> {
    road_like(Shape { vertices, mean_degree: 2.6, max_degree: 6, planar: true }, SEED).unwrap()
}

/// Both matrices, with their pages mapped.
pub fn matrices<W: Weight>(rows: usize, columns: usize) -> (Matrix<W>, Matrix<u16>) {
    let mut both = (Matrix::zeroed(rows, columns).unwrap(), Matrix::zeroed(rows, columns).unwrap());
    reknit_harness_baselines::fill(reknit_harness_baselines::Stores::Plain, 1, &mut both.0, Some(&mut both.1)).unwrap();
    both
}

fn disassembly(of: fn(&Graph<u32>, Limits) -> Disassembly<u32>, limits: Limits) -> Work {
    let graph = roads(VERTICES);
    Box::new(move || drop(black_box(of(&graph, limits))))
}

fn paper() -> Work {
    let disassembly = Disassembly::in_paper_order(&roads(VERTICES), Limits::paper());
    let (mut distances, mut predecessors) = matrices(VERTICES, VERTICES);
    Box::new(move || disassembly.micro_solution(&mut distances, &mut predecessors).unwrap().assemble())
}

fn sweep<W: Weight>(graph: &Graph<W>) -> Work {
    let disassembly = Disassembly::of(graph, Limits::default());
    let (mut distances, mut predecessors) = matrices::<W>(VERTICES, VERTICES);
    Box::new(move || disassembly.query().threads(1).write_paths(&mut distances, &mut predecessors).unwrap())
}

fn sweep_distances() -> Work {
    let disassembly = Disassembly::of(&roads(VERTICES), Limits::default());
    let (mut distances, _) = matrices::<u32>(VERTICES, VERTICES);
    Box::new(move || disassembly.query().threads(1).write_distances(&mut distances).unwrap())
}

/// The query decides whether a disassembly pays. It does for many rows and not for a few, so a wrong decision shows.
fn bare_graph(sources: &[u32]) -> Work {
    let (graph, sources) = (roads(VERTICES), sources.to_vec());
    let (mut distances, _) = matrices::<u32>(sources.len(), VERTICES);
    Box::new(move || Query::new(&graph).threads(1).sources(&sources).write_distances(&mut distances).unwrap())
}

fn skims() -> Work {
    let (graph, zones) = (roads(VERTICES), spread::<1000>(3));
    let arcs = graph.arcs().map(|(tail, head, weight)| (tail, head, weight, [tail.into(), 1.0]));
    let (along, disassembly) = (Along::directed(&graph, 2, arcs).unwrap(), Disassembly::of(&graph, Limits::default()));
    let (mut distances, mut sums) = (vec![1u32; zones.len().pow(2)], vec![1.0; 2 * zones.len().pow(2)]);
    Box::new(move || {
        disassembly
            .query()
            .threads(1)
            .sources(&zones)
            .targets(&zones)
            .write_skims(&along, &mut distances, &mut sums)
            .unwrap();
    })
}

/// Some zones, and made-up trips between them. Every other zone sends trips to only a few.
fn zones_and_trips() -> ([u32; 500], Trips) {
    let zones = spread::<500>(7);
    let amount = |cell: usize| {
        if (cell / zones.len()).is_multiple_of(2) || cell.is_multiple_of(11) { (cell % 13) as f64 } else { 0.0 }
    };
    let amounts = Vec::from_iter((0..zones.len().pow(2)).map(amount));
    (zones, Trips::from_matrix(zones.len(), zones.len(), &amounts).unwrap())
}

fn load_trips() -> Work {
    let (disassembly, (zones, trips)) = (Disassembly::of(&roads(VERTICES), Limits::default()), zones_and_trips());
    Box::new(move || {
        drop(black_box(disassembly.query().threads(1).sources(&zones).targets(&zones).load_trips(&trips).unwrap()))
    })
}

/// One iteration of a traffic assignment: new weights for the hierarchy, and a loading.
fn reload() -> Work {
    let (graph, (zones, trips)) = (roads(VERTICES), zones_and_trips());
    let (links, weights): (Vec<_>, Vec<_>) =
        graph.arcs().map(|(a, b, weight)| (Some([a, b]), f64::from(weight))).unzip();
    let (trips, never) = (Box::leak(Box::new(trips)), AtomicBool::new(false));
    let mut reloader = Reloader::new(VERTICES, &links, [(); 3].map(|()| zones.to_vec()), trips).unwrap();
    reloader.load(&weights, 1, &never).unwrap();
    Box::new(move || drop(black_box(reloader.load(&weights, 1, &never).unwrap())))
}

/// `ask` gets a query, and a radius that holds a tenth of the vertices around the first one.
fn asking(ask: fn(Query<'_, u32>, u32)) -> Work {
    let (graph, mut row) = (roads(VERTICES), [0; VERTICES]);
    Query::new(&graph).sources(&[0]).write_distances::<u32>(&mut row).unwrap();
    row.sort_unstable();
    let disassembly = Disassembly::of(&graph, Limits::default());
    Box::new(move || ask(disassembly.query().threads(1), row[VERTICES / 10]))
}

fn list(query: Query<'_, u32>, count: usize) {
    let visit = |_, list: &[_]| {
        black_box(list);
        Ok::<(), reknit::Error>(())
    };
    query.for_each_nearest(count, visit).unwrap();
}

/// Vertices that are `step` apart in number.
fn spread<const COUNT: usize>(step: usize) -> [u32; COUNT] {
    std::array::from_fn(|index| (index * step % VERTICES) as u32)
}

fn phast_preprocessing() -> Work {
    let graph = roads(VERTICES);
    Box::new(move || drop(black_box(ContractionHierarchy::of(&graph))))
}

fn phast() -> Work {
    let hierarchy = ContractionHierarchy::of(&roads(VERTICES));
    let sources: Vec<_> = (0..VERTICES as u32).collect();
    let (mut distances, mut predecessors) = matrices(VERTICES, VERTICES);
    Box::new(move || hierarchy.phast(&sources, 1, &mut distances, Some(&mut predecessors)).unwrap())
}

fn dijkstra(heap: Heap) -> Work {
    let (graph, sources) = (roads(VERTICES), sample_vertices(VERTICES, 20, SEED));
    let (mut distances, mut predecessors) = matrices(sources.len(), VERTICES);
    Box::new(move || {
        reknit_harness_baselines::dijkstra(heap, &graph, &sources, 1, &mut distances, Some(&mut predecessors)).unwrap();
    })
}
