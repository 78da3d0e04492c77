//! The verifier rejects every kind of wrong row.

use reknit::{Graph, Verifier, Violation};

const NONE: u16 = u16::MAX;
const FAR: u32 = u32::MAX;

/// The graph has an edge of weight 1 between 0 and 1, a triangle of zero weights on 1, 2 and 3, a long edge from 0 to
/// 3, and the isolated vertex 4.
fn check(distances: [u32; 5], predecessors: [u16; 5]) -> (Result<(), Violation>, Result<(), Violation>) {
    let graph = Graph::undirected(5, [(0, 1, 1), (1, 2, 0), (2, 3, 0), (3, 1, 0), (0, 3, 9)]).unwrap();
    let mut verifier = Verifier::new(&graph);
    (verifier.check_paths(0, &distances, &predecessors), verifier.check_distances(0, &distances))
}

#[test]
fn every_shortest_path_tree_passes() {
    for predecessors in [[NONE, 0, 1, 2, NONE], [NONE, 0, 3, 1, NONE]] {
        assert_eq!(check([0, 1, 1, 1, FAR], predecessors), (Ok(()), Ok(())));
    }
}

#[test]
fn a_wrong_distance_is_rejected() {
    for distances in [[0, 1, 1, 2, FAR], [0, 0, 0, 0, FAR], [0, 1, 1, FAR, FAR], [0, 1, 1, 1, 5], [1, 2, 2, 2, FAR]] {
        let (with_predecessors, alone) = check(distances, [NONE, 0, 1, 2, NONE]);
        assert!(with_predecessors.is_err() && alone.is_err(), "{distances:?}");
    }
}

#[test]
fn a_predecessor_that_is_slack_missing_or_no_neighbour_is_rejected() {
    for wrong in [
        [NONE, 0, 1, 0, NONE],
        [NONE, 0, 1, NONE, NONE],
        [NONE, 0, 0, 2, NONE],
        [NONE, 0, 1, 77, NONE],
        [NONE, 0, 1, 2, 3],
    ] {
        assert!(matches!(check([0, 1, 1, 1, FAR], wrong).0, Err(Violation::WrongPredecessor { .. })), "{wrong:?}");
    }
    assert_eq!(check([0, 1, 1, 1, FAR], [1, 0, 1, 2, NONE]).0, Err(Violation::WrongSource));
}

#[test]
fn a_cycle_of_zero_weights_is_rejected_though_every_arc_is_tight() {
    for predecessors in [[NONE, 0, 3, 2, NONE], [NONE, 3, 1, 2, NONE]] {
        assert!(matches!(check([0, 1, 1, 1, FAR], predecessors).0, Err(Violation::Cycle { .. })));
    }
}

#[test]
fn reals_may_differ_by_rounding_and_no_more() {
    let graph = Graph::directed(3, [(0, 1, 0.1), (1, 2, 0.2)]).unwrap();
    let mut verifier = Verifier::new(&graph);
    for (last, is_right) in
        [(0.3, true), (0.1 + 0.2, true), (0.3 + 1e-11, false), (0.3 - 1e-11, false), (f64::NAN, false)]
    {
        assert_eq!(verifier.check_paths(0, &[0.0, 0.1, last], &[NONE, 0, 1]).is_ok(), is_right, "{last}");
        assert_eq!(verifier.check_distances(0, &[0.0, 0.1, last]).is_ok(), is_right, "{last}");
    }
    assert!(matches!(verifier.check_distances(0, &[0.0]), Err(Violation::WrongShape { .. })));
}
