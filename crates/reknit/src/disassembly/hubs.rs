//! An index of the bonds of *hubs*, which are vertices with far more neighbours than the rest, such as the centre of a
//! star.
//!
//! Removing a vertex scans the bonds of its neighbours. Without the index, removing all the neighbours of a hub would
//! take quadratic time.

use rustc_hash::FxHashMap;

/// A hub has more than `FEWEST_BONDS` bonds, and more than `TIMES_THE_MEAN` times the mean number. No road junction
/// comes close.
const FEWEST_BONDS: usize = 256;
const TIMES_THE_MEAN: usize = 32;

#[derive(Default)]
pub(super) struct Hubs {
    /// Whether each vertex is a hub. The list is empty if the graph has no hub.
    is_hub: Vec<bool>,
    /// Maps a hub and one of its neighbours to the index of their bond in the hub's list.
    indices: FxHashMap<(u32, u32), u32>,
}

impl Hubs {
    /// Finds the hubs, given the degree of each vertex. The caller must then [`record`](Self::record) their bonds.
    pub fn among(degrees: impl ExactSizeIterator<Item = usize> + Clone, bond_count: usize) -> Self {
        let limit = FEWEST_BONDS.max(TIMES_THE_MEAN * bond_count / degrees.len().max(1));
        if degrees.clone().max().unwrap_or(0) <= limit {
            return Self::default();
        }
        Self { is_hub: degrees.map(|degree| degree > limit).collect(), ..Self::default() }
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.is_hub.is_empty()
    }

    #[inline(always)]
    pub fn contains(&self, vertex: u32) -> bool {
        self.is_hub.get(vertex as usize) == Some(&true)
    }

    #[cold]
    pub fn index(&self, hub: u32, neighbour: u32) -> Option<usize> {
        self.indices.get(&(hub, neighbour)).map(|&index| index as usize)
    }

    #[cold]
    pub fn record(&mut self, hub: u32, neighbour: u32, index: usize) {
        self.indices.insert((hub, neighbour), index as u32);
    }

    #[cold]
    pub fn forget(&mut self, hub: u32, neighbour: u32) {
        self.indices.remove(&(hub, neighbour));
    }
}
