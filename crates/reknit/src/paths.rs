//! A result that holds the distance matrix and the predecessor matrix in memory, and reads routes from them.

use reknit_system::check_memory;

use crate::memory::matrix_bytes;
use crate::{Disassembly, Error, Matrix, Predecessor, Query, Weight};

#[derive(Debug)]
enum Predecessors {
    Narrow(Matrix<u16>),
    Wide(Matrix<i32>),
}

/// The shortest paths from some or all vertices to every vertex.
///
/// Each method returns `None` if there is no path, if `from` is not a source, or if a vertex is not in the graph.
#[derive(Debug)]
pub struct Paths<W> {
    row_of: Vec<Option<u32>>,
    distances: Matrix<W>,
    predecessors: Predecessors,
}

impl<W: Weight> Disassembly<W> {
    /// Computes the shortest paths between all pairs of vertices, using all CPU cores.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`] if the matrices do not fit in memory. This is checked before any work is done.
    pub fn assemble(&self) -> Result<Paths<W>, Error> {
        self.query().paths()
    }
}

impl<W: Weight> Query<'_, W> {
    /// Computes the shortest paths from each source to every vertex, and allocates the matrices that hold them.
    ///
    /// # Errors
    /// Beside the errors of any [`Query`]: if the matrices do not fit in memory, or if [`targets`](Self::targets) are
    /// set.
    pub fn paths(&self) -> Result<Paths<W>, Error> {
        if self.targets.is_some() {
            return Err(Error::RoutesNeedAllTargets);
        }
        let [sources, _] = self.checked()?;
        Paths::compute(self, &sources, self.graph.vertex_count())
    }
}

impl<W: Weight> Paths<W> {
    fn compute(query: &Query<'_, W>, sources: &[u32], vertex_count: usize) -> Result<Self, Error> {
        let is_narrow = vertex_count <= u16::MAX_VERTICES;
        check_memory(matrix_bytes(sources.len(), vertex_count, size_of::<W>() + if is_narrow { 2 } else { 4 }))?;
        let mut distances = Matrix::zeroed(sources.len(), vertex_count)?;
        let predecessors = if is_narrow {
            let mut matrix = Matrix::zeroed(sources.len(), vertex_count)?;
            query.write_paths::<W, u16>(&mut distances, &mut matrix)?;
            Predecessors::Narrow(matrix)
        } else {
            let mut matrix = Matrix::zeroed(sources.len(), vertex_count)?;
            query.write_paths::<W, i32>(&mut distances, &mut matrix)?;
            Predecessors::Wide(matrix)
        };
        let mut row_of = vec![None; vertex_count];
        sources.iter().zip(0..).for_each(|(&source, row)| row_of[source as usize] = Some(row));
        Ok(Self { row_of, distances, predecessors })
    }

    /// The length of a shortest path from `from` to `to`.
    pub fn distance(&self, from: u32, to: u32) -> Option<W> {
        Some(self.distances[self.cell(from, to)?]).filter(|&distance| distance != W::INFINITY)
    }

    /// The vertex before `to` on a shortest path from `from`. It is `None` if both are the same vertex.
    pub fn predecessor(&self, from: u32, to: u32) -> Option<u32> {
        match &self.predecessors {
            Predecessors::Narrow(matrix) => matrix[self.cell(from, to)?].vertex(),
            Predecessors::Wide(matrix) => matrix[self.cell(from, to)?].vertex(),
        }
    }

    /// The vertices of a shortest path from `from` to `to`, including both ends.
    pub fn route(&self, from: u32, to: u32) -> Option<Vec<u32>> {
        self.distance(from, to)?;
        let mut route: Vec<u32> = std::iter::successors(Some(to), |&vertex| self.predecessor(from, vertex)).collect();
        route.reverse();
        Some(route)
    }

    fn cell(&self, from: u32, to: u32) -> Option<usize> {
        let row = (*self.row_of.get(from as usize)?)?;
        ((to as usize) < self.row_of.len()).then(|| row as usize * self.row_of.len() + to as usize)
    }
}
