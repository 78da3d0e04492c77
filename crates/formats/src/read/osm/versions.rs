//! Decides which copy of an OSM way to use when a file has several. The PBF and XML readers share this code.
//!
//! A history file, or a merge of extracts, can have several versions of a way, and the latest version wins. Overpass
//! may also write the same version twice, once without its tags. So among copies of the same version, a copy that is a
//! road wins.

use std::cmp::Reverse;

use reknit_network::Point;
use reknit_network::internal::Growth;

use super::roads::{Extract, Road};
use crate::error::Fault;

/// The version of a way or a node. A later version compares as greater.
///
/// The lowest bit marks a deletion. A deletion wins over a copy with the same number, because the editor JOSM does not
/// increase the number when it deletes.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version(u32);

impl Version {
    /// Creates a version. A copy without a version number counts as the first version.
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
    /// The version of each entry of `roads`.
    versions: Vec<Version>,
    /// The id and version of the ways that are not roads. Each might replace an earlier version that is a road.
    others: Vec<(i64, Version)>,
    /// The node ids and coordinates that were stored on ways, with each way's version. Overpass and osmium can write
    /// them there.
    places: Vec<(Version, Vec<(i64, Point)>)>,
    growth: Growth,
}

impl Ways {
    /// Records one copy of a way. `road` is `None` if that copy is not a road.
    pub fn add(&mut self, id: Option<i64>, version: Version, road: Option<Road>) -> Result<(), Fault> {
        if let Some(road) = road.filter(|road| road.nodes.len() >= 2 && !version.is_deleted()) {
            road.count_in(&mut self.growth)?;
            self.roads.push(road);
            self.versions.push(version);
        } else if let Some(id) = id
            // A first version cannot replace anything. Skipping it saves memory, as most buildings have no other.
            && version > Version::new(None, false)
        {
            self.growth.add(2 * size_of::<(i64, Version)>())?;
            self.others.push((id, version));
        }
        Ok(())
    }

    /// Records the node coordinates that are stored on a way of this version.
    pub fn add_places(&mut self, version: Version, places: Vec<(i64, Point)>) -> Result<(), Fault> {
        if !places.is_empty() {
            self.growth.add(size_of_val(&places[..]))?;
            self.places.push((version, places));
        }
        Ok(())
    }

    /// Returns the winning copies of the roads, in the order of the file, with any coordinates that were stored on
    /// ways.
    pub fn into_extract(self) -> Extract {
        let Self { mut roads, versions, others, mut places, .. } = self;
        let mut counts = which_count(&roads, versions, others).into_iter();
        roads.retain(|_| counts.next() == Some(true));
        let mut extract = Extract::of(roads);
        // Coordinates on a later version of a way overwrite those on an earlier one. Any copy of the node itself
        // overwrites both.
        places.sort_by_key(|&(version, _)| version);
        for (id, degrees) in places.into_iter().flat_map(|(_, places)| places) {
            extract.nodes.update(id, Version::default(), degrees, || false);
        }
        extract
    }
}

/// Returns for each road whether to keep it. A road is kept if it is the first copy of its way's latest version, or if
/// it has no id.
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
