//! The figures on which the paper's claims are judged.

use reknit_harness_records::Status;

use super::ruling::Ruling;
use crate::basis::Basis;
use crate::figure::{Figure, geometric_mean, mean};
use crate::group::{ByGroup, Group, combined};
use crate::number::exact;
use crate::published::{self, CLAIMED_SPEEDUP};
use crate::setup::{PAPER, Rival};
use crate::view::View;

pub struct Evidence<'g> {
    pub view: &'g View<'g>,
    /// The run's groups that the paper has too.
    pub groups: Vec<&'g Group<'g>>,
    /// Boost's Dijkstra, as in the paper, if it was timed in every group that has the paper's method. Otherwise ours.
    pub rival: Rival,
}

/// What the verifier found in the results of the paper's method.
pub struct Checks {
    pub results: usize,
    pub wrong: usize,
    pub unverified: usize,
    pub rows_checked: f64,
    pub rows: f64,
}

/// How a speedup changes with the size of the US pieces.
pub struct Trend {
    /// Below 1 if the speedup falls with size.
    pub factor_per_doubling: Ruling,
    /// The speedups at the smallest and the largest size, as a phrase "from ... to ...".
    span: String,
}

impl Trend {
    /// Describes the trend in sentences, of which the first lacks its subject, "the speedup".
    pub fn in_words(&self) -> String {
        format!(
            "goes {}. By a fit over all sizes, doubling the size multiplies the speedup by {}.{}",
            self.span,
            self.factor_per_doubling.figure.with_interval(),
            self.factor_per_doubling.caveat("the factor"),
        )
    }
}

impl<'g> Evidence<'g> {
    pub fn of(view: &'g View<'g>) -> Self {
        let groups: Vec<_> = view.groups.iter().filter(|group| published::times(&group.name).is_some()).collect();
        let has_boost = Basis::of_paper().meets_everywhere(Rival::Boost, PAPER, groups.iter().copied());
        Self { view, groups, rival: if has_boost { Rival::Boost } else { Rival::Ours } }
    }

    /// Returns the reason why the run cannot judge the paper's claims about speed, if there is one.
    pub fn unfit_for_speed(&self) -> Option<String> {
        let (metadata, measured) = (&self.view.run.metadata, self.speedups(self.rival, PAPER).len());
        Some(match published::TABLE_2.len() {
            _ if metadata.synthetic => "its graphs are synthetic".into(),
            _ if metadata.preset.as_deref() == Some("smoke") => {
                "it used the smoke preset, which only tests that the benchmark runs".into()
            }
            _ if metadata.build.flags.starts_with("debug ") => "it was made with a debug build".into(),
            _ if !metadata.finished => "it is not finished".into(),
            all if measured < all => format!("it measured the speedup in only {measured} of the paper's {all} groups"),
            _ => return None,
        })
    }

    pub fn checks(&self, contender: &str) -> Option<Checks> {
        let own = self.view.run.measurements.iter().filter(|row| row.contender == contender);
        let results: Vec<_> = own.filter(|row| matches!(row.status, Status::Ok | Status::Wrong)).collect();
        (!results.is_empty()).then(|| Checks {
            results: results.len(),
            wrong: results.iter().filter(|row| row.status == Status::Wrong).count(),
            unverified: results.iter().filter(|row| !row.verified).count(),
            rows_checked: results.iter().map(|row| row.rows_verified as f64).sum(),
            rows: results.iter().map(|row| row.sources as f64).sum(),
        })
    }

    pub fn speedups(&self, rival: Rival, contender: &str) -> Vec<(&'g Group<'g>, Figure)> {
        let speedup = |&group: &&'g Group<'g>| Some((group, Basis::of_paper().speedup(rival, group, contender)?));
        self.groups.iter().filter_map(speedup).collect()
    }

    /// The arithmetic mean over the groups, as in the paper.
    pub fn mean_speedup(&self, rival: Rival, contender: &str) -> Option<Figure> {
        combined(&self.speedups(rival, contender), mean)
    }

    /// The mean of the speedups in the paper's Table 2, over the groups in which the contender has a speedup here.
    pub fn published_mean_speedup(&self, contender: &str) -> Option<f64> {
        let measured = self.speedups(self.rival, contender);
        let in_table: Vec<_> =
            measured.iter().filter_map(|(group, _)| Some(published::times(&group.name)?.speedup)).collect();
        (!in_table.is_empty()).then(|| mean(&in_table))
    }

    /// The mean speedup over the run's rival, held against the one that the paper claims.
    pub fn claimed_speedup(&self, contender: &str) -> Option<Ruling> {
        Ruling::of(&self.speedups(self.rival, contender), CLAIMED_SPEEDUP, |speedups| combined(speedups, mean))
    }

    /// The geometric mean over the groups of our Dijkstra's time over Boost's.
    pub fn our_share_of_boosts_time(&self) -> Option<Figure> {
        let basis = Basis::of_paper();
        let share = |group: &&Group| basis.fastest(Rival::Ours, group)?.time_over(basis.fastest(Rival::Boost, group)?);
        Figure::combine(&self.groups.iter().filter_map(share).collect::<Vec<_>>(), geometric_mean)
    }

    pub fn trend(&self, contender: &str) -> Option<Trend> {
        let mut speedups = self.speedups(self.rival, contender);
        speedups.retain(|(group, _)| group.is_usa_pieces);
        speedups.sort_by(|a, b| a.0.vertices().total_cmp(&b.0.vertices()));
        let statistic = |speedups: &ByGroup| {
            let sizes: Vec<_> = speedups.iter().map(|(group, _)| group.vertices().max(1.0)).collect();
            (sizes.first()? < sizes.last()?)
                .then(|| combined(speedups, |values| factor_per_doubling(&sizes, values)))?
        };
        let at = |(group, speedup): &(&Group, Figure)| {
            format!("{} at {} vertices", speedup.marked(), exact(group.vertices().round()))
        };
        let span = format!("from {} to {}", at(speedups.first()?), at(speedups.last()?));
        Some(Trend { factor_per_doubling: Ruling::of(&speedups, 1.0, statistic)?, span })
    }

    /// In each group that has all three heaps, the time of one over that of another, by their places in `Rival::heaps`.
    pub fn heap_ratios(&self, heap: usize, other: usize) -> Vec<(&'g Group<'g>, Figure)> {
        let ratio = |&group: &&'g Group<'g>| {
            let series = self.rival.heaps().map(|heap| Basis::of_paper().series(group, heap));
            let series: Vec<_> = series.into_iter().collect::<Option<_>>()?;
            Some((group, series[heap].time_over(series[other])?))
        };
        self.groups.iter().filter_map(ratio).collect()
    }
}

/// Fits the factor by which a doubling of the size multiplies the speedup, by least squares on the logarithms.
fn factor_per_doubling(sizes: &[f64], speedups: &[f64]) -> f64 {
    let doublings: Vec<_> = sizes.iter().map(|size| size.log2()).collect();
    let centre = mean(&doublings);
    let covariance: f64 = doublings.iter().zip(speedups).map(|(at, speedup)| (at - centre) * speedup.ln()).sum();
    (covariance / doublings.iter().map(|at| (at - centre).powi(2)).sum::<f64>()).exp()
}
