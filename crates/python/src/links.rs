//! The work behind `reknit.Network.from_edges`.

use pyo3::prelude::*;
use reknit_network::internal::{Directedness, Links, Names};
use reknit_network::{Length, Network};

use crate::error::raised;

/// About what a link takes at the peak of building a graph: itself, and two arcs in three stages of sorting.
const BYTES_PER_LINK: u128 = 128;

/// Columns of the same length.
pub struct Edges {
    pub ends: [Vec<u32>; 2],
    pub weights: Vec<f64>,
    pub one_way: Vec<u8>,
    pub along: Vec<(String, Vec<f64>)>,
}

impl Edges {
    /// The network on the vertices `0..vertex_count`.
    pub fn into_network(self, vertex_count: usize) -> PyResult<Network> {
        reknit_system::check_memory(self.weights.len() as u128 * BYTES_PER_LINK).map_err(raised)?;
        let (names, columns): (Vec<_>, Vec<_>) = self.along.into_iter().unzip();
        let mut links = Links::named(Names::new(None, names).map_err(raised)?);
        (0..vertex_count as i64).try_for_each(|vertex| links.add_vertex(vertex)).map_err(raised)?;
        let mut quantities = Vec::new();
        for (link, &weight) in self.weights.iter().enumerate() {
            let directedness = if self.one_way[link] == 0 { Directedness::Both } else { Directedness::Forward };
            let ends = self.ends.each_ref().map(|ends| ends[link].into());
            quantities.clear();
            quantities.extend(columns.iter().map(|column| column[link]));
            links
                .add_numbered(link as u32, ends, Length::Real(weight), directedness, [&quantities; 2])
                .map_err(raised)?;
        }
        links.into_network().map_err(raised)
    }
}
