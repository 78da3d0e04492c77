//! Where the things on a map lie.

use std::collections::HashSet;

use reknit_network::internal::Map;
use reknit_network::{Network, Point};

/// Where the source of each value lies.
#[derive(Clone, Copy)]
pub enum Sources<'a> {
    /// If these are all the vertices, in any order, the roads are coloured. Otherwise each is a dot.
    Vertices(&'a [u32]),
    /// Each is a dot. NaN is no place.
    Places(&'a [Point]),
}

/// The network of a map, and the places on it.
#[derive(Clone, Copy)]
pub struct Scene<'a> {
    /// The network whose roads are drawn.
    pub network: &'a Network,
    /// One source for each value of the drawing.
    pub sources: Sources<'a>,
    /// The destinations' places, or `None` if the targets are all vertices or are not known.
    pub destinations: Option<&'a [Point]>,
}

impl<'a> Sources<'a> {
    /// The vertices, if the list has every vertex of the network.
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
    /// The place of each source, with NaN where it is not known.
    pub(super) fn source_places(&self) -> Vec<Point> {
        let places = self.network.map().map_or(&[][..], Map::places);
        let place_of = |&vertex: &u32| places.get(vertex as usize).copied().unwrap_or([f64::NAN; 2]);
        match self.sources {
            Sources::Vertices(vertices) => vertices.iter().map(place_of).collect(),
            Sources::Places(places) => places.to_vec(),
        }
    }

    /// Whether each source lies exactly on a destination.
    pub(super) fn sources_on_destinations(&self) -> Vec<bool> {
        let known = self.destinations.unwrap_or_default().iter().filter(|place| !place[0].is_nan());
        let destinations: HashSet<_> = known.map(|place| place.map(f64::to_bits)).collect();
        self.source_places().iter().map(|place| destinations.contains(&place.map(f64::to_bits))).collect()
    }

    /// The destinations, unless every source is one, as between zones. Markers would then hide all the values.
    pub(super) fn separate_destinations(&self) -> &'a [Point] {
        let mut sources = self.source_places().into_iter().zip(self.sources_on_destinations());
        let has_other_sources = sources.len() == 0 || sources.any(|(place, is_on)| !is_on && !place[0].is_nan());
        self.destinations.filter(|_| has_other_sources).unwrap_or_default()
    }
}
