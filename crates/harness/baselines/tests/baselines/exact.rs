//! Dijkstra and PHAST against Floyd-Warshall, on graphs with zero weights, ties, loops, parallel arcs and islands.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reknit::{Graph, Predecessor, Verifier, Weight};
use reknit_harness_baselines::{ContractionHierarchy, Heap, dijkstra};

fn floyd_warshall<W: Weight>(count: usize, arcs: &[(u32, u32, W)]) -> Vec<Vec<W>> {
    let mut matrix = vec![vec![W::INFINITY; count]; count];
    let lower = |cell: &mut W, value: W| *cell = if value < *cell { value } else { *cell };
    (0..count).for_each(|vertex| matrix[vertex][vertex] = W::ZERO);
    arcs.iter().for_each(|&(tail, head, weight)| lower(&mut matrix[tail as usize][head as usize], weight));
    for via in 0..count {
        let onward = matrix[via].clone();
        for row in &mut matrix {
            let first = row[via];
            row.iter_mut().zip(&onward).for_each(|(cell, &rest)| lower(cell, first.plus(rest)));
        }
    }
    matrix
}

fn check<W: Weight, P: Predecessor>(count: usize, arcs: &[(u32, u32, W)], sources: &[u32], threads: usize) {
    let graph = Graph::directed(count, arcs.iter().copied()).unwrap();
    let (expected, mut verifier) = (floyd_warshall(count, arcs), Verifier::new(&graph));
    let hierarchy = ContractionHierarchy::of(&graph);
    for heap in Heap::ALL.map(Some).into_iter().chain([None]) {
        let solve = |distances: &mut [W], predecessors: Option<&mut [P]>| match heap {
            Some(heap) => dijkstra(heap, &graph, sources, threads, distances, predecessors),
            None => hierarchy.phast(sources, threads, distances, predecessors),
        };
        let cells = sources.len() * count;
        let (mut distances, mut alone) = (vec![W::ZERO; cells], vec![W::ZERO; cells]);
        let mut predecessors = vec![P::from_vertex(0); cells];
        solve(&mut distances, Some(&mut predecessors)).unwrap();
        solve(&mut alone, None).unwrap();
        assert_eq!(distances, alone);
        for (row, &source) in sources.iter().enumerate() {
            let (distances, predecessors) = (&distances[row * count..][..count], &predecessors[row * count..][..count]);
            for (&found, &right) in distances.iter().zip(&expected[source as usize]) {
                let is_near = W::NAME == "f64" && (found.to_f64() / right.to_f64() - 1.0).abs() < 1e-12;
                assert!(found == right || is_near, "{heap:?} from {source} in {arcs:?}");
            }
            assert_eq!(
                verifier.check_paths(source, distances, predecessors),
                Ok(()),
                "{heap:?} from {source} in {arcs:?}"
            );
        }
    }
}

fn check_random_graphs<W: Weight, P: Predecessor>(palettes: &[&[W]]) {
    for seed in 0..400 {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let count = random.random_range(1..if seed % 10 == 0 { 70 } else { 14 });
        let palette = palettes.choose(&mut random).unwrap();
        let two_way_share = *[0.0, 0.7, 1.0, 1.0].choose(&mut random).unwrap();
        let mut arcs = Vec::new();
        for _ in 0..random.random_range(0..3 * count) {
            let (a, b) = (random.random_range(0..count), random.random_range(0..count));
            let weight = *palette.choose(&mut random).unwrap();
            arcs.push((a, b, weight));
            arcs.extend(random.random_bool(two_way_share).then_some((b, a, weight)));
        }
        let sources: Vec<_> = (0..count).rev().chain([0, 0]).collect();
        check::<W, P>(count as usize, &arcs, &sources, random.random_range(1..4));
    }
}

#[test]
fn narrow_integers_are_exact() {
    check_random_graphs::<u32, u16>(&[&[0], &[1], &[0, 0, 1, 2], &[1, 2, 3, 5, 8, 13, 400]]);
}

#[test]
fn wide_integers_are_exact() {
    check_random_graphs::<u64, i32>(&[&[0, 1, 1 << 55], &[3, 4, 5_000_000_000]]);
}

#[test]
fn reals_give_trees_despite_rounding() {
    check_random_graphs::<f64, u32>(&[&[0.0, 0.1, 0.2, 0.3, 0.7], &[1e-20, 1e-16, 1e-13, 0.1, 0.3], &[0.1, 0.2, 1e30]]);
}

#[test]
fn distances_near_the_largest_integer_do_not_wrap() {
    let ring: Vec<_> =
        (0..4).flat_map(|a| [(a, (a + 1) % 4, 1_070_000_000u32), ((a + 1) % 4, a, 1_000_000_000)]).collect();
    check::<u32, u16>(5, &ring, &[0, 1, 2, 3, 4], 1);
}

#[test]
fn no_vertices_and_no_sources_are_no_work() {
    check::<u32, u16>(0, &[], &[], 2);
    check::<u32, u16>(2, &[(0, 1, 1)], &[], 0);
}
