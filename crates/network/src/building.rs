//! Builds a network from the links that a reader has collected.

use std::sync::Arc;

use crate::error::Error;
use crate::ids::Ids;
use crate::links::{Links, Zones};
use crate::network::{Network, Parts};

impl Links {
    /// Builds a network whose ids are the numbers that were given as the links' ends.
    ///
    /// # Errors
    /// If there are too many vertices, or a path's integer length could exceed 64 bits.
    pub fn into_network(mut self) -> Result<Network, Error> {
        let ids = self.number_vertices()?;
        self.finish(Ids::from_ascending(ids), 0, 0)
    }

    /// Works like [`Links::into_network`], and makes zones of the vertices with the lowest ids.
    pub fn into_zoned_network(mut self, zones: Zones) -> Result<Network, Error> {
        let ids = self.number_vertices()?;
        let zone_count = ids.partition_point(|&id| id <= zones.last_zone);
        let closed = ids.partition_point(|&id| id < zones.first_through);
        self.finish(Ids::from_ascending(ids), zone_count as u32, closed as u32)
    }

    /// Builds a network whose ids are `names`. The links' ends must be indices into that list. Equal names become one
    /// vertex.
    pub fn into_named_network(mut self, names: Vec<String>) -> Result<Network, Error> {
        let ids = self.name_vertices(names)?;
        self.finish(ids, 0, 0)
    }

    fn finish(self, ids: Ids, zone_count: u32, closed_count: u32) -> Result<Network, Error> {
        let (is_directed, tally, links) = (self.is_directed, self.tally, Arc::new(self.into_table()));
        let usable = (0..links.len()).filter(|&row| links.is_usable(row)).count();
        let (zones, closed) = ((0..zone_count).collect(), (0..closed_count).collect());
        let mut network = Network::of(Parts { ids: ids.into(), links, zones, closed, is_directed, tally, map: None })?;
        network.parts.tally.merged = (usable - network.arc_count()) as u64 / if is_directed { 1 } else { 2 };
        Ok(network)
    }
}
