//! Computes a job in bands of rows, each while the one before is being written.

use std::sync::mpsc;
use std::thread;

use anyhow::ensure;
use reknit_network::Block;

use super::resources::size;
use super::{Job, interrupt};

/// Each band pays anew for the rows above its sources in the hierarchy. From this many rows on, that hardly shows.
const EFFICIENT_ROWS: u64 = 1024;
/// A result up to this size is one band.
const SMALL_RESULT_BYTES: u64 = 256 << 20;

pub struct Bands {
    rows: usize,
    with_predecessors: bool,
    working_memory: u64,
}

impl Bands {
    /// Results get at most two thirds of the budget, and the engine the rest.
    pub fn plan(job: &Job<'_>, with_predecessors: bool) -> anyhow::Result<Self> {
        let budget = job.resources.budget();
        let row_bytes = (job.targets.len() as u64 * Block::bytes_per_pair(job.network, with_predecessors)).max(1);
        let all_rows = job.sources.len() as u64;
        let (rows, blocks) = if all_rows.saturating_mul(row_bytes) <= SMALL_RESULT_BYTES.min(budget / 3 * 2) {
            (all_rows.max(1), 1)
        } else {
            let wanted = EFFICIENT_ROWS.max(SMALL_RESULT_BYTES / 4 / row_bytes);
            (wanted.min(budget / 3 / row_bytes).min(all_rows), 2)
        };
        let (budget_size, least) = (size(budget.into()), size((3 * row_bytes).into()));
        ensure!(rows > 0, "{budget_size} of memory are too little; give a --memory of more than {least}");
        let working_memory = budget.saturating_sub(blocks * rows * row_bytes);
        Ok(Self { rows: rows as usize, with_predecessors, working_memory })
    }

    /// Hands `write` each band's sources and results, in order, from `first_row` on.
    pub fn run(
        &self,
        job: &Job<'_>,
        first_row: usize,
        mut write: impl FnMut(&[u32], &Block) -> anyhow::Result<()> + Send,
    ) -> anyhow::Result<()> {
        if job.sources.len() > self.rows {
            job.network.disassemble(interrupt::flag())?;
        }
        let bands = job.sources[first_row..].chunks(self.rows);
        let (to_writer, filled) = mpsc::channel::<(&[u32], Block)>();
        let (to_engine, emptied) = mpsc::channel();
        for _ in 0..bands.len().min(2) {
            let _ = to_engine.send(Block::new(job.network, self.rows, job.targets.len(), self.with_predecessors)?);
        }
        // When either side fails, it drops its channels, and the other finds them closed.
        thread::scope(|scope| {
            let writer = scope.spawn(move || {
                filled.into_iter().try_for_each(|(sources, block)| {
                    write(sources, &block)?;
                    let _ = to_engine.send(block);
                    anyhow::Ok(())
                })
            });
            let computed = bands.zip(emptied).try_for_each(move |(sources, mut block)| {
                job.request().sources(sources).memory(self.working_memory).fill(&mut block)?;
                let _ = to_writer.send((sources, block));
                anyhow::Ok(())
            });
            writer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)).and(computed)
        })
    }
}
