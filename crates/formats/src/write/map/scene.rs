//! Says where the things on a map lie: the network's roads, the sources and the destinations.

use std::collections::HashSet;

use reknit_network::internal::Map;
use reknit_network::{Network, Point};

/// Where the source of each value lies.
#[derive(Clone, Copy)]
pub enum Sources<'a> {
    /// The sources are these vertices. If they are all the network's vertices, in any order, the roads are coloured.
    /// Otherwise each source is drawn as a dot.
    Vertices(&'a [u32]),
    /// The sources lie at these coordinates, and each is drawn as a dot. NaN marks a source without coordinates.
    Places(&'a [Point]),
}

/// The network of a map, and the places on it.
#[derive(Clone, Copy)]
pub struct Scene<'a> {
    /// The network whose roads are drawn.
    pub network: &'a Network,
    /// One source for each value of the drawing.
    pub sources: Sources<'a>,
    /// The coordinates of the destinations, or `None` if the targets are all vertices or are not known.
    pub destinations: Option<&'a [Point]>,
}

impl<'a> Sources<'a> {
    /// Returns the list of vertices, if it includes every vertex of the network.
    pub(super) fn as_all_vertices(self, network: &Network) -> Option<&'a [u32]> {
        let Self::Vertices(vertices) = self else { return None };
        let mut is_listed = vec![false; network.vertex_count()];
        for &vertex in vertices {
            *is_listed.get_mut(vertex as usize)? = true;
        }
        is_listed.iter().all(|&is_listed| is_listed).then_some(vertices)
    }
}

impl<'a> Scene<'a> {
    /// Returns the coordinates of each source, with NaN where they are not known.
    pub(super) fn source_places(&self) -> Vec<Point> {
        let places = self.network.map().map_or(&[][..], Map::places);
        let place_of = |&vertex: &u32| places.get(vertex as usize).copied().unwrap_or([f64::NAN; 2]);
        match self.sources {
            Sources::Vertices(vertices) => vertices.iter().map(place_of).collect(),
            Sources::Places(places) => places.to_vec(),
        }
    }

    /// Returns for each source whether it lies exactly on a destination.
    pub(super) fn sources_on_destinations(&self) -> Vec<bool> {
        let known = self.destinations.unwrap_or_default().iter().filter(|place| !place[0].is_nan());
        let destinations: HashSet<_> = known.map(|place| place.map(f64::to_bits)).collect();
        self.source_places().iter().map(|place| destinations.contains(&place.map(f64::to_bits))).collect()
    }

    /// Returns the destinations that should be marked. There are none if every source is also a destination, as in a
    /// matrix between zones, because the markers would then hide all the values.
    pub(super) fn separate_destinations(&self) -> &'a [Point] {
        let mut sources = self.source_places().into_iter().zip(self.sources_on_destinations());
        let has_other_sources = sources.len() == 0 || sources.any(|(place, is_on)| !is_on && !place[0].is_nan());
        self.destinations.filter(|_| has_other_sources).unwrap_or_default()
    }
}
