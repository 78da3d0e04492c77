//! Makes one timing in the worker: prepares the result's memory, times the contender and verifies the result.

use std::ops::Range;
use std::time::Instant;

use anyhow::{Context, Result};
use reknit::{Graph, Matrix, Predecessor, Weight};
use reknit_harness_baselines::{Stores, fill};
use reknit_harness_records::{Memory, Outputs, Status};
use reknit_network::Length;
use reknit_network::internal::Number;

use super::arena::touch_pages;
use super::cpu_time::cpu_seconds;
use super::peak::PeakWatch;
use super::protocol::{Event, tell};
use super::{Arena, solve};
use crate::check::Matrices;
use crate::contender::Contender;
use crate::job::Job;
use crate::outcome::{Outcome, Stages, Timing};
use crate::probe::Probe;

pub(super) struct Trial<'a> {
    job: &'a Job,
    /// The rows of the job's result that are computed, and their sources.
    batch: Range<usize>,
    sources: Vec<u32>,
    /// The rows to verify, counted from the start of the batch.
    rows: Vec<u32>,
    watch_memory: bool,
}

impl<'a> Trial<'a> {
    pub fn new(job: &'a Job, repeat: usize, batch: Range<usize>, watch_memory: bool) -> Self {
        let in_batch = job.rows_to_verify(repeat).into_iter().filter(|&row| batch.contains(&(row as usize)));
        let rows = in_batch.map(|row| row - batch.start as u32).collect();
        Self { job, sources: job.sources(repeat)[batch.clone()].to_vec(), batch, rows, watch_memory }
    }

    pub fn run<W: Weight + Number>(&self, graph: &Graph<W>, arena: &mut Arena) -> Result<Outcome> {
        if matches!(self.job.outputs, Outputs::Summary | Outputs::Mass) {
            let (sources, masses) = (&self.sources, self.job.masses().unwrap_or_default());
            let radius = self.job.radius.map_or(W::INFINITY, |radius| W::at_most(Length::Whole(radius.into())));
            let (summaries, timing) = self.clocked(|| solve::summaries(self.job, graph, sources, radius, &masses))?;
            Ok(judged(timing, summaries.verify(graph, sources, radius, &masses, &self.rows)))
        } else if self.job.has_narrow_predecessors() {
            self.run_on_matrices::<W, u16>(graph, arena)
        } else {
            self.run_on_matrices::<W, i32>(graph, arena)
        }
    }

    fn run_on_matrices<W: Weight, P: Predecessor>(&self, graph: &Graph<W>, arena: &mut Arena) -> Result<Outcome> {
        if self.job.contender() == Contender::Fill {
            return self.fastest_fill::<W, P>(arena);
        }
        let (sources, targets) = (&self.sources, self.job.targets());
        self.write_and_verify::<W, P>(
            arena,
            &|output| solve::matrices(self.job, graph, sources, targets.as_deref(), output),
            &|output| match &targets {
                Some(targets) => output.verify_submatrix(graph, sources, targets, &self.rows),
                None => output.verify(graph, sources, &self.rows),
            },
        )
    }

    /// Times `fill` with each kind of store, and keeps the fastest. Which that is depends on the processor, and on
    /// whether the matrices fit its cache.
    fn fastest_fill<W: Weight, P: Predecessor>(&self, arena: &mut Arena) -> Result<Outcome> {
        let mut timings = Vec::new();
        for stores in Stores::ALL {
            let write = |output: &mut Matrices<W, P>| {
                fill(stores, self.job.threads, output.distances, output.predecessors.as_deref_mut())?;
                Ok(Stages::default())
            };
            match self.write_and_verify(arena, &write, &|output| output.verify_written(&self.rows))? {
                Outcome::Verified(timing) => timings.push(timing),
                failure => return Ok(failure),
            }
        }
        let fastest = timings.into_iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds));
        Ok(Outcome::Verified(fastest.context("there is no way to fill")?))
    }

    fn write_and_verify<W: Weight, P: Predecessor>(
        &self,
        arena: &mut Arena,
        write: &dyn Fn(&mut Matrices<W, P>) -> Result<Stages>,
        verify: &dyn Fn(&Matrices<W, P>) -> Result<()>,
    ) -> Result<Outcome> {
        match self.job.memory {
            Memory::Mapped => {
                let mut output = arena.prepare(self.job, &self.batch, &self.rows)?;
                let ((), timing) = self.clocked(|| Ok(((), write(&mut output)?)))?;
                Ok(judged(timing, verify(&output)))
            }
            Memory::Fresh => {
                FreshMatrices::<W, P>::allocate(self.job)?.touch();
                let (mut fresh, mut timing) = self.clocked(|| {
                    let mut fresh = FreshMatrices::allocate(self.job)?;
                    let stages = write(&mut fresh.view())?;
                    Ok((fresh, stages))
                })?;
                let result_bytes = self.job.bytes_of_rows(self.job.sources_timed);
                timing.peak_bytes = timing.peak_bytes.map(|bytes| bytes.saturating_sub(result_bytes));
                Ok(judged(timing, verify(&fresh.view())))
            }
        }
    }

    fn clocked<T>(&self, work: impl FnOnce() -> Result<(T, Stages)>) -> Result<(T, Timing)> {
        let watch = self.watch_memory.then(PeakWatch::start).flatten();
        tell(&Event::ClockStarted)?;
        let probe = Probe::before();
        let (cpu_start, start) = (cpu_seconds(), Instant::now());
        let (result, stages) = work()?;
        let seconds = start.elapsed().as_secs_f64();
        let cpu_seconds = cpu_seconds().zip(cpu_start).map(|(end, start)| end - start);
        let probe_seconds = probe.after();
        tell(&Event::ClockStopped)?;
        let peak_bytes = watch.and_then(PeakWatch::bytes);
        let rows_verified = self.rows.len();
        Ok((result, Timing { seconds, cpu_seconds, probe_seconds, stages, rows_verified, peak_bytes, doubt: None }))
    }
}

fn judged(timing: Timing, verdict: Result<()>) -> Outcome {
    verdict.map_or_else(|fault| Outcome::Failed(Status::Wrong, format!("{fault:#}")), |()| Outcome::Verified(timing))
}

struct FreshMatrices<W, P> {
    distances: Matrix<W>,
    predecessors: Option<Matrix<P>>,
}

impl<W: Weight, P: Predecessor> FreshMatrices<W, P> {
    fn allocate(job: &Job) -> Result<Self> {
        let (rows, columns) = (job.sources_timed, job.columns());
        let predecessors = (job.outputs == Outputs::Paths).then(|| Matrix::zeroed(rows, columns)).transpose()?;
        Ok(Self { distances: Matrix::zeroed(rows, columns)?, predecessors })
    }

    /// A virtual machine gives idle memory back to its host, and the first to use it again waits ten times as long.
    /// Using and freeing as much just before the clock starts gives every contender the same kind of fresh pages.
    fn touch(mut self) {
        touch_pages(bytemuck::cast_slice_mut(&mut self.distances));
        touch_pages(bytemuck::cast_slice_mut(self.predecessors.as_deref_mut().unwrap_or_default()));
    }

    fn view(&mut self) -> Matrices<'_, W, P> {
        let columns = self.distances.columns();
        Matrices { columns, distances: &mut self.distances, predecessors: self.predecessors.as_deref_mut() }
    }
}
