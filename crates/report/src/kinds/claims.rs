//! A verdict on each of the paper's four claims.

use reknit_records::{Run, Status};

use crate::document::Document;
use crate::figure::{Figure, geometric_mean, mean};
use crate::group::Group;
use crate::number::{counted, exact, rounded};
use crate::published::{self, CLAIMED_SPEEDUP};
use crate::sections::speedups::Basis;
use crate::setup::{FIBONACCI, FOUR_ARY, PAPER, RELAXED, SWEEP};
use crate::table::Role::Plain;
use crate::table::{Table, cells};

const HOLDS: &str = "holds";
const FAILS: &str = "does not hold";
const OPEN: &str = "inconclusive";

/// The verdict and its evidence, or `None` where the run has nothing to judge by.
type Judgement = Option<(&'static str, String)>;

pub fn add(document: &mut Document, run: &Run, groups: &[Group]) {
    let claims = [
        ("1. The method is exact", exactness(run)),
        ("2. It is on average 5.24 times as fast as the fastest Dijkstra", mean_speedup(groups)),
        ("3. The speedup falls with size", falling_speedup(groups)),
        ("4. The 4-ary heap is fastest, then relaxed, then Fibonacci", heap_order(groups)),
    ];
    let columns = [("claim", "Claim", Plain), ("verdict", "Verdict", Plain), ("evidence", "Evidence", Plain)];
    let mut table = Table::new("Verdicts", &columns);
    let mut rests_on_estimates = false;
    for (claim, judgement) in claims {
        let (verdict, evidence) = judgement.unwrap_or(("not tested", "The run lacks the timings for it.".into()));
        document.summary += &format!("{claim}: {verdict}.\n");
        rests_on_estimates |= evidence.contains('†');
        table.row(cells![claim, verdict, evidence]);
    }
    table.note("Ranges are 95% bootstrap intervals.");
    if rests_on_estimates {
        table.note("† Rests on estimates from a sample of the sources.");
    }
    document.table("claims", table);
}

fn exactness(run: &Run) -> Judgement {
    let of_paper = run.measurements.iter().filter(|row| row.contender == PAPER);
    let results: Vec<_> = of_paper.filter(|row| matches!(row.status, Status::Ok | Status::Wrong)).collect();
    let all = counted(results.len(), "result");
    let wrong = results.iter().filter(|row| row.status == Status::Wrong).count();
    let unverified = results.iter().filter(|row| !row.verified).count();
    let checked: f64 = results.iter().map(|row| row.rows_verified as f64).sum();
    let rows: f64 = results.iter().map(|row| row.sources as f64).sum();
    Some(match () {
        () if results.is_empty() => return None,
        () if wrong > 0 => (FAILS, format!("The verifier rejected {wrong} of {all} of paper.")),
        () if unverified > 0 => (OPEN, format!("{unverified} of {all} of paper went unverified.")),
        () => {
            let verdict = if checked < rows { "holds on the rows checked" } else { HOLDS };
            (
                verdict,
                format!(
                    "In {all} of paper, {} of {} rows were checked and all are right.",
                    exact(checked),
                    exact(rows)
                ),
            )
        }
    })
}

fn speedups<'g>(groups: impl Iterator<Item = &'g Group<'g>>, contender: &str) -> (Vec<&'g Group<'g>>, Vec<Figure>) {
    let basis = Basis::of_paper();
    groups.filter_map(|group| Some((group, basis.speedup(group, basis.series(group, contender))?))).unzip()
}

fn mean_speedup(groups: &[Group]) -> Judgement {
    let (measured, figures) = speedups(groups.iter(), PAPER);
    let average = Figure::combine(&figures, mean)?;
    let verdict = match average.is_above(CLAIMED_SPEEDUP) {
        Some(true) => "holds, and is exceeded",
        Some(false) => FAILS,
        None if average.interval().is_some() => "not ruled out",
        None => OPEN,
    };
    let mut evidence = format!(
        "Over {} (the paper has {}) the speedup of paper averages {}.",
        counted(measured.len(), "group"),
        published::TABLE_2.len(),
        average.with_interval()
    );
    let in_table: Option<Vec<_>> = measured.iter().map(|group| Some(published::times(&group.name)?.speedup)).collect();
    if let Some(in_table) = in_table {
        evidence += &format!(" The paper's own table averages {} over the same groups.", rounded(mean(&in_table)));
    }
    Some((verdict, evidence))
}

/// The factor on the speedup of each doubling of the size, by least squares on the logarithms.
fn factor_per_doubling(sizes: &[f64], speedups: &[f64]) -> f64 {
    let doublings: Vec<_> = sizes.iter().map(|size| size.log2()).collect();
    let centre = mean(&doublings);
    let covariance: f64 = doublings.iter().zip(speedups).map(|(at, speedup)| (at - centre) * speedup.ln()).sum();
    (covariance / doublings.iter().map(|at| (at - centre).powi(2)).sum::<f64>()).exp()
}

fn falling_speedup(groups: &[Group]) -> Judgement {
    let trend = |contender| {
        let (measured, figures) = speedups(groups.iter().filter(|group| group.is_usa_pieces()), contender);
        let sizes: Vec<_> = measured.iter().map(|group| group.vertices().max(1.0)).collect();
        let factor = Figure::combine(&figures, |speedups| factor_per_doubling(&sizes, speedups))?;
        let mut by_size: Vec<_> = sizes.iter().copied().zip(figures).collect();
        by_size.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (smallest, largest) = (by_size.first()?, by_size.last()?);
        let at = |(size, speedup): &(f64, Figure)| format!("{} at {} vertices", speedup.marked(), exact(size.round()));
        let text = format!(
            "The speedup of {contender} goes from {} to {}; a doubling of the size multiplies it by {}.",
            at(smallest),
            at(largest),
            factor.with_interval()
        );
        (smallest.0 < largest.0).then_some((factor, text))
    };
    let (factor, mut evidence) = trend(PAPER)?;
    evidence.extend(trend(SWEEP).map(|(_, text)| format!(" {text}")));
    Some((factor.is_above(1.0).map_or(OPEN, |rises| if rises { FAILS } else { HOLDS }), evidence))
}

fn heap_order(groups: &[Group]) -> Judgement {
    let basis = Basis::of_paper();
    let ratios = |group: &Group| {
        let [four_ary, relaxed, fibonacci] = [FOUR_ARY, RELAXED, FIBONACCI].map(|heap| basis.series(group, heap));
        Some((relaxed?.time_over(four_ary?)?, fibonacci?.time_over(relaxed?)?))
    };
    let (first, second): (Vec<_>, Vec<_>) = groups.iter().filter_map(ratios).unzip();
    let in_order = first.iter().zip(&second).filter(|(first, second)| first.value > 1.0 && second.value > 1.0).count();
    let steps = [Figure::combine(&first, geometric_mean)?, Figure::combine(&second, geometric_mean)?];
    let verdict = match steps.each_ref().map(|step| step.is_above(1.0)) {
        [Some(true), Some(true)] => HOLDS,
        [Some(false), _] | [_, Some(false)] => FAILS,
        _ => OPEN,
    };
    let evidence = format!(
        "The relaxed heap takes {} times as long as the 4-ary one, and the Fibonacci heap {} times as long as the \
         relaxed one. The means are in the claimed order in {in_order} of {}.",
        steps[0].with_interval(),
        steps[1].with_interval(),
        counted(first.len(), "group")
    );
    Some((verdict, evidence))
}
