//! Blocks of distances, predecessors and sums.
//!
//! Only Python calls the `#[inline]` methods. The attribute has their kernels compiled there, and not for the command.

use std::sync::atomic::AtomicBool;

use reknit::internal::from_nearest_source;
use reknit::{Predecessor, Weight};

use crate::block::Cells;
use crate::solver::{AnySolver, Number, with_solver};
use crate::{Block, Error, Request};

impl Request<'_> {
    /// Writes the distances, with infinity for no path. Integers above 2⁵³ are rounded; [`Request::fill`] keeps them.
    #[inline]
    pub fn write_distances(&self, distances: &mut [f64]) -> Result<(), Error> {
        let selection = self.selection()?;
        with_solver!(&self.network.solver, solver => self.query(solver, &selection).write_distances(distances)?);
        Ok(())
    }

    /// Writes the distances, and the vertex before each target on its path, with -9999 for none.
    #[inline]
    pub fn write_paths(&self, distances: &mut [f64], predecessors: &mut [i32]) -> Result<(), Error> {
        let selection = self.selection()?;
        with_solver!(&self.network.solver, solver => {
            self.query(solver, &selection).write_paths(distances, predecessors)?;
        });
        self.mend_zones(predecessors);
        Ok(())
    }

    /// Writes the distances, and into `sums` a matrix for each quantity, one after another.
    #[inline]
    pub fn write_skims(&self, distances: &mut [f64], sums: &mut [f64]) -> Result<(), Error> {
        if self.network.quantity_count() == 0 {
            return self.write_distances(distances);
        }
        let (selection, along) = (self.selection()?, &self.network.attributes.along);
        with_solver!(&self.network.solver, solver => self.query(solver, &selection).write_skims(along, distances, sums)?);
        self.clear_sums_within_zones(sums);
        Ok(())
    }

    /// Fills the start of `block` with exact distances, and with predecessors or sums if it has room for them.
    pub fn fill(&self, block: &mut Block) -> Result<(), Error> {
        let selection = self.selection()?;
        let (rows, columns) = self.shape();
        let pairs = rows * columns;
        block.filled = 0;
        let along = &self.network.attributes.along;
        let sums = block.sums.as_mut().map(|sums| sums.get_mut(..pairs * along.count()).ok_or(Error::WrongBlock));
        let mut sums = sums.transpose()?;
        macro_rules! fill {
            ($solver:ident, $cells:ident) => {{
                let distances = $cells.get_mut(..pairs).ok_or(Error::WrongBlock)?;
                let query = self.query($solver, &selection);
                match (&mut block.predecessors, &mut sums) {
                    (Some(predecessors), _) => query.write_paths(distances, &mut predecessors[..pairs])?,
                    (None, Some(sums)) => query.write_skims(along, distances, sums)?,
                    (None, None) => query.write_distances(distances)?,
                }
            }};
        }
        match (&self.network.solver, &mut block.distances) {
            (AnySolver::U32(solver), Cells::U32(cells)) => fill!(solver, cells),
            (AnySolver::U64(solver), Cells::U64(cells)) => fill!(solver, cells),
            (AnySolver::F64(solver), Cells::F64(cells)) => fill!(solver, cells),
            _ => return Err(Error::WrongBlock),
        }
        if let Some(predecessors) = &mut block.predecessors {
            self.mend_zones(&mut predecessors[..pairs]);
        }
        self.clear_sums_within_zones(sums.unwrap_or_default());
        block.filled = pairs;
        Ok(())
    }

    /// For each vertex of a network without zones: its distance from the nearest source, its predecessor, and that
    /// source.
    #[inline]
    pub fn from_nearest_source(&self) -> Result<(Vec<f64>, [Vec<i32>; 2]), Error> {
        self.selection()?;
        let ([sources, _], never) = (self.vertices(), AtomicBool::new(false));
        with_solver!(&self.network.solver, solver => {
            let radius = Number::at_most(self.radius);
            let (distances, vertices) = from_nearest_source(&solver.graph, &sources, radius, self.cancel.unwrap_or(&never))?;
            Ok((distances.into_iter().map(Weight::to_f64).collect(), vertices))
        })
    }

    /// A round trip of weight zero ties with the arc from a closed zone to its own sink, and is no path.
    fn clear_sums_within_zones(&self, sums: &mut [f64]) {
        let (rows, columns) = self.shape();
        self.for_each_closed_zone_pair(|row, column| {
            sums.chunks_mut(rows * columns).for_each(|matrix| matrix[row * columns + column] = 0.0);
        });
    }

    /// The arc from a closed zone to its own sink is no step of a path.
    fn mend_zones(&self, predecessors: &mut [i32]) {
        let (_, columns) = self.shape();
        self.for_each_closed_zone_pair(|row, column| predecessors[row * columns + column] = i32::NONE);
    }
}
