//! The figures on which the paper's claims are judged.

use reknit_records::Status;

use crate::basis::Basis;
use crate::figure::{Figure, geometric_mean, mean};
use crate::group::Group;
use crate::number::exact;
use crate::published;
use crate::setup::{PAPER, Rival};
use crate::view::View;

pub struct Evidence<'g> {
    pub view: &'g View<'g>,
    /// The run's groups that the paper has too.
    pub groups: Vec<&'g Group<'g>>,
    /// Boost's Dijkstra, which the paper raced, if it was timed throughout.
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
    pub factor_per_doubling: Figure,
    /// In words: from the speedup at the smallest size to that at the largest.
    pub span: String,
}

impl<'g> Evidence<'g> {
    pub fn of(view: &'g View<'g>) -> Self {
        let groups: Vec<_> = view.groups.iter().filter(|group| published::times(&group.name).is_some()).collect();
        let has_boost = Basis::of_paper().meets_everywhere(Rival::Boost, PAPER, groups.iter().copied());
        Self { view, groups, rival: if has_boost { Rival::Boost } else { Rival::Ours } }
    }

    /// Why the run is not the paper's experiment, if it is not.
    pub fn unfit_for_speed(&self) -> Option<String> {
        let (metadata, measured) = (&self.view.run.metadata, self.speedups(self.rival, PAPER).len());
        Some(match published::TABLE_2.len() {
            _ if metadata.synthetic => "its graphs are synthetic".into(),
            _ if metadata.preset.as_deref() == Some("smoke") => {
                "the smoke preset only shows that the set-up works".into()
            }
            _ if metadata.build.flags.starts_with("debug ") => "it was made with a debug build".into(),
            _ if !metadata.finished => "it is not finished".into(),
            all if measured < all => format!("it has the method's speedup in {measured} of the paper's {all} groups"),
            _ => return None,
        })
    }

    pub fn checks(&self) -> Option<Checks> {
        let of_paper = self.view.run.measurements.iter().filter(|row| row.contender == PAPER);
        let results: Vec<_> = of_paper.filter(|row| matches!(row.status, Status::Ok | Status::Wrong)).collect();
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
        Figure::combine(&Vec::from_iter(self.speedups(rival, contender).into_iter().map(|it| it.1)), mean)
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
        let (sizes, figures): (Vec<_>, Vec<_>) =
            speedups.into_iter().map(|it| (it.0.vertices().max(1.0), it.1)).unzip();
        let last = sizes.len().checked_sub(1).filter(|&last| sizes[0] < sizes[last])?;
        let at =
            |position: usize| format!("{} at {} vertices", figures[position].marked(), exact(sizes[position].round()));
        let factor_per_doubling = Figure::combine(&figures, |speedups| factor_per_doubling(&sizes, speedups))?;
        Some(Trend { factor_per_doubling, span: format!("from {} to {}", at(0), at(last)) })
    }

    /// In each group that has all three heaps, the time of one over that of another, by their places in `Rival::heaps`.
    pub fn heap_ratios(&self, heap: usize, other: usize) -> Vec<Figure> {
        let ratio = |group: &&Group| {
            let series = self.rival.heaps().map(|heap| Basis::of_paper().series(group, heap));
            let series: Vec<_> = series.into_iter().collect::<Option<_>>()?;
            series[heap].time_over(series[other])
        };
        self.groups.iter().filter_map(ratio).collect()
    }
}

/// The factor on the speedup of each doubling of the size, by least squares on the logarithms.
fn factor_per_doubling(sizes: &[f64], speedups: &[f64]) -> f64 {
    let doublings: Vec<_> = sizes.iter().map(|size| size.log2()).collect();
    let centre = mean(&doublings);
    let covariance: f64 = doublings.iter().zip(speedups).map(|(at, speedup)| (at - centre) * speedup.ln()).sum();
    (covariance / doublings.iter().map(|at| (at - centre).powi(2)).sum::<f64>()).exp()
}
