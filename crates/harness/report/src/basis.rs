//! Speedups as the paper defines them: over the fastest of a Dijkstra's three heaps.

use crate::figure::Figure;
use crate::group::Group;
use crate::series::Series;
use crate::setup::{Demand, PHAST, Rival, SWEEP, Setup};

/// What both sides of a speedup have in common: the work that was asked for, and the number of threads.
#[derive(Clone, Copy)]
pub struct Basis {
    pub threads: usize,
    pub demand: Demand,
}

impl Basis {
    pub fn of_paper() -> Self {
        Self { threads: 1, demand: Demand::default() }
    }

    pub fn of(setup: &Setup) -> Self {
        Self { threads: setup.threads, demand: setup.demand }
    }

    pub fn series<'g, 'a>(self, group: &'g Group<'a>, contender: &str) -> Option<&'g Series<'a>> {
        group.timed(contender, self.threads, self.demand)
    }

    /// Returns the series of `sweep` with the most threads, if it has more threads than this basis.
    pub fn threaded_sweep<'g, 'a>(self, group: &'g Group<'a>) -> Option<&'g Series<'a>> {
        let sweeps = group.series.iter().filter(|series| series.setup.contender == SWEEP);
        let threads = sweeps.map(|series| series.setup.threads).filter(|&threads| threads > self.threads).max()?;
        group.timed(SWEEP, threads, self.demand)
    }

    pub fn fastest<'g, 'a>(self, rival: Rival, group: &'g Group<'a>) -> Option<&'g Series<'a>> {
        group.fastest_rival(rival, self.threads, self.demand)
    }

    pub fn is_timed(self, rival: Rival, groups: &[Group]) -> bool {
        groups.iter().any(|group| self.fastest(rival, group).is_some())
    }

    /// How many times as fast as the rival's fastest heap a contender is.
    pub fn speedup(self, rival: Rival, group: &Group, contender: &str) -> Option<Figure> {
        self.fastest(rival, group)?.time_over(self.series(group, contender)?)
    }

    /// How many times as fast as PHAST `sweep` is.
    pub fn sweep_over_phast(self, group: &Group) -> Option<Figure> {
        self.series(group, PHAST)?.time_over(self.series(group, SWEEP)?)
    }

    pub fn threaded_speedup(self, group: &Group) -> Option<Figure> {
        self.fastest(Rival::Ours, group)?.time_over(self.threaded_sweep(group)?)
    }

    /// Whether the rival's 4-ary heap, which the paper found fastest, was timed in every group that has the contender.
    pub fn meets_everywhere<'g>(
        self,
        rival: Rival,
        contender: &str,
        groups: impl IntoIterator<Item = &'g Group<'g>>,
    ) -> bool {
        let mut timed = groups.into_iter().filter(|group| self.series(group, contender).is_some()).peekable();
        timed.peek().is_some() && timed.all(|group| self.series(group, rival.heaps()[0]).is_some())
    }

    pub fn in_words(self) -> String {
        let threads = if self.threads == 1 { "one thread".into() } else { format!("{} threads", self.threads) };
        format!("All contenders compute {}, on {threads}.", self.demand.outputs.in_words().to_lowercase())
    }
}
