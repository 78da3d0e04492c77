//! PHAST (Delling, Goldberg, Nowatzyk, Werneck): a contraction hierarchy, and then for each source an upward search
//! and one linear sweep down. Each vector lane works for another source.

mod contraction;
mod flat_arcs;
mod hierarchy;
mod kernel;
mod lanes;
mod overlay;
mod sweep;
#[cfg(test)]
mod tests;
mod transpose;
mod witness;

use pulp::Arch;
use reknit::{Error, Predecessor, Weight};

pub use self::hierarchy::ContractionHierarchy;
use self::lanes::LANES;
use self::sweep::Sweep;
use self::transpose::write_rows;
use crate::output::{Band, share_out};
use crate::streaming::Stream;

/// Matrices of up to this size are likely to stay in cache, where plain stores are the faster ones.
const CACHED_BYTES: usize = 12 << 20;

impl<W: Weight> ContractionHierarchy<W> {
    /// Writes the row of each of `sources`. Without `predecessors` no work is spent on them.
    ///
    /// # Errors
    /// If a source is no vertex, a matrix has the wrong size, or `P` is too narrow.
    pub fn phast<P: Predecessor>(
        &self,
        sources: &[u32],
        threads: usize,
        distances: &mut [W],
        predecessors: Option<&mut [P]>,
    ) -> Result<(), Error> {
        let bytes = size_of_val(distances) + predecessors.as_deref().map_or(0, size_of_val);
        let rows = Band { sources, distances, predecessors };
        rows.check(self.places.len())?;
        self.solve(rows, threads, Arch::new(), bytes > CACHED_BYTES)
    }

    fn solve<P: Predecessor>(
        &self,
        rows: Band<'_, W, P>,
        threads: usize,
        arch: Arch,
        is_large: bool,
    ) -> Result<(), Error> {
        let vertex_count = self.places.len();
        let has_paths = rows.predecessors.is_some();
        // Rows whose trees need repair are read again at once, so they had better stay in cache.
        let needs_repair = has_paths && !self.flat_arcs.is_empty();
        share_out(threads, rows.split(LANES, vertex_count), |bands| {
            let mut sweep = Sweep::<W, P>::new(self, has_paths);
            let mut reached = Vec::new();
            for mut band in bands {
                sweep.run(band.sources, arch);
                #[allow(unsafe_code)]
                // SAFETY: `write_rows` stores each line once, only the repair reads them, and the stream ends with the band.
                let stream = (is_large && !needs_repair).then(|| unsafe { Stream::new(arch) });
                write_rows(sweep.distances(), &self.places, band.distances, arch, stream.as_ref());
                let Some(predecessors) = band.predecessors.take() else { continue };
                write_rows(sweep.predecessors(), &self.places, predecessors, arch, stream.as_ref());
                if needs_repair {
                    let rows = band.distances.chunks(vertex_count).zip(predecessors.chunks_mut(vertex_count));
                    for (&source, (distances, predecessors)) in band.sources.iter().zip(rows) {
                        self.flat_arcs.repair(source, distances, predecessors, &mut reached);
                    }
                }
            }
        })
    }
}
