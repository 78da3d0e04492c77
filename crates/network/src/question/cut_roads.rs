//! Builds the graph for loading trips between points, in which each road is cut at the points that lie on it.
//!
//! Distances between points come from an excerpt of the hierarchy (see `stops`). Loads cannot, because a trip in the
//! excerpt may go out to a junction and back along a road of weight zero, and would load that road twice. In this
//! graph, each stretch of road between two points is an arc, and no path takes it twice.

use std::collections::HashMap;

use reknit::Graph;

use super::asking::Ends;
use crate::error::Error;
use crate::map::{Spot, Stop};
use crate::network::Network;

pub(super) struct CutRoads {
    pub graph: Graph<f64>,
    /// For each arc, the row of the table of links that it runs along, and its share of that row's length. The arc from
    /// a zone to its copy has `None`.
    pub stretches: Vec<Option<(u32, f64)>>,
    /// The vertex of each source, and the vertex of each target. For a closed zone, this is the zone itself and not its
    /// copy.
    pub places: [Vec<u32>; 2],
}

impl CutRoads {
    pub fn of(network: &Network, ends: [Ends<'_>; 2]) -> Result<Self, Error> {
        let (links, copies, map) = (&*network.parts.links, &network.expansion.copies, network.map()?);
        let stops = ends.iter().flat_map(|ends| if let Ends::Points(stops) = ends { *stops } else { &[] });
        let mut cuts = Vec::from_iter(stops.filter_map(|stop| stop.spot).filter(|spot| spot.end().is_none()));
        cuts.sort_unstable_by_key(|spot| spot.key());
        cuts.dedup();
        let vertex_at = |spot: Spot| match spot.end() {
            Some(end) => map.ends(spot.road as usize)[end],
            None => (copies.graph_size() + cuts.partition_point(|cut| cut.key() < spot.key())) as u32,
        };

        let (mut stretches, mut is_cut) = (Vec::new(), vec![false; links.len()]);
        for on_road in cuts.chunk_by(|a, b| a.road == b.road) {
            let road = on_road[0].road;
            map.rows_of(road as usize).for_each(|(row, _)| is_cut[row as usize] = true);
            let spots = [&[Spot { road, share: 0.0 }], on_road, &[Spot { road, share: 1.0 }]].concat();
            for &[a, b] in spots.array_windows() {
                for (is_forward, ends) in [(true, [a, b]), (false, [b, a])] {
                    let row = map.best_row(links, road, is_forward);
                    stretches.extend(row.map(|row| (ends.map(vertex_at), row, b.share - a.share)));
                }
            }
        }
        let whole = (0..links.len()).filter(|&row| links.is_usable(row) && !is_cut[row]);
        stretches.extend(whole.map(|row| (links.ends[row], row as u32, 1.0)));
        // Of equally light parallel links, the first in the file is taken, as it is without points.
        stretches.sort_by_key(|&(_, row, _)| row);

        // A point that is far from the roads reaches only itself.
        let (first_far, mut far) = (copies.graph_size() + cuts.len(), HashMap::new());
        let mut vertex_of = |stop: &Stop| {
            let next = (first_far + far.len()) as u32;
            stop.spot.map_or_else(|| *far.entry(stop.identity).or_insert(next), vertex_at)
        };
        let places = ends.map(|ends| match ends {
            Ends::Vertices(vertices) => vertices.to_vec(),
            Ends::Points(stops) => stops.iter().map(&mut vertex_of).collect(),
        });

        let of_stretches = stretches
            .iter()
            .map(|&([tail, head], row, share)| (tail, copies.entry(head), links.weight_of(row) * share));
        let arcs = of_stretches.chain(copies.arcs_to_copies());
        let graph = Graph::directed(first_far + far.len(), arcs.clone())?;
        let stretch = |input: Option<usize>| stretches.get(input?).map(|&(_, row, share)| (row, share));
        Ok(Self { stretches: graph.origins(arcs).into_iter().map(stretch).collect(), graph, places })
    }
}
