//! Which vertices of the solved graph stand for each vertex of the network.
//!
//! Paths from a vertex start at its own number. Its copies are numbered after all of the network's vertices.
//!
//! A closed zone has one copy, which takes the arcs that enter the zone and has none that leave it. An arc of weight 0
//! from the zone to that copy puts 0 on the diagonal.

use reknit::Weight;

#[derive(Clone)]
pub(crate) struct Copies {
    vertex_count: u32,
    /// The vertex that each copy stands for.
    originals: Vec<u32>,
    /// By vertex: where the links that enter it end. It is empty if that is always the vertex itself.
    entries: Vec<u32>,
}

impl Copies {
    /// The copies of the `closed` zones, in their order.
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

    /// Where paths to `vertex` end.
    #[inline]
    pub fn entry(&self, vertex: u32) -> u32 {
        self.entries.get(vertex as usize).copied().unwrap_or(vertex)
    }

    /// The arc of weight 0 from each closed zone to its copy.
    pub fn arcs_to_copies<W: Weight>(&self) -> impl Iterator<Item = (u32, u32, W)> + Clone {
        self.originals.iter().zip(self.vertex_count..).map(|(&zone, copy)| (zone, copy, W::ZERO))
    }

    /// The network's vertex that a vertex of the graph is, or is a copy of.
    #[inline]
    pub fn original(&self, vertex: u32) -> u32 {
        vertex.checked_sub(self.vertex_count).map_or(vertex, |copy| self.originals[copy as usize])
    }
}
