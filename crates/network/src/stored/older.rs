//! Migrates formats 1 and 2 of a stored network, which have no table of links.
//!
//! The table is put together from the graph's arcs, and from the lanes of the map if there is one. Links that were
//! closed, and without a map also loops and all but the lightest of parallel links, were never stored.

use serde::Deserialize;

use super::envelope::{checked_head, damaged};
use crate::error::Error;
use crate::expansion::Copies;
use crate::ids::{Ids, List};
use crate::length::Length;
use crate::links::{LinkTable, Tally};
use crate::map::{Lane, Map, Point, Shapes, Space};
use crate::names::Names;
use crate::network::Parts;
use crate::solver::{AnySolver, IntoLength, with_solver};

/// The head of format 2.
#[derive(Deserialize)]
pub(super) struct OlderHead<'a> {
    ids: List,
    vertex_count: u32,
    closed: Vec<u32>,
    zones: Vec<u32>,
    is_directed: bool,
    tally: Tally,
    pub weight_type: &'a str,
    names: Names,
    /// Both are in the order of the graph's arcs.
    links: Option<Vec<u32>>,
    quantities: Vec<f64>,
    map: Option<OlderMap>,
}

/// The head of format 1, whose zones are its first vertices. It has no checksum.
#[derive(Deserialize)]
struct FirstHead<'a> {
    ids: List,
    vertex_count: u32,
    closed_zone_count: u32,
    zone_count: u32,
    is_directed: bool,
    tally: Tally,
    weight_type: &'a str,
}

#[derive(Deserialize)]
struct OlderMap {
    space: Space,
    places: Vec<Point>,
    is_osm: bool,
    lanes: Vec<OlderLane>,
    /// In the order of the lanes' numbers.
    quantities: Vec<f64>,
    quantity_count: usize,
    first_lane: Vec<u32>,
    bends: Shapes,
    stray_shapes: usize,
}

#[derive(Deserialize)]
struct OlderLane {
    link: u32,
    /// The lower vertex first.
    ends: [u32; 2],
    is_forward: bool,
    weight: f64,
    number: u32,
}

struct Row<'a> {
    link: u32,
    /// Orders the two directions of one link.
    number: u32,
    ends: [u32; 2],
    weight: Length,
    quantities: &'a [f64],
    /// Its index among the lanes of the map.
    lane: Option<usize>,
}

impl<'a> OlderHead<'a> {
    /// The head, and the bytes of the disassembly after it.
    pub fn take(version: u8, body: &'a [u8]) -> Result<(Self, &'a [u8]), Error> {
        if version == 2 {
            return checked_head(body);
        }
        let (first, rest) = postcard::take_from_bytes::<FirstHead<'_>>(body).map_err(|_| damaged())?;
        let FirstHead { ids, vertex_count, is_directed, tally, weight_type, .. } = first;
        let ids = Ids(ids);
        let prefix = |count: u32| (count as usize <= ids.len()).then(|| Vec::from_iter(0..count)).ok_or_else(damaged);
        let (closed, zones) = (prefix(first.closed_zone_count)?, prefix(first.zone_count)?);
        let (names, links, quantities, map) = Default::default();
        let ids = ids.0;
        Ok((
            Self { ids, vertex_count, closed, zones, is_directed, tally, weight_type, names, links, quantities, map },
            rest,
        ))
    }

    /// `None` if the head does not fit the graph.
    pub fn into_parts(self, solver: &AnySolver) -> Option<Parts> {
        let mut links =
            LinkTable { names: self.names.clone(), is_numbered: self.links.is_some(), ..LinkTable::default() };
        let lanes = self.map.as_ref().map_or(&[][..], |map| &map.lanes);
        let mut new_lanes: Vec<_> = lanes.iter().map(|lane| Lane { row: 0, is_forward: lane.is_forward }).collect();
        for (Row { link, ends, weight, quantities, lane, .. }, row) in self.rows(solver)?.into_iter().zip(0..) {
            lane.into_iter().for_each(|lane| new_lanes[lane].row = row);
            links.ends.push(ends);
            links.numbers.push(link);
            links.weights.push(weight).ok()?;
            links.quantities.extend(quantities);
        }
        links.weights.any_real = self.weight_type == "f64";
        let map = self.map.map(|OlderMap { space, places, is_osm, lanes, first_lane, bends, stray_shapes, .. }| {
            let ends = first_lane.iter().filter_map(|&lane| Some(lanes.get(lane as usize)?.ends)).collect();
            let (details, checksum) = Default::default();
            Map { space, places, is_osm, ends, lanes: new_lanes, first_lane, bends, stray_shapes, details, checksum }
                .into()
        });
        let Self { ids, closed, zones, is_directed, tally, vertex_count, .. } = self;
        let parts =
            Parts { ids: Ids(ids).into(), links: links.into(), zones: zones.into(), closed, is_directed, tally, map };
        Some(parts).filter(|parts| parts.ids.len() == vertex_count as usize)
    }

    fn rows(&self, solver: &AnySolver) -> Option<Vec<Row<'_>>> {
        let (count, mut rows) = (self.names.along().len(), Vec::new());
        let (size, arcs): (_, Vec<_>) = with_solver!(solver, solver => {
            let arcs = solver.graph().arcs().map(|(tail, head, weight)| (tail, head, weight.into_length()));
            (solver.graph().vertex_count(), arcs.collect())
        });
        let is_sound = size == self.vertex_count as usize + self.closed.len()
            && self.closed.iter().all(|&zone| zone < self.vertex_count);
        let copies = is_sound.then(|| Copies::of_zones(self.vertex_count as usize, &self.closed))?;
        let has_place = |vertex: u32| {
            self.map.as_ref().and_then(|map| map.places.get(vertex as usize)).is_some_and(|place| !place[0].is_nan())
        };
        for (arc, &(tail, head, weight)) in arcs.iter().enumerate() {
            let ends = [tail, copies.original(head)];
            if ends[0] != ends[1] && !ends.into_iter().all(has_place) {
                let link = self.links.as_ref().map_or(Some(0), |links| links.get(arc).copied())?;
                let quantities = self.quantities.get(arc * count..)?.get(..count)?;
                rows.push(Row { link, number: 0, ends, weight, quantities, lane: None });
            }
        }
        for (index, lane) in self.map.iter().flat_map(|map| &map.lanes).enumerate() {
            let map = self.map.as_ref().filter(|map| map.quantity_count == count)?;
            let quantities = map.quantities.get(lane.number as usize * count..)?.get(..count)?;
            let ends = if lane.is_forward { lane.ends } else { [lane.ends[1], lane.ends[0]] };
            // A lane's weight is a real, while the arc that it became may have an integer that a real would round.
            let arc = arcs.binary_search_by_key(&(ends[0], copies.entry(ends[1])), |&(tail, head, _)| (tail, head));
            let exact = arc.ok().map(|arc| arcs[arc].2).filter(|weight| weight.to_f64() == lane.weight);
            let is_whole = self.weight_type != "f64" && lane.weight.fract() == 0.0 && lane.weight < u64::MAX as f64;
            let weight = exact.unwrap_or(if is_whole { Length::from(lane.weight as u64) } else { lane.weight.into() });
            rows.push(Row { link: lane.link, number: lane.number, ends, weight, quantities, lane: Some(index) });
        }
        rows.sort_by_key(|row| (row.link, row.number));
        Some(rows)
    }
}
