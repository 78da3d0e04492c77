//! Table 2.

use crate::figure::Figure;
use crate::group::{Group, distinct};
use crate::published;
use crate::series::Series;
use crate::setup::{FIBONACCI, FOUR_ARY, Job, PAPER, RELAXED, SWEEP};
use crate::table::Role::{Measured, Plain};
use crate::table::{Table, cells};

/// The job, and the number of threads on both sides of a speedup.
#[derive(Clone, Copy)]
pub struct Basis {
    pub threads: usize,
    pub job: Job,
}

impl Basis {
    pub fn of_paper() -> Self {
        Self { threads: 1, job: Job::default() }
    }

    pub fn series<'g, 'a>(self, group: &'g Group<'a>, contender: &str) -> Option<&'g Series<'a>> {
        group.timed(contender, self.threads, self.job)
    }

    /// The `sweep` with the most threads, if they are more than the basis has.
    pub fn threaded_sweep<'g, 'a>(self, group: &'g Group<'a>) -> Option<&'g Series<'a>> {
        let sweeps = group.series.iter().filter(|series| series.setup.contender == SWEEP);
        let threads = sweeps.map(|series| series.setup.threads).filter(|&threads| threads > self.threads).max()?;
        group.timed(SWEEP, threads, self.job)
    }

    /// How many times as fast as the fastest rival a series is.
    pub fn speedup(self, group: &Group, series: Option<&Series>) -> Option<Figure> {
        group.fastest_rival(self.threads, self.job)?.time_over(series?)
    }

    pub fn threaded_label(self, groups: &[Group]) -> String {
        match distinct(groups.iter().filter_map(|group| Some(self.threaded_sweep(group)?.setup.threads)))[..] {
            [threads] => format!("sweep, {threads} threads"),
            _ => "sweep, all cores".into(),
        }
    }
}

pub fn table(groups: &[Group], basis: Basis, with_published: bool) -> Table {
    let threaded_label = basis.threaded_label(groups);
    let mut table = Table::new(
        "Mean time in seconds, and speedup over the fastest Dijkstra",
        &[
            ("group", "Group", Plain),
            ("paper_seconds", "paper", Measured),
            ("dijkstra_4ary_seconds", "Dijkstra, 4-ary", Measured),
            ("dijkstra_relaxed_seconds", "Dijkstra, relaxed", Measured),
            ("dijkstra_fibonacci_seconds", "Dijkstra, Fibonacci", Measured),
            ("speedup", "Speedup", Measured),
            ("sweep_seconds", "sweep", Measured),
            ("sweep_speedup", "Speedup", Measured),
            ("sweep_threaded_seconds", &threaded_label, Measured),
            ("sweep_threaded_speedup", "Speedup", Measured),
        ],
    );
    for group in groups {
        let seconds = |contender| basis.series(group, contender).and_then(Series::seconds);
        let threaded = basis.threaded_sweep(group);
        let published = published::times(&group.name).filter(|_| with_published).map(|row| {
            let (relaxed, fibonacci) = (row.dijkstra_relaxed_seconds, row.dijkstra_fibonacci_seconds);
            vec![row.paper_seconds, row.dijkstra_4ary_seconds, relaxed, fibonacci, row.speedup]
        });
        let row = cells![
            group.name.as_str(),
            seconds(PAPER),
            seconds(FOUR_ARY),
            seconds(RELAXED),
            seconds(FIBONACCI),
            basis.speedup(group, basis.series(group, PAPER)),
            seconds(SWEEP),
            basis.speedup(group, basis.series(group, SWEEP)),
            threaded.and_then(Series::seconds),
            basis.speedup(group, threaded),
        ];
        table.row_with_published(row, published.unwrap_or_default());
    }
    table.note(match basis.threads {
        1 => "One thread against one thread, unless a heading says otherwise.".into(),
        threads => format!("Times are for {threads} threads."),
    });
    table.note("The speedups are, from the left, those of paper and of sweep.");
    table
}
