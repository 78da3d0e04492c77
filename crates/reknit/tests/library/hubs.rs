//! Graphs with a few vertices that are joined to very many others, which the disassembly looks up in an index.

use rand::Rng;
use reknit::{Disassembly, Graph, Limits, Verifier};

use crate::generators::seeded;
use crate::trials::matrices;

#[test]
fn stars_wheels_and_several_hubs_are_taken_apart_completely_and_rightly() {
    const SIZE: u32 = 700;
    for seed in 0..24 {
        let mut random = seeded(seed);
        let (hubs, rim_share, is_directed) =
            (1 + seed as u32 % 3, [0.0, 0.5, 1.0, 1.0][seed as usize / 6], seed % 2 == 0);
        let mut ends = Vec::new();
        for vertex in hubs..SIZE {
            ends.extend((0..hubs).filter(|_| random.random_bool(0.9)).map(|hub| (hub, vertex)));
            ends.extend(random.random_bool(rim_share).then_some((vertex, (vertex + 1) % SIZE)));
        }
        let mut arcs = Vec::new();
        for (a, b) in ends {
            let weight = random.random_range(0..40u32);
            let back = if is_directed { random.random_range(0..40) } else { weight };
            arcs.extend([(a, b, weight), (b, a, back)].into_iter().filter(|_| !is_directed || random.random_bool(0.8)));
        }
        let graph = Graph::directed(SIZE as usize, arcs).unwrap();
        for order in [Disassembly::of, Disassembly::in_paper_order] {
            let disassembly = order(&graph, Limits::default());
            assert_eq!(disassembly.core_vertex_count(), 0, "seed {seed}");
            let (distances, predecessors) = matrices::<u32, u16>(&disassembly.query(), (SIZE * SIZE) as usize);
            let (mut verifier, size) = (Verifier::new(&graph), SIZE as usize);
            for (source, (row, before)) in (0..).zip(distances.chunks(size).zip(predecessors.chunks(size))) {
                assert_eq!(verifier.check_paths(source, row, before), Ok(()), "seed {seed}, row {source}");
            }
        }
    }
}
