//! Maps between the vertices of the network and those of the solved graph, which has copies of some of them.
//!
//! A vertex of the network keeps its number in the graph, and paths from it start there. The copies are numbered after
//! all of the network's vertices.
//!
//! A closed zone has one copy, which takes the arcs that enter the zone and has no arcs that leave it. So no path can
//! pass through the zone. An arc of weight 0 from the zone to its copy makes the zone's distance to itself 0.

use reknit::Weight;

#[derive(Clone)]
pub(crate) struct Copies {
    vertex_count: u32,
    /// The vertex that each copy stands for.
    originals: Vec<u32>,
    /// For each vertex of the network, the vertex of the graph at which its incoming links end. The list is empty if
    /// there are no copies.
    entries: Vec<u32>,
}

impl Copies {
    /// Gives each of the `closed` zones a copy. The copies are numbered in the order of that list.
    pub fn of_zones(vertex_count: usize, closed: &[u32]) -> Self {
        let mut entries = if closed.is_empty() { Vec::new() } else { Vec::from_iter(0..vertex_count as u32) };
        closed.iter().zip(vertex_count as u32..).for_each(|(&zone, copy)| entries[zone as usize] = copy);
        Self { vertex_count: vertex_count as u32, originals: closed.to_vec(), entries }
    }

    pub fn is_empty(&self) -> bool {
        self.originals.is_empty()
    }

    pub fn vertex_count(&self) -> usize {
        self.vertex_count as usize
    }

    pub fn graph_size(&self) -> usize {
        self.vertex_count() + self.originals.len()
    }

    /// Returns the vertex of the graph at which paths to `vertex` end: its copy if it has one, or else the vertex
    /// itself.
    #[inline]
    pub fn entry(&self, vertex: u32) -> u32 {
        self.entries.get(vertex as usize).copied().unwrap_or(vertex)
    }

    /// Returns the arc of weight 0 from each closed zone to its copy.
    pub fn arcs_to_copies<W: Weight>(&self) -> impl Iterator<Item = (u32, u32, W)> + Clone {
        self.originals.iter().zip(self.vertex_count..).map(|(&zone, copy)| (zone, copy, W::ZERO))
    }

    /// Returns the vertex of the network that a vertex of the graph stands for.
    #[inline]
    pub fn original(&self, vertex: u32) -> u32 {
        vertex.checked_sub(self.vertex_count).map_or(vertex, |copy| self.originals[copy as usize])
    }
}
