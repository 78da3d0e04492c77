//! Graphs large enough for tiles, streaming stores and budgets, and graphs unlike roads.

use rand::Rng;
use reknit::internal::{InstructionSet, Method, Shape};
use reknit::{Along, Disassembly, Graph, Limits, Query, Verifier, Weight};

use crate::generators::{seeded, streets};

fn assert_verified(graph: &Graph<u32>, query: &Query<'_, u32>, misalignment: usize) -> (Vec<u32>, Vec<u16>) {
    let size = graph.vertex_count();
    let (mut distances, mut predecessors) =
        (vec![7; size * size + misalignment], vec![7u16; size * size + misalignment]);
    query.write_paths(&mut distances[misalignment..], &mut predecessors[misalignment..]).unwrap();
    assert!(
        distances.drain(..misalignment).all(|cell| cell == 7)
            && predecessors.drain(..misalignment).all(|cell| cell == 7)
    );
    let mut verifier = Verifier::new(graph);
    for (source, (row, before)) in (0..).zip(distances.chunks(size).zip(predecessors.chunks(size))) {
        assert_eq!(verifier.check_paths(source, row, before), Ok(()), "row {source}");
    }
    (distances, predecessors)
}

#[test]
fn a_matrix_beyond_the_cache_is_the_same_for_any_threads_alignment_and_budget() {
    let graph = Graph::undirected(47 * 47, streets(&mut seeded(2), 47, 0.15)).unwrap();
    let disassembly = Disassembly::of(&graph, Limits::default());
    let expected = assert_verified(&graph, &disassembly.query().threads(1), 0);
    for (index, set) in InstructionSet::available().into_iter().enumerate() {
        let query = disassembly.query().instruction_set(set).threads(2 + 3 * index).memory(1 << (20 + 2 * index));
        assert!(assert_verified(&graph, &query, 1 + 5 * index) == expected, "{}", set.name());
    }
    let too_tight_to_sweep = assert_verified(&graph, &disassembly.query().memory(50_000), 3);
    assert!(too_tight_to_sweep.0 == expected.0);
}

/// Every shape of pass on every instruction set gives the same distances, predecessors and sums, and the right ones.
fn passes_of_any_shape_agree<W: Weight>(weight: fn(u32) -> W) {
    let (mut random, size) = (seeded(6), 33 * 33);
    let arcs = streets(&mut random, 33, 0.0)
        .into_iter()
        .flat_map(|(a, b, it)| [(a, b, weight(it)), (b, a, weight(1 + it / 2))]);
    let graph = Graph::directed(size, arcs.filter(|_| random.random_bool(0.9))).unwrap();
    // With the weight as a quantity too, each sum must be its distance.
    let along = Along::from_values(&graph, 2, graph.arcs().flat_map(|arc| [arc.2.to_f64(), 1.0]).collect()).unwrap();
    let all = Vec::from_iter(0..size as u32);
    let mut some = |count: usize| Vec::from_iter((0..count).map(|_| random.random_range(0..size as u32)));
    let submatrices = [(some(150), all.clone(), 0), (some(700), some(517), 0), (some(60), some(1300), 40)];
    for (sources, targets, core) in &submatrices {
        let (disassembly, cells) =
            (Disassembly::of(&graph, Limits::default().with_n_min(*core)), sources.len() * targets.len());
        let query = disassembly.query().sources(sources).targets(targets);
        let answer = |query: &Query<'_, W>, offset: usize| {
            let (mut distances, mut before) = (vec![W::ZERO; cells + offset], vec![0u16; cells + offset]);
            let (mut skimmed, mut sums) = (vec![0.0; cells + offset], vec![0.0; 2 * cells + offset]);
            query.write_paths::<W, u16>(&mut distances[offset..], &mut before[offset..]).unwrap();
            query.write_skims(&along, &mut skimmed[offset..], &mut sums[offset..]).unwrap();
            assert!(distances[offset..].iter().map(|it| it.to_f64()).eq(skimmed[offset..].iter().copied()));
            assert!(skimmed[offset..] == sums[offset..][..cells]);
            (distances.split_off(offset), before.split_off(offset), sums.split_off(offset))
        };
        let expected = answer(&query.clone().method(Method::Sweep).threads(1), 0);
        assert!(expected.0 == answer(&query.clone().method(Method::Search), 0).0);
        if targets.len() == size {
            let mut verifier = Verifier::new(&graph);
            for (&source, (row, before)) in sources.iter().zip(expected.0.chunks(size).zip(expected.1.chunks(size))) {
                assert_eq!(verifier.check_paths(source, row, before), Ok(()));
            }
        }
        for set in InstructionSet::available() {
            for (index, (rows, groups)) in [(1, 1), (2, 3), (8, 2), (40, 1), (5, 100)].into_iter().enumerate() {
                let query = query.clone().method(Method::Sweep).instruction_set(set).shape(Shape::new(rows, groups));
                assert!(
                    answer(&query.threads(1 + index % 3), 7 * index) == expected,
                    "{}, {rows} by {groups}",
                    set.name()
                );
            }
        }
    }
}

#[test]
fn passes_of_any_shape_give_the_same_bytes() {
    passes_of_any_shape_agree::<u32>(|weight| weight);
    passes_of_any_shape_agree::<u64>(|weight| u64::from(weight) << 33);
    passes_of_any_shape_agree::<f64>(|weight| f64::from(weight) / 8.0);
}

#[test]
fn real_totals_are_the_same_bits_for_any_number_of_threads() {
    let edges = streets(&mut seeded(3), 70, 0.0).into_iter().map(|(a, b, weight)| (a, b, f64::from(weight) / 7.0));
    let disassembly = Disassembly::of(&Graph::undirected(4900, edges).unwrap(), Limits::default());
    let expected = disassembly.query().threads(1).summary().unwrap();
    for threads in [2, 5] {
        assert_eq!(disassembly.query().threads(threads).summary().unwrap(), expected);
    }
}

#[test]
fn streets_and_stars_leave_no_core() {
    let star = Graph::undirected(20_000, (1..20_000).map(|leaf| (0, leaf, 1u32))).unwrap();
    let city = Graph::undirected(10_000, streets(&mut seeded(4), 100, 0.0)).unwrap();
    for graph in [star, city] {
        assert_eq!(Disassembly::of(&graph, Limits::default()).core_vertex_count(), 0);
    }
}

#[test]
fn a_random_graph_keeps_a_core_instead_of_filling_in() {
    let mut random = seeded(5);
    let edges =
        (0..4000).map(|_| (random.random_range(0..1000), random.random_range(0..1000), random.random_range(50..100)));
    let graph = Graph::undirected(1000, edges).unwrap();
    let disassembly = Disassembly::of(&graph, Limits::default());
    assert!(disassembly.core_vertex_count() > 200, "{}", disassembly.core_vertex_count());
    assert_verified(&graph, &disassembly.query(), 0);
}

#[test]
fn each_limit_stops_removal() {
    // Removing a corner of a cube of equal edges needs no shortcut, since every face offers a witness.
    let cube = (0..8).flat_map(|corner| [1, 2, 4].map(|axis| (corner, corner ^ axis, 1u32)));
    let graph = Graph::undirected(8, cube).unwrap();
    for order in [Disassembly::of, Disassembly::in_paper_order, Disassembly::in_literal_paper_order] {
        let core = |limits| order(&graph, limits).core_vertex_count();
        assert_eq!(core(Limits::paper()), 1);
        assert_eq!(core(Limits::paper().with_n_min(5)), 5);
        assert_eq!(core(Limits::paper().with_d_max(2)), 8);
        assert_eq!(core(Limits::paper().with_d_max(3)), 1);
        assert_eq!(core(Limits::paper().with_i_max(-4)), 8);
        assert!(core(Limits::paper().with_i_max(-3)) < 8);
    }
}

#[test]
fn only_the_literal_reading_removes_a_neighbour_of_high_degree_at_once() {
    // Vertex 0 hangs from a clique of five, and vertex 6 hangs from the same clique. Removing 0 lowers the degree of
    // vertex 1 to four, which is far above that of 6.
    let clique = (1..6).flat_map(|a| (a + 1..6).map(move |b| (a, b, 1u32)));
    let graph = Graph::undirected(7, clique.chain([(0, 1, 1), (5, 6, 1)])).unwrap();
    let second_removed = |order: fn(&Graph<u32>, Limits) -> Disassembly<u32>| {
        let mut distances = [u32::MAX; 49];
        let disassembly = order(&graph, Limits::paper().with_n_min(5));
        // The micro-solution writes the rows of the core alone.
        drop(disassembly.micro_solution_distances(&mut distances).unwrap());
        (1..7).find(|vertex| distances[vertex * 7 + 2] == u32::MAX)
    };
    assert_eq!(second_removed(Disassembly::in_paper_order), Some(6));
    assert_eq!(second_removed(Disassembly::in_literal_paper_order), Some(1));
}

#[test]
fn a_witness_of_equal_length_saves_the_shortcut() {
    // A square loses a corner and its two edges without gaining a diagonal. A pentagon has no such witness.
    let core_of_ring = |size: u32| {
        let ring = Graph::undirected(size as usize, (0..size).map(|vertex| (vertex, (vertex + 1) % size, 1u32)));
        let limits = Limits::paper().with_i_max(-2).with_n_min(3);
        Disassembly::in_paper_order(&ring.unwrap(), limits).core_vertex_count()
    };
    assert_eq!((core_of_ring(4), core_of_ring(5)), (3, 5));
}
