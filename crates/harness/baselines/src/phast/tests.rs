//! Every instruction set, kind of store and alignment writes the rows that the verifier accepts.

use reknit::{Graph, Verifier};

use super::*;

fn instruction_sets() -> Vec<Arch> {
    let mut sets = vec![Arch::Scalar, Arch::new()];
    #[cfg(target_arch = "x86_64")]
    sets.extend(pulp::x86::V3::try_new().map(Arch::V3));
    sets
}

fn check<W: Weight, P: Predecessor>(vertex_count: u32, weight: impl Fn(u32) -> W) {
    let street = |step| (step..vertex_count).map(move |vertex| (vertex - step, vertex));
    let edges = street(1).chain(street(23)).map(|(a, b)| (a, b, weight(1 + (a * 7919 + b * 31) % 97)));
    let graph = Graph::undirected(vertex_count as usize, edges).unwrap();
    let (hierarchy, mut verifier) = (ContractionHierarchy::of(&graph), Verifier::new(&graph));
    let sources: Vec<u32> = (0..35).map(|index| index * 37 % vertex_count).collect();
    let width = vertex_count as usize;
    for arch in instruction_sets() {
        for (is_large, offset) in [(false, 0), (true, 0), (true, 1), (false, 7)] {
            let cells = offset + sources.len() * width;
            let (mut distances, mut predecessors) = (vec![W::ZERO; cells], vec![P::from_vertex(0); cells]);
            let (distances, predecessors) = (&mut distances[offset..], &mut predecessors[offset..]);
            hierarchy
                .solve(Band { sources: &sources, distances, predecessors: Some(predecessors) }, 2, arch, is_large)
                .unwrap();
            for (&source, row) in sources.iter().zip(distances.chunks(width).zip(predecessors.chunks(width))) {
                assert_eq!(verifier.check_paths(source, row.0, row.1), Ok(()), "{arch:?}, {vertex_count} vertices");
            }
        }
    }
}

#[test]
fn rows_are_right_at_every_border_of_a_tile() {
    for vertex_count in [1, 31, 128, 255, 256, 257, 512, 513, 1101] {
        check::<u32, u16>(vertex_count, |weight| weight);
        check::<f64, u32>(vertex_count, |weight| f64::from(weight) / 7.0);
    }
}
