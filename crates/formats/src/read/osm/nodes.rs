//! The nodes that roads use: where each lies, and whether a path may pass it.

use reknit_network::Point;
use reknit_network::internal::Space;

use super::versions::Version;

/// One entry in each list for each node, by ascending id.
pub struct Nodes {
    pub ids: Vec<i64>,
    /// Whether roads use the node more than once.
    pub is_shared: Vec<bool>,
    pub is_barrier: Vec<bool>,
    /// An extract that was cut at a border lacks some.
    pub places: Vec<Option<Point>>,
    versions: Vec<Version>,
}

impl Nodes {
    /// Nodes that have no place yet, from an id for each use of a node.
    pub fn of(mut uses: Vec<i64>) -> Self {
        uses.sort_unstable();
        let (ids, is_shared): (Vec<_>, _) = uses.chunk_by(i64::eq).map(|same| (same[0], same.len() > 1)).unzip();
        let count = ids.len();
        Self {
            ids,
            is_shared,
            is_barrier: vec![false; count],
            places: vec![None; count],
            versions: vec![Version::default(); count],
        }
    }

    /// Takes one copy of a node, if a road uses the node. A longitude and latitude that are off the globe are no place.
    ///
    /// The latest version counts. Copies of the same version add up, since Overpass may write one without its tags and
    /// another without its place.
    pub fn update(&mut self, id: i64, version: Version, degrees: Point, is_barrier: impl FnOnce() -> bool) {
        let Ok(node) = self.ids.binary_search(&id) else { return };
        if version < self.versions[node] {
            return;
        }
        if version > self.versions[node] {
            (self.versions[node], self.is_barrier[node]) = (version, false);
        }
        if version.is_deleted() {
            self.places[node] = None;
        } else {
            self.places[node] = Some(degrees).filter(|&it| Space::Degrees.holds(it)).or(self.places[node]);
            self.is_barrier[node] |= is_barrier();
        }
    }
}
