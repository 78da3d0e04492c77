//! Every kind of question about points and vertices, with zones, tolls and cycles of weight zero all at once.

use rand::Rng;
use rand::seq::IndexedRandom;
use reknit_network::internal::{Bands, Directedness, Geography, Links, Names, Snapped, Space};
use reknit_network::{Error, Length, Listed, Network, Question, Trips};

use crate::towns::{End, Town};

const COUNT: usize = 9;

fn is_close(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() < 1e-6
}

struct Case<'a> {
    question: Question<'a>,
    ends: [&'a [End]; 2],
    /// By row and column: the distance within the radius, and the tolls that a shortest path can have.
    expected: Vec<Vec<(f64, Vec<f64>)>>,
}

impl Case<'_> {
    #[track_caller]
    fn assert_right(&self, row: usize, column: usize, distance: f64, toll: f64) {
        let (expected, tolls) = &self.expected[row][column];
        let (source, target) = (self.ends[0][row], self.ends[1][column]);
        let is_right = is_close(distance, *expected) && tolls.iter().any(|&it| is_close(it, toll));
        assert!(
            is_right,
            "{source:?} to {target:?} is {distance} with {toll}, and not {expected} with one of {tolls:?}"
        );
    }

    /// The row, the column and the distance of each pair, once it has been checked.
    fn checked(&self, listed: Listed<'_>) -> Vec<(usize, usize, f64)> {
        let checked = listed.iter().map(|pair| {
            let distance = pair.distance.map_or(f64::INFINITY, Length::to_f64);
            self.assert_right(pair.row, pair.column, distance, pair.sums[0]);
            (pair.row, pair.column, distance)
        });
        checked.collect()
    }
}

fn for_each_case(check: impl Fn(&Case<'_>)) {
    for_each_case_that_may_prepare(|case| {
        let network = case.question.network();
        let before = network.disassembly_count();
        check(case);
        assert!(before == 0 || network.disassembly_count() == before, "a prepared network was prepared again");
    });
}

fn for_each_case_that_may_prepare(check: impl Fn(&Case<'_>)) {
    for seed in 0..1500 {
        let mut town = Town::new(seed);
        let kinds = *[[true, true], [true, true], [true, false], [false, true], [false, false]]
            .choose(&mut town.random)
            .unwrap();
        let [(sources, from), (targets, to)] = kinds.map(|has_points| town.side(COUNT, has_points));
        let radius = if town.random.random() { f64::INFINITY } else { town.random.random_range(0.0..40.0) };
        println!("seed {seed}: within {radius}, closed {:?}, {:?}", town.closed, town.roads);
        let clipped = |found: (f64, _)| if found.0 <= radius { found } else { (f64::INFINITY, vec![f64::INFINITY]) };
        let expected = from.iter().map(|&a| to.iter().map(|&b| clipped(town.expected(a, b))).collect()).collect();
        if town.random.random() {
            town.network.prepare();
        }
        check(&Case {
            question: town.network.question().sources(&sources).targets(&targets).within(radius),
            ends: [&from, &to],
            expected,
        });
    }
}

#[test]
fn matrices_are_right_whole_and_in_bands() {
    for_each_case(|case| {
        let (skims, distances) = (case.question.skims().unwrap(), case.question.distances().unwrap());
        for cell in 0..COUNT * COUNT {
            case.assert_right(cell / COUNT, cell % COUNT, skims.distances()[cell], skims.sums(0)[cell]);
            assert!(is_close(distances[cell], skims.distances()[cell]));
        }
        // So few rows are answered pair by pair.
        let mut cells = 0;
        let outcome = Bands::plan(case.question, false, true).unwrap().run(6, |window, buffer| {
            for (cell, &toll) in buffer.sums(0).iter().enumerate() {
                let distance = buffer.distances().get(cell).map_or(f64::INFINITY, Length::to_f64);
                case.assert_right(window.rows.start + cell / COUNT, cell % COUNT, distance, toll);
                cells += 1;
            }
            Ok::<(), Error>(())
        });
        assert!(outcome.is_ok() && cells == (COUNT - 6) * COUNT);
    });
}

#[test]
fn the_nearest_targets_are_listed_in_order() {
    for_each_case(|case| {
        for count in [1, 3, usize::MAX] {
            let mut rows = case.expected.iter();
            let outcome = case.question.for_each_nearest(count, |listed| {
                let mut expected: Vec<_> =
                    rows.next().unwrap().iter().map(|it| it.0).filter(|it| it.is_finite()).collect();
                expected.sort_by(f64::total_cmp);
                let found = case.checked(listed);
                assert!(found.len() == expected.len().min(count) && found.is_sorted_by(|a, b| (a.2, a.1) < (b.2, b.1)));
                assert!(found.iter().zip(expected).all(|(found, expected)| is_close(found.2, expected)));
                Ok::<(), Error>(())
            });
            assert!(outcome.is_ok() && rows.next().is_none());
        }
    });
}

#[test]
fn summaries_leave_out_the_source_itself_but_not_its_mass() {
    for_each_case(|case| {
        let masses: Vec<_> = (0..COUNT).map(|column| f64::from(1 << column)).collect();
        for (row, summary) in case.question.summaries(Some(&masses)).unwrap().into_iter().enumerate() {
            let reached = (0..COUNT).filter(|&column| case.expected[row][column].0.is_finite());
            let distances = reached.clone().map(|column| case.expected[row][column].0);
            assert_eq!(summary.mass, reached.clone().map(|column| masses[column]).sum());
            assert_eq!(summary.reachable as usize, reached.filter(|&it| case.ends[1][it] != case.ends[0][row]).count());
            assert!(is_close(summary.total.to_f64(), distances.clone().sum()));
            assert!(is_close(summary.eccentricity.to_f64(), distances.fold(0.0, f64::max)));
        }
    });
}

#[test]
fn decay_weighs_each_mass_by_its_distance() {
    for_each_case(|case| {
        let masses: Vec<_> = (0..COUNT).map(|column| f64::from(1 << column)).collect();
        for (summary, row) in case.question.summaries_with_decay(&masses, 0.05).unwrap().iter().zip(&case.expected) {
            let weighed = row.iter().zip(&masses).map(|((distance, _), mass)| mass * (-0.05 * distance).exp());
            assert!(is_close(summary.mass, weighed.sum()));
        }
    });
}

#[test]
fn listed_pairs_and_their_routes_are_right() {
    for_each_case(|case| {
        let mut found = Vec::new();
        let outcome = case.question.for_each_pair(|listed| {
            found.extend(
                case.checked(listed).into_iter().filter(|pair| pair.2.is_finite()).map(|pair| (pair.0, pair.1)),
            );
            Ok::<(), Error>(())
        });
        let with_path = (0..COUNT).filter(|&pair| case.expected[pair][pair].0.is_finite());
        assert!(outcome.is_ok() && found.into_iter().eq(with_path.map(|pair| (pair, pair))));

        for (pair, route) in case.question.routes().unwrap().into_iter().enumerate() {
            let Some(route) = route else {
                case.assert_right(pair, pair, f64::INFINITY, f64::INFINITY);
                continue;
            };
            let (steps, [sources, targets]) = (route.steps(), case.question.sides());
            let last = &steps[steps.len() - 1];
            case.assert_right(pair, pair, last.distance.to_f64(), last.sums[0]);
            assert_eq!(
                (steps[0].id, last.id, steps.len()),
                (sources.id(pair), targets.id(pair), route.vertices().len())
            );
        }
    });
}

/// Vertices 100 apart on a line. All links but the first and the last weigh nothing, and each has a toll of 1.
fn long_free_road(size: u32) -> Network {
    let mut links = Links::named(Names::new(None, vec!["toll".into()]).unwrap());
    for from in 0..size - 1 {
        let weight = Length::Whole(if from == 0 || from == size - 2 { 8 } else { 0 });
        links.add_numbered(from, [from.into(), i64::from(from) + 1], weight, Directedness::Both, [&[1.0]; 2]).unwrap();
    }
    let places = (0..size).map(|vertex| [100.0 * f64::from(vertex), 500.0]).collect();
    links.into_network().unwrap().with_map(Geography::of_places(Space::Plane, places)).unwrap()
}

#[test]
fn sums_between_points_go_round_no_long_cycle_of_weight_zero() {
    let network = long_free_road(41);
    let points = network.snap([("west", [25.0, 510.0]), ("east", [3950.0, 490.0])], 20.0).unwrap();
    let question = network.question().sources(&points).targets(&points);
    let many = points.picked(&[0, 1].repeat(4));
    assert_eq!(question.sources(&many).targets(&many).skims().unwrap().sums(0)[..4], [0.0, 39.25, 0.0, 39.25]);
    let skims = question.skims().unwrap();
    assert_eq!((skims.distances(), skims.sums(0)), (&[0.0, 10.0, 10.0, 0.0][..], &[0.0, 39.25, 39.25, 0.0][..]));
    let mut tolls = Vec::new();
    let outcome = question.for_each_nearest(2, |listed| {
        tolls.extend(listed.iter().map(|pair| pair.sums[0]));
        Ok::<(), Error>(())
    });
    assert!(outcome.is_ok() && tolls == [0.0, 39.25, 0.0, 39.25]);
}

#[test]
fn points_serve_every_network_with_the_same_roads_and_no_other() {
    let network = long_free_road(3);
    let stored =
        network.snap([("a", [25.0, 500.0]), ("b", [150.0, 500.0])], 0.0).unwrap().points().unwrap().to_bytes().unwrap();
    let points = Snapped::side_from_bytes(&stored).unwrap();
    let one_way = network.with_weights(&[4.0, f64::INFINITY, 40.0, 400.0]).unwrap();
    assert_eq!(
        *one_way.question().sources(&points).targets(&points).distances().unwrap(),
        [0.0, 23.0, f64::INFINITY, 0.0]
    );
    assert!(matches!(long_free_road(4).question().sources(&points).distances(), Err(Error::OtherNetwork(_))));
    assert!((0..stored.len()).all(|length| Snapped::side_from_bytes(&stored[..length]).is_err()));
}

#[test]
fn pairs_beyond_one_batch_keep_their_order() {
    let (network, count) = (long_free_road(3), 3000);
    let homes = network.snap((0..count).map(|home| ("", [f64::from(home % 8) * 12.5, 500.0])), 0.0).unwrap();
    let (shop, mut found, mut batches) = (network.select([2]).unwrap(), Vec::new(), 0);
    let outcome = network.question().sources(&homes).targets(&shop).memory(100_000).for_each_pair(|listed| {
        found.extend(listed.iter().map(|pair| (pair.row, pair.distance)));
        batches += 1;
        Ok::<(), Error>(())
    });
    assert!(outcome.is_ok() && batches > 1);
    assert!(found.into_iter().eq((0..count as usize).map(|home| (home, Some(Length::Real(16.0 - (home % 8) as f64))))));
}

#[test]
fn many_pairs_of_points_have_the_distances_of_their_matrix_and_routes_of_that_length() {
    // The streets are enough for a table of the top. Some are one-way, and some are free.
    let (side, random) = (45, &mut Town::new(1).random);
    let mut links = Links::named(Names::new(None, vec!["twice".into()]).unwrap());
    let ends = (0..side * side).flat_map(|from| [[from, from + 1], [from, from + side]]);
    for (ends, number) in ends.filter(|&[from, to]| to < side * side && (to % side > 0 || to > from + 1)).zip(0..) {
        let (weight, directedness) = (
            random.random_range(0..40),
            *[Directedness::Both, Directedness::Both, Directedness::Forward].choose(random).unwrap(),
        );
        links.add_numbered(number, ends, Length::Whole(weight), directedness, [&[2.0 * weight as f64]; 2]).unwrap();
    }
    let places = (0..side * side).map(|vertex| [vertex % side, vertex / side].map(|it| 100.0 * it as f64)).collect();
    let geography = Geography::of_places(Space::Plane, places);
    let network = links.into_network().unwrap().with_map(geography).unwrap();
    let points = (0..1500).map(|_| ("", [(); 2].map(|()| f64::from(random.random_range(0..180) * 25))));
    let sources = network.snap(points, 60.0).unwrap();
    let targets = sources.picked(&Vec::from_iter((0..1500).map(|pair| (pair * 7 + 3) % 1500)));
    let question = network.question().sources(&sources).targets(&targets);
    let (matrix, routes) = (question.distances().unwrap(), question.routes().unwrap());
    let outcome = question.for_each_pair(|listed| {
        for (pair, route) in listed.iter().zip(&routes) {
            let (expected, distance) =
                (matrix.row(pair.row)[pair.column], pair.distance.map_or(f64::INFINITY, Length::to_f64));
            let length = route.as_ref().map_or(f64::INFINITY, |route| route.steps().pop().unwrap().distance.to_f64());
            assert!([distance, length, pair.sums[0] / 2.0].iter().all(|&found| is_close(found, expected)), "{pair:?}");
        }
        Ok::<(), Error>(())
    });
    assert!(outcome.is_ok() && routes.iter().flatten().count() > 1000);
}

#[test]
fn a_trip_loads_the_links_of_a_shortest_path_by_the_share_that_it_covers() {
    for_each_case_that_may_prepare(|case| {
        let (links, mut all) = (Vec::from_iter(case.question.network().links().unwrap()), 0.0);
        // The toll of a path that went round a cycle would be none of those expected.
        let totals = |flows: &[f64]| {
            let used = links.iter().zip(flows).filter(|it| *it.1 != 0.0);
            used.fold((0.0, 0.0), |sums, (link, flow)| {
                (sums.0 + flow * link.weight.to_f64(), sums.1 + flow * link.quantities[0])
            })
        };
        for (row, column) in (0..COUNT).flat_map(|row| [(row, row), (row, (3 * row + 1) % COUNT)]) {
            let trip = Trips::from_list(COUNT, COUNT, &[(row as u32, column as u32, 1.0)]).unwrap();
            let loads = case.question.load_trips(&trip).unwrap();
            let (distance, toll) =
                if loads.without_path()[row] == 0.0 { totals(loads.flows()) } else { [f64::INFINITY; 2].into() };
            case.assert_right(row, column, distance, toll);
        }
        let loads = case.question.load().unwrap();
        for (expected, &without_path) in case.expected.iter().zip(loads.without_path()) {
            all += expected.iter().map(|it| it.0).filter(|it| it.is_finite()).sum::<f64>();
            assert_eq!(without_path, expected.iter().filter(|it| it.0.is_infinite()).count() as f64);
        }
        assert!(is_close(totals(loads.flows()).0, all));
    });
}
