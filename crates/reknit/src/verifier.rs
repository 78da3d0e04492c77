//! Checks that a row of distances and predecessors is correct, without running a shortest-path algorithm.

use crate::weight::tolerance;
use crate::{Graph, Predecessor, Weight};

/// The reason why a [`Verifier`] rejected a row.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages say what the fields are")]
pub enum Violation {
    /// The source is not a vertex of the graph, or the row does not have one entry for each vertex.
    #[error("the row or its source does not belong to a graph of {vertex_count} vertices")]
    #[non_exhaustive]
    WrongShape { vertex_count: usize },

    /// The source has a predecessor, or a distance other than 0.
    #[error("the source has a predecessor, or a distance other than 0")]
    WrongSource,

    /// The distance to `head` is too long, since the arc from `tail` gives a shorter path.
    #[error("the arc from {tail} shortens the distance to {head}")]
    #[non_exhaustive]
    TooLong { tail: u32, head: u32 },

    /// No path is as short as the distance to `vertex`.
    #[error("no path is as short as the distance to {vertex}")]
    #[non_exhaustive]
    TooShort { vertex: u32 },

    /// The predecessor of `vertex` is missing, or no arc from that predecessor gives the vertex's distance.
    #[error("the predecessor of {vertex} is missing, or no arc from it gives the distance")]
    #[non_exhaustive]
    WrongPredecessor { vertex: u32 },

    /// Following the predecessors from `vertex` leads round a cycle instead of back to the source.
    #[error("the predecessors of {vertex} run in a cycle")]
    #[non_exhaustive]
    Cycle { vertex: u32 },
}

/// Checks rows of a graph's distance and predecessor matrices. Each check takes time linear in the size of the graph.
///
/// A row is correct if the source has the distance 0, no arc shortens any distance, and the arcs that give exactly
/// their head's distance contain a tree from the source to every vertex with a finite distance.
///
/// Floating-point weights get a relative tolerance on each arc. It is n · 10⁻¹⁵ in a graph of n vertices, and at least
/// 10⁻¹².
#[derive(Debug, Clone)]
pub struct Verifier<'a, W> {
    graph: &'a Graph<W>,
    reversed: Graph<W>,
    tolerance: f64,
    marks: Vec<u32>,
    pending: Vec<u32>,
}

impl<'a, W: Weight> Verifier<'a, W> {
    /// Creates a verifier for rows of `graph`.
    pub fn new(graph: &'a Graph<W>) -> Self {
        let size = graph.vertex_count();
        Self {
            graph,
            reversed: graph.reversed(),
            tolerance: tolerance(size),
            marks: vec![0; size],
            pending: Vec::new(),
        }
    }

    /// Checks the distances and predecessors from `source` to every vertex.
    ///
    /// # Errors
    /// The first violation found.
    pub fn check_paths<P: Predecessor>(
        &mut self,
        source: u32,
        distances: &[W],
        predecessors: &[P],
    ) -> Result<(), Violation> {
        self.check_source(source, distances, predecessors.len())?;
        if predecessors[source as usize] != P::NONE {
            return Err(Violation::WrongSource);
        }
        self.pending.clear();
        for ((&distance, &predecessor), vertex) in distances.iter().zip(predecessors).zip(0..) {
            let mut is_explained = false;
            let named = predecessor.vertex().unwrap_or(u32::MAX);
            for arc in self.reversed.arcs_from(vertex) {
                let through = distances[arc.head as usize].plus(arc.weight);
                if !distance.roughly_at_most(through, self.tolerance) {
                    return Err(Violation::TooLong { tail: arc.head, head: vertex });
                }
                is_explained |= (arc.head == named) & through.roughly_at_most(distance, self.tolerance);
            }
            if vertex == source || distance == W::INFINITY && predecessor == P::NONE {
                continue;
            }
            if !is_explained || distance == W::INFINITY {
                return Err(Violation::WrongPredecessor { vertex });
            }
            // Every cycle has an arc along which the distance does not fall, so only such vertices can reveal a cycle.
            if distances[named as usize] >= distance {
                self.pending.push(vertex);
            }
        }
        self.check_no_cycle(predecessors)
    }

    /// Checks the distances from `source` to every vertex, for a row that has no predecessors.
    ///
    /// # Errors
    /// The first violation found.
    pub fn check_distances(&mut self, source: u32, distances: &[W]) -> Result<(), Violation> {
        self.check_source(source, distances, distances.len())?;
        self.marks.fill(0);
        self.marks[source as usize] = 1;
        self.pending.clear();
        self.pending.push(source);
        while let Some(tail) = self.pending.pop() {
            for arc in self.graph.arcs_from(tail) {
                let (through, distance) = (distances[tail as usize].plus(arc.weight), distances[arc.head as usize]);
                if !distance.roughly_at_most(through, self.tolerance) {
                    return Err(Violation::TooLong { tail, head: arc.head });
                }
                if through.roughly_at_most(distance, self.tolerance) && self.marks[arc.head as usize] == 0 {
                    self.marks[arc.head as usize] = 1;
                    self.pending.push(arc.head);
                }
            }
        }
        match distances.iter().zip(&self.marks).position(|(&distance, &mark)| mark == 0 && distance != W::INFINITY) {
            Some(vertex) => Err(Violation::TooShort { vertex: vertex as u32 }),
            None => Ok(()),
        }
    }

    fn check_source(&self, source: u32, distances: &[W], predecessor_count: usize) -> Result<(), Violation> {
        let vertex_count = self.graph.vertex_count();
        if source as usize >= vertex_count || distances.len() != vertex_count || predecessor_count != vertex_count {
            return Err(Violation::WrongShape { vertex_count });
        }
        if distances[source as usize] == W::ZERO { Ok(()) } else { Err(Violation::WrongSource) }
    }

    fn check_no_cycle<P: Predecessor>(&mut self, predecessors: &[P]) -> Result<(), Violation> {
        if !self.pending.is_empty() {
            self.marks.fill(0);
        }
        for (&start, walk) in self.pending.iter().zip(1..) {
            let mut next = Some(start);
            while let Some(vertex) = next {
                match self.marks[vertex as usize] {
                    0 => self.marks[vertex as usize] = walk,
                    mark if mark == walk => return Err(Violation::Cycle { vertex }),
                    _ => break,
                }
                next = predecessors[vertex as usize].vertex();
            }
        }
        Ok(())
    }
}
