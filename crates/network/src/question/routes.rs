//! Finds the routes of listed pairs, and gives each route's vertices, links and line on the map.

use super::asking::Question;
use super::trips::{Leg, Trip};
use crate::error::Error;
use crate::ids::Id;
use crate::length::Length;
use crate::map::Point;
use crate::network::Network;
use crate::solver::with_solver;

/// A shortest path from a source to a target.
pub struct Route<'a> {
    network: &'a Network,
    /// The labels of the source and of the target, each only if it is a point. If a point is its own target, only the
    /// source has a label.
    points: [Option<Id<'a>>; 2],
    /// The parts of roads before the first vertex and after the last. A route that passes no vertex has only the second
    /// leg.
    legs: [Option<Leg>; 2],
    /// The route's vertices in the solved graph, in which a closed zone is entered at its copy.
    vertices: Vec<u32>,
    /// Where the source meets its road, if it is a point.
    start: Option<Point>,
}

/// One step of a [`Route`]: a vertex or a point, the link that leads to it, and the totals from the route's start.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step<'a> {
    /// The vertex's id, or the point's label.
    pub id: Id<'a>,
    /// The distance from the route's start.
    pub distance: Length,
    /// The sum of each of the network's quantities from the route's start.
    pub sums: Vec<f64>,
    /// The [number](crate::Link::number) of the link that leads here. It is `None` for the first step, if the route has
    /// not moved since the previous step, and in a network that version 0.1 stored.
    pub link: Option<u32>,
}

impl<'a> Question<'a> {
    /// Finds a route from each source to the target at the same index. A pair that has no path gets `None`. If one side
    /// has a single entry, that entry is paired with every entry of the other side.
    ///
    /// # Errors
    /// As for every [`Question`], and also if the sides differ in length and neither has a single entry.
    pub fn routes(&self) -> Result<Vec<Option<Route<'a>>>, Error> {
        let pairs = self.pairs_at(0..self.pair_count()?);
        let trips = self.has_points().then(|| self.choose_trips(&pairs)).transpose()?.map(|(distances, winners)| {
            Vec::from_iter((0..pairs.len()).map(|pair| self.trip(pairs[pair], distances[pair], winners[pair])))
        });
        let posed =
            trips.as_ref().map_or_else(|| self.pairs_of_vertices(&pairs), |it| self.between_gates(it.iter().copied()));
        let between: Vec<_> = with_solver!(posed.solver(), solver => {
            posed.query(solver).routes()?.into_iter().map(|route| Some(route?.vertices().to_vec())).collect()
        });
        let (mut between, network, sides, ends) = (between.into_iter(), self.network, self.sides(), self.ends());
        let route = |(pair, &(row, column)): (usize, &(u32, u32))| {
            let (legs, mut vertices) = match trips.as_ref().map(|trips| trips[pair]) {
                Some(Trip::Impossible) => return None,
                Some(Trip::Direct(leg)) => ([None, leg], Vec::new()),
                Some(Trip::Through(gates)) => (gates.map(|gate| gate.leg), between.next()??),
                None => ([None; 2], between.next()??),
            };
            let label = |axis: usize, index: u32| sides[axis].points().map(|_| sides[axis].id(index as usize));
            let mut points = [label(0, row), label(1, column)];
            if ends[0].get(row) == ends[1].get(column) {
                vertices.truncate(1);
                points[1] = None;
            }
            let start = sides[0].points().map(|points| points.places[row as usize]);
            Some(Route { network, points, legs, vertices, start })
        };
        Ok(pairs.iter().enumerate().map(route).collect())
    }
}

impl<'a> Route<'a> {
    /// Returns the vertices on the route, including both ends. An end that is a point is `None`.
    #[doc(hidden)]
    pub fn vertices(&self) -> Vec<Option<u32>> {
        let originals = self.vertices.iter().map(|&vertex| Some(self.network.expansion.copies.original(vertex)));
        let mut vertices: Vec<_> = self.points[0].map(|_| None).into_iter().chain(originals).collect();
        vertices.dedup();
        vertices.extend(self.points[1].map(|_| None));
        vertices
    }

    /// Iterates over the route's rows in the table of links. The arc from a zone to its copy has no row, and is
    /// skipped.
    fn rows(&self) -> impl Iterator<Item = u32> {
        let Network { parts, expansion, .. } = self.network;
        self.vertices.array_windows().filter_map(|&[tail, head]| expansion.row_of(&parts.links, tail, head))
    }

    /// Returns a step for each vertex and point on the route, including both ends. The last step has the distance and
    /// the sums of the whole route.
    pub fn steps(&self) -> Vec<Step<'a>> {
        let (network, links) = (self.network, &*self.network.parts.links);
        let is_whole = network.weight_type() != "f64" && self.points == [None; 2];
        let (mut whole, mut real, mut sums) = (0, 0.0, vec![0.0; links.quantity_count()]);
        let mut step = |id, leg: Option<Leg>| {
            let row = leg.and_then(|leg| leg.row);
            whole += row.and_then(|row| links.weights.whole(row as usize)).map_or(0, u128::from);
            real += leg.map_or(0.0, |leg| leg.weight(links));
            leg.into_iter().for_each(|leg| leg.add_quantities(links, &mut sums));
            let distance = if is_whole { Length::Whole(whole) } else { Length::Real(real) };
            let link = row.filter(|_| links.is_numbered).map(|row| links.origin_of(row as usize));
            Step { id, distance, sums: sums.clone(), link }
        };
        let mut steps = Vec::from_iter(self.points[0].map(|id| step(id, None)));
        let first = self.vertices.first().map(|&vertex| network.expansion.copies.original(vertex));
        steps.extend(first.map(|vertex| step(network.ids().get(vertex), self.legs[0])));
        for row in self.rows() {
            // A step needs only the row and the share of a leg, so any road will do.
            let whole_link = Leg { road: 0, shares: [0.0, 1.0], row: Some(row) };
            steps.push(step(network.ids().get(links.ends[row as usize][1]), Some(whole_link)));
        }
        steps.extend(self.points[1].map(|id| step(id, self.legs[1])));
        steps
    }

    /// Returns the line that the route follows on the map.
    ///
    /// If an end of the route is a point, the line starts or ends at that point's place on its road. A route that stays
    /// in one place gives a line with that place twice. The line is empty only if none of the route's vertices has
    /// coordinates.
    ///
    /// # Errors
    /// If the network has no coordinates.
    pub fn line(&self) -> Result<Vec<Point>, Error> {
        let (network, links, map) = (self.network, &*self.network.parts.links, self.network.map()?);
        let place = |vertex: u32| Some(map.places()[vertex as usize]).filter(|place| !place[0].is_nan());
        let of_leg = |leg: Option<Leg>| leg.map(|leg| map.part(leg.road as usize, leg.shares)).unwrap_or_default();
        let mut line = of_leg(self.legs[0]);
        line.extend(self.vertices.first().and_then(|&vertex| place(network.expansion.copies.original(vertex))));
        for row in self.rows() {
            let [tail, head] = links.ends[row as usize];
            match map.road_of(links, row) {
                Some(road) => line.extend(map.part(road, if tail < head { [0.0, 1.0] } else { [1.0, 0.0] })),
                None => line.extend([tail, head].into_iter().filter_map(place)),
            }
        }
        line.extend(of_leg(self.legs[1]));
        line.dedup();
        if line.len() < 2 {
            line = line.first().or(self.start.as_ref()).map_or(Vec::new(), |&only| vec![only; 2]);
        }
        Ok(line)
    }
}

impl std::fmt::Debug for Route<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_list().entries(self.steps()).finish()
    }
}
