//! Which vertices of the solved graph stand for each vertex of the network.
//!
//! Paths from a vertex start at its own number. Its copies are numbered after all of the network's vertices.
//!
//! A closed zone has one copy, which takes the arcs that enter the zone and has none that leave it. An arc of weight 0
//! from the zone to that copy puts 0 on the diagonal.

#[derive(Clone)]
pub(crate) struct Copies {
    vertex_count: u32,
    /// The vertex that each copy stands for.
    originals: Vec<u32>,
    /// By vertex: where the links that enter it end, and where those that leave it start. Each list is empty as long as
    /// that is always the vertex itself.
    entries: Vec<u32>,
    exits: Vec<u32>,
}

impl Copies {
    /// The copies of the `closed` zones, in their order.
    pub fn of_zones(vertex_count: usize, closed: &[u32]) -> Self {
        let mut copies =
            Self { vertex_count: vertex_count as u32, originals: Vec::new(), entries: Vec::new(), exits: Vec::new() };
        for &zone in closed {
            let copy = copies.add(zone);
            redirect(&mut copies.entries, copies.vertex_count, zone, copy);
        }
        copies
    }

    /// Adds a copy that no link enters or leaves yet.
    pub fn add(&mut self, vertex: u32) -> u32 {
        self.originals.push(vertex);
        self.graph_size() as u32 - 1
    }

    /// Adds a copy at which the links that leave `vertex` start, and at which paths to it end.
    pub fn add_exit(&mut self, vertex: u32) {
        let copy = self.add(vertex);
        redirect(&mut self.exits, self.vertex_count, vertex, copy);
    }

    pub fn is_empty(&self) -> bool {
        self.originals.is_empty()
    }

    pub fn has_exits(&self) -> bool {
        !self.exits.is_empty()
    }

    pub fn vertex_count(&self) -> usize {
        self.vertex_count as usize
    }

    pub fn graph_size(&self) -> usize {
        self.vertex_count() + self.originals.len()
    }

    #[inline]
    pub fn entry(&self, vertex: u32) -> u32 {
        self.entries.get(vertex as usize).copied().unwrap_or(vertex)
    }

    #[inline]
    pub fn exit(&self, vertex: u32) -> u32 {
        self.exits.get(vertex as usize).copied().unwrap_or(vertex)
    }

    /// Where paths to `vertex` end. No vertex has both an entry and an exit apart from itself.
    #[inline]
    pub fn arrival(&self, vertex: u32) -> u32 {
        self.entry(vertex).max(self.exit(vertex))
    }

    pub fn is_closed(&self, vertex: u32) -> bool {
        self.entry(vertex) != vertex
    }

    /// The network's vertex that a vertex of the graph is, or is a copy of.
    #[inline]
    pub fn original(&self, vertex: u32) -> u32 {
        vertex.checked_sub(self.vertex_count).map_or(vertex, |copy| self.originals[copy as usize])
    }
}

fn redirect(list: &mut Vec<u32>, vertex_count: u32, vertex: u32, copy: u32) {
    if list.is_empty() {
        list.extend(0..vertex_count);
    }
    list[vertex as usize] = copy;
}
