//! Migrates formats 1 and 2 of a stored network, which have no table of links.
//!
//! The table is reconstructed from the graph's arcs, and from the directed links on the map's roads if there is a map.
//! Some links cannot be recovered, because these formats do not store them. Closed links are always missing. Without a
//! map, loops are missing too, and so are all but the lightest of parallel links.

use serde::Deserialize;

use super::envelope::{checked_head, damaged};
use crate::error::Error;
use crate::expansion::Copies;
use crate::ids::{Ids, List};
use crate::length::Length;
use crate::links::{LinkTable, Tally};
use crate::map::{Map, Point, RoadLink, Shapes, Space};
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
    /// The link number of each arc. This list and `quantities` are in the order of the graph's arcs.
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
    road_links: Vec<OlderRoadLink>,
    /// The quantities of the road links, in the order of their `number`.
    quantities: Vec<f64>,
    quantity_count: usize,
    first_road_link: Vec<u32>,
    bends: Shapes,
    stray_shapes: usize,
}

#[derive(Deserialize)]
struct OlderRoadLink {
    link: u32,
    /// The two vertices, the lower first.
    ends: [u32; 2],
    is_forward: bool,
    weight: f64,
    number: u32,
}

/// A row of the table of links that is being reconstructed.
struct Row<'a> {
    link: u32,
    /// The key that orders the two directions of one link.
    number: u32,
    ends: [u32; 2],
    weight: Length,
    quantities: &'a [f64],
    /// The row's index among the road links of the map, if it is on the map.
    road_link: Option<usize>,
}

impl<'a> OlderHead<'a> {
    /// Parses the head of format 1 or 2. Returns it with the bytes that follow, which hold the disassembly.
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

    /// Converts the head to the parts of a network. Returns `None` if the head does not fit the solver's graph.
    pub fn into_parts(self, solver: &AnySolver) -> Option<Parts> {
        let mut links =
            LinkTable { names: self.names.clone(), is_numbered: self.links.is_some(), ..LinkTable::default() };
        let road_links = self.map.as_ref().map_or(&[][..], |map| &map.road_links);
        let mut new_road_links: Vec<_> =
            road_links.iter().map(|road_link| RoadLink { row: 0, is_forward: road_link.is_forward }).collect();
        for (Row { link, ends, weight, quantities, road_link, .. }, row) in self.rows(solver)?.into_iter().zip(0..) {
            road_link.into_iter().for_each(|road_link| new_road_links[road_link].row = row);
            links.ends.push(ends);
            links.numbers.push(link);
            links.weights.push(weight).ok()?;
            links.quantities.extend(quantities);
        }
        links.weights.any_real = self.weight_type == "f64";
        let map = self.map.map(
            |OlderMap { space, places, is_osm, road_links, first_road_link, bends, stray_shapes, .. }| {
                let ends = first_road_link
                    .iter()
                    .filter_map(|&road_link| Some(road_links.get(road_link as usize)?.ends))
                    .collect();
                let (details, checksum) = Default::default();
                Map {
                    space,
                    places,
                    is_osm,
                    ends,
                    road_links: new_road_links,
                    first_road_link,
                    bends,
                    stray_shapes,
                    details,
                    checksum,
                }
                .into()
            },
        );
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
                rows.push(Row { link, number: 0, ends, weight, quantities, road_link: None });
            }
        }
        for (index, road_link) in self.map.iter().flat_map(|map| &map.road_links).enumerate() {
            let map = self.map.as_ref().filter(|map| map.quantity_count == count)?;
            let quantities = map.quantities.get(road_link.number as usize * count..)?.get(..count)?;
            let ends = if road_link.is_forward { road_link.ends } else { [road_link.ends[1], road_link.ends[0]] };
            // A road link's weight is stored as a real, while its arc may have an exact integer that a real would
            // round.
            let arc = arcs.binary_search_by_key(&(ends[0], copies.entry(ends[1])), |&(tail, head, _)| (tail, head));
            let exact = arc.ok().map(|arc| arcs[arc].2).filter(|weight| weight.to_f64() == road_link.weight);
            let is_whole =
                self.weight_type != "f64" && road_link.weight.fract() == 0.0 && road_link.weight < u64::MAX as f64;
            let weight =
                exact.unwrap_or(if is_whole { Length::from(road_link.weight as u64) } else { road_link.weight.into() });
            rows.push(Row {
                link: road_link.link,
                number: road_link.number,
                ends,
                weight,
                quantities,
                road_link: Some(index),
            });
        }
        rows.sort_by_key(|row| (row.link, row.number));
        Some(rows)
    }
}
