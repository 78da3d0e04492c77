//! A verdict on each of the paper's four claims.

use super::evidence::{Checks, Evidence};
use crate::document::Document;
use crate::figure::{Figure, geometric_mean, mean};
use crate::number::{counted, exact, rounded};
use crate::published::{self, CLAIMED_SPEEDUP};
use crate::setup::{PAPER, Rival, SWEEP};
use crate::table::Role::Plain;
use crate::table::{Table, cells};

const HOLDS: &str = "holds";
const FAILS: &str = "does not hold";
const OPEN: &str = "inconclusive";
const LACKING: &str = "The run lacks the timings for it.";
const WITHHELD: &str = "no verdict";

/// The verdict and its evidence, or `None` where the run has nothing to judge by.
type Judgement = Option<(&'static str, String)>;

pub fn add(document: &mut Document, trial: &Evidence) {
    let (rival, unfit) = (trial.rival, trial.unfit_for_speed());
    // A method that beats our Dijkstra by the claimed factor beats Boost's too, but a miss says nothing.
    let fair = |judgement: Judgement| {
        let is_fair = |verdict: &str| unfit.is_none() && (rival == Rival::Boost || verdict.starts_with(HOLDS));
        let (verdict, evidence) = judgement.or_else(|| Some((WITHHELD, LACKING.into())).filter(|_| unfit.is_some()))?;
        Some((if is_fair(verdict) { verdict } else { WITHHELD }, evidence))
    };
    let claims = [
        ("1. The method is exact", trial.checks().map(exactness)),
        ("2. It is on average 5.24 times as fast as the fastest Dijkstra", fair(mean_speedup(trial))),
        ("3. The speedup falls with size", fair(falling_speedup(trial))),
        ("4. The 4-ary heap is fastest, then relaxed, then Fibonacci", fair(heap_order(trial))),
    ];
    if let Some(reason) = &unfit {
        document.paragraph(&format!("**This run gives no verdict on speed,** since {reason}."));
    }
    document.paragraph(&about_the_rival(trial));
    let columns = [("claim", "Claim", Plain), ("verdict", "Verdict", Plain), ("evidence", "Evidence", Plain)];
    let mut table = Table::new("Verdicts", &columns);
    let mut rests_on_estimates = false;
    for (claim, judgement) in claims {
        let (verdict, evidence) = judgement.unwrap_or(("not tested", LACKING.into()));
        rests_on_estimates |= evidence.contains('†');
        table.row(cells![claim, verdict, evidence]);
    }
    table.note("Ranges are 95% bootstrap intervals.");
    if rests_on_estimates {
        table.note("† Rests on estimates from a sample of the sources.");
    }
    document.table("claims", table);
}

fn about_the_rival(trial: &Evidence) -> String {
    if trial.rival == Rival::Ours {
        return "The paper raced Boost's Dijkstra. This run's rival is our own, which is the harder one, so it can \
                confirm a speedup and cannot refute one. `just reproduce-boost` judges the claims against Boost."
            .into();
    }
    let ours =
        trial.our_share_of_boosts_time().map(|share| format!(" Our own takes {} of its time.", share.with_interval()));
    format!("The claims are judged against Boost's Dijkstra, which the paper raced.{}", ours.unwrap_or_default())
}

fn exactness(Checks { results, wrong, unverified, rows_checked, rows }: Checks) -> (&'static str, String) {
    let all = format!("{} of the paper's method", counted(results, "result"));
    if wrong > 0 {
        return (FAILS, format!("The verifier rejected {wrong} of {all}."));
    }
    if unverified > 0 {
        return (OPEN, format!("{unverified} of {all} went unverified."));
    }
    let verdict = if rows_checked < rows { "holds on the rows checked" } else { HOLDS };
    (verdict, format!("In {all}, {} of {} rows were checked and all are right.", exact(rows_checked), exact(rows)))
}

fn mean_speedup(trial: &Evidence) -> Judgement {
    let (measured, average) = (trial.speedups(trial.rival, PAPER), trial.mean_speedup(trial.rival, PAPER)?);
    let verdict = match average.is_above(CLAIMED_SPEEDUP) {
        Some(true) => "holds, and is exceeded",
        Some(false) => FAILS,
        None if average.interval().is_some() => "not ruled out",
        None => OPEN,
    };
    let mut evidence = format!(
        "In {} (the paper has {}) the method's speedup over {} averages {}.",
        counted(measured.len(), "group"),
        published::TABLE_2.len(),
        trial.rival.name(),
        average.with_interval()
    );
    if let Some(over_ours) = trial.mean_speedup(Rival::Ours, PAPER).filter(|_| trial.rival == Rival::Boost) {
        evidence += &format!(" Over our Dijkstra it averages {}.", over_ours.with_interval());
    }
    let in_table: Option<Vec<_>> =
        measured.iter().map(|(group, _)| Some(published::times(&group.name)?.speedup)).collect();
    if let Some(in_table) = in_table {
        evidence += &format!(
            " In the same groups, the paper's own table averages {} over Boost's Dijkstra.",
            rounded(mean(&in_table))
        );
    }
    Some((verdict, evidence))
}

fn falling_speedup(trial: &Evidence) -> Judgement {
    let trend = |contender| {
        let (trend, label) = (trial.trend(contender)?, trial.view.methods.label(contender));
        let (rival, factor) = (trial.rival.name(), trend.factor_per_doubling);
        let doubling = format!("a doubling of the size multiplies it by {}", factor.with_interval());
        Some((factor, format!("{label} vs. {rival}: the speedup goes {}; {doubling}.", trend.span)))
    };
    let (factor, mut evidence) = trend(PAPER)?;
    evidence.extend(trend(SWEEP).map(|(_, text)| format!(" {text}")));
    Some((factor.is_above(1.0).map_or(OPEN, |rises| if rises { FAILS } else { HOLDS }), evidence))
}

fn heap_order(trial: &Evidence) -> Judgement {
    let (first, second) = (trial.heap_ratios(1, 0), trial.heap_ratios(2, 1));
    let in_order = first.iter().zip(&second).filter(|(first, second)| first.value > 1.0 && second.value > 1.0).count();
    let steps = [Figure::combine(&first, geometric_mean)?, Figure::combine(&second, geometric_mean)?];
    let verdict = match steps.each_ref().map(|step| step.is_above(1.0)) {
        // The order of our heaps says nothing about Boost's.
        _ if trial.rival == Rival::Ours || first.len() < trial.groups.len() => WITHHELD,
        [Some(true), Some(true)] => HOLDS,
        [Some(false), _] | [_, Some(false)] => FAILS,
        _ => OPEN,
    };
    let evidence = format!(
        "In {}, the relaxed heap takes {} times as long as the 4-ary one, and the Fibonacci heap {} times as long as the \
         relaxed one. The means are in the claimed order in {in_order} of {}.",
        trial.rival.name(),
        steps[0].with_interval(),
        steps[1].with_interval(),
        counted(first.len(), "group")
    );
    Some((verdict, evidence))
}
