use reknit::Graph;
use reknit_harness_sampler::*;

fn unit(vertex_count: usize, edges: impl IntoIterator<Item = (u32, u32)>) -> Graph<u32> {
    Graph::undirected(vertex_count, edges.into_iter().map(|(a, b)| (a, b, 1))).unwrap()
}

fn roads(vertices: usize, seed: u64) -> Graph<u32> {
    road_like(Shape { vertices, mean_degree: 2.7, max_degree: 6, planar: true }, seed).unwrap()
}

fn reached_from_first(graph: &Graph<u32>) -> usize {
    let mut reached = std::collections::HashSet::from([0]);
    let mut pending = vec![0];
    while let Some(vertex) = pending.pop() {
        pending.extend(graph.arcs_from(vertex).iter().map(|arc| arc.head).filter(|&head| reached.insert(head)));
    }
    reached.len()
}

#[test]
fn pieces_are_connected_and_of_the_exact_size() {
    let whole = roads(900, 1);
    for (seed, size) in (0..).zip([1, 2, 17, 300, 899, 900]) {
        let piece = connected_piece(&whole, size, seed).unwrap();
        assert_eq!((piece.vertex_count(), reached_from_first(&piece)), (size, size));
        assert!(piece.is_symmetric());
    }
    assert_eq!(connected_piece(&whole, 900, 5).unwrap(), whole);
    assert_eq!(connected_piece(&whole, 0, 5).unwrap().vertex_count(), 0);
}

/// A change here changes every graph of the benchmark.
#[test]
fn seeds_give_the_same_result_on_every_platform() {
    // Each weight names its edge's lower end.
    let path = Graph::undirected(1000, (0..999).map(|vertex| (vertex, vertex + 1, vertex))).unwrap();
    let piece = connected_piece(&path, 4, 2014).unwrap();
    let weights: Vec<_> = piece.arcs().filter(|(tail, head, _)| tail < head).map(|(.., weight)| weight).collect();
    let total: u32 = roads(100, 2014).arcs().map(|(.., weight)| weight).sum();
    assert_eq!((weights, sample_vertices(1000, 3, 2014), total), (vec![718, 719, 720], vec![627, 714, 719], 272404));
}

#[test]
fn a_piece_avoids_small_islands_and_ignores_directions() {
    let graph = Graph::directed(50, [(10, 11, 4u32), (12, 11, 5), (30, 31, 6)]).unwrap();
    for seed in 0..20 {
        assert_eq!(connected_piece(&graph, 3, seed).unwrap().arcs().collect::<Vec<_>>(), [(0, 1, 4), (2, 1, 5)]);
    }
    assert!(matches!(connected_piece(&graph, 4, 0), Err(PieceError::TooLarge { wanted: 4, largest: 3 })));
    assert!(matches!(connected_piece(&unit(0, []), 1, 0), Err(PieceError::TooLarge { wanted: 1, largest: 0 })));
}

#[test]
fn planarity_agrees_with_kuratowski() {
    let complete = |n| (0..n).flat_map(|a| (0..a).map(move |b| (a, b)));
    let utilities = || (0..3).flat_map(|a| (3..6).map(move |b| (a, b)));
    let petersen = (0..5).flat_map(|i| [(i, (i + 1) % 5), (i, i + 5), (i + 5, (i + 2) % 5 + 5)]);
    assert!(Statistics::of(&unit(4, complete(4))).planar);
    assert!(Statistics::of(&unit(5, complete(5).skip(1))).planar);
    assert!(Statistics::of(&unit(6, utilities().skip(1))).planar);
    assert!(!Statistics::of(&unit(5, complete(5))).planar);
    assert!(!Statistics::of(&unit(6, utilities())).planar);
    assert!(!Statistics::of(&unit(10, petersen)).planar);
}

#[test]
fn a_long_road_does_not_exhaust_the_stack() {
    assert!(Statistics::of(&unit(100_000, (1..100_000).map(|vertex| (vertex - 1, vertex)))).planar);
}

#[test]
fn statistics_count_arcs_and_neighbours() {
    let statistics = Statistics::of(&Graph::directed(5, [(0, 1, 1u32), (1, 0, 1), (2, 1, 1), (1, 3, 1)]).unwrap());
    assert_eq!(statistics, Statistics { vertices: 5, arcs: 4, max_degree: 3, planar: true });
    assert_eq!(statistics.mean_degree(), 0.8);
    assert_eq!(Statistics::of(&unit(0, [])).mean_degree(), 0.0);
}

#[test]
fn generated_graphs_have_the_shape_asked_for() {
    let shapes = [(100, 2.5, 8, true), (1000, 2.5, 6, true), (2000, 2.6, 5, true), (1900, 2.8, 14, false)];
    for (seed, (vertices, mean_degree, max_degree, planar)) in (0..).zip(shapes) {
        let graph = road_like(Shape { vertices, mean_degree, max_degree, planar }, seed).unwrap();
        let arcs = (vertices as f64 * mean_degree).round() as usize;
        assert_eq!(Statistics::of(&graph), Statistics { vertices, arcs, max_degree, planar });
        assert_eq!(reached_from_first(&graph), vertices);
    }
    for vertices in 0..12 {
        assert_eq!(roads(vertices, 0).vertex_count(), vertices);
    }
}

#[test]
fn variants_change_one_thing() {
    let plain = roads(400, 3);
    let one_way = with_one_way_streets(&plain, 1).unwrap();
    assert_eq!(one_way.arc_count(), plain.arc_count() / 2 + 399);
    assert_eq!((reached_from_first(&one_way), reached_from_first(&one_way.reversed())), (400, 400));

    let zero = with_zero_weights(&plain, 1).unwrap();
    assert_eq!(zero.arcs().filter(|&(.., weight)| weight == 0).count(), plain.arc_count() / 20 * 2);
    assert!(zero.is_symmetric());

    let real = with_real_weights(&plain).unwrap();
    assert!(real.is_symmetric() && real.arcs().any(|(.., weight)| weight.fract() != 0.0));
}

#[test]
fn sampled_vertices_are_distinct_and_never_too_many() {
    assert_eq!(sample_vertices(3, 10, 0), [0, 1, 2]);
    let sample = sample_vertices(100, 40, 0);
    assert!(sample.len() == 40 && sample.is_sorted_by(|a, b| a < b));
}

#[test]
fn a_sample_of_runs_has_long_runs_of_different_vertices_and_favours_none() {
    let mut drawn = [0; 50];
    for seed in 0..2000 {
        let sample = reknit_harness_sampler::sample_runs(50, 20, 6, seed);
        let runs: Vec<_> = sample.chunk_by(|a, b| (a + 1) % 50 == *b).map(<[u32]>::len).collect();
        assert_eq!(runs, [7, 7, 6]);
        assert_eq!(sample.iter().collect::<std::collections::BTreeSet<_>>().len(), 20);
        sample.iter().for_each(|&vertex| drawn[vertex as usize] += 1);
    }
    assert!(drawn.iter().all(|count| (720..880).contains(count)), "{drawn:?}");
    assert_eq!(reknit_harness_sampler::sample_runs(3, 5, 6, 1), [0, 1, 2]);
}
