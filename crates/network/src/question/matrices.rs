//! Computes whole matrices of distances in memory, optionally with predecessors or with the sums of quantities (skims).

use reknit::internal::matrix_to_overwrite;
use reknit::{Distance, Matrix, Predecessor, Weight};
use reknit_system::check_memory;

use super::asking::Question;
use super::posed::Posed;
use crate::error::Error;
use crate::solver::{AnySolver, Number, Solver, with_solver};

/// A matrix with points that has at most this many cells is answered as listed pairs, which is cheaper than making an
/// excerpt of the hierarchy.
const MOST_CELLS_AS_PAIRS: usize = 32;
/// The number of cells that are handled in one batch when the sums that an excerpt could not give are computed again.
const RECOMPUTED_AT_ONCE: usize = 1 << 18;

/// The output slice for distances, in the network's own weight type or as reals.
pub(super) enum Cells<'a> {
    U32(&'a mut [u32]),
    U64(&'a mut [u64]),
    F64(&'a mut [f64]),
}

/// The output slices for the results that can accompany the distances.
#[derive(Default)]
pub(super) struct Beside<'a> {
    pub predecessors: Option<&'a mut [i32]>,
    /// The sums, as one matrix for each quantity, one after another.
    pub sums: Option<&'a mut [f64]>,
}

/// The matrix of distances, and a *skim* for each of the network's quantities. A skim is the matrix of the quantity's
/// sums along the same shortest paths.
///
/// Each matrix has a row for each source and a column for each target, in row-major order. A cell is infinite if there
/// is no path.
#[derive(Debug)]
pub struct Skims {
    stacked: Matrix<f64>,
    pairs: usize,
}

impl Skims {
    /// Returns the matrix of distances.
    pub fn distances(&self) -> &[f64] {
        &self.stacked[..self.pairs]
    }

    /// Returns the matrix of sums for one quantity. `quantity` is an index into the network's
    /// [quantities](crate::Network::quantities).
    ///
    /// # Panics
    /// If there is no such quantity.
    pub fn sums(&self, quantity: usize) -> &[f64] {
        &self.stacked[(1 + quantity) * self.pairs..][..self.pairs]
    }

    /// Returns all matrices stacked into one, with the distances at the top.
    #[doc(hidden)]
    pub fn into_stacked(self) -> Matrix<f64> {
        self.stacked
    }
}

impl Question<'_> {
    /// Computes the distance matrix, which has a row for each source and a column for each target. A cell is infinite
    /// if there is no path. Integer distances above 2⁵³ are rounded.
    pub fn distances(&self) -> Result<Matrix<f64>, Error> {
        let (rows, columns) = self.shape();
        let mut distances = matrix_to_overwrite(rows, columns)?;
        self.write(Cells::F64(&mut distances), Beside::default())?;
        Ok(distances)
    }

    /// Computes the [`distances`](Self::distances), and the sums of all of the network's quantities along the same
    /// paths.
    pub fn skims(&self) -> Result<Skims, Error> {
        self.skims_beside(None)
    }

    /// Computes the skims and the predecessors of the same paths. A predecessor is the vertex before the target, or
    /// -9999 for none.
    #[doc(hidden)]
    pub fn skims_and_predecessors(&self) -> Result<(Skims, Matrix<i32>), Error> {
        let ((rows, columns), count) = (self.shape(), self.network.quantities().len());
        check_memory(rows as u128 * columns as u128 * ((1 + count) * size_of::<f64>() + size_of::<i32>()) as u128)?;
        let mut predecessors = matrix_to_overwrite(rows, columns)?;
        Ok((self.skims_beside(Some(&mut predecessors))?, predecessors))
    }

    fn skims_beside(&self, predecessors: Option<&mut [i32]>) -> Result<Skims, Error> {
        let ((rows, columns), count) = (self.shape(), self.network.quantities().len());
        let mut stacked = matrix_to_overwrite((1 + count) * rows, columns)?;
        let (distances, sums) = stacked.split_at_mut(rows * columns);
        self.write(Cells::F64(distances), Beside { predecessors, sums: (count > 0).then_some(sums) })?;
        Ok(Skims { stacked, pairs: rows * columns })
    }

    /// Computes the distances and the predecessors. A predecessor is the vertex before the target on its path, or -9999
    /// for none.
    #[doc(hidden)]
    pub fn distances_and_predecessors(&self) -> Result<(Matrix<f64>, Matrix<i32>), Error> {
        let (rows, columns) = self.shape();
        check_memory(rows as u128 * columns as u128 * (size_of::<f64>() + size_of::<i32>()) as u128)?;
        let (mut distances, mut predecessors) =
            (matrix_to_overwrite(rows, columns)?, matrix_to_overwrite(rows, columns)?);
        self.write(Cells::F64(&mut distances), Beside { predecessors: Some(&mut predecessors), sums: None })?;
        Ok((distances, predecessors))
    }

    /// Finds the nearest source of each target. Returns three lists that are indexed by target: the distance from that
    /// source, the predecessor, and the source itself. The network must have no zones.
    #[doc(hidden)]
    pub fn nearest_sources(&self) -> Result<(Vec<f64>, [Vec<i32>; 2]), Error> {
        let (posed, (_, columns)) = (Posed::matrix(self)?, self.shape());
        let (mut distances, mut before, mut nearest) = (vec![0.0; columns], vec![0; columns], vec![0; columns]);
        with_solver!(posed.solver(), solver => {
            posed.query(solver).write_from_nearest_source(&mut distances, &mut before, &mut nearest)?;
        });
        Ok((distances, [before, nearest]))
    }

    pub(super) fn write(&self, cells: Cells<'_>, mut beside: Beside<'_>) -> Result<(), Error> {
        // Predecessors are not available with points, because each must be a vertex of the network.
        if beside.predecessors.is_some() && self.has_points() {
            return Err(Error::WrongBuffer);
        }
        let cells = match cells {
            Cells::F64(cells) if self.has_points() && cells.len() <= MOST_CELLS_AS_PAIRS => {
                return self.write_pair_by_pair(cells, beside);
            }
            cells => cells,
        };
        let posed = Posed::matrix(self)?;
        match (posed.solver(), cells) {
            (AnySolver::U32(solver), Cells::U32(cells)) => write(&posed, solver, cells, &mut beside)?,
            (AnySolver::U32(solver), Cells::F64(cells)) => write(&posed, solver, cells, &mut beside)?,
            (AnySolver::U64(solver), Cells::U64(cells)) => write(&posed, solver, cells, &mut beside)?,
            (AnySolver::F64(solver), Cells::F64(cells)) => write(&posed, solver, cells, &mut beside)?,
            (AnySolver::U64(solver), Cells::F64(cells)) => {
                // Networks that need `u64` are rare, so a second pass that converts the cells is better than compiling
                // another kernel into every build.
                write(&posed, solver, bytemuck::cast_slice_mut::<f64, u64>(cells), &mut beside)?;
                cells.iter_mut().for_each(|cell| *cell = cell.to_bits().to_f64());
            }
            _ => return Err(Error::WrongBuffer),
        }
        let (rows, columns) = self.shape();
        if let Some(cells) = beside.predecessors {
            self.for_each_hidden_self_pair(|row, column| cells[row * columns + column] = i32::NONE);
        }
        if let Some(sums) = beside.sums {
            self.for_each_hidden_self_pair(|row, column| {
                sums.chunks_mut(rows * columns).for_each(|matrix| matrix[row * columns + column] = 0.0);
            });
            if self.has_points() {
                self.find_unknown_sums(sums)?;
            }
        }
        Ok(())
    }

    fn write_pair_by_pair(&self, distances: &mut [f64], beside: Beside<'_>) -> Result<(), Error> {
        self.check()?;
        let (_, columns) = self.shape();
        let pairs: Vec<_> =
            (0..distances.len()).map(|cell| ((cell / columns) as u32, (cell % columns) as u32)).collect();
        if let Some(sums) = beside.sums {
            let (found, by_pair) = self.measure_trips(&pairs)?;
            distances.copy_from_slice(&found);
            let count = self.network.quantities().len();
            for (index, sum) in sums.iter_mut().enumerate() {
                *sum = by_pair[index % pairs.len() * count + index / pairs.len()];
            }
        } else {
            distances.copy_from_slice(&self.choose_trips(&pairs)?.0);
        }
        self.progress.inspect(|report| report(pairs.len() as u64));
        Ok(())
    }

    /// Finds the sums that an excerpt has left as NaN, and computes them again on the whole network.
    fn find_unknown_sums(&self, sums: &mut [f64]) -> Result<(), Error> {
        let ((rows, columns), count) = (self.shape(), self.network.quantities().len());
        for start in (0..rows * columns).step_by(RECOMPUTED_AT_ONCE) {
            let cells = (start..(rows * columns).min(start + RECOMPUTED_AT_ONCE)).filter(|&cell| sums[cell].is_nan());
            let pairs: Vec<_> = cells.map(|cell| ((cell / columns) as u32, (cell % columns) as u32)).collect();
            let mut found = vec![f64::NAN; pairs.len() * count];
            self.correct_sums(&pairs, &mut found)?;
            for (&(row, column), found) in pairs.iter().zip(found.chunks(count)) {
                let cell = row as usize * columns + column as usize;
                sums.chunks_mut(rows * columns).zip(found).for_each(|(matrix, &sum)| matrix[cell] = sum);
            }
        }
        Ok(())
    }
}

fn write<W: Weight + Number, D: Distance<W>>(
    posed: &Posed<'_>,
    solver: &Solver<W>,
    distances: &mut [D],
    beside: &mut Beside<'_>,
) -> Result<(), reknit::Error> {
    let query = posed.query(solver);
    match (&mut beside.predecessors, &mut beside.sums) {
        (None, None) => query.write_distances(distances),
        (Some(predecessors), None) => query.write_paths(distances, predecessors),
        (None, Some(sums)) => query.write_skims(posed.along(), distances, sums),
        (Some(predecessors), Some(sums)) => query.write_skims_and_paths(posed.along(), distances, sums, predecessors),
    }
}
