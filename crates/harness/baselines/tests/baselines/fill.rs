use reknit_harness_baselines::{Stores, fill};

#[test]
fn fill_writes_every_cell_and_no_other() {
    for stores in Stores::ALL {
        for (threads, cells) in [(1, 0), (1, 5), (1, 1000), (3, 2), (3, 1001)] {
            let (mut distances, mut predecessors) = (vec![0u32; cells + 2], vec![0u16; cells + 2]);
            fill(stores, threads, &mut distances[1..=cells], Some(&mut predecessors[1..=cells])).unwrap();
            assert_eq!(distances, [vec![0], vec![0x5a5a_5a5a; cells], vec![0]].concat());
            assert_eq!(predecessors, [vec![0], vec![0x5a5a; cells], vec![0]].concat());
        }
    }
}
