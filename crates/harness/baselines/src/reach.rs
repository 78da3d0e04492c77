//! Summarises what each source reaches within a radius, by a bounded Dijkstra search that resets only the vertices it
//! touched.

use reknit::{Graph, Weight};

use crate::heap::{FourAry, Queue};

/// What a source has within a radius.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reach<W> {
    /// The number of vertices in reach, not counting the source.
    pub reachable: u64,
    pub total: f64,
    pub eccentricity: W,
    /// The sum of the masses in reach, including the source's own.
    pub mass: f64,
}

/// The reach of each of `sources`, by the 4-ary heap on one thread. `masses` has an amount for each vertex, or none.
pub fn reach<W: Weight>(graph: &Graph<W>, sources: &[u32], radius: W, masses: &[f64]) -> Vec<Reach<W>> {
    let mut queue = FourAry::new(graph.vertex_count());
    let (mut distances, mut settled) = (vec![W::INFINITY; graph.vertex_count()], Vec::new());
    let search = |&source: &u32| {
        let (mut total, mut eccentricity, mut mass) = (0.0, W::ZERO, 0.0);
        distances[source as usize] = W::ZERO;
        queue.push(source, W::ZERO);
        while let Some((tail, distance)) = queue.pop() {
            settled.push(tail);
            (total, eccentricity) = (total + distance.to_f64(), distance);
            mass += masses.get(tail as usize).unwrap_or(&0.0);
            for arc in graph.arcs_from(tail) {
                let (through, known) = (distance.plus(arc.weight), distances[arc.head as usize]);
                if through < known && through <= radius {
                    distances[arc.head as usize] = through;
                    if known == W::INFINITY {
                        queue.push(arc.head, through);
                    } else {
                        queue.decrease(arc.head, through);
                    }
                }
            }
        }
        let reachable = settled.len() as u64 - 1;
        settled.drain(..).for_each(|vertex| distances[vertex as usize] = W::INFINITY);
        Reach { reachable, total, eccentricity, mass }
    };
    sources.iter().map(search).collect()
}
