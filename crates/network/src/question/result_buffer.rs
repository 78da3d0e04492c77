//! The reusable buffer that holds the results for one band of a matrix, or for one panel of a band.

use reknit::Matrix;
use reknit_system::check_memory;

use super::asking::Question;
use super::matrices::{Beside, Cells};
use crate::error::Error;
use crate::length::Distances;
use crate::solver::AnySolver;

enum Store {
    U32(Matrix<u32>),
    U64(Matrix<u64>),
    F64(Matrix<f64>),
}

/// The results for a submatrix: distances in the type that they were computed in, the sums of the network's quantities,
/// and optionally predecessors. All are in row-major order.
pub struct ResultBuffer {
    distances: Store,
    predecessors: Option<Matrix<i32>>,
    /// The sums, as one matrix for each quantity, one after another.
    sums: Option<Matrix<f64>>,
    /// The number of cells in the submatrix that was computed last.
    filled: usize,
}

impl ResultBuffer {
    /// Allocates a buffer for up to `rows` by `columns` pairs of `question`.
    pub(super) fn new(
        question: &Question<'_>,
        rows: usize,
        columns: usize,
        with_predecessors: bool,
    ) -> Result<Self, Error> {
        check_memory(rows as u128 * columns as u128 * u128::from(Self::bytes_per_pair(question, with_predecessors)))?;
        let distances = match (&question.network.expansion.solver, question.has_points()) {
            (AnySolver::U32(_), false) => Store::U32(Matrix::zeroed(rows, columns)?),
            (AnySolver::U64(_), false) => Store::U64(Matrix::zeroed(rows, columns)?),
            _ => Store::F64(Matrix::zeroed(rows, columns)?),
        };
        let predecessors = with_predecessors.then(|| Matrix::zeroed(rows, columns)).transpose()?;
        let quantities = question.network.quantities().len();
        let sums = (quantities > 0).then(|| Matrix::zeroed(rows * quantities, columns)).transpose()?;
        Ok(Self { distances, predecessors, sums, filled: 0 })
    }

    /// Returns whether the question's distances are computed as `u32`.
    pub(super) fn is_narrow(question: &Question<'_>) -> bool {
        matches!(question.network.expansion.solver, AnySolver::U32(_)) && !question.has_points()
    }

    pub(super) fn bytes_per_pair(question: &Question<'_>, with_predecessors: bool) -> u64 {
        let distance = if Self::is_narrow(question) { 4 } else { 8 };
        distance + 4 * u64::from(with_predecessors) + 8 * question.network.quantities().len() as u64
    }

    /// Fills the buffer with the answer to a question, which must have no more pairs than the buffer was made for.
    pub(super) fn fill(&mut self, question: &Question<'_>) -> Result<(), Error> {
        let (rows, columns) = question.shape();
        self.filled = rows * columns;
        let cells = match &mut self.distances {
            Store::U32(cells) => Cells::U32(&mut cells[..self.filled]),
            Store::U64(cells) => Cells::U64(&mut cells[..self.filled]),
            Store::F64(cells) => Cells::F64(&mut cells[..self.filled]),
        };
        let predecessors = self.predecessors.as_mut().map(|cells| &mut cells[..self.filled]);
        let sums = self.sums.as_mut().map(|cells| &mut cells[..self.filled * question.network.quantities().len()]);
        question.write(cells, Beside { predecessors, sums })
    }

    /// Returns the distances.
    pub fn distances(&self) -> Distances<'_> {
        match &self.distances {
            Store::U32(cells) => Distances::U32(&cells[..self.filled]),
            Store::U64(cells) => Distances::U64(&cells[..self.filled]),
            Store::F64(cells) => Distances::F64(&cells[..self.filled]),
        }
    }

    /// Returns the sums of one quantity. Panics if the buffer has no such quantity.
    pub fn sums(&self, quantity: usize) -> &[f64] {
        &self.sums.as_deref().unwrap_or_default()[quantity * self.filled..][..self.filled]
    }

    /// Returns the sums of a quantity, or the distances for `None`.
    pub fn matrix(&self, quantity: Option<usize>) -> Distances<'_> {
        quantity.map_or(self.distances(), |quantity| Distances::F64(self.sums(quantity)))
    }

    /// Returns the predecessors, if the buffer has them. Each is a vertex, or -9999 for none.
    pub fn predecessors(&self) -> Option<&[i32]> {
        self.predecessors.as_ref().map(|cells| &cells[..self.filled])
    }
}
