//! A verdict on each of the paper's four claims.

use super::evidence::{Checks, Evidence};
use super::ruling::Ruling;
use crate::document::Document;
use crate::figure::{geometric_mean, mean};
use crate::group::combined;
use crate::number::{counted, exact, rounded};
use crate::published;
use crate::setup::{PAPER, PAPER_LITERAL, Rival, SWEEP};
use crate::table::Role::Plain;
use crate::table::{Table, cells};

const HOLDS: &str = "holds";
const FAILS: &str = "does not hold";
const OPEN: &str = "inconclusive";
const LACKING: &str = "The run lacks the timings for it.";
const WITHHELD: &str = "no verdict";
/// The paper names neither its Fibonacci heap nor its graph layout, so ours cannot refute its ranking.
const NOT_REPRODUCED: &str = "not reproduced with these heaps and this graph layout";

/// The verdict and its evidence, or `None` where the run has nothing to judge by.
type Judgement = Option<(String, String)>;

pub fn add(document: &mut Document, trial: &Evidence) {
    if let Some(reason) = trial.unfit_for_speed() {
        document.paragraph(&format!("**This run gives no verdict on speed,** since {reason}."));
    }
    document.paragraph(&about_the_rival(trial));
    let mut claims = about_the_method(trial, PAPER);
    claims.push(("4. The 4-ary heap is fastest, then relaxed, then Fibonacci", fair(trial, heap_order(trial))));
    document.table("claims", table("Verdicts", claims));
}

/// The verdicts on the three claims that depend on how the method is read.
pub fn under_the_literal_reading(trial: &Evidence) -> Table {
    table("Verdicts under the literal reading", about_the_method(trial, PAPER_LITERAL))
}

fn about_the_method(trial: &Evidence, method: &str) -> Vec<(&'static str, Judgement)> {
    vec![
        ("1. The method is exact", trial.checks(method).map(exactness).map(|(verdict, text)| (verdict.into(), text))),
        ("2. It is on average 5.24 times as fast as the fastest Dijkstra", fair(trial, mean_speedup(trial, method))),
        ("3. The speedup falls with size", fair(trial, falling_speedup(trial, method))),
    ]
}

/// Withholds a verdict on speed that the run cannot give.
fn fair(trial: &Evidence, judgement: Judgement) -> Judgement {
    let is_fit = trial.unfit_for_speed().is_none();
    let (verdict, evidence) = judgement.or_else(|| (!is_fit).then(|| (WITHHELD.into(), LACKING.into())))?;
    // A method that beats our Dijkstra by the claimed factor beats Boost's too, but a miss says nothing.
    let is_fair = is_fit && (trial.rival == Rival::Boost || verdict.starts_with(HOLDS));
    Some((if is_fair { verdict } else { WITHHELD.into() }, evidence))
}

fn table(title: &str, claims: Vec<(&str, Judgement)>) -> Table {
    let columns = [("claim", "Claim", Plain), ("verdict", "Verdict", Plain), ("evidence", "Evidence", Plain)];
    let mut table = Table::new(title, &columns);
    let mut rests_on_estimates = false;
    for (claim, judgement) in claims {
        let (verdict, evidence) = judgement.unwrap_or(("not tested".into(), LACKING.into()));
        rests_on_estimates |= evidence.contains('†');
        table.row(cells![claim, verdict, evidence]);
    }
    table.note("A verdict on speed is given only if it survives leaving out any one group.");
    table.note("Ranges are 95% bootstrap intervals.");
    if rests_on_estimates {
        table.note("† Rests on estimates from a sample of the sources.");
    }
    table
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

fn mean_speedup(trial: &Evidence, method: &str) -> Judgement {
    let (measured, average) = (trial.speedups(trial.rival, method), trial.claimed_speedup(method)?);
    let verdict = average.dependence().unwrap_or_else(|| match average.is_above {
        Some(true) => "holds, and is exceeded".into(),
        Some(false) => FAILS.into(),
        None if average.figure.interval().is_some() => "not ruled out".into(),
        None => OPEN.into(),
    });
    let mut evidence = format!(
        "In {} (the paper has {}) the method's speedup over {} averages {}.{}",
        counted(measured.len(), "group"),
        published::TABLE_2.len(),
        trial.rival.name(),
        average.figure.with_interval(),
        average.caveat("the mean"),
    );
    if let Some(over_ours) = trial.mean_speedup(Rival::Ours, method).filter(|_| trial.rival == Rival::Boost) {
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

fn falling_speedup(trial: &Evidence, method: &str) -> Judgement {
    let trend = |contender| {
        let (trend, label) = (trial.trend(contender)?, trial.view.methods.label(contender));
        let (rival, factor) = (trial.rival.name(), trend.factor_per_doubling);
        let doubling = format!("a doubling of the size multiplies it by {}", factor.figure.with_interval());
        let text = format!(
            "{label} vs. {rival}: the speedup goes {}; {doubling}.{}",
            trend.span,
            factor.caveat("that factor")
        );
        Some((factor, text))
    };
    let (factor, mut evidence) = trend(method)?;
    evidence.extend(trend(SWEEP).filter(|_| method == PAPER).map(|(_, text)| format!(" {text}")));
    let verdict = factor.is_above.map_or(OPEN, |rises| if rises { FAILS } else { HOLDS });
    Some((factor.dependence().unwrap_or_else(|| verdict.into()), evidence))
}

fn heap_order(trial: &Evidence) -> Judgement {
    let (first, second) = (trial.heap_ratios(1, 0), trial.heap_ratios(2, 1));
    let in_order =
        first.iter().zip(&second).filter(|(first, second)| first.1.value > 1.0 && second.1.value > 1.0).count();
    let ruling = |ratios| Ruling::of(ratios, 1.0, |ratios| combined(ratios, geometric_mean));
    let steps = [ruling(&first)?, ruling(&second)?];
    let verdict = match steps.each_ref().map(Ruling::firm_side) {
        // The order of our heaps says nothing about Boost's.
        _ if trial.rival == Rival::Ours || first.len() < trial.groups.len() => WITHHELD.into(),
        [Some(true), Some(true)] => HOLDS.into(),
        [Some(false), _] | [_, Some(false)] => NOT_REPRODUCED.into(),
        _ => steps.iter().find_map(Ruling::dependence).unwrap_or_else(|| OPEN.into()),
    };
    let evidence = format!(
        "In {}, the relaxed heap takes {} times as long as the 4-ary one, and the Fibonacci heap {} times as long as the \
         relaxed one.{}{} The means are in the claimed order in {in_order} of {}. The paper does not name its Fibonacci \
         heap or its graph layout, and other choices may rank differently.",
        trial.rival.name(),
        steps[0].figure.with_interval(),
        steps[1].figure.with_interval(),
        steps[0].caveat("the first ratio"),
        steps[1].caveat("the second ratio"),
        counted(first.len(), "group")
    );
    Some((verdict, evidence))
}
