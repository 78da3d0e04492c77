//! Cuts a *piece*, a connected subgraph with an exact number of vertices, out of a larger graph.

use rand::Rng;
use reknit::{Graph, Weight};

use crate::random::generator;

/// Why no piece could be cut.
#[derive(Debug, thiserror::Error)]
pub enum PieceError {
    #[error("a piece of {wanted} vertices cannot be cut: the graph's largest connected part has {largest}")]
    TooLarge { wanted: usize, largest: usize },
    #[error(transparent)]
    Graph(#[from] reknit::Error),
}

/// The first `size` vertices that a breadth-first search from a seeded vertex meets, with every arc between them.
///
/// The search ignores directions. The vertices keep their order, so the numbering favours no algorithm more than
/// the whole graph's does.
pub fn connected_piece<W: Weight>(graph: &Graph<W>, size: usize, seed: u64) -> Result<Graph<W>, PieceError> {
    let mut members = members(graph, size, seed)?;
    members.sort_unstable();
    let arcs = members.iter().zip(0..).flat_map(|(&member, tail)| {
        let inside = |head| members.binary_search(&head).ok().map(|position| position as u32);
        graph.arcs_from(member).iter().filter_map(move |arc| Some((tail, inside(arc.head)?, arc.weight)))
    });
    Ok(Graph::directed(size, arcs)?)
}

fn members<W: Weight>(graph: &Graph<W>, size: usize, seed: u64) -> Result<Vec<u32>, PieceError> {
    if size == 0 {
        return Ok(Vec::new());
    }
    let vertex_count = graph.vertex_count() as u32;
    let reversed = (!graph.is_symmetric()).then(|| graph.reversed());
    let drawn = generator(seed).random_range(0..vertex_count.max(1));
    let mut is_met = vec![false; graph.vertex_count()];
    let mut largest = 0;
    // A start on an island that is too small gives way to the next vertex that is not on it.
    for start in (drawn..vertex_count).chain(0..drawn) {
        if std::mem::replace(&mut is_met[start as usize], true) {
            continue;
        }
        let mut met = vec![start];
        let mut visited = 0;
        while visited < met.len() && met.len() < size {
            let vertex = met[visited];
            visited += 1;
            for arc in graph.arcs_from(vertex).iter().chain(reversed.iter().flat_map(|graph| graph.arcs_from(vertex))) {
                if !std::mem::replace(&mut is_met[arc.head as usize], true) {
                    met.push(arc.head);
                }
            }
        }
        if met.len() >= size {
            met.truncate(size);
            return Ok(met);
        }
        largest = largest.max(met.len());
    }
    Err(PieceError::TooLarge { wanted: size, largest })
}
