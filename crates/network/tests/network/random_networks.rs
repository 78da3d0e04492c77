use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reknit_network::internal::{Directedness, Links, Zones};
use reknit_network::{Error, Length, Listed, Network, Trips};

type Table = Vec<Vec<f64>>;

/// A small network with zones, zero weights, loops, parallel links and islands, and its lightest arcs.
/// Weights are multiples of a quarter, so that every sum is exact.
fn random_network(random: &mut ChaCha8Rng) -> (Network, Table, usize) {
    let size = random.random_range(1..14);
    let closed = if random.random() { random.random_range(0..=size) } else { 0 };
    let unit = [1.0, 0.25, 2e9][random.random_range(0..3)];
    let id_spacing = [1, 1_000_000_007][random.random_range(0..2)];
    let share_of_arcs = [0.0, 0.5, 1.0][random.random_range(0..3)];
    let id = |vertex: usize| (vertex as i64 - 2) * id_spacing;

    let mut links = Links::new();
    let mut arcs = vec![vec![f64::INFINITY; size]; size];
    (0..size).for_each(|vertex| links.add_vertex(id(vertex)).unwrap());
    for _ in 0..random.random_range(0..3 * size) {
        let (from, to) = (random.random_range(0..size), random.random_range(0..size));
        let weight = [0.0, 1.0, 2.0, 3.0, 7.0, f64::INFINITY][random.random_range(0..6)] * unit;
        let directedness = if random.random_bool(share_of_arcs) { Directedness::Forward } else { Directedness::Both };
        links.add(id(from), id(to), Length::Real(weight), directedness).unwrap();
        arcs[from][to] = arcs[from][to].min(weight);
        if directedness == Directedness::Both {
            arcs[to][from] = arcs[to][from].min(weight);
        }
    }
    let zones = Zones { last_zone: id(closed) - 1, first_through: id(closed) };
    (links.into_zoned_network(zones).unwrap(), arcs, closed)
}

/// Zones need no splitting here: they are simply never the middle vertex.
fn floyd_warshall(arcs: &Table, closed: usize) -> Table {
    let mut table = arcs.clone();
    (0..arcs.len()).for_each(|vertex| table[vertex][vertex] = 0.0);
    for middle in closed..arcs.len() {
        for (from, to) in pairs(arcs.len()) {
            table[from][to] = table[from][to].min(table[from][middle] + table[middle][to]);
        }
    }
    table
}

fn pairs(size: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..size).flat_map(move |from| (0..size).map(move |to| (from, to)))
}

/// Every other network has been through its stored form, and so is disassembled.
fn for_each_case(check: impl Fn(&Network, &Table, usize, &mut ChaCha8Rng)) {
    for seed in 0..400 {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let (mut network, arcs, closed) = random_network(&mut random);
        if seed % 2 == 0 {
            let copy = Network::from_bytes(&network.to_bytes().unwrap()).unwrap();
            assert_eq!((copy.ids(), copy.zones().len()), (network.ids(), closed));
            network = copy;
        }
        println!("seed {seed}: {closed} closed zones, arcs {arcs:?}");
        check(&network, &arcs, closed, &mut random);
    }
}

#[test]
fn submatrices_and_their_summaries_are_right() {
    for_each_case(|network, arcs, closed, random| {
        let expected = floyd_warshall(arcs, closed);
        let mut pick = || (0..9).map(|_| random.random_range(0..arcs.len() as u32)).collect::<Vec<_>>();
        let (sources, targets) = (pick(), pick());
        let sides = [&sources, &targets].map(|vertices| network.select_vertices(vertices).unwrap());
        let question = network.question().sources(&sides[0]).targets(&sides[1]);
        let (distances, predecessors) = question.distances_and_predecessors().unwrap();
        for (cell, (row, column)) in pairs(9).enumerate() {
            let (from, to) = (sources[row] as usize, targets[column] as usize);
            assert_eq!(distances[cell], expected[from][to]);
            if from == to || distances[cell].is_infinite() {
                assert_eq!(predecessors[cell], -9999);
            } else {
                let before = predecessors[cell] as usize;
                assert!(before == from || before >= closed);
                assert_eq!(expected[from][before] + arcs[before][to], distances[cell]);
            }
        }
        for (&source, summary) in sources.iter().zip(question.summaries(None).unwrap()) {
            let others = targets.iter().filter(|&&target| target != source);
            let reached: Vec<_> =
                others.map(|&target| expected[source as usize][target as usize]).filter(|d| d.is_finite()).collect();
            assert_eq!(summary.reachable, reached.len() as u64);
            assert_eq!(summary.total.to_f64(), reached.iter().sum::<f64>());
            assert_eq!(summary.eccentricity.to_f64(), reached.into_iter().fold(0.0, f64::max));
        }
    });
}

fn rows(listed: Listed<'_>, sources: &[u32], targets: &[u32]) -> Vec<((u32, u32), f64)> {
    let distance = |length: Option<Length>| length.map_or(f64::INFINITY, Length::to_f64);
    listed.iter().map(|pair| ((sources[pair.row], targets[pair.column]), distance(pair.distance))).collect()
}

#[test]
fn lists_pairs_and_masses_respect_zones_and_a_radius() {
    for_each_case(|network, arcs, closed, random| {
        let expected = floyd_warshall(arcs, closed);
        let mut pick = || (0..9).map(|_| random.random_range(0..arcs.len() as u32)).collect::<Vec<_>>();
        let (sources, targets) = (pick(), pick());
        let radius = [0.0, 0.75, 3.9, 6e9, f64::INFINITY][random.random_range(0..5)];
        let sides = [&sources, &targets].map(|vertices| network.select_vertices(vertices).unwrap());
        let question = network.question().sources(&sides[0]).targets(&sides[1]).within(radius);
        let row = |(&from, &to): (&u32, &u32)| ((from, to), expected[from as usize][to as usize]);
        let is_inside = |distance: f64| distance.is_finite() && distance <= radius;

        let (mut lists, masses) = (Vec::new(), [1.0, 2.0, 4.0, 8.0, 16.0, 32.0, 64.0, 128.0, 256.0]);
        let outcome = question.for_each_nearest(4, |listed| {
            lists.push(rows(listed, &sources, &targets));
            Ok::<(), Error>(())
        });
        assert!(outcome.is_ok() && lists.len() == 9);
        for ((from, list), summary) in sources.iter().zip(lists).zip(question.summaries(Some(&masses)).unwrap()) {
            let mut inside: Vec<_> =
                targets.iter().map(|to| row((from, to))).zip(masses).filter(|it| is_inside(it.0.1)).collect();
            inside.sort_by(|a, b| a.0.1.total_cmp(&b.0.1));
            assert!(list.into_iter().eq(inside.iter().map(|it| it.0).take(4)));
            assert_eq!(summary.mass, inside.iter().map(|it| it.1).sum());
            assert_eq!(summary.reachable as usize, inside.iter().filter(|it| it.0.0.1 != *from).count());
        }
        let mut found = Vec::new();
        let outcome = question.for_each_pair(|listed| {
            found.extend(rows(listed, &sources, &targets));
            Ok::<(), Error>(())
        });
        assert!(outcome.is_ok());
        assert!(found.into_iter().eq(sources.iter().zip(&targets).map(row).filter(|it| it.1 <= radius)));
    });
}

#[test]
fn paths_follow_arcs_and_avoid_closed_zones() {
    for_each_case(|network, arcs, closed, _| {
        let expected = floyd_warshall(arcs, closed);
        for (from, to) in pairs(arcs.len()) {
            let sides = [from, to].map(|vertex| network.select_vertices(&[vertex as u32]).unwrap());
            let Some(route) =
                network.question().sources(&sides[0]).targets(&sides[1]).routes().unwrap().pop().flatten()
            else {
                assert!(expected[from][to].is_infinite());
                continue;
            };
            let steps: Vec<_> = route
                .steps()
                .iter()
                .map(|step| (network.ids().find(step.id).unwrap() as usize, step.distance.to_f64()))
                .collect();
            assert_eq!((steps[0], steps[steps.len() - 1]), ((from, 0.0), (to, expected[from][to])));
            for &[(tail, before), (head, after)] in steps.array_windows() {
                assert_eq!(before + arcs[tail][head], after);
                assert!(tail == from || tail >= closed);
            }
        }
    });
}

#[test]
fn arcs_components_and_pairs_without_a_path_are_counted() {
    for_each_case(|network, arcs, closed, _| {
        let (size, connectivity) = (arcs.len(), network.connectivity());
        assert_eq!(network.arc_count(), pairs(size).filter(|&(a, b)| a != b && arcs[a][b].is_finite()).count());
        let missing = floyd_warshall(arcs, closed).concat().iter().filter(|distance| distance.is_infinite()).count();
        assert_eq!((connectivity.pairs_without_path, connectivity.exact), (missing as u64, true));
        let open = floyd_warshall(arcs, 0);
        let is_lowest_of_component = |&a: &usize| (0..a).all(|b| (open[a][b] + open[b][a]).is_infinite());
        assert_eq!(connectivity.strong_components, (0..size).filter(is_lowest_of_component).count());
    });
}

#[test]
fn loads_conserve_trips_and_none_passes_through_a_closed_zone_or_leaves_its_own() {
    for_each_case(|network, arcs, closed, random| {
        let (size, expected) = (arcs.len(), floyd_warshall(arcs, closed));
        let amounts: Vec<f64> = pairs(size).map(|_| random.random_range(0..4).into()).collect();
        let (trips, question) = (Trips::from_matrix(size, size, &amounts).unwrap(), network.question());
        for (loads, amounts) in [(question.load_trips(&trips), amounts), (question.load(), vec![1.0; size * size])] {
            let (loads, mut starting, mut ending) = (loads.unwrap(), vec![0.0; size], vec![0.0; size]);
            let (mut staying, mut without_path, mut cost) = (0.0, vec![0.0; size], 0.0);
            for ((from, to), amount) in pairs(size).zip(amounts) {
                if from == to {
                    staying += amount;
                } else if expected[from][to].is_infinite() {
                    without_path[from] += amount;
                } else {
                    (starting[from], ending[to]) = (starting[from] + amount, ending[to] + amount);
                    cost += amount * expected[from][to];
                }
            }
            assert_eq!((loads.staying(), loads.without_path()), (staying, &without_path[..]));
            for (link, &flow) in network.links().unwrap().zip(loads.flows()).filter(|it| *it.1 != 0.0) {
                starting[link.from as usize] -= flow;
                ending[link.to as usize] -= flow;
                cost -= flow * link.weight.to_f64();
            }
            assert!(cost == 0.0 && starting == ending && starting[..closed].iter().all(|&rest| rest == 0.0));
        }
    });
}
