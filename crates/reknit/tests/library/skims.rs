//! Sums along paths. Each link has a quantity that is one bit of its own, so a pair's sums spell out the links of its
//! path, and the test walks them.

use rand::Rng;
use rand::seq::IndexedRandom;
use reknit::internal::{InstructionSet, Method, Work};
use reknit::{Along, Disassembly, Error, Graph, Limits, Predecessor, Query};

use crate::generators::{Case, Drawn, seeded, some_vertices, streets};
use crate::methods::work_of;
use crate::oracle::{Oracle, agree};
use crate::trials::trials;

/// Each link has three bits of a sum, so that taking it several times shows.
const LINKS_PER_QUANTITY: usize = 16;

struct Spelling<'a, W> {
    case: &'a Case<W>,
    along: Along,
}

impl<'a, W: Drawn> Spelling<'a, W> {
    fn of(case: &'a Case<W>, graph: &Graph<W>) -> Self {
        let count = case.arcs.len().div_ceil(LINKS_PER_QUANTITY);
        let links = case.arcs.iter().enumerate().map(|(link, &(tail, head, weight))| {
            let mut quantities = vec![0.0; count];
            quantities[link / LINKS_PER_QUANTITY] = -((1u64 << (3 * (link % LINKS_PER_QUANTITY))) as f64);
            (tail, head, weight, quantities)
        });
        let along = if case.is_directed {
            Along::directed(graph, count, links)
        } else {
            Along::undirected(graph, count, links)
        };
        Self { case, along: along.unwrap() }
    }

    /// Whether the sums are those of a path from `from` to `to` that has this length and visits no vertex twice.
    fn is_path(&self, from: u32, to: u32, distance: W, sums: &[f64]) -> bool {
        self.route(from, to, distance, sums).is_some()
    }

    /// The vertices of that path. There are none if the distance is infinite.
    fn route(&self, from: u32, to: u32, distance: W, sums: &[f64]) -> Option<Vec<u32>> {
        if distance == W::INFINITY {
            return sums.iter().all(|&sum| sum == f64::INFINITY).then(Vec::new);
        }
        let times = |link: usize| -sums[link / LINKS_PER_QUANTITY] as u64 >> (3 * (link % LINKS_PER_QUANTITY)) & 7;
        let mut left: Vec<_> =
            (0..self.case.arcs.len()).flat_map(|link| (0..times(link)).map(move |_| self.case.arcs[link])).collect();
        let (mut route, mut length) = (vec![from], W::ZERO);
        while let Some(&at) = route.last()
            && let Some(next) = left.iter().position(|link| link.0 == at || !self.case.is_directed && link.1 == at)
        {
            let (a, b, weight) = left.swap_remove(next);
            let head = if a == at { b } else { a };
            if route.contains(&head) {
                return None;
            }
            route.push(head);
            length = length.plus(weight);
        }
        let is_whole = sums.iter().all(|sum| sum.is_finite())
            && left.is_empty()
            && route.last() == Some(&to)
            && agree(length, distance);
        is_whole.then_some(route)
    }

    fn submatrix_is_right(&self, query: &Query<'_, W>, oracle: &Oracle<W>, sources: &[u32], targets: &[u32]) -> bool {
        let (cells, count) = (sources.len() * targets.len(), self.along.count());
        let (mut distances, mut sums) = (vec![W::ZERO; cells], vec![0.0; cells * count]);
        let query = query.clone().sources(sources).targets(targets);
        query.write_skims::<W>(&self.along, &mut distances, &mut sums).unwrap();
        oracle.is_right(sources, targets, &distances)
            && (0..cells).all(|cell| {
                let sums: Vec<_> = (0..count).map(|quantity| sums[quantity * cells + cell]).collect();
                self.is_path(sources[cell / targets.len()], targets[cell % targets.len()], distances[cell], &sums)
            })
    }
}

fn every_method_sums_one_shortest_path<W: Drawn>() {
    for mut trial in trials::<W>(400).filter(|trial| trial.case.size > 0) {
        let (random, oracle) = (&mut trial.random, &trial.oracle);
        let spelling = Spelling::of(&trial.case, trial.disassembly.graph());
        let (along, count) = (&spelling.along, spelling.along.count());
        let (mut sources, targets) = (some_vertices(random, trial.case.size), some_vertices(random, trial.case.size));
        sources.truncate(12);
        for method in [Method::Sweep, Method::Search, Method::Climb, Method::Table] {
            let set = *InstructionSet::available().choose(random).unwrap();
            let query =
                trial.disassembly.query().method(method).instruction_set(set).threads(random.random_range(1..3));
            let description = format!("{method:?}, {}", trial.description);
            // Only a knot that rounding makes needs further queries, and those never need a disassembly.
            let ran = |work: Vec<Work>, method| {
                work.first().is_none_or(|&first| first == Work::Answer(method))
                    && !work.contains(&Work::Disassembly)
                    && (work.len() <= 1 || W::NAME == "f64")
            };
            let many = Vec::from_iter(sources.iter().copied().cycle().take(32));
            for (sources, targets) in [(&sources[..], &targets[..]), (&many, &targets[..targets.len().min(6)])] {
                let work = work_of(&query, |query| {
                    assert!(spelling.submatrix_is_right(query, oracle, sources, targets), "{description}")
                });
                assert_eq!(work.is_empty(), sources.is_empty() || targets.is_empty());
                assert!(ran(work, if method == Method::Table { Method::Search } else { method }), "{description}");
            }

            let pairs = sources.len().min(targets.len());
            let work = work_of(&query.clone().sources(&sources[..pairs]).targets(&targets[..pairs]), |query| {
                let (distances, sums) = query.pair_skims(along).unwrap();
                for (pair, (&from, &to)) in sources.iter().zip(&targets).enumerate() {
                    assert!(agree(distances[pair], oracle.distance(from, to)), "{description}");
                    assert!(
                        spelling.is_path(from, to, distances[pair], &sums[pair * count..][..count]),
                        "{description}"
                    );
                }
            });
            let may_give_way = method == Method::Table && trial.disassembly.core_vertex_count() > 1;
            assert!(work.is_empty() == (pairs == 0) && (may_give_way || ran(work, method)), "{description}");

            let mut rows = 0;
            let listed =
                query.sources(&sources).targets(&targets).for_each_nearest_along(along, 3, |row, list, sums| {
                    let reachable = targets.iter().filter(|&&to| oracle.distance(sources[row], to) < W::INFINITY);
                    assert_eq!((row, list.len(), sums.len()), (rows, reachable.count().min(3), list.len() * count));
                    for (index, target) in list.iter().enumerate() {
                        let (to, sums) = (targets[target.column()], &sums[index * count..][..count]);
                        assert!(spelling.is_path(sources[row], to, target.distance(), sums), "{description}");
                    }
                    rows += 1;
                    Ok::<(), Error>(())
                });
            assert_eq!((listed, rows), (Ok(()), sources.len()));
        }
    }
}

fn sums_follow_the_predecessors<W: Drawn>() {
    for mut trial in trials::<W>(300).filter(|trial| trial.case.size > 0) {
        let (size, description) = (trial.case.size, &trial.description);
        let spelling = Spelling::of(&trial.case, trial.disassembly.graph());
        let (count, mut sources) = (spelling.along.count(), some_vertices(&mut trial.random, size));
        sources.truncate(5);
        let cells = sources.len() * size;
        let (mut distances, mut sums, mut before) = (vec![W::ZERO; cells], vec![0.0; cells * count], vec![0u16; cells]);
        let query = trial.disassembly.query().sources(&sources);
        query.write_skims_and_paths::<W, u16>(&spelling.along, &mut distances, &mut sums, &mut before).unwrap();
        assert!(trial.oracle.is_right(&sources, &trial.all, &distances), "{description}");
        for cell in 0..cells {
            let (first, to) = (cell - cell % size, (cell % size) as u32);
            let sums = Vec::from_iter((0..count).map(|quantity| sums[quantity * cells + cell]));
            let traced = std::iter::successors(Some(to), |&at| before[first + at as usize].vertex()).take(size + 1);
            match spelling.route(sources[cell / size], to, distances[cell], &sums).expect(description) {
                route if route.is_empty() => assert_eq!(traced.count(), 1, "{description}"),
                route => assert!(traced.eq(route.into_iter().rev()), "{description}"),
            }
        }
    }
}

#[test]
fn with_predecessors_the_sums_are_those_of_the_path_that_they_trace() {
    sums_follow_the_predecessors::<u32>();
    sums_follow_the_predecessors::<f64>();
}

#[test]
fn long_cycles_of_weight_zero_are_crossed_without_a_second_query() {
    for seed in 0..12 {
        // A chain, a one-way ring or a mesh of 60 free vertices lies across the streets.
        let random = &mut seeded(seed);
        let mut arcs: Vec<_> =
            streets(random, 11, 0.0).into_iter().flat_map(|(a, b, it)| [(a, b, it), (b, a, it)]).collect();
        let free = rand::seq::index::sample(random, 121, 60).into_iter().map(|it| it as u32).collect::<Vec<_>>();
        arcs.extend(free.windows(2).map(|ends| (ends[0], ends[1], 0)));
        match seed % 3 {
            0 => arcs.extend(free.windows(2).map(|ends| (ends[1], ends[0], 0))),
            shape => {
                arcs.push((free[59], free[0], 0));
                arcs.extend(
                    (0..20 * (shape - 1)).map(|_| (*free.choose(random).unwrap(), *free.choose(random).unwrap(), 0)),
                );
            }
        }
        let case = Case { size: 121, arcs, is_directed: true };
        let (graph, oracle, all) = (case.graph(), Oracle::of(&case), Vec::from_iter(0..121));
        let limits = if seed < 6 { Limits::default() } else { Limits::default().with_n_min(30) };
        let (disassembly, spelling) = (Disassembly::of(&graph, limits), Spelling::of(&case, &graph));
        for method in [Method::Sweep, Method::Climb] {
            let work = work_of(&disassembly.query().method(method), |query| {
                assert!(spelling.submatrix_is_right(query, &oracle, &all[..16], &all), "seed {seed}, {method:?}");
            });
            assert_eq!(work, [Work::Answer(method)]);
        }
    }
}

#[test]
fn one_disassembly_serves_different_quantities_in_turn() {
    let graph = Graph::directed(3, [(0, 1, 2u32), (1, 2, 3)]).unwrap();
    let disassembly = Disassembly::of(&graph, Limits::default());
    let [length, toll] = [[5.0, 6.0], [0.5, 0.25]].map(|values| Along::from_values(&graph, 1, values.into()).unwrap());
    for (along, sum) in [(&length, 11.0), (&toll, 0.75), (&length.clone(), 11.0)] {
        assert_eq!(disassembly.query().sources(&[0]).targets(&[2]).pair_skims(along), Ok((vec![5], vec![sum])));
    }
}

#[test]
fn sums_are_those_of_one_shortest_path_with_narrow_integers() {
    every_method_sums_one_shortest_path::<u32>();
}

#[test]
fn sums_are_those_of_one_shortest_path_with_wide_integers() {
    every_method_sums_one_shortest_path::<u64>();
}

#[test]
fn sums_are_those_of_one_shortest_path_with_reals() {
    every_method_sums_one_shortest_path::<f64>();
}

#[test]
fn streets_with_and_without_zeros_are_right_under_any_budget() {
    for (seed, zero_share) in [(1, 0.0), (2, 0.02), (3, 0.4)] {
        let case = Case { size: 196, arcs: streets(&mut seeded(seed), 14, zero_share), is_directed: false };
        let (graph, oracle, all) = (case.graph(), Oracle::of(&case), Vec::from_iter(0..196));
        let (disassembly, spelling) = (Disassembly::of(&graph, Limits::default()), Spelling::of(&case, &graph));
        for query in [disassembly.query(), disassembly.query().memory(60_000), Query::new(&graph)] {
            assert!(spelling.submatrix_is_right(&query, &oracle, &all[..40], &all), "seed {seed}");
        }
    }
}

#[test]
fn a_radius_makes_every_value_of_a_longer_path_infinite() {
    let roads = [(0, 1, 2u32, [5.0]), (1, 2, 2, [-7.0])];
    let graph = Graph::directed(3, roads.map(|(a, b, weight, _)| (a, b, weight))).unwrap();
    let along = Along::directed(&graph, 1, roads).unwrap();
    for method in [Method::Sweep, Method::Search] {
        let (mut distances, mut sums) = ([0.0; 3], [0.0; 3]);
        let query = Query::new(&graph).method(method).sources(&[0]).within(3);
        query.write_skims(&along, &mut distances, &mut sums).unwrap();
        assert_eq!((distances, sums), ([0.0, 2.0, f64::INFINITY], [0.0, 5.0, f64::INFINITY]));
    }
}

#[test]
fn quantities_that_do_not_fit_the_graph_are_refused() {
    let graph = Graph::directed(2, [(0, 1, 2u32)]).unwrap();
    for (weight, quantities) in [(2, vec![f64::NAN]), (2, vec![1.0, 2.0]), (3, vec![1.0])] {
        let error = Along::directed(&graph, 1, [(0, 1, weight, quantities)]).unwrap_err();
        assert_eq!(error.to_string(), "the arc from 0 to 1 needs 1 finite quantities");
    }
    let along = Along::directed(&graph, 1, [(0, 1, 2, [1.0])]).unwrap();
    let other = Graph::undirected(2, [(0, 1, 2u32)]).unwrap();
    assert_eq!(Query::new(&other).pair_skims(&along), Err(Error::QuantitiesOfAnotherGraph));
    let too_small = Query::new(&graph).write_skims(&along, &mut [0.0; 4], &mut [0.0; 3]);
    assert!(matches!(too_small, Err(Error::WrongOutputSize { .. })));
}

#[test]
fn quantities_of_another_graph_with_as_many_arcs_are_refused() {
    let roads = [(0, 1, 2u32, [5.0]), (1, 0, 3, [6.0]), (1, 2, 4, [7.0]), (2, 1, 4, [8.0])];
    let arcs = roads.map(|(a, b, weight, _)| (a, b, weight));
    let graph = Graph::directed(3, arcs).unwrap();
    let along = Along::directed(&graph, 1, roads).unwrap();
    let skims = |graph: &Graph<u32>| Query::new(graph).sources(&[0]).targets(&[2]).pair_skims(&along);
    let renumbered = Graph::directed(3, arcs.map(|(a, b, weight)| ((a + 1) % 3, (b + 1) % 3, weight))).unwrap();
    for other in [graph.reversed(), renumbered] {
        assert_eq!(skims(&other), Err(Error::QuantitiesOfAnotherGraph));
    }
    for same in [graph.reversed().reversed(), Graph::directed(3, arcs.into_iter().rev()).unwrap()] {
        assert_eq!(skims(&same), Ok((vec![6], vec![12.0])));
    }
    assert_eq!(Along::from_values(&graph, 1, vec![5.0, 6.0, 7.0, 8.0]), Ok(along));
    assert_eq!(Along::from_values(&graph, 1, vec![5.0]), Err(Error::QuantitiesOfAnotherGraph));
    let lacking = Along::from_values(&graph, 1, vec![5.0, 6.0, f64::NAN, 8.0]);
    assert!(matches!(lacking, Err(Error::InvalidQuantities { tail: 1, head: 2, .. })));
}
