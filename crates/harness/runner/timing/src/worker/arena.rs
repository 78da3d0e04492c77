//! Provides the *arena*, a reused buffer of mapped memory that the built-in contenders write their results to.

use std::hint::black_box;
use std::ops::Range;

use anyhow::Result;
use reknit::{Matrix, Predecessor, Weight};
use reknit_harness_records::{Memory, Outputs};

use crate::check::Matrices;
use crate::job::Job;

const PAGE: usize = 4096;
/// The arena's smallest size. It allows huge pages, so that small graphs get the same kind of memory as large ones.
const SMALLEST: u64 = 16 << 20;

/// Mapping and first touching gigabytes takes longer than most timings, so it is done once for a group.
#[derive(Default)]
pub struct Arena {
    bytes: Option<Matrix<u8>>,
}

impl Arena {
    /// How large the arena must be for a job.
    pub fn size_for(job: &Job) -> u64 {
        match job.memory {
            Memory::Fresh => 0,
            Memory::Mapped => job.bytes_of_rows(job.sources_timed).saturating_add(PAGE as u64),
        }
    }

    /// The rows of one batch of the job's matrices, with `rows` poisoned. They lie where they would in the whole result,
    /// so that a job in batches writes to as much memory as a job that is timed in one piece.
    pub(super) fn prepare<W: Weight, P: Predecessor>(
        &mut self,
        job: &Job,
        batch: &Range<usize>,
        rows: &[u32],
    ) -> Result<Matrices<'_, W, P>> {
        let bytes = self.reserve(usize::try_from(Self::size_for(job).max(SMALLEST))?)?;
        let (cells, own) = (job.sources_timed * job.columns(), batch.start * job.columns()..batch.end * job.columns());
        let has_predecessors = job.outputs == Outputs::Paths;
        let (distances, rest) = bytes.split_at_mut((cells * size_of::<W>()).next_multiple_of(PAGE));
        let mut matrices = Matrices {
            columns: job.columns(),
            distances: &mut bytemuck::cast_slice_mut(distances)[own.clone()],
            predecessors: has_predecessors
                .then(|| &mut bytemuck::cast_slice_mut(&mut rest[..cells * size_of::<P>()])[own]),
        };
        matrices.poison(rows);
        Ok(matrices)
    }

    fn reserve(&mut self, size: usize) -> Result<&mut [u8]> {
        let bytes = match self.bytes.take().filter(|bytes| bytes.len() >= size) {
            Some(bytes) => bytes,
            None => {
                let mut bytes = Matrix::zeroed(1, size)?;
                touch_pages(&mut bytes);
                bytes
            }
        };
        Ok(self.bytes.insert(bytes))
    }
}

pub(super) fn touch_pages(bytes: &mut [u8]) {
    black_box(bytes).iter_mut().step_by(PAGE).for_each(|byte| *byte = 1);
}
