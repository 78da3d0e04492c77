//! Bad input is an error value that names its cause.

use std::sync::atomic::{AtomicBool, Ordering};

use reknit::{Disassembly, Error, Graph, Limits, Query};

use crate::generators::{seeded, streets};

#[test]
fn negative_and_nan_weights_are_refused_even_on_a_loop() {
    for (head, weight) in [(1, -1.0), (1, f64::NAN), (0, -3.0), (1, f64::NEG_INFINITY)] {
        let message = Graph::directed(2, [(0, head, weight)]).unwrap_err().to_string();
        assert!(message.contains(&format!("from 0 to {head} has the weight {weight}")), "{message}");
    }
}

#[test]
fn weights_whose_sum_could_wrap_need_a_wider_type() {
    let chain = [(0, 1, 2_000_000_000u32), (1, 2, 2_000_000_000), (2, 3, 2_000_000_000)];
    assert_eq!(Graph::directed(4, chain), Err(Error::WeightsTooLarge));
    assert_eq!(Graph::directed(3, [(0, 1, f64::MAX), (1, 2, f64::MAX)]), Err(Error::WeightsTooLarge));
    let wide = Graph::directed(4, chain.map(|(a, b, weight)| (a, b, u64::from(weight)))).unwrap();
    assert_eq!(Query::new(&wide).paths().unwrap().distance(0, 3), Some(6_000_000_000));
}

#[test]
fn unknown_vertices_are_named() {
    assert!(matches!(Graph::directed(2, [(0, 2, 1u32)]), Err(Error::UnknownVertex { vertex: 2, .. })));
    assert!(matches!(Graph::<u32>::directed(usize::MAX, []), Err(Error::TooMany { .. })));
    let graph = Graph::directed(2, [(0, 1, 1u32)]).unwrap();
    assert!(matches!(Query::new(&graph).sources(&[5]).summary(), Err(Error::UnknownVertex { vertex: 5, .. })));
    assert!(matches!(Query::new(&graph).targets(&[7]).summary(), Err(Error::UnknownVertex { vertex: 7, .. })));
}

#[test]
fn paper_refuses_a_directed_graph() {
    let disassembly = Disassembly::in_paper_order(&Graph::directed(2, [(0, 1, 1u32)]).unwrap(), Limits::paper());
    assert_eq!(disassembly.micro_solution(&mut [0; 4], &mut [0u16; 4]).unwrap_err(), Error::Directed);
}

#[test]
fn matrices_that_do_not_fit_are_refused_with_their_size() {
    let graph = Graph::<u32>::undirected(3_000_000, []).unwrap();
    let message = Query::new(&graph).paths().unwrap_err().to_string();
    assert!(message.starts_with("this needs 72.0 TB of memory"), "{message}");
}

#[test]
fn outputs_of_the_wrong_size_or_width_are_refused() {
    let graph = Graph::<u32>::undirected(65_536, []).unwrap();
    let query = Query::new(&graph).sources(&[0]).targets(&[1, 2]);
    assert!(matches!(query.write_distances(&mut [0u32; 3]), Err(Error::WrongOutputSize { found: 3, .. })));
    assert!(matches!(query.write_paths(&mut [0u32; 2], &mut [0u32; 1]), Err(Error::WrongOutputSize { found: 1, .. })));
    assert!(matches!(query.write_paths(&mut [0u32; 2], &mut [0u16; 2]), Err(Error::PredecessorsTooNarrow { .. })));
    assert!(matches!(query.clone().memory(100).summary(), Err(Error::BudgetTooSmall { budget: 100, .. })));
    assert_eq!(query.paths().unwrap_err(), Error::RoutesNeedAllTargets);
}

#[test]
fn cancelling_stops_the_work_midway() {
    let graph = Graph::undirected(2500, streets(&mut seeded(1), 50, 0.0)).unwrap();
    let (cancel, pieces) = (AtomicBool::new(false), std::sync::Mutex::new(0));
    let outcome = Query::new(&graph).threads(1).cancel(&cancel).for_each_row_piece(|_| {
        *pieces.lock().unwrap() += 1;
        cancel.store(true, Ordering::Relaxed);
    });
    assert_eq!((outcome, pieces.into_inner().unwrap()), (Err(Error::Cancelled), 1));
    assert_eq!(Disassembly::cancellable(&graph, Limits::default(), &cancel).unwrap_err(), Error::Cancelled);
}

#[test]
fn sparse_rows_that_point_outside_themselves_or_are_negative_are_refused() {
    let rows =
        |first_out: &[usize], heads: &[u32], weight| Graph::from_sparse_rows(first_out, heads, |_| weight, false);
    assert_eq!(rows(&[0, 1, 1], &[1], 2.0), Graph::undirected(2, [(0, 1, 2.0)]));
    assert_eq!(rows(&[0, 1, 1], &[1], f64::NAN), Graph::undirected(2, []));
    for (first_out, heads) in [(&[][..], &[][..]), (&[0, 2, 1], &[1]), (&[0, 1, 2], &[1]), (&[0, 1, 1], &[2])] {
        assert_eq!(rows(first_out, heads, 2.0), Err(Error::DamagedRows));
    }
    assert!(matches!(rows(&[0, 1, 1], &[1], -2.0), Err(Error::InvalidWeight { tail: 0, head: 1, .. })));
}
