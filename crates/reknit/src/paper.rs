//! The paper's micro-solution and assembly, as they were published.
//!
//! The *micro-solution* computes the distances within the core. The *assembly* then puts back one vertex at a time, on
//! one thread, and writes each result both to the vertex's row and to its column.

use std::cell::Cell;
use std::fmt;

use crate::dijkstra::Dijkstra;
use crate::disassembly::Bond;
use crate::error::check_output;
use crate::knots::Untangler;
use crate::predecessor::{Label, check_width, no_labels};
use crate::{Disassembly, Error, Predecessor, Weight};

/// The state of the paper's method before its last stage: a distance matrix and a predecessor matrix in which only the
/// pairs of core vertices are solved. Call [`assemble`](Self::assemble) to fill in the rest.
///
/// ```
/// use reknit::{Disassembly, Graph, Limits};
///
/// let graph = Graph::undirected(2, [(0, 1, 5u32)])?;
/// let (mut distances, mut predecessors) = ([0; 4], [0u16; 4]);
/// let disassembly = Disassembly::in_paper_order(&graph, Limits::paper());
/// disassembly.micro_solution(&mut distances, &mut predecessors)?.assemble();
/// assert_eq!(distances, [0, 5, 5, 0]);
/// # Ok::<(), reknit::Error>(())
/// ```
#[must_use = "the matrices are whole only after `assemble`"]
pub struct MicroSolution<'a, W, P> {
    disassembly: &'a Disassembly<W>,
    distances: &'a mut [W],
    predecessors: &'a mut [P],
}

impl<W: Weight> Disassembly<W> {
    /// Starts the paper's own method by solving all pairs of core vertices. `distances` and `predecessors` are
    /// row-major matrices with a row and a column for every vertex of the graph.
    ///
    /// This method exists to reproduce the paper. [`query`](Self::query) gives the same distances many times faster.
    ///
    /// # Errors
    /// If the graph is not symmetric, a matrix has the wrong size, or `P` is too narrow for the vertex numbers.
    pub fn micro_solution<'a, P: Predecessor>(
        &'a self,
        distances: &'a mut [W],
        predecessors: &'a mut [P],
    ) -> Result<MicroSolution<'a, W, P>, Error> {
        check_width::<P>(self.graph().vertex_count())?;
        MicroSolution::of(self, distances, predecessors)
    }

    /// Like [`micro_solution`](Self::micro_solution), but computes distances only, and spends no time on predecessors.
    ///
    /// # Errors
    /// If the graph is not symmetric, or the matrix has the wrong size.
    pub fn micro_solution_distances<'a>(&'a self, distances: &'a mut [W]) -> Result<MicroSolution<'a, W, ()>, Error> {
        let labels = no_labels(distances.len());
        MicroSolution::of(self, distances, labels)
    }
}

impl<'a, W: Weight, P: Label> MicroSolution<'a, W, P> {
    fn of(disassembly: &'a Disassembly<W>, distances: &'a mut [W], predecessors: &'a mut [P]) -> Result<Self, Error> {
        let size = disassembly.graph().vertex_count();
        if !disassembly.graph().is_symmetric() {
            return Err(Error::Directed);
        }
        check_output(distances.len(), size, size)?;
        check_output(predecessors.len(), size, size)?;

        let removals = disassembly.removals();
        let (core, arcs) = (removals.core(), removals.core_arcs());
        let mut dijkstra = Dijkstra::new(core.len());
        let (mut row, mut labels) = (vec![W::ZERO; core.len()], vec![P::BLANK; core.len()]);
        for (&from, index) in core.iter().zip(0..) {
            dijkstra.search(index, &mut row, &mut labels, |tail, _| {
                arcs[tail as usize].iter().map(|arc| (arc.other, arc.weight, P::naming(arc.last)))
            });
            for ((&to, &distance), &label) in core.iter().zip(&row).zip(&labels) {
                distances[from as usize * size + to as usize] = distance;
                predecessors[from as usize * size + to as usize] = label;
            }
        }
        Ok(Self { disassembly, distances, predecessors })
    }

    /// Puts the removed vertices back in reverse order, which completes the matrices.
    pub fn assemble(self) {
        let Self { disassembly, distances, predecessors } = self;
        let (size, removals) = (disassembly.graph().vertex_count(), disassembly.removals());
        // The vertices that are back in the graph. They are kept sorted, so that each row is read in memory order.
        let mut back = removals.core().to_vec();
        back.sort_unstable();
        let rows = Row::all(distances, predecessors, size);
        let mut neighbours = Vec::new();
        for rank in (0..removals.removed).rev() {
            let vertex = removals.order[rank];
            neighbours.clear();
            neighbours.extend(removals.bonds[rank].iter().map(|bond| (*bond, rows[bond.other as usize])));
            put_back(vertex as usize, &neighbours, &back, &rows);
            back.insert(back.partition_point(|&other| other < vertex), vertex);
        }

        if P::IS_KEPT && !disassembly.knots().is_empty() {
            let mut untangler = Untangler::new(disassembly.knots(), &mut back);
            for (source, (row, labels)) in (0..).zip(distances.chunks(size).zip(predecessors.chunks_mut(size))) {
                untangler.untangle(source, row, labels);
            }
        }
    }
}

/// One vertex's row of both matrices. It uses `Cell`, since putting a vertex back writes a column while it reads other
/// rows.
#[derive(Clone, Copy)]
struct Row<'a, W, P> {
    distances: &'a [Cell<W>],
    predecessors: &'a [Cell<P>],
}

impl<'a, W, P> Row<'a, W, P> {
    fn all(distances: &'a mut [W], predecessors: &'a mut [P], size: usize) -> Vec<Self> {
        let distances = Cell::from_mut(distances).as_slice_of_cells().chunks(size.max(1));
        let predecessors = Cell::from_mut(predecessors).as_slice_of_cells().chunks(size.max(1));
        distances.zip(predecessors).map(|(distances, predecessors)| Self { distances, predecessors }).collect()
    }
}

/// Fills in the row and the column of `vertex` from the rows of its `neighbours`, for all vertices that are `back`.
fn put_back<W: Weight, P: Label>(vertex: usize, neighbours: &[(Bond<W>, Row<W, P>)], back: &[u32], rows: &[Row<W, P>]) {
    let own = rows[vertex];
    for other in back.iter().map(|&other| other as usize) {
        let (mut distance, mut winner) = (W::INFINITY, None);
        for neighbour @ (bond, row) in neighbours {
            let candidate = bond.out.plus(row.distances[other].get());
            if candidate < distance {
                (distance, winner) = (candidate, Some(neighbour));
            }
        }
        let mirrored = &rows[other];
        own.distances[other].set(distance);
        mirrored.distances[vertex].set(distance);
        if P::IS_KEPT {
            let (there, home) = winner
                .map_or((P::BLANK, P::BLANK), |(bond, row)| (row.predecessors[other].get(), P::naming(bond.into_last)));
            own.predecessors[other].set(there);
            mirrored.predecessors[vertex].set(home);
        }
    }
    // A neighbour has no predecessor in its own row. So where the bond is the shortest path to that neighbour, the
    // predecessor comes from the bond.
    for (bond, _) in neighbours {
        let cell = &own.predecessors[bond.other as usize];
        if P::IS_KEPT && cell.get() == P::BLANK && bond.out < W::INFINITY {
            cell.set(P::naming(bond.out_last));
        }
    }
    own.distances[vertex].set(W::ZERO);
    own.predecessors[vertex].set(P::BLANK);
}

impl<W, P> fmt::Debug for MicroSolution<'_, W, P> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("MicroSolution").finish_non_exhaustive()
    }
}
