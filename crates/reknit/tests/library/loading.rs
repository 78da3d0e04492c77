//! Loads, against walking each trip's path in Floyd-Warshall's distances.

use std::sync::atomic::AtomicBool;

use rand::Rng;
use rand::seq::IndexedRandom;
use reknit::internal::{InstructionSet, Method, Reloader, Work};
use reknit::{Disassembly, Error, Graph, Limits, Loads, Query, Trips, Weight};

use crate::generators::{Case, Drawn, Random, seeded, some_vertices, streets};
use crate::methods::work_of;
use crate::oracle::{Oracle, agree};
use crate::trials::{Trial, trials};

/// A source, a target and an amount.
type Trip = (u32, u32, f64);

fn is_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-10 * a.abs().max(b.abs())
}

/// The arcs of the path that one trip has taken. It fails unless the loaded arcs form one path without a repeated vertex.
fn path_of<W: Weight>(graph: &Graph<W>, loads: &[f64], [source, target]: [u32; 2]) -> Vec<u32> {
    let mut loaded: Vec<_> = graph.arcs().zip(loads).filter(|(_, load)| **load != 0.0).collect();
    let mut path = vec![source];
    while let Some(index) = loaded.iter().position(|((tail, ..), _)| Some(tail) == path.last()) {
        let ((_, head, _), &load) = loaded.swap_remove(index);
        assert!(load == 1.0 && !path.contains(&head), "the trip goes round a cycle: {path:?}, {head}");
        path.push(head);
    }
    assert!(loaded.is_empty() && path.last() == Some(&target), "{path:?} and {loaded:?} are loaded");
    path
}

fn check<W: Weight>(graph: &Graph<W>, oracle: &Oracle<W>, trips: &[Trip], radius: W, loads: &Loads) {
    check_loads(graph, oracle, trips, radius, loads.arcs(), loads.without_path());
    assert!(is_close(loads.staying(), trips.iter().filter(|trip| trip.0 == trip.1).map(|trip| trip.2).sum()));
}

/// Checks what holds whichever of several shortest paths each trip takes.
fn check_loads<W: Weight>(
    graph: &Graph<W>,
    oracle: &Oracle<W>,
    trips: &[Trip],
    radius: W,
    loads: &[f64],
    unserved: &[f64],
) {
    let (served, lost): (Vec<Trip>, Vec<Trip>) = trips.iter().partition(|it| oracle.distance(it.0, it.1) <= radius);
    assert!(is_close(unserved.iter().sum(), lost.iter().map(|trip| trip.2).sum()));

    let mut flows = vec![[0.0; 2]; graph.vertex_count()];
    let moves = graph.arcs().zip(loads).map(|((tail, head, _), &load)| (head, tail, load));
    for (supplied, drawn, amount) in moves.chain(served.iter().copied()) {
        flows[supplied as usize][0] += amount;
        flows[drawn as usize][1] += amount;
    }
    assert!(flows.iter().all(|&[entering, leaving]| is_close(entering, leaving)), "trips are not conserved: {flows:?}");

    let on_arcs: f64 = graph.arcs().zip(loads).map(|((.., weight), load)| weight.to_f64() * load).sum();
    let of_trips: f64 = served.iter().map(|&(from, to, amount)| oracle.distance(from, to).to_f64() * amount).sum();
    assert!(is_close(on_arcs, of_trips), "the loads cost {on_arcs}, and the trips {of_trips}");
}

/// Calls `ask` with the query as each method and each instruction set answers it.
fn by_both_methods<W: Weight>(query: &Query<'_, W>, ask: impl Fn(&Query<'_, W>)) {
    let sweeps = InstructionSet::available().into_iter().map(|set| (Method::Sweep, set));
    for (method, set) in sweeps.chain([(Method::Search, InstructionSet::best())]) {
        let work = work_of(&query.clone().method(method).instruction_set(set), &ask);
        assert!(work.iter().all(|&done| done == Work::Answer(method) || done == Work::Disassembly), "{work:?}");
    }
}

fn random_trips(random: &mut Random, sources: &[u32], targets: &[u32]) -> (Trips, Vec<Trip>) {
    let share = *[0.05, 0.5, 1.0].choose(random).unwrap();
    let mut amount = |_| if random.random_bool(share) { random.random_range(0.1..9.0) } else { 0.0 };
    let amounts: Vec<f64> = (0..sources.len() * targets.len()).map(&mut amount).collect();
    let pairs = sources.iter().flat_map(|&source| targets.iter().map(move |&target| (source, target)));
    let listed = pairs.zip(&amounts).map(|((source, target), &amount)| (source, target, amount)).collect();
    (Trips::from_matrix(sources.len(), targets.len(), &amounts).unwrap(), listed)
}

fn conserves_trips<W: Drawn>(count: u64, radii: &[W]) {
    for Trial { mut random, case, oracle, disassembly, description, .. } in trials::<W>(count) {
        println!("{description}");
        let [sources, targets] = [(); 2].map(|()| some_vertices(&mut random, case.size));
        let (trips, listed) = random_trips(&mut random, &sources, &targets);
        let one_each: Vec<_> = listed.iter().map(|&(source, target, _)| (source, target, 1.0)).collect();
        let radius = *radii.choose(&mut random).unwrap();
        by_both_methods(&disassembly.query().sources(&sources).targets(&targets).within(radius), |query| {
            check(disassembly.graph(), &oracle, &listed, radius, &query.load_trips(&trips).unwrap());
            check(disassembly.graph(), &oracle, &one_each, radius, &query.load().unwrap());
        });
    }
}

#[test]
fn trips_are_conserved_and_cost_their_distances() {
    conserves_trips::<u32>(600, &[0, 2, 300, u32::MAX - 1, u32::MAX - 1]);
    conserves_trips::<u64>(240, &[1, 9, u64::MAX - 1]);
    // No sum of the real weights comes near these radii, so rounding decides nothing.
    conserves_trips::<f64>(600, &[0.55, 2.05, f64::MAX, f64::MAX]);
}

fn walks_paths<W: Drawn>(count: u64) {
    for Trial { case, oracle, disassembly, all, description, .. } in trials::<W>(count).filter(|it| it.case.size < 14) {
        println!("{description}");
        let (size, graph) = (case.size, disassembly.graph());
        for method in [Method::Sweep, Method::Search] {
            let (query, mut walked) = (disassembly.query().method(method), vec![0.0; graph.arc_count()]);
            for (source, target) in all.iter().flat_map(|&source| all.iter().map(move |&target| (source, target))) {
                let loads = query.load_trips(&Trips::from_list(size, size, &[(source, target, 1.0)]).unwrap()).unwrap();
                if oracle.distance(source, target) == W::INFINITY {
                    assert!(
                        loads.arcs().iter().all(|&load| load == 0.0) && loads.without_path()[source as usize] == 1.0
                    );
                    continue;
                }
                let path = path_of(graph, loads.arcs(), [source, target]);
                assert!(agree(oracle.length(&path), oracle.distance(source, target)), "{path:?} is not shortest");
                path.windows(2).for_each(|arc| walked[graph.arc_index(arc[0], arc[1]).unwrap()] += 1.0);
            }
            assert_eq!(query.load().unwrap().arcs(), walked);
        }
    }
}

#[test]
fn each_trip_takes_one_shortest_path_without_a_cycle_and_all_pairs_are_the_sum_of_those() {
    walks_paths::<u32>(300);
    walks_paths::<f64>(300);
}

/// Streets whose weights are so varied that no two paths tie.
fn town_without_ties(random: &mut Random, side: u32) -> Case<f64> {
    let both_directions = streets(random, side, 0.0).into_iter().flat_map(|(a, b, _)| [(a, b), (b, a)]);
    let kept = Vec::from_iter(both_directions.filter(|_| random.random_bool(0.95)));
    let arcs = kept.into_iter().map(|(a, b)| (a, b, random.random_range(1.0..9.0)));
    Case { size: (side * side) as usize, arcs: arcs.collect(), is_directed: true }
}

fn walk_every_path(graph: &Graph<f64>, oracle: &Oracle<f64>, trips: &[Trip], radius: f64) -> Vec<f64> {
    let mut loads = vec![0.0; graph.arc_count()];
    for &(mut at, target, amount) in trips.iter().filter(|trip| oracle.distance(trip.0, trip.1) <= radius) {
        while at != target {
            let onward = |arc: &&reknit::Arc<f64>| (arc.weight + oracle.distance(arc.head, target)).to_bits();
            let next = graph.arcs_from(at).iter().min_by_key(onward).unwrap().head;
            loads[graph.arc_index(at, next).unwrap()] += amount;
            at = next;
        }
    }
    loads
}

#[test]
fn without_ties_loads_over_several_tiles_are_those_of_walking_every_path() {
    let mut random = seeded(1);
    let case = town_without_ties(&mut random, 24);
    let (graph, oracle, all) = (case.graph(), Oracle::of(&case), Vec::from_iter(0..case.size as u32));
    let (trips, listed) = random_trips(&mut random, &all, &all);
    let one_each: Vec<_> = listed.iter().map(|&(source, target, _)| (source, target, 1.0)).collect();
    for (limits, radius) in [(Limits::default(), f64::MAX), (Limits::default().with_n_min(40), 60.0)] {
        let expected = [&listed, &one_each].map(|trips| walk_every_path(&graph, &oracle, trips, radius));
        by_both_methods(&Disassembly::of(&graph, limits).query().within(radius), |query| {
            let loads = query.load_trips(&trips).unwrap();
            assert!(loads.arcs().iter().zip(&expected[0]).all(|(&found, &expected)| is_close(found, expected)));
            assert_eq!(query.load().unwrap().arcs(), expected[1]);
        });
    }
}

#[test]
fn threads_and_instruction_sets_give_the_same_bytes() {
    let mut random = seeded(2);
    let graph = Graph::undirected(900, streets(&mut random, 30, 0.1)).unwrap();
    let all = Vec::from_iter(0..900);
    let (trips, _) = random_trips(&mut random, &all, &all);
    for method in [Method::Sweep, Method::Search] {
        let query = Query::new(&graph).method(method);
        let expected = query.clone().threads(1).load_trips(&trips).unwrap();
        for (set, threads) in InstructionSet::available().into_iter().zip([5, 2, 3]) {
            assert_eq!(query.clone().threads(threads).instruction_set(set).load_trips(&trips).unwrap(), expected);
        }
    }
}

#[test]
fn a_knot_too_large_to_untie_is_searched() {
    let ring = Graph::directed(400, (0..400).map(|vertex| (vertex, (vertex + 1) % 400, 0u32))).unwrap();
    let work =
        work_of(&Query::new(&ring), |query| assert_eq!(query.load().unwrap().arcs(), [399.0 * 400.0 / 2.0; 400]));
    assert_eq!(work, [Work::Answer(Method::Search)]);
}

#[test]
fn reloading_follows_new_weights_and_takes_the_lightest_of_parallel_links() {
    for Trial { mut random, mut case, description, .. } in trials::<f64>(480) {
        println!("{description}");
        case.is_directed = true;
        let [sources, targets] = [(); 2].map(|()| some_vertices(&mut random, case.size));
        let (trips, listed) = random_trips(&mut random, &sources, &targets);
        let links: Vec<_> = case.arcs.iter().map(|&(a, b, weight)| weight.is_finite().then_some([a, b])).collect();
        let mut reloader = Reloader::new(case.size, &links, [sources, targets.clone(), targets], &trips).unwrap();
        for round in 0..4 {
            let weights: Vec<_> = case.arcs.iter().map(|arc| arc.2).collect();
            let (graph, loads) = (case.graph(), reloader.load(&weights, 1, &AtomicBool::new(false)).unwrap());
            let origins: Vec<_> = graph.origins(case.arcs.iter().copied()).into_iter().flatten().collect();
            assert!((0..links.len()).all(|link| loads.arcs()[link] == 0.0 || origins.contains(&link)));
            let of_arcs: Vec<_> = origins.iter().map(|&link| loads.arcs()[link]).collect();
            check_loads(&graph, &Oracle::of(&case), &listed, f64::MAX, &of_arcs, loads.without_path());
            // The last weights also change which arcs weigh nothing.
            case.arcs.iter_mut().for_each(|arc| arc.2 = arc.2 * random.random_range(1.0..4.0) + f64::from(round / 2));
        }
    }
}

#[test]
fn a_reloaded_trip_goes_round_no_cycle() {
    for Trial { mut random, mut case, description, .. } in trials::<f64>(600).filter(|it| it.case.size > 0) {
        println!("{description}");
        case.is_directed = true;
        let (graph, ends) = (case.graph(), [(); 2].map(|()| random.random_range(0..case.size as u32)));
        let (links, weights): (Vec<_>, Vec<_>) = graph.arcs().map(|(a, b, weight)| (Some([a, b]), weight)).unzip();
        let trip = Trips::from_matrix(1, 1, &[1.0]).unwrap();
        let mut reloader = Reloader::new(case.size, &links, [0, 1, 1].map(|end| vec![ends[end]]), &trip).unwrap();
        let loads = reloader.load(&weights, 1, &AtomicBool::new(false)).unwrap();
        if loads.without_path() == [0.0] {
            path_of(&graph, loads.arcs(), ends);
        }
    }
}

#[test]
fn a_list_adds_up_repeated_pairs_and_bad_tables_are_refused() {
    let trips = Trips::from_list(2, 3, &[(1, 2, 1.5), (0, 1, 0.0), (1, 0, 4.0), (1, 2, 2.0)]).unwrap();
    assert_eq!(trips, Trips::from_matrix(2, 3, &[0.0, 0.0, 0.0, 4.0, 0.0, 3.5]).unwrap());
    assert_eq!((trips.total(), trips.get(1, 2), trips.get(0, 2), trips.get(7, 0)), (7.5, 3.5, 0.0, 0.0));
    for amount in [-1.0, f64::NAN, f64::INFINITY] {
        let refused = [Trips::from_matrix(1, 2, &[1.0, amount]), Trips::from_list(1, 2, &[(0, 1, amount)])];
        assert!(refused.iter().all(|it| matches!(it, Err(Error::InvalidAmount { row: 0, column: 1, .. }))));
    }
    assert!(matches!(Trips::from_list(1, 2, &[(0, 2, 1.0)]), Err(Error::WrongTripShape { .. })));
    let graph = Graph::directed(2, [(0, 1, 1u32)]).unwrap();
    assert!(matches!(Query::new(&graph).load_trips(&trips), Err(Error::WrongTripShape { .. })));
    assert_eq!(Query::new(&graph).cancel(&AtomicBool::new(true)).load(), Err(Error::Cancelled));
}
