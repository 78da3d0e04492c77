//! Reads an OSM extract as one of the city graphs in the benchmark's group R.

use std::path::Path;

use petgraph::unionfind::UnionFind;
use reknit::Graph;

use super::pbf;
use super::roads::{Stretch, Wanted};
use crate::error::{Fault, ReadError};

/// Reads an OSM PBF extract as the benchmark uses it.
///
/// The result is the largest connected component of the roads, as a simple undirected graph that ignores one-way rules.
/// Vertices are in the order of their node ids. Weights are lengths in decimetres, and are at least 1.
pub fn read_city(path: &Path) -> Result<Graph<u32>, ReadError> {
    let (stream, name) = crate::read::container::open(path)?;
    let city = pbf::read(std::io::BufReader::new(stream), Wanted::default(), true)
        .and_then(|extract| largest_component(&extract.stretches(false)?));
    city.map_err(|fault| fault.in_file(name))
}

fn largest_component(stretches: &[Stretch]) -> Result<Graph<u32>, Fault> {
    let mut junctions: Vec<_> = stretches.iter().flat_map(|stretch| stretch.ends).collect();
    junctions.sort_unstable();
    junctions.dedup();
    let mut components = UnionFind::new(junctions.len());
    for stretch in stretches {
        let [a, b] = stretch.ends.map(|end| junctions.partition_point(|&id| id < end));
        components.union(a, b);
    }
    let labels = components.into_labeling();
    let mut sizes = vec![0; labels.len()];
    labels.iter().for_each(|&label| sizes[label] += 1);
    let largest = labels.iter().copied().max_by_key(|&label| sizes[label]);

    let kept: Vec<_> =
        junctions.iter().zip(labels).filter(|&(_, label)| Some(label) == largest).map(|j| *j.0).collect();
    let edges = stretches.iter().filter_map(|stretch| {
        let [a, b] = stretch.ends.map(|end| kept.binary_search(&end).ok());
        Some((a? as u32, b? as u32, ((stretch.metres * 10.0).round() as u32).max(1)))
    });
    Graph::undirected(kept.len(), edges).map_err(Fault::new)
}
