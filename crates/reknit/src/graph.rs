//! A checked, simple, weighted graph.

use std::cmp::Ordering;

use crate::lists::Lists;
use crate::memory::check_memory;
use crate::{Error, Weight};

/// Leaves the upper half of `u32` to sentinels, and lets `i32` name every vertex.
const MAX_VERTICES: usize = i32::MAX as usize;

/// An arc, as seen from its tail.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Arc<W> {
    /// The vertex that it leads to.
    pub head: u32,
    /// Its length: finite, and 0 or more.
    pub weight: W,
}

/// A weighted graph on the vertices `0..vertex_count`. An undirected edge is two arcs.
#[derive(Debug, Clone, PartialEq)]
pub struct Graph<W> {
    arcs: Lists<Arc<W>>,
    is_symmetric: bool,
    distance_bound: W,
}

impl<W: Weight> Graph<W> {
    /// A graph of the arcs `(tail, head, weight)`.
    ///
    /// Loops and arcs of weight [`Weight::INFINITY`] are dropped, and of parallel arcs the lightest is kept.
    ///
    /// # Errors
    /// If a vertex is out of range, a weight is negative or NaN, or a path's length could overflow `W`.
    pub fn directed(vertex_count: usize, arcs: impl IntoIterator<Item = (u32, u32, W)>) -> Result<Self, Error> {
        let arcs = checked(vertex_count, arcs)?;
        let mut graph = Self::simplified(vertex_count, arcs.iter().copied())?;
        let is_symmetric = graph.arcs().all(|(tail, head, weight)| graph.weight(head, tail) == Some(weight));
        graph.is_symmetric = is_symmetric;
        Ok(graph)
    }

    /// A graph with both arcs of each edge.
    ///
    /// # Errors
    /// As for [`directed`](Self::directed).
    pub fn undirected(vertex_count: usize, edges: impl IntoIterator<Item = (u32, u32, W)>) -> Result<Self, Error> {
        let edges = checked(vertex_count, edges)?;
        Self::simplified(vertex_count, edges.iter().flat_map(|&(a, b, weight)| [(a, b, weight), (b, a, weight)]))
    }

    fn simplified(vertex_count: usize, arcs: impl Iterator<Item = (u32, u32, W)> + Clone) -> Result<Self, Error> {
        let given = Lists::grouped(vertex_count, arcs.map(|(tail, head, weight)| (tail, Arc { head, weight })));
        let mut arcs = Lists::with_capacity(vertex_count, given.items().len());
        let mut distance_bound = W::ZERO;
        let mut list = Vec::new();
        for given in given.iter() {
            list.extend_from_slice(given);
            list.sort_unstable_by(|a, b| {
                (a.head, a.weight).partial_cmp(&(b.head, b.weight)).unwrap_or(Ordering::Equal)
            });
            list.dedup_by_key(|arc| arc.head);
            // A shortest path leaves each vertex at most once.
            let heaviest = list.iter().fold(W::ZERO, |most, arc| if arc.weight > most { arc.weight } else { most });
            distance_bound = distance_bound.plus(heaviest);
            arcs.push(list.drain(..));
        }
        if distance_bound.plus(distance_bound.negligible_part()) == W::INFINITY {
            return Err(Error::WeightsTooLarge);
        }
        Ok(Self { arcs, is_symmetric: true, distance_bound })
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.arcs.len()
    }

    /// The number of arcs: two for each undirected edge.
    pub fn arc_count(&self) -> usize {
        self.arcs.items().len()
    }

    /// Whether every arc has a reverse arc of the same weight, however the graph was made.
    pub fn is_symmetric(&self) -> bool {
        self.is_symmetric
    }

    /// A finite length that no distance exceeds. It is usually far above the largest one.
    pub fn distance_bound(&self) -> W {
        self.distance_bound
    }

    /// The arcs that leave `tail`, by ascending head.
    ///
    /// # Panics
    /// If there is no such vertex.
    #[inline(always)]
    pub fn arcs_from(&self, tail: u32) -> &[Arc<W>] {
        &self.arcs[tail as usize]
    }

    /// Every arc as `(tail, head, weight)`, in ascending order.
    pub fn arcs(&self) -> impl Iterator<Item = (u32, u32, W)> + Clone {
        self.arcs.iter().zip(0..).flat_map(|(arcs, tail)| arcs.iter().map(move |arc| (tail, arc.head, arc.weight)))
    }

    /// The weight of the arc from `tail` to `head`, if there is one.
    pub fn weight(&self, tail: u32, head: u32) -> Option<W> {
        let arcs = ((tail as usize) < self.vertex_count()).then(|| self.arcs_from(tail))?;
        arcs.binary_search_by_key(&head, |arc| arc.head).ok().map(|index| arcs[index].weight)
    }

    /// The graph with every arc turned round.
    #[must_use]
    pub fn reversed(&self) -> Self {
        let turned = self.arcs().map(|(tail, head, weight)| (head, Arc { head: tail, weight }));
        Self { arcs: Lists::grouped(self.vertex_count(), turned), ..*self }
    }
}

/// The arcs that can lie on a shortest path.
fn checked<W: Weight>(
    vertex_count: usize,
    arcs: impl IntoIterator<Item = (u32, u32, W)>,
) -> Result<Vec<(u32, u32, W)>, Error> {
    if vertex_count > MAX_VERTICES {
        return Err(Error::TooMany { what: "vertices", count: vertex_count, limit: MAX_VERTICES });
    }
    check_memory(vertex_count as u128 * 2 * size_of::<usize>() as u128)?;
    let mut kept = Vec::new();
    for (tail, head, weight) in arcs {
        check_vertices(&[tail, head], vertex_count)?;
        if weight.partial_cmp(&W::ZERO).is_none_or(Ordering::is_lt) {
            return Err(Error::InvalidWeight { tail, head, weight: weight.to_f64() });
        }
        if tail != head && weight != W::INFINITY {
            // Adding zero turns -0.0 into 0.0.
            kept.push((tail, head, weight.plus(W::ZERO)));
        }
    }
    Ok(kept)
}

/// Checks that a graph of `vertex_count` has these vertices.
#[inline]
pub fn check_vertices(vertices: &[u32], vertex_count: usize) -> Result<(), Error> {
    match vertices.iter().find(|&&vertex| vertex as usize >= vertex_count) {
        Some(&vertex) => Err(Error::UnknownVertex { vertex, vertex_count }),
        None => Ok(()),
    }
}
