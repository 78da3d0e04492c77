//! An index of the bonds of *hubs*: vertices with far more neighbours than the rest, such as the centre of a star.
//!
//! Removing a vertex scans the bonds of its neighbours. Beside a hub, that would take quadratic time in all.

use rustc_hash::FxHashMap;

/// A hub has more bonds than this, and this many times the mean number. No junction of roads comes close.
const FEWEST_BONDS: usize = 256;
const TIMES_THE_MEAN: usize = 32;

#[derive(Default)]
pub(super) struct Hubs {
    /// By vertex. It is empty if the graph has no hub.
    is_hub: Vec<bool>,
    /// For a hub and a neighbour: the index of their bond in the hub's list.
    indices: FxHashMap<(u32, u32), u32>,
}

impl Hubs {
    /// Finds the hubs among vertices of these degrees. The caller then records their bonds.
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
