//! Which copy of a way counts, when a file has several. Both syntaxes of OSM share this.
//!
//! A file of history or of merged extracts has several versions of a way, and the latest counts. Overpass may also write
//! one version twice, once without its tags, so among copies of the same version a road counts before any other.

use std::cmp::Reverse;

use reknit_network::Point;
use reknit_network::internal::Growth;

use super::roads::{Extract, Road};
use crate::error::Fault;

/// The version of a way or a node. A later one compares as greater.
///
/// The lowest bit marks a deletion, which outranks a copy with the same number because JOSM deletes without counting up.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version(u32);

impl Version {
    /// A copy without a number is taken for the first version.
    pub fn new(number: Option<i64>, is_deleted: bool) -> Self {
        let number = number.unwrap_or(1).clamp(1, i32::MAX.into()) as u32;
        Self(number << 1 | u32::from(is_deleted))
    }

    pub fn is_deleted(self) -> bool {
        self.0 & 1 == 1
    }
}

/// The copies of ways that have been read so far.
#[derive(Default)]
pub struct Ways {
    roads: Vec<Road>,
    /// The version of each of the roads.
    versions: Vec<Version>,
    /// The ways that are no roads, and might replace an earlier version that is one.
    others: Vec<(i64, Version)>,
    /// Overpass and osmium can put the places of nodes on the way that uses them.
    places: Vec<(Version, Vec<(i64, Point)>)>,
    growth: Growth,
}

impl Ways {
    /// Takes one copy of a way, and the road that it is, if any.
    pub fn add(&mut self, id: Option<i64>, version: Version, road: Option<Road>) -> Result<(), Fault> {
        if let Some(road) = road.filter(|road| road.nodes.len() >= 2 && !version.is_deleted()) {
            road.count_in(&mut self.growth)?;
            self.roads.push(road);
            self.versions.push(version);
        } else if let Some(id) = id
            // A first version replaces nothing, and most buildings have no other.
            && version > Version::new(None, false)
        {
            self.growth.add(2 * size_of::<(i64, Version)>())?;
            self.others.push((id, version));
        }
        Ok(())
    }

    /// Takes the places of nodes that a way of this version carries.
    pub fn add_places(&mut self, version: Version, places: Vec<(i64, Point)>) -> Result<(), Fault> {
        if !places.is_empty() {
            self.growth.add(size_of_val(&places[..]))?;
            self.places.push((version, places));
        }
        Ok(())
    }

    /// The roads that count, in the order of the file, with the places that ways carry.
    pub fn into_extract(self) -> Extract {
        let Self { mut roads, versions, others, mut places, .. } = self;
        let mut counts = which_count(&roads, versions, others).into_iter();
        roads.retain(|_| counts.next() == Some(true));
        let mut extract = Extract::of(roads);
        // The places on a later version overwrite those on an earlier one, and any copy of the node itself outranks both.
        places.sort_by_key(|&(version, _)| version);
        for (id, degrees) in places.into_iter().flat_map(|(_, places)| places) {
            extract.nodes.update(id, Version::default(), degrees, || false);
        }
        extract
    }
}

/// Tells for each road whether it is the first copy of its way's latest version. A road without an id always counts.
fn which_count(roads: &[Road], versions: Vec<Version>, others: Vec<(i64, Version)>) -> Vec<bool> {
    let copies = roads.iter().zip(versions).enumerate();
    let mut latest: Vec<_> =
        copies.filter_map(|(position, (road, version))| Some((road.id?, Reverse(version), position))).collect();
    latest.sort_unstable();
    latest.dedup_by_key(|&mut (id, ..)| id);
    let mut counts: Vec<_> = roads.iter().map(|road| road.id.is_none()).collect();
    latest.iter().for_each(|&(.., position)| counts[position] = true);
    for (id, version) in others {
        if let Ok(found) = latest.binary_search_by_key(&id, |&(id, ..)| id) {
            let (_, Reverse(road_version), position) = latest[found];
            counts[position] &= road_version >= version;
        }
    }
    counts
}
