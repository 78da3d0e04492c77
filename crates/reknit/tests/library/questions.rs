//! Radii, nearest targets, masses, pairs and routes against Floyd-Warshall, by every method and instruction set.

use std::collections::HashSet;
use std::sync::atomic::{AtomicU64, Ordering};

use rand::Rng;
use rand::seq::IndexedRandom;
use reknit::internal::{Method, Work};
use reknit::{Disassembly, Error, Graph, Limits, Predecessor, Query, Verifier, Weight};

use crate::generators::{Drawn, seeded, some_vertices, streets};
use crate::methods::{by_every_method, for_distances, with_table, work_of};
use crate::oracle::agree;
use crate::trials::{Trial, matrices, trials};

/// A distance that occurs, so that some pairs lie on the border. For reals it is a little more, or rounding would decide.
fn some_radius<W: Drawn>(trial: &mut Trial<W>) -> W {
    let mut any = || trial.all.choose(&mut trial.random).copied();
    let Some(radius) = any().zip(any()).map(|(from, to)| trial.oracle.distance(from, to)) else { return W::ZERO };
    if W::NAME == "f64" {
        bytemuck::pod_read_unaligned(&(radius.to_f64() * 1.000_001_37).to_ne_bytes())
    } else {
        radius
    }
}

fn clipped<W: Weight>(distance: W, radius: W) -> W {
    if distance <= radius { distance } else { W::INFINITY }
}

fn lists<W: Weight>(query: &Query<'_, W>, count: usize) -> Vec<Vec<(W, usize)>> {
    let mut lists = Vec::new();
    let visited = query.for_each_nearest(count, |row, list| {
        assert_eq!(row, lists.len());
        lists.push(list.iter().map(|target| (target.distance(), target.column())).collect());
        Ok::<(), Error>(())
    });
    visited.unwrap();
    lists
}

fn a_radius_cuts_matrices_and_their_routes<W: Drawn, P: Predecessor>() {
    for mut trial in trials::<W>(600) {
        let radius = some_radius(&mut trial);
        let Trial { case, oracle, disassembly, description, .. } = &trial;
        let query = disassembly.query().within(radius);
        let expected =
            |cell: usize| clipped(oracle.distance((cell / case.size) as u32, (cell % case.size) as u32), radius);
        by_every_method(&query, &for_distances(disassembly), case.size == 0, |query| {
            let mut distances = vec![W::ZERO; case.size * case.size];
            query.write_distances::<W>(&mut distances).unwrap();
            let is_right = distances.iter().enumerate().all(|(cell, &distance)| agree(distance, expected(cell)));
            assert!(is_right, "{radius}, {description}");
        });
        // Climbs have no predecessors. Among tiny weights a descent has none, nor has a sweep of reals within a radius.
        let has_tiny_weights =
            case.arcs.iter().any(|arc| arc.2.to_f64() <= 1e-9 * disassembly.graph().distance_bound().to_f64());
        // Without a radius, a heavy real weight may count as a closed road, which a descent cannot handle.
        let may_be_closed = W::NAME == "f64" && radius == W::INFINITY;
        let mut able = for_distances(disassembly);
        able.retain(|&method| match method {
            Method::Search => true,
            Method::Climb | Method::Table => false,
            Method::Descend => !has_tiny_weights && !may_be_closed,
            Method::Sweep => !has_tiny_weights || W::NAME != "f64",
        });
        by_every_method(&query, &able, case.size == 0, |query| {
            let (distances, predecessors) = matrices::<W, P>(query, case.size * case.size);
            for (cell, &distance) in distances.iter().enumerate() {
                let (from, to, expected) = ((cell / case.size) as u32, (cell % case.size) as u32, expected(cell));
                assert!(agree(distance, expected), "{radius}, {description}");
                let before = |&at: &u32| predecessors[from as usize * case.size + at as usize].vertex();
                let mut route: Vec<_> = std::iter::successors(Some(to), before).take(case.size + 1).collect();
                route.reverse();
                let is_right = route[0] == from && route.len() <= case.size && agree(oracle.length(&route), expected);
                assert!(if expected == W::INFINITY { route == [to] } else { is_right }, "{radius}, {description}");
            }
        });
    }
}

fn lists_are_sorted_and_complete<W: Drawn>() {
    for mut trial in trials::<W>(900) {
        let radius = if trial.random.random() { some_radius(&mut trial) } else { W::INFINITY };
        let Trial { mut random, case, oracle, disassembly, description, .. } = trial;
        let (sources, targets) = (some_vertices(&mut random, case.size), some_vertices(&mut random, case.size));
        let count = *[0, 1, 2, 3, 40, usize::MAX].choose(&mut random).unwrap();
        let query = disassembly.query().sources(&sources).targets(&targets).within(radius);
        let empty = sources.is_empty() || targets.is_empty() || count == 0;
        by_every_method(&query.threads(random.random_range(1..3)), &for_distances(&disassembly), empty, |query| {
            let lists = lists(query, count);
            assert_eq!(lists.len(), sources.len());
            for (list, &from) in lists.iter().zip(&sources) {
                let all = targets.iter().map(|&to| clipped(oracle.distance(from, to), radius)).zip(0..);
                let mut expected: Vec<(W, usize)> = all.filter(|&(distance, _)| distance != W::INFINITY).collect();
                expected.sort_by(|a, b| a.partial_cmp(b).unwrap());
                expected.truncate(count);
                // Among reals, rounding decides what is a tie.
                assert!(W::NAME == "f64" || *list == expected, "{count} within {radius}, {description}");
                assert!(list.len() == expected.len() && list.is_sorted_by(|a, b| a < b), "{description}");
                for (&(distance, column), expected) in list.iter().zip(expected) {
                    assert!(agree(distance, expected.0) && agree(distance, oracle.distance(from, targets[column])));
                }
            }
        });
    }
}

fn masses_in_reach_include_the_source<W: Drawn>() {
    for mut trial in trials::<W>(900) {
        let radius = if trial.random.random() { some_radius(&mut trial) } else { W::INFINITY };
        let Trial { mut random, case, oracle, disassembly, description, .. } = trial;
        let (sources, targets) = (some_vertices(&mut random, case.size), some_vertices(&mut random, case.size));
        let masses: Vec<f64> = targets.iter().map(|_| f64::from(random.random_range(-8..800)) / 4.0).collect();
        let query = disassembly.query().sources(&sources).targets(&targets).within(radius);
        by_every_method(&query, &for_distances(&disassembly), sources.is_empty() || targets.is_empty(), |query| {
            for (summary, &from) in query.summary_with_masses(&masses).unwrap().iter().zip(&sources) {
                let distance = |column: usize| clipped(oracle.distance(from, targets[column]), radius);
                let reached = (0..targets.len()).filter(|&column| distance(column) != W::INFINITY);
                let distances = reached.clone().map(|column| distance(column).to_f64());
                assert_eq!(summary.mass(), reached.clone().map(|column| masses[column]).sum(), "{description}");
                assert_eq!(summary.reachable(), reached.filter(|&column| targets[column] != from).count() as u64);
                assert!(agree(summary.total().to_string().parse().unwrap(), distances.clone().sum::<f64>()));
                assert!(agree(summary.eccentricity().to_f64(), distances.fold(0.0, f64::max)), "{description}");
            }
        });
        let rate = 0.01 * f64::from(random.random_range(1..100));
        let searches = Vec::from_iter(for_distances(&disassembly).into_iter().filter(|&it| it != Method::Sweep));
        by_every_method(&query, &searches, sources.is_empty() || targets.is_empty(), |query| {
            for (summary, &from) in query.summary_with_decay(&masses, rate).unwrap().iter().zip(&sources) {
                let distances = targets.iter().map(|&to| clipped(oracle.distance(from, to), radius));
                let reached = distances.zip(&masses).filter(|&(distance, _)| distance != W::INFINITY);
                let expected: f64 = reached.map(|(distance, mass)| mass * (-rate * distance.to_f64()).exp()).sum();
                assert!((summary.mass() - expected).abs() < 1e-3, "{description}");
            }
        });
    }
}

fn pairs_get_their_distances_and_simple_routes<W: Drawn>() {
    for mut trial in trials::<W>(1500) {
        let radius = if trial.random.random_bool(0.3) { some_radius(&mut trial) } else { W::INFINITY };
        let Trial { mut random, case, oracle, disassembly, all, description } = trial;
        let mut ends = || (0..3 * case.size).map(|_| *all.choose(&mut random).unwrap()).collect::<Vec<_>>();
        let (sources, targets) = (ends(), ends());
        // Halves are not stored, but found again.
        let disassembly = Disassembly::<W>::from_bytes(&disassembly.to_bytes()).unwrap();
        let query = disassembly.query().sources(&sources).targets(&targets).within(radius);
        let expected = |pair: usize| clipped(oracle.distance(sources[pair], targets[pair]), radius);
        by_every_method(&query, &with_table(&for_distances(&disassembly), &disassembly), sources.is_empty(), |query| {
            let distances = query.pair_distances().unwrap();
            assert_eq!(distances.len(), sources.len());
            assert!((0..sources.len()).all(|pair| agree(distances[pair], expected(pair))), "{description}");
        });
        by_every_method(
            &query,
            &with_table(&[Method::Search, Method::Climb], &disassembly),
            sources.is_empty(),
            |query| {
                let routes = query.routes().unwrap();
                assert_eq!(routes.len(), sources.len());
                for (pair, (&from, &to)) in sources.iter().zip(&targets).enumerate() {
                    let expected = expected(pair);
                    assert_eq!(routes[pair].is_some(), expected != W::INFINITY, "{from} to {to}, {description}");
                    let Some(route) = &routes[pair] else { continue };
                    let vertices = route.vertices();
                    assert_eq!((vertices[0], vertices[vertices.len() - 1]), (from, to), "{description}");
                    assert!(
                        agree(route.distance(), expected) && agree(oracle.length(vertices), expected),
                        "{description}"
                    );
                    assert_eq!(vertices.iter().collect::<HashSet<_>>().len(), vertices.len(), "{description}");
                }
            },
        );
    }
}

macro_rules! for_types {
    ($($name:ident: $weight:ty, $predecessor:ty;)*) => {$(
        mod $name {
            #[test]
            fn a_radius_cuts_matrices_and_their_routes() {
                super::a_radius_cuts_matrices_and_their_routes::<$weight, $predecessor>();
            }
            #[test]
            fn lists_are_sorted_and_complete() {
                super::lists_are_sorted_and_complete::<$weight>();
            }
            #[test]
            fn masses_in_reach_include_the_source() {
                super::masses_in_reach_include_the_source::<$weight>();
            }
            #[test]
            fn pairs_get_their_distances_and_simple_routes() {
                super::pairs_get_their_distances_and_simple_routes::<$weight>();
            }
        }
    )*};
}

for_types! {
    narrow_integers: u32, u16;
    wide_integers: u64, u32;
    reals: f64, i32;
}

#[test]
fn many_tiles_and_bands_give_what_a_verified_matrix_holds() {
    let (mut random, size) = (seeded(7), 48 * 48);
    let arcs =
        streets(&mut random, 48, 0.05).into_iter().flat_map(|(a, b, weight)| [(a, b, weight), (b, a, weight / 2)]);
    let graph = Graph::directed(size, arcs.filter(|_| random.random_bool(0.95))).unwrap();
    let disassembly = Disassembly::of(&graph, Limits::default());
    let (matrix, _) = matrices::<u32, u16>(&disassembly.query(), size * size);
    let mut verifier = Verifier::new(&graph);
    (0..).zip(matrix.chunks(size)).for_each(|(source, row)| verifier.check_distances(source, row).unwrap());
    let masses: Vec<f64> = (0..size).map(|vertex| (vertex % 7) as f64).collect();

    for (radius, count) in [(300, usize::MAX), (900, 70), (u32::MAX - 1, 5)] {
        let inside =
            |row: &[u32]| row.iter().copied().zip(0..).filter(|it| it.0 <= radius).collect::<Vec<(u32, usize)>>();
        let mut expected: Vec<_> = matrix.chunks(size).map(inside).collect();
        let totals = expected
            .iter()
            .map(|row| row.iter().fold((0, 0.0), |sum, it| (sum.0 + u128::from(it.0), sum.1 + masses[it.1])));
        let totals: Vec<_> = totals.collect();
        expected.iter_mut().for_each(|row| row.sort_unstable());
        expected.iter_mut().for_each(|row| row.truncate(count));
        for (method, threads) in [(Method::Sweep, 1), (Method::Sweep, 3), (Method::Search, 2), (Method::Descend, 2)] {
            let reported = AtomicU64::new(0);
            let report = |pairs| _ = reported.fetch_add(pairs, Ordering::Relaxed);
            let query = disassembly.query().within(radius).method(method).threads(threads).memory(3 << 20);
            let work = work_of(&query.clone().progress(&report), |query| {
                assert!(lists(query, count) == expected, "{radius}, {method:?}");
            });
            assert!(!work.is_empty() && work.iter().all(|&done| done == Work::Answer(method)), "{method:?}: {work:?}");
            assert_eq!(reported.into_inner(), (size * size) as u64);
            assert!(
                query.summary_with_masses(&masses).unwrap().iter().map(|it| (it.total(), it.mass())).eq(totals.clone())
            );
        }
    }
    let (sources, targets): (Vec<u32>, Vec<u32>) = (0..9000).map(|pair| (pair * 7 % 2304, pair * 31 % 2303)).unzip();
    let expected: Vec<_> =
        sources.iter().zip(&targets).map(|(&from, &to)| matrix[from as usize * size + to as usize]).collect();
    by_every_method(
        &disassembly.query().sources(&sources).targets(&targets),
        &with_table(&for_distances(&disassembly), &disassembly),
        false,
        |query| {
            assert!(query.pair_distances().unwrap() == expected);
        },
    );
}

#[test]
fn the_plan_names_the_method_that_fits_into_the_budget() {
    let graph = Graph::undirected(2500, streets(&mut seeded(1), 50, 0.0)).unwrap();
    let (disassembly, sources) = (Disassembly::of(&graph, Limits::default()), Vec::from_iter(0..2500));
    let mut verifier = Verifier::new(&graph);
    for (bytes, is_swept) in [(10 << 20, true), (40_000, false)] {
        let work = work_of(&disassembly.query().sources(&sources).memory(bytes), |query| {
            let mut distances = vec![0u32; 2500 * 2500];
            query.write_distances::<u32>(&mut distances).unwrap();
            verifier.check_distances(2499, &distances[2499 * 2500..]).unwrap();
        });
        assert!(work.len() == 1 && (work[0] == Work::Answer(Method::Sweep)) == is_swept, "{bytes}: {work:?}");
    }
}

#[test]
fn a_table_of_the_top_is_built_only_for_many_pairs_and_within_the_budget() {
    let (mut random, size) = (seeded(3), 150 * 150);
    let graph = Graph::undirected(size, streets(&mut random, 150, 0.0)).unwrap();
    let disassembly = Disassembly::of(&graph, Limits::default());
    let [sources, targets] = [(); 2].map(|()| Vec::from_iter((0..2000).map(|_| random.random_range(0..size as u32))));
    let pairs = |count: usize| disassembly.query().sources(&sources[..count]).targets(&targets[..count]);
    let expected = pairs(100).method(Method::Search).pair_distances().unwrap();
    // A climb needs 20 bytes for each vertex here, and the smallest table 110,000 bytes in all.
    for (count, budget, method) in
        [(2000, 1 << 30, Method::Table), (2, 1 << 30, Method::Climb), (2000, 460_000, Method::Climb)]
    {
        let work = work_of(&pairs(count).memory(budget), |query| {
            let distances = query.routes().unwrap().into_iter().map(|route| route.map_or(u32::MAX, |it| it.distance()));
            assert!(distances.zip(&expected).all(|(found, &expected)| found == expected));
        });
        assert_eq!(work, [Work::Answer(method)], "{count} pairs in {budget} bytes");
    }
}

#[test]
fn a_graph_is_taken_apart_only_for_a_question_that_repays_it() {
    let graph = Graph::undirected(2500, streets(&mut seeded(1), 50, 0.0)).unwrap();
    let summarise = |query: &Query<'_, u32>| drop(query.summary().unwrap());
    assert_eq!(work_of(&Query::new(&graph).sources(&[7]), summarise), [Work::Answer(Method::Search)]);
    assert_eq!(work_of(&Query::new(&graph), summarise), [Work::Disassembly, Work::Answer(Method::Sweep)]);
}

#[test]
fn roads_behind_a_huge_weight_keep_their_routes() {
    for (seed, closed) in [(1, 1e12), (2, 1e18), (3, 1e290)] {
        let mut random = seeded(seed);
        let edges = streets(&mut random, 20, 0.1).into_iter();
        let edges =
            edges.map(|(a, b, weight)| (a, b, if random.random_bool(0.15) { closed } else { f64::from(weight) / 7.0 }));
        let graph = Graph::undirected(400, edges).unwrap();
        let (distances, predecessors) = matrices::<f64, i32>(&Query::new(&graph).method(Method::Sweep), 400 * 400);
        assert!(distances.iter().any(|&distance| distance >= closed && distance.is_finite()));
        let mut verifier = Verifier::new(&graph);
        for (source, (row, before)) in (0..).zip(distances.chunks(400).zip(predecessors.chunks(400))) {
            assert_eq!(verifier.check_paths(source, row, before), Ok(()), "{closed}, row {source}");
        }
    }
}

#[test]
fn a_long_path_of_reals_is_within_the_stated_bound_by_every_method() {
    let graph = Graph::undirected(100_001, (0..100_000).map(|vertex| (vertex, vertex + 1, 0.1))).unwrap();
    let disassembly = Disassembly::of(&graph, Limits::default());
    for method in [Method::Search, Method::Descend, Method::Sweep] {
        let work = work_of(&disassembly.query().sources(&[0]).method(method), |query| {
            let (row, before) = matrices::<f64, i32>(query, 100_001);
            assert!((row[100_000] / 10_000.0 - 1.0).abs() <= 100_001.0 * 1e-15);
            assert_eq!(Verifier::new(&graph).check_paths(0, &row, &before), Ok(()));
        });
        assert_eq!(work, [Work::Answer(method)]);
    }
}

#[test]
fn questions_that_make_no_sense_are_refused() {
    let graph = Graph::undirected(2, [(0, 1, 1.0)]).unwrap();
    let query = Query::new(&graph);
    for radius in [-1.0, f64::NAN] {
        assert!(matches!(query.clone().within(radius).summary(), Err(Error::InvalidRadius { .. })));
    }
    assert!(matches!(query.summary_with_masses(&[1.0]), Err(Error::WrongMassCount { found: 1, targets: 2, .. })));
    assert!(matches!(query.summary_with_masses(&[1.0, f64::NAN]), Err(Error::InvalidMass { column: 1, .. })));
    assert!(matches!(query.clone().sources(&[0]).routes(), Err(Error::Unpaired { sources: 1, targets: 2, .. })));
    let mut visits = 0;
    let outcome = query.for_each_nearest(1, |_, _| {
        visits += 1;
        Err(Error::Directed)
    });
    assert_eq!((outcome, visits), (Err(Error::Directed), 1));
}

#[test]
fn a_trip_between_gates_takes_the_best_two() {
    for Trial { mut random, oracle, disassembly, all, description, .. } in
        trials::<u32>(600).filter(|it| it.case.size > 0)
    {
        let mut gate =
            || (*all.choose(&mut random).unwrap(), *[0.0, 0.25, 1.5, f64::INFINITY].choose(&mut random).unwrap());
        let pairs = [(); 20].map(|()| [[gate(), gate()], [gate(), gate()]]);
        let trips = disassembly.query().method(Method::Table).trips_by_table(&pairs).unwrap();
        assert!(trips.is_some() || disassembly.core_vertex_count() > 1, "{description}");
        for ([first, last], (length, gates)) in pairs.into_iter().zip(trips.unwrap_or_default()) {
            let over = |[a, b]: [u8; 2]| {
                let (first, last) = (first[a as usize], last[b as usize]);
                first.1 + reknit::Weight::to_f64(oracle.distance(first.0, last.0)) + last.1
            };
            let least = [[0, 0], [0, 1], [1, 0], [1, 1]].map(over).into_iter().fold(f64::INFINITY, f64::min);
            assert_eq!((length, over(gates)), (least, least), "{description}");
        }
    }
}
