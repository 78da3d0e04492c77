//! Finds the timings that a run has yet to make, and estimates the time and memory that they need.

use reknit_harness_records::Memory;
use reknit_harness_timing::{Arena, Contender, Job, Subject};
use reknit_system::{available_memory, size};

use crate::Repeats;
use crate::experiment::Group;
use crate::recorder::Recorder;
use crate::series::Series;
use crate::shares::batches_by_round;
use crate::turns::needs_warm_up;

/// A group's graphs, each with its jobs that lack timings.
pub(crate) struct PendingGroup<'a> {
    pub name: &'a str,
    pub graphs: Vec<(&'a Subject, Vec<Series<'a>>)>,
}

impl<'a> PendingGroup<'a> {
    pub fn of(group: &'a Group, repeats: Repeats, recorders: &[Recorder]) -> Self {
        let graph = |(subject, jobs): &'a (Subject, Vec<Job>)| {
            let all = jobs.iter().flat_map(|job| Series::of_each_binary(job, &group.name, subject, repeats, recorders));
            (subject, all.filter(|series| (0..repeats.rounds()).any(|round| series.is_due(round))).collect::<Vec<_>>())
        };
        let graphs = group.members.iter().map(graph).filter(|(_, series)| !series.is_empty()).collect();
        Self { name: &group.name, graphs }
    }

    fn due(&self, round: usize) -> impl Iterator<Item = &Series<'a>> {
        self.graphs.iter().flat_map(|(_, series)| series).filter(move |series| series.is_due(round))
    }

    pub fn is_due(&self, round: usize) -> bool {
        self.due(round).next().is_some()
    }

    pub fn work(&self, repeats: Repeats) -> f64 {
        let of_round = |round| self.due(round).map(|series| nominal_work(series.job, repeats, round)).sum::<f64>();
        (0..repeats.rounds()).map(of_round).sum()
    }
}

/// A guess at the seconds that a job takes in one round.
pub(crate) fn nominal_work(job: &Job, repeats: Repeats, round: usize) -> f64 {
    let (seconds, batches) = (job.nominal_seconds(), job.batches().len() as f64);
    let timings = match batches_by_round(job, repeats) {
        Some(_) => 1.0 / repeats.rounds() as f64,
        None => repeats.schedule(seconds).iter().filter(|&&due| due == round).count() as f64,
    };
    let warm_ups = f64::from(needs_warm_up(job, seconds / batches)) * if round == 0 { 2.0 } else { 1.0 };
    let runs = timings + warm_ups / batches;
    runs * (seconds + job.nominal_verifying_seconds())
}

/// Why a group's results do not fit in memory, if they do not. Each binary has a worker with memory of its own.
pub(crate) fn lack_of_memory(group: &Group, binaries: usize) -> Option<String> {
    let beside_the_arena = |job: &Job| match (job.contender(), job.memory) {
        // The peer holds the result in its own types, and this process holds a copy of what the peer writes.
        (Contender::Peer, _) if job.has_asked_rows => job.bytes_of_rows(job.sources_timed).saturating_mul(2),
        (Contender::Peer, _) => job.bytes_of_rows(job.sources_timed).saturating_mul(4),
        (_, Memory::Fresh) => job.bytes_of_rows(job.sources_timed),
        (_, Memory::Mapped) => 0,
    };
    let arenas = group.jobs().map(Arena::size_for).max()?.saturating_mul(binaries as u64);
    let results = arenas.saturating_add(group.jobs().map(beside_the_arena).max()?);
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
        let work = |job| (0..repeats.rounds()).map(move |round| nominal_work(job, repeats, round));
        let seconds: f64 = quick.groups.iter().flat_map(Group::jobs).flat_map(work).sum();
        assert!(quick.groups.len() == 13 && seconds < 180.0, "{seconds} nominal seconds");
    }
}
