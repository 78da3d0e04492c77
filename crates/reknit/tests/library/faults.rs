//! Small graphs on which a plausible implementation goes wrong.

use reknit::{Disassembly, Graph, Limits, Verifier};

#[test]
fn parallel_edges_keep_the_lighter_one() {
    for edges in [[(0, 1, 3u32), (0, 1, 8)], [(1, 0, 8), (0, 1, 3)]] {
        let paths = Disassembly::of(&Graph::undirected(2, edges).unwrap(), Limits::default()).assemble().unwrap();
        assert_eq!((paths.distance(0, 1), paths.distance(1, 0)), (Some(3), Some(3)));
    }
}

#[test]
fn a_loop_is_no_path_and_an_island_has_none() {
    let graph = Graph::directed(3, [(0, 0, 7u32), (0, 1, 2)]).unwrap();
    let paths = Disassembly::of(&graph, Limits::default()).assemble().unwrap();
    assert_eq!((paths.distance(0, 0), paths.predecessor(0, 0), paths.route(0, 0)), (Some(0), None, Some(vec![0])));
    assert_eq!((paths.distance(0, 2), paths.route(0, 2), paths.distance(1, 0)), (None, None, None));
    assert_eq!((paths.distance(3, 0), paths.distance(0, 3)), (None, None));
}

#[test]
fn graphs_of_no_or_one_vertex_have_matrices() {
    for (size, expected) in [(0, None), (1, Some(0.0))] {
        let graph = Graph::<f64>::undirected(size, []).unwrap();
        assert_eq!(Disassembly::of(&graph, Limits::paper()).assemble().unwrap().distance(0, 0), expected);
    }
}

type Edges<W> = Vec<(u32, u32, W)>;

/// The edges under every numbering of the first `moved` vertices, which makes disassembly take every order.
fn renumberings<W: Copy>(edges: &[(u32, u32, W)], moved: u32) -> Vec<(Vec<u32>, Edges<W>)> {
    let mut orders = vec![vec![]];
    for vertex in 0..moved {
        let insertions =
            |order: Vec<u32>| (0..=order.len()).map(move |at| [&order[..at], &[vertex], &order[at..]].concat());
        orders = orders.into_iter().flat_map(insertions).collect();
    }
    let renamed =
        |names: &[u32]| edges.iter().map(|&(a, b, weight)| (names[a as usize], names[b as usize], weight)).collect();
    orders.into_iter().map(|names| (names.clone(), renamed(&names))).collect()
}

#[test]
fn an_edge_dropped_by_the_witness_test_does_not_hide_an_ancestor() {
    for (names, edges) in renumberings(&[(3, 0, 2u32), (4, 1, 2), (1, 0, 3), (4, 3, 2), (2, 0, 2)], 5) {
        let graph = Graph::undirected(5, edges).unwrap();
        for order in [Disassembly::of, Disassembly::in_paper_order] {
            assert_eq!(order(&graph, Limits::paper()).assemble().unwrap().distance(names[3], names[0]), Some(2));
        }
    }
}

#[test]
fn rounding_around_a_zero_edge_leaves_no_predecessor_cycle() {
    for (_, edges) in renumberings(&[(3, 2, 0.7), (3, 4, 0.1), (4, 1, 0.3), (1, 0, 0.2), (0, 2, 0.0)], 5) {
        let graph = Graph::undirected(5, edges).unwrap();
        let disassembly = Disassembly::in_paper_order(&graph, Limits::paper());
        let (mut swept, mut assembled) = (([0.0; 25], [0u16; 25]), ([0.0; 25], [0u16; 25]));
        disassembly.query().write_paths(&mut swept.0, &mut swept.1).unwrap();
        disassembly.micro_solution(&mut assembled.0, &mut assembled.1).unwrap().assemble();
        for (distances, predecessors) in [swept, assembled] {
            for (source, (row, before)) in (0..).zip(distances.chunks(5).zip(predecessors.chunks(5))) {
                assert_eq!(Verifier::new(&graph).check_paths(source, row, before), Ok(()), "{graph:?}");
            }
        }
    }
}

#[test]
fn the_largest_distance_that_a_type_holds_is_not_taken_for_no_path() {
    let graph = Graph::directed(3, [(0, 1, u32::MAX - 2), (1, 2, 1)]).unwrap();
    let disassembly = Disassembly::of(&graph, Limits::default());
    assert_eq!(disassembly.assemble().unwrap().distance(0, 2), Some(u32::MAX - 1));
    assert_eq!(disassembly.query().summary().unwrap()[0].total(), 2 * u128::from(u32::MAX) - 3);
}
