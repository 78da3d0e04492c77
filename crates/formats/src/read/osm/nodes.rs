//! The OSM nodes that roads use, with their coordinates and whether they are barriers to the traveller.

use reknit_network::Point;
use reknit_network::internal::Space;

use super::versions::Version;

/// The nodes, sorted by id. Each list has one entry for each node.
pub struct Nodes {
    pub ids: Vec<i64>,
    /// Whether roads use the node more than once, which makes it a junction.
    pub is_shared: Vec<bool>,
    pub is_barrier: Vec<bool>,
    /// The node's longitude and latitude. An extract that was clipped at a border lacks some of these.
    pub places: Vec<Option<Point>>,
    versions: Vec<Version>,
}

impl Nodes {
    /// Creates the nodes, as yet without coordinates. `uses` has a node's id once for each time that a road uses it.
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

    /// Records one copy of a node, if a road uses that node. Coordinates that are off the globe count as missing.
    ///
    /// The latest version wins. Copies of the same version are merged, because Overpass may write one without its tags
    /// and another without its coordinates.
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
