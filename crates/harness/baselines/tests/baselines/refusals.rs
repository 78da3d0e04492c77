use reknit::{Error, Graph};
use reknit_harness_baselines::{ContractionHierarchy, Heap, dijkstra};

fn refusal(vertex_count: usize, source: u32, distance_cells: usize, predecessor_cells: usize) -> Error {
    let graph = Graph::undirected(vertex_count, [(0, 1, 1u32)]).unwrap();
    let (mut distances, mut predecessors) = (vec![0; distance_cells], vec![0u16; predecessor_cells]);
    let error = dijkstra(Heap::FourAry, &graph, &[source], 1, &mut distances, Some(&mut predecessors));
    assert_eq!(ContractionHierarchy::of(&graph).phast(&[source], 1, &mut distances, Some(&mut predecessors)), error);
    error.unwrap_err()
}

#[test]
fn a_job_that_cannot_be_done_is_an_error() {
    assert!(matches!(refusal(2, 2, 2, 2), Error::UnknownVertex { vertex: 2, vertex_count: 2, .. }));
    assert!(matches!(refusal(2, 0, 3, 2), Error::WrongOutputSize { rows: 1, columns: 2, found: 3, .. }));
    assert!(matches!(refusal(2, 0, 2, 1), Error::WrongOutputSize { rows: 1, columns: 2, found: 1, .. }));
    assert!(matches!(
        refusal(65536, 0, 65536, 65536),
        Error::PredecessorsTooNarrow { vertex_count: 65536, limit: 65535, .. }
    ));
}
