//! Attaches the points of a matrix question to the contraction hierarchy. They become new vertices below all others, so
//! that the network's own vertices need no new shortcuts.
//!
//! Each place that has sources gets a vertex whose arcs lead to the ends of its road. Each place that has targets gets
//! a vertex whose arcs come from those ends. No path between the network's own vertices can pass through either kind.
//! All points of a side that lie in one place share their vertex.
//!
//! A trip can also stay on one road. For such trips, the targets' places on a road are joined as in the contraction
//! hierarchy of a path, and a source has an arc to the next of these places in each direction. That takes a few arcs
//! for each place, whereas an arc between every two places would take quadratic space.

use std::collections::HashMap;

use super::asking::Ends;
use crate::error::Error;
use crate::expansion::Copies;
use crate::links::LinkTable;
use crate::map::{Map, Spot, Stop};
use crate::network::Network;

/// The vertices and arcs that are added to the graph.
pub(super) struct Stops<'a> {
    links: &'a LinkTable,
    copies: &'a Copies,
    map: &'a Map,
    /// The number of added vertices.
    pub count: u32,
    pub arcs: Vec<(u32, u32, f64)>,
    pub quantities: Vec<f64>,
    /// The vertex of each source, and then of each target.
    pub ends: Vec<u32>,
}

/// A place on a road, and the vertex there.
#[derive(Clone, Copy)]
struct Place {
    spot: Spot,
    vertex: u32,
}

impl<'a> Stops<'a> {
    pub fn of(network: &'a Network, [sources, targets]: [Ends<'_>; 2]) -> Result<Self, Error> {
        let (links, copies, map) = (&*network.parts.links, &network.expansion.copies, network.map()?);
        let (arcs, quantities, ends) = Default::default();
        let mut stops = Self { links, copies, map, count: 0, arcs, quantities, ends };

        // The targets are added first, because the sources must lie below them in the hierarchy.
        let mut of_targets = places(targets);
        of_targets.chunk_by_mut(|a, b| a.spot.road == b.spot.road).for_each(|road| stops.add_targets(road));
        let mut of_sources = places(sources);
        of_sources.iter_mut().for_each(|place| stops.add_source(place, &of_targets));

        // A point that is far from the roads reaches only itself.
        let mut far_targets = HashMap::new();
        let targets = stops.vertices(targets, &of_targets, |stops, identity| {
            *far_targets.entry(identity).or_insert_with(|| stops.add_vertex())
        });
        let targets: Vec<_> =
            targets.into_iter().map(|it| if stops.is_added(it) { it } else { copies.entry(it) }).collect();
        stops.ends = stops.vertices(sources, &of_sources, |stops, identity| {
            let vertex = stops.add_vertex();
            far_targets.get(&identity).into_iter().for_each(|&itself| stops.add_arc(vertex, itself, None, 0.0));
            vertex
        });
        stops.ends.extend(targets);
        Ok(stops)
    }

    fn vertices(&mut self, ends: Ends<'_>, places: &[Place], mut far: impl FnMut(&mut Self, u64) -> u32) -> Vec<u32> {
        let vertex = |&Stop { spot, identity }: &Stop| match spot {
            Some(spot) => places[places.partition_point(|place| place.spot.key() < spot.key())].vertex,
            None => far(self, identity),
        };
        match ends {
            Ends::Vertices(vertices) => vertices.to_vec(),
            Ends::Points(stops) => stops.iter().map(vertex).collect(),
        }
    }

    fn is_added(&self, vertex: u32) -> bool {
        vertex as usize >= self.copies.graph_size()
    }

    fn add_vertex(&mut self) -> u32 {
        self.count += 1;
        self.copies.graph_size() as u32 + self.count - 1
    }

    /// Adds an arc with this share of a row's weight and quantities. If there is no row, they are all 0.
    fn add_arc(&mut self, tail: u32, head: u32, row: Option<u32>, share: f64) {
        self.arcs.push((tail, head, row.map_or(0.0, |row| self.links.weight_of(row) * share)));
        let (links, count) = (self.links, self.links.quantity_count());
        self.quantities.extend((0..count).map(|index| row.map_or(0.0, |row| links.quantities_of(row)[index] * share)));
    }

    /// Adds the arc from one place on a road to another, if the road can be used in that direction.
    fn add_stretch(&mut self, from: Place, to: Place) {
        let share = to.spot.share - from.spot.share;
        match self.map.best_row(self.links, from.spot.road, share > 0.0) {
            _ if share == 0.0 => self.add_arc(from.vertex, to.vertex, None, 0.0),
            Some(row) => self.add_arc(from.vertex, to.vertex, Some(row), share.abs()),
            None => {}
        }
    }

    /// Returns the two ends of a road as places. `copy` maps each end to the vertex of the graph that should stand for
    /// it.
    fn road_ends(&self, road: u32, copy: fn(&Copies, u32) -> u32) -> [Place; 2] {
        let ends = self.map.ends(road as usize);
        [0, 1].map(|end| Place { spot: Spot { road, share: end as f64 }, vertex: copy(self.copies, ends[end]) })
    }

    /// Adds the vertices and arcs for the targets on one road. `places` must be in their order along the road.
    fn add_targets(&mut self, mut places: &mut [Place]) {
        let road = places[0].spot.road;
        for (end, junction) in self.road_ends(road, Copies::entry).into_iter().enumerate() {
            let outermost = if end == 0 { 0 } else { places.len().wrapping_sub(1) };
            if places.get(outermost).is_some_and(|place| place.spot.end() == Some(end)) {
                let place = if end == 0 { places.split_off_first_mut() } else { places.split_off_last_mut() };
                let place = place.expect("there is such a place");
                place.vertex = self.add_vertex();
                self.add_stretch(junction, *place);
            }
        }
        self.add_targets_between(self.road_ends(road, |_, vertex| vertex), places);
    }

    /// Adds the places between two `bounds` by bisection. The middle place lies above all the others in the hierarchy.
    /// It gets an arc from each bound, and an arc to each bound that is itself a target's place.
    fn add_targets_between(&mut self, bounds: [Place; 2], places: &mut [Place]) {
        let (before, rest) = places.split_at_mut(places.len() / 2);
        let Some((middle, after)) = rest.split_first_mut() else { return };
        middle.vertex = self.add_vertex();
        for bound in bounds {
            self.add_stretch(bound, *middle);
            if self.is_added(bound.vertex) {
                self.add_stretch(*middle, bound);
            }
        }
        self.add_targets_between([bounds[0], *middle], before);
        self.add_targets_between([*middle, bounds[1]], after);
    }

    fn add_source(&mut self, place: &mut Place, targets: &[Place]) {
        place.vertex = self.add_vertex();
        let Spot { road, .. } = place.spot;
        if let Some(end) = place.spot.end() {
            return self.add_stretch(*place, self.road_ends(road, |_, vertex| vertex)[end]);
        }
        self.road_ends(road, Copies::entry).into_iter().for_each(|end| self.add_stretch(*place, end));
        let next = targets.partition_point(|target| target.spot.key() < place.spot.key());
        let neighbours = targets[next.saturating_sub(1)..].iter().take(if next == 0 { 1 } else { 2 });
        let on_the_road = neighbours.filter(|target| target.spot.road == road && target.spot.end().is_none());
        on_the_road.for_each(|&target| self.add_stretch(*place, target));
    }
}

/// Returns the distinct places of the points that are on a road, sorted by road and then along it. Their vertices are
/// not assigned yet.
fn places(ends: Ends<'_>) -> Vec<Place> {
    let Ends::Points(stops) = ends else { return Vec::new() };
    let mut spots: Vec<_> = stops.iter().filter_map(|stop| stop.spot).collect();
    spots.sort_unstable_by_key(|spot| spot.key());
    spots.dedup();
    spots.into_iter().map(|spot| Place { spot, vertex: 0 }).collect()
}
