//! Answers listed pairs that have a point at one or both ends, on the network's own graph.
//!
//! A trip can leave its first road by either end, and enter its last road by either end. These ends are called *gates*.
//! So the distance of a pair is the best of up to four pairs of vertices, and of the direct trip that stays on one
//! road.

use reknit::internal::{GatedTrip, Gates};

use super::asking::{End, Question};
use super::posed::Posed;
use crate::error::Error;
use crate::links::LinkTable;
use crate::map::{Map, Spot, Stop};
use crate::network::Network;
use crate::solver::with_solver;

/// With more pairs than this, preparing the network is cheaper than running a search for each pair of gates.
const PAIRS_WITHOUT_PREPARING: usize = 4;

/// The part of a road that a trip covers at its start or its end.
#[derive(Clone, Copy)]
pub(super) struct Leg {
    pub road: u32,
    /// Where the leg starts and ends, as shares of the road's length.
    pub shares: [f64; 2],
    /// The row of the table of links that the leg runs along, or `None` if the leg has no length.
    pub row: Option<u32>,
}

/// A vertex of the graph at which a trip leaves its first road or enters its last, with the leg between that vertex and
/// the point.
#[derive(Clone, Copy)]
pub(super) struct Gate {
    pub vertex: u32,
    pub leg: Option<Leg>,
}

/// The form of a pair's shortest path.
#[derive(Clone, Copy)]
pub(super) enum Trip {
    Impossible,
    /// The trip passes no vertex. The leg is `None` for a point that is far from the roads and is its own target.
    Direct(Option<Leg>),
    /// The trip takes a shortest path between the two gates, if there is one.
    Through([Gate; 2]),
}

/// The best of a pair's candidates: the index of the source's gate and that of the target's gate, or `None` for the
/// direct trip.
pub(super) type Winner = Option<[u8; 2]>;

impl Leg {
    fn along(map: &Map, links: &LinkTable, from: Spot, to_share: f64) -> Option<Self> {
        let row =
            if from.share == to_share { None } else { Some(map.best_row(links, from.road, from.share < to_share)?) };
        Some(Self { road: from.road, shares: [from.share, to_share], row })
    }

    fn share(&self) -> f64 {
        (self.shares[1] - self.shares[0]).abs()
    }

    pub fn weight(&self, links: &LinkTable) -> f64 {
        self.row.map_or(0.0, |row| links.weight_of(row) * self.share())
    }

    pub fn add_quantities(&self, links: &LinkTable, sums: &mut [f64]) {
        let quantities = self.row.map_or(&[][..], |row| links.quantities_of(row));
        sums.iter_mut().zip(quantities).for_each(|(sum, quantity)| *sum += quantity * self.share());
    }
}

impl Network {
    fn gates(&self, end: End, is_source: bool) -> [Option<Gate>; 2] {
        let (copies, links) = (&self.expansion.copies, &*self.parts.links);
        let at_vertex = |vertex: u32| Gate { vertex: if is_source { vertex } else { copies.entry(vertex) }, leg: None };
        let (spot, map) = match (end, &self.parts.map) {
            (End::Vertex(vertex), _) => return [Some(at_vertex(vertex)), None],
            (End::Point(Stop { spot: Some(spot), .. }), Some(map)) => (spot, map),
            (End::Point(_), _) => return [None; 2],
        };
        let ends = map.ends(spot.road as usize);
        if let Some(end) = spot.end() {
            return [Some(at_vertex(ends[end])), None];
        }
        [0, 1].map(|end| match is_source {
            true => {
                Some(Gate { vertex: copies.entry(ends[end]), leg: Some(Leg::along(map, links, spot, end as f64)?) })
            }
            false => {
                let leg = Leg::along(map, links, Spot { share: end as f64, ..spot }, spot.share)?;
                Some(Gate { vertex: ends[end], leg: Some(leg) })
            }
        })
    }

    /// Returns the trip that stays on one road or in one place, or `Trip::Impossible` if there is none.
    fn direct_trip(&self, source: End, target: End) -> Trip {
        let (End::Point(source), End::Point(target), Some(map)) = (source, target, &self.parts.map) else {
            return Trip::Impossible;
        };
        let leg = match source.spot.zip(target.spot) {
            Some((from, to)) if source == target => Leg::along(map, &self.parts.links, from, to.share),
            Some((from, to)) if from.road == to.road && from.end().or(to.end()).is_none() => {
                Leg::along(map, &self.parts.links, from, to.share)
            }
            _ => None,
        };
        if leg.is_some() || source == target { Trip::Direct(leg) } else { Trip::Impossible }
    }
}

impl<'a> Question<'a> {
    /// Returns the number of listed pairs. A side with a single entry is paired with every entry of the other side.
    pub(super) fn pair_count(&self) -> Result<usize, Error> {
        self.check()?;
        match self.shape() {
            (1, count) | (count, 1) => Ok(count),
            (sources, targets) if sources == targets => Ok(sources),
            (sources, targets) => Err(Error::Unpaired { sources, targets }),
        }
    }

    /// Returns the row and the column of each of the listed pairs with these indices.
    pub(super) fn pairs_at(&self, indices: std::ops::Range<usize>) -> Vec<(u32, u32)> {
        let (rows, columns) = self.shape();
        indices.map(|index| (index.min(rows - 1) as u32, index.min(columns - 1) as u32)).collect()
    }

    /// Returns the distance of each pair, and the candidate that achieves it.
    pub(super) fn choose_trips(&self, pairs: &[(u32, u32)]) -> Result<(Vec<f64>, Vec<Winner>), Error> {
        let (network, links, [sources, targets]) = (self.network, &*self.network.parts.links, self.ends());
        if pairs.len() > PAIRS_WITHOUT_PREPARING {
            network.prepare_unless(self.cancel)?;
        }
        let measured = |gates: [Option<Gate>; 2]| {
            // A missing gate gets the vertex of the other gate, so that the engine's planner sees where the trip goes.
            let missing = (gates[0].or(gates[1]).map_or(0, |gate| gate.vertex), f64::INFINITY);
            gates.map(|gate| gate.map_or(missing, |gate| (gate.vertex, gate.leg.map_or(0.0, |leg| leg.weight(links)))))
        };
        let gates = pairs.iter().map(|&(row, column)| {
            [network.gates(sources.get(row), true), network.gates(targets.get(column), false)].map(measured)
        });
        let through_gates = self.best_gates(&Vec::from_iter(gates))?;

        let choose = |(&(row, column), (length, gates)): (&(u32, u32), GatedTrip)| {
            let direct = match network.direct_trip(sources.get(row), targets.get(column)) {
                Trip::Direct(leg) => leg.map_or(0.0, |leg| leg.weight(links)),
                _ => f64::INFINITY,
            };
            let (length, winner) = if length < direct { (length, Some(gates)) } else { (direct, None) };
            (if length <= self.radius.to_f64() { length } else { f64::INFINITY }, winner)
        };
        Ok(pairs.iter().zip(through_gates).map(choose).unzip())
    }

    /// Finds the shortest trip through the gates of each pair.
    fn best_gates(&self, pairs: &[[Gates; 2]]) -> Result<Vec<GatedTrip>, Error> {
        let posed = self.part(Vec::new(), Vec::new());
        if let Some(trips) = with_solver!(posed.solver(), solver => posed.query(solver).trips_by_table(pairs)?) {
            return Ok(trips);
        }
        let choices = |[first, last]: [Gates; 2]| {
            let both =
                [[0, 0], [0, 1], [1, 0], [1, 1]].map(|gates @ [a, b]| (gates, first[a as usize], last[b as usize]));
            both.into_iter().filter(|(_, first, last)| first.1.is_finite() && last.1.is_finite())
        };
        let (from, to) = pairs.iter().flat_map(|&ends| choices(ends)).map(|(_, first, last)| (first.0, last.0)).unzip();
        let posed = self.part(from, to);
        let mut between = with_solver!(posed.solver(), solver => {
            Vec::from_iter(posed.query(solver).pair_distances()?.into_iter().map(reknit::Weight::to_f64))
        })
        .into_iter();
        let best = |&ends: &[Gates; 2]| {
            choices(ends).fold((f64::INFINITY, [0; 2]), |best, (gates, first, last)| {
                let length = first.1 + between.next().expect("each two gates were asked for") + last.1;
                if length < best.0 { (length, gates) } else { best }
            })
        };
        Ok(pairs.iter().map(best).collect())
    }

    /// Reconstructs the trip of a pair from the distance and the winner that [`Question::choose_trips`] has found.
    pub(super) fn trip(&self, (row, column): (u32, u32), distance: f64, winner: Winner) -> Trip {
        let [sources, targets] = self.ends();
        let (network, source, target) = (self.network, sources.get(row), targets.get(column));
        match winner {
            _ if distance.is_infinite() => Trip::Impossible,
            None => network.direct_trip(source, target),
            Some([a, b]) => {
                let gates = network.gates(source, true)[a as usize].zip(network.gates(target, false)[b as usize]);
                gates.map_or(Trip::Impossible, |gates| Trip::Through(gates.into()))
            }
        }
    }

    /// Returns the distance of each pair, and the sums of the quantities, one pair after another.
    pub(super) fn measure_trips(&self, pairs: &[(u32, u32)]) -> Result<(Vec<f64>, Vec<f64>), Error> {
        let (links, (distances, winners)) = (&*self.network.parts.links, self.choose_trips(pairs)?);
        let count = links.quantity_count();
        if count == 0 {
            return Ok((distances, Vec::new()));
        }
        let trips = || (0..pairs.len()).map(|pair| self.trip(pairs[pair], distances[pair], winners[pair]));
        let posed = self.between_gates(trips());
        let between = with_solver!(posed.solver(), solver => posed.query(solver).pair_skims(posed.along())?.1);
        let (mut between, mut sums) = (between.chunks(count), vec![0.0; pairs.len() * count]);
        for (trip, sums) in trips().zip(sums.chunks_mut(count)) {
            match trip {
                Trip::Impossible => sums.fill(f64::INFINITY),
                Trip::Direct(leg) => leg.into_iter().for_each(|leg| leg.add_quantities(links, sums)),
                Trip::Through(gates) => {
                    sums.copy_from_slice(between.next().expect("each such trip was asked for"));
                    gates.into_iter().filter_map(|gate| gate.leg).for_each(|leg| leg.add_quantities(links, sums));
                }
            }
        }
        Ok((distances, sums))
    }

    /// Poses the pairs of gates of the `trips` that go through gates. The query has no radius, because that has been
    /// applied already.
    pub(super) fn between_gates(&self, trips: impl Iterator<Item = Trip>) -> Posed<'a> {
        let gates =
            trips.filter_map(|trip| if let Trip::Through([a, b]) = trip { Some((a.vertex, b.vertex)) } else { None });
        let (from, to) = gates.unzip();
        self.within(f64::INFINITY).part(from, to)
    }

    /// Poses pairs of vertices that are only an intermediate result, and therefore report no progress.
    fn part(&self, sources: Vec<u32>, targets: Vec<u32>) -> Posed<'a> {
        let mut silent = *self;
        silent.progress = None;
        Posed::of_vertices(&silent, sources.into(), targets.into())
    }

    /// Poses the listed pairs of a question that has no points.
    pub(super) fn pairs_of_vertices(&self, pairs: &[(u32, u32)]) -> Posed<'a> {
        let [sources, targets] = self.ends();
        let vertex = |end, is_source| self.network.gates(end, is_source)[0].map_or(0, |gate| gate.vertex);
        let ends =
            pairs.iter().map(|&(row, column)| (vertex(sources.get(row), true), vertex(targets.get(column), false)));
        let (from, to): (Vec<_>, Vec<_>) = ends.unzip();
        Posed::of_vertices(self, from.into(), to.into())
    }

    /// Corrects the sums of listed pairs, so that they are those of a path without cycles.
    ///
    /// The sums from a place to itself are set to 0, because the engine may have taken a round trip of weight zero. A
    /// sum of NaN is one that an excerpt could not give, and it is computed again on the whole network.
    pub(super) fn correct_sums(&self, pairs: &[(u32, u32)], sums: &mut [f64]) -> Result<(), Error> {
        let (count, [sources, targets]) = (self.network.parts.links.quantity_count().max(1), self.ends());
        let mut unknown = Vec::new();
        for (&pair, sums) in pairs.iter().zip(sums.chunks_mut(count)) {
            if sources.get(pair.0) == targets.get(pair.1) {
                sums.fill(0.0);
            } else if sums[0].is_nan() {
                unknown.push(pair);
            }
        }
        if !unknown.is_empty() {
            let (_, found) = self.within(f64::INFINITY).measure_trips(&unknown)?;
            let unknown_sums = sums.chunks_mut(count).filter(|sums| sums[0].is_nan());
            unknown_sums.zip(found.chunks(count)).for_each(|(sums, found)| sums.copy_from_slice(found));
        }
        Ok(())
    }
}
