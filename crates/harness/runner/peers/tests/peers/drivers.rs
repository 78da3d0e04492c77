//! The drivers in `scripts/` and the manual's example, on a graph with a zero cycle, one-way arcs and an island.

use std::time::Duration;

use reknit::{Graph, Verifier, Weight};
use reknit_harness_peers::{Assignment, Outcome, Peer, read_peers};

use crate::repository;

fn check<W: Weight>(peer: &Peer, weight: impl Fn(u32) -> W, wants_paths: bool) {
    let arcs = [(0, 1, 7), (0, 2, 2), (2, 1, 3), (1, 3, 0), (3, 4, 0), (4, 1, 0), (4, 0, 1)];
    let graph = Graph::directed(6, arcs.map(|(tail, head, length)| (tail, head, weight(length)))).unwrap();
    let (asked_rows, timeout) = (peer.writes_asked_rows().then_some(&[0, 1, 2][..]), Duration::from_secs(120));
    let assignment = Assignment { graph: &graph, sources: &[3, 0, 5], asked_rows, repeats: 2, timeout };
    let (mut distances, mut predecessors) = ([W::ZERO; 18], [0u16; 18]);
    match peer.run(&assignment, &mut distances, wants_paths.then_some(&mut predecessors[..])).unwrap() {
        Outcome::Finished { repeats, .. } => assert_eq!(repeats.len(), 2),
        failure => panic!("{}: {failure:?}", peer.name()),
    }
    assert_eq!(distances[6..12], [W::ZERO, weight(5), weight(2), weight(5), weight(5), W::INFINITY], "{}", peer.name());
    let mut verifier = Verifier::new(&graph);
    for (&source, row) in assignment.sources.iter().zip(distances.chunks(6).zip(predecessors.chunks(6))) {
        let verdict = match wants_paths {
            true => verifier.check_paths(source, row.0, row.1),
            false => verifier.check_distances(source, row.0),
        };
        assert_eq!(verdict, Ok(()), "{}", peer.name());
    }
}

fn check_every_weight_type(peer: &Peer) {
    check(peer, |length| length, peer.has_predecessors());
    check(peer, |length| u64::from(length) << 33, false);
    check(peer, |length| f64::from(length) / 1048576.0, peer.has_predecessors());
}

fn listed(file: &str) -> Vec<Peer> {
    read_peers(&repository().join("scripts").join(file)).unwrap()
}

#[test]
fn the_eight_peers_are_listed_and_boosts_three_apart_as_well() {
    let peers = listed("peers.toml");
    let names: Vec<_> = peers.iter().map(Peer::name).collect();
    assert_eq!(names[..3], ["boost-4ary", "boost-relaxed", "boost-fibonacci"]);
    assert_eq!(names[3..], ["scipy", "igraph", "networkit", "petgraph", "cch"]);
    assert_eq!(listed("boost.toml"), peers[..3]);
}

#[test]
#[ignore = "needs scripts/install-peers"]
fn each_peer_gives_right_rows() {
    for peer in listed("peers.toml") {
        match peer.name() {
            // cch takes every type of weight, but only whole values and short distances.
            "cch" => {
                check(&peer, |length| length, false);
                check(&peer, |length| u64::from(length) << 20, false);
                check(&peer, f64::from, false);
            }
            _ => check_every_weight_type(&peer),
        }
    }
}

/// Runs cch from the start of a one-way path of two arcs. Returns the path's length, or the reason for refusing.
fn length_by_cch<W: Weight>(first: W, second: W) -> Result<W, String> {
    let peer = listed("peers.toml").into_iter().find(|peer| peer.name() == "cch").unwrap();
    let graph = Graph::directed(3, [(0, 1, first), (1, 2, second)]).unwrap();
    let timeout = Duration::from_secs(120);
    let assignment = Assignment { graph: &graph, sources: &[0], asked_rows: None, repeats: 1, timeout };
    let mut distances = [W::ZERO; 3];
    match peer.run(&assignment, &mut distances, None::<&mut [u16]>).unwrap() {
        Outcome::Finished { .. } => Ok(distances[2]),
        Outcome::Missing(reason) => Err(reason),
        failure => panic!("{failure:?}"),
    }
}

#[test]
#[ignore = "needs scripts/install-peers"]
fn cch_refuses_fractions_and_distances_that_it_cannot_hold() {
    assert_eq!(length_by_cch(1u64 << 30, (1 << 30) - 2), Ok((1 << 31) - 2));
    assert!(length_by_cch(1u64 << 30, (1 << 30) - 1).unwrap_err().contains("only distances below 2147483647"));
    assert!(length_by_cch(1u64, 1 << 33).unwrap_err().contains("only distances below 2147483647"));
    assert!(length_by_cch(1.0f64, 0.5).unwrap_err().contains("only whole weights"));
}

#[test]
#[ignore = "needs python3"]
fn the_examples_in_the_manual_give_right_rows() {
    for file in ["examples/peer/mine.toml", "examples/experiment/peers.toml"] {
        read_peers(&repository().join(file)).unwrap().iter().for_each(check_every_weight_type);
    }
}
