//! Recognises downloads from the Overpass API that lack the roads' tags or nodes. The output statement at the end of
//! the query causes this, so the errors say how to change it.

use super::roads::Road;
use crate::error::Fault;

/// The advice for such an error. This ending asks for the ways with their tags, and for their nodes.
pub const ADVICE: &str = "end an Overpass query with `(._;>;); out body;`";

/// A record of what has been missing from the ways that were read so far.
#[derive(Default)]
pub struct Omissions {
    /// The way id and the line number of each road whose nodes have coordinates but no ids.
    without_node_ids: Vec<(Option<i64>, u64)>,
    has_road_without_nodes: bool,
    has_ways: bool,
    has_tags: bool,
}

impl Omissions {
    pub fn note_way(&mut self, has_tags: bool, road: Option<&Road>) {
        self.has_ways = true;
        self.has_tags |= has_tags;
        self.has_road_without_nodes |= road.is_some_and(|road| road.nodes.is_empty());
    }

    pub fn note_road_without_node_ids(&mut self, id: Option<i64>, line: u64) {
        self.without_node_ids.push((id, line));
    }

    /// Rejects the file, unless other copies of its ways supplied what was missing. `roads` must be sorted by id.
    pub fn check(&self, roads: &[Road]) -> Result<(), Fault> {
        let is_read = |id: Option<i64>| id.is_some() && roads.binary_search_by_key(&id, |road| road.id).is_ok();
        let fault = match self.without_node_ids.iter().find(|&&(id, _)| !is_read(id)) {
            // We could join roads at equal coordinates, but the vertices would have no OSM ids and the barriers would
            // be lost.
            Some(&(_, line)) => Fault::at(line, "this road's nodes have no ids, as with Overpass's `out tags geom`"),
            None if roads.is_empty() && self.has_road_without_nodes => {
                Fault::new("the roads list no nodes, as with Overpass's `out tags`")
            }
            None if self.has_ways && !self.has_tags => {
                Fault::new("the ways have no tags, as with Overpass's `out skel`")
            }
            None => return Ok(()),
        };
        Err(fault.with_advice(ADVICE))
    }
}
