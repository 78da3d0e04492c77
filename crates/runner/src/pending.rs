//! The timings that a run still lacks, and what they will take in time and memory.

use reknit::internal::{available_memory, size};
use reknit_records::{Measurement, Memory};
use reknit_timing::{Arena, Contender, Job, Subject};

use crate::Repeats;
use crate::experiment::Group;
use crate::jobs::same_job;
use crate::repeats::warm_ups;

/// A job that lacks timings.
pub(crate) struct Series<'a> {
    pub job: &'a Job,
    pub blank: Measurement,
    pub rows: Vec<Measurement>,
    /// Whether this process has run the job yet, and whether that first run was a warm-up.
    pub has_run: bool,
    pub had_warm_up: bool,
    pub warm_ups_left: usize,
    /// From the warm-up, until a row takes it.
    pub peak_bytes: Option<u64>,
}

impl Series<'_> {
    pub fn is_done(&self, repeats: Repeats) -> bool {
        repeats.are_made(&self.rows, self.had_warm_up)
    }
}

pub(crate) type PendingGraph<'a> = (&'a Subject, Vec<Series<'a>>);

pub(crate) fn pending<'a>(group: &'a Group, recorded: &[Measurement], repeats: Repeats) -> Vec<PendingGraph<'a>> {
    let graph = |(subject, jobs): &'a (Subject, Vec<Job>)| {
        let series = |job: &'a Job| {
            let blank = job.blank_row(&group.name, subject);
            let rows = recorded.iter().filter(|row| same_job(row, &blank)).cloned().collect();
            Series { job, blank, rows, has_run: false, had_warm_up: false, warm_ups_left: 0, peak_bytes: None }
        };
        (subject, jobs.iter().map(series).filter(|series| !series.is_done(repeats)).collect::<Vec<_>>())
    };
    group.members.iter().map(graph).filter(|(_, series)| !series.is_empty()).collect()
}

pub(crate) fn work(graphs: &[PendingGraph], repeats: Repeats) -> f64 {
    graphs.iter().flat_map(|(_, series)| series).map(|series| nominal_work(series.job, repeats)).sum()
}

pub(crate) fn nominal_work(job: &Job, repeats: Repeats) -> f64 {
    let seconds = job.nominal_seconds();
    let runs = repeats.expected(0, seconds) + warm_ups(seconds);
    runs as f64 * (seconds + job.nominal_verifying_seconds())
}

/// Why a group's results do not fit in memory, if they do not.
pub(crate) fn lack_of_memory(group: &Group) -> Option<String> {
    let beside_the_arena = |job: &Job| match (job.contender(), job.memory) {
        // The peer holds the result in its own types, and this process holds a copy of what the peer writes.
        (Contender::Peer, _) if job.has_asked_rows => job.bytes_of_rows(job.sources_timed).saturating_mul(2),
        (Contender::Peer, _) => job.bytes_of_rows(job.sources_timed).saturating_mul(4),
        (_, Memory::Fresh) => job.bytes_of_rows(job.sources_timed),
        (_, Memory::Mapped) => 0,
    };
    let results = group.jobs().map(Arena::size_for).max()?.saturating_add(group.jobs().map(beside_the_arena).max()?);
    // A tenth more is for the contenders' working memory.
    let (needed, free) = (results.saturating_add(results / 10), available_memory());
    (needed > free).then(|| format!("it needs {} of memory and {} are free", size(needed.into()), size(free.into())))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Dataset, Experiment, Plan};

    /// The work is counted, not timed. docs/benchmark.md says how long this much work took.
    #[test]
    fn the_quick_preset_has_all_groups_of_the_paper_and_stays_within_its_budget() {
        let quick = Experiment::planned(Plan::built_in("quick").unwrap(), None, &[], Dataset::without_files).unwrap();
        let repeats = quick.plan.repeats;
        let seconds: f64 = quick.groups.iter().map(|group| work(&pending(group, &[], repeats), repeats)).sum();
        assert!(quick.groups.len() == 13 && seconds < 180.0, "{seconds} nominal seconds");
    }
}
