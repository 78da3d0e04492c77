//! Zones: vertices where trips start and end, some of which no path may pass through.
//!
//! A closed zone is split in two. Its own number keeps the arcs that leave it, and a *sink*, numbered after all other
//! vertices, takes those that enter it. An arc of weight 0 from the zone to its sink puts 0 on the diagonal.

use serde::{Deserialize, Serialize};

/// Which of a network's first vertices are zones, as a TNTP file says it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Zones {
    /// The vertices with an id up to this one are zones.
    pub last_zone: i64,
    /// A vertex with a lower id starts or ends a path and is never passed through.
    pub first_through: i64,
}

/// How the vertices of the network map to those of the graph that is solved.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Split {
    pub vertex_count: u32,
    /// The vertices below this one are closed zones.
    pub closed: u32,
}

impl Split {
    pub fn graph_size(self) -> usize {
        self.vertex_count as usize + self.closed as usize
    }

    /// The graph's vertex at which paths to `vertex` end.
    pub fn arrival(self, vertex: u32) -> u32 {
        if vertex < self.closed { self.vertex_count + vertex } else { vertex }
    }

    /// The network's vertex that a vertex of the graph is, or is the sink of.
    pub fn joined(self, vertex: u32) -> u32 {
        vertex.checked_sub(self.vertex_count).unwrap_or(vertex)
    }
}
