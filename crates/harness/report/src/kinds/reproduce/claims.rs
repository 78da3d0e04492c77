//! A verdict on each of the paper's four claims.

use super::evidence::{Checks, Evidence};
use super::ruling::{DEPENDS_ON, Ruling};
use crate::document::Document;
use crate::figure::geometric_mean;
use crate::group::combined;
use crate::number::{counted, exact, rounded};
use crate::published::{self, BOOST_FACTOR, CLAIMED_SPEEDUP};
use crate::setup::{PAPER, PAPER_LITERAL, Rival, SWEEP};
use crate::table::Role::Plain;
use crate::table::{Cell, ESTIMATE_NOTE, INTERVAL_NOTE, Table, cells};

// The CSV files hold these verdicts, and programs may match them. `in_words` rewords them for readers.
const HOLDS: &str = "holds";
const EXCEEDED: &str = "holds, and is exceeded";
const NOT_RULED_OUT: &str = "not ruled out";
const FAILS: &str = "does not hold";
const OPEN: &str = "inconclusive";
const WITHHELD: &str = "no verdict";
/// The paper names neither its Fibonacci heap nor its graph representation, so no run can refute its order of the
/// heaps.
const NOT_REPRODUCED: &str = "not reproduced with these heaps and this graph layout";

const LACKING: &str = "This run lacks the timings that would test the claim.";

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

/// Replaces a verdict on speed by "no verdict" if the run cannot support it.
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
        table.row(cells![claim, Cell::Named { label: in_words(&verdict), name: verdict }, evidence]);
    }
    table.note(
        "A claim about speed holds or fails only if the whole confidence interval says so, and still does when any one \
         group of graphs is left out.",
    );
    table.note(INTERVAL_NOTE);
    if rests_on_estimates {
        table.note(ESTIMATE_NOTE);
    }
    table
}

/// Rewords a verdict for readers.
fn in_words(verdict: &str) -> String {
    if let Some(groups) = verdict.strip_prefix(DEPENDS_ON) {
        return format!("inconclusive: leaving out a single group changes the verdict ({groups})");
    }
    match verdict {
        EXCEEDED => "holds: the measured speedup is higher".into(),
        NOT_RULED_OUT => format!("not ruled out: the interval includes {CLAIMED_SPEEDUP}"),
        WITHHELD => "no verdict from this run".into(),
        NOT_REPRODUCED => "not reproduced with these heaps and this graph representation".into(),
        _ => verdict.into(),
    }
}

fn about_the_rival(trial: &Evidence) -> String {
    if trial.rival == Rival::Ours {
        return format!(
            "The paper compared its method with Boost's Dijkstra, but this run compares it with reknit's Dijkstra. In \
             our published run, Boost's took {} times as long as reknit's. So this run can confirm a claimed speedup, \
             but cannot refute one. `just reproduce-boost` judges the claims against Boost's Dijkstra.",
            BOOST_FACTOR.boost_time_over_ours
        );
    }
    let ours = trial
        .our_share_of_boosts_time()
        .map(|share| format!(" reknit's Dijkstra takes {} times as long as Boost's.", share.with_interval()));
    format!("As in the paper, the method is compared with Boost's Dijkstra.{}", ours.unwrap_or_default())
}

fn exactness(Checks { results, wrong, unverified, rows_checked, rows }: Checks) -> (&'static str, String) {
    let all = format!("{} of the paper's method", counted(results, "result"));
    if wrong > 0 {
        return (FAILS, format!("The check found errors in {wrong} of {all}."));
    }
    if unverified > 0 {
        return (OPEN, format!("No check was made on {unverified} of {all}."));
    }
    let verdict = if rows_checked < rows { "holds on the rows checked" } else { HOLDS };
    let (checked, rows) = (exact(rows_checked), exact(rows));
    let evidence = format!("In {all}, {checked} of {rows} rows were checked, and all are right.");
    (verdict, evidence + " A row holds the paths from one source.")
}

fn mean_speedup(trial: &Evidence, method: &str) -> Judgement {
    let (measured, average) = (trial.speedups(trial.rival, method), trial.claimed_speedup(method)?);
    let verdict = average.dependence().unwrap_or_else(|| match average.is_above {
        Some(true) => EXCEEDED.into(),
        Some(false) => FAILS.into(),
        None if average.figure.interval().is_some() => NOT_RULED_OUT.into(),
        None => OPEN.into(),
    });
    let mut evidence = format!(
        "In {} (the paper has {}), the method's speedup over {} averages {}.{}",
        counted(measured.len(), "group"),
        published::TABLE_2.len(),
        trial.rival.name(),
        average.figure.with_interval(),
        average.caveat("the mean"),
    );
    if let Some(over_ours) = trial.mean_speedup(Rival::Ours, method).filter(|_| trial.rival == Rival::Boost) {
        evidence += &format!(" The speedup over reknit's Dijkstra averages {}.", over_ours.with_interval());
    }
    if let Some(in_table) = trial.published_mean_speedup(method) {
        evidence +=
            &format!(" The speedups that the paper's Table 2 gives for the same groups average {}.", rounded(in_table));
    }
    Some((verdict, evidence))
}

fn falling_speedup(trial: &Evidence, method: &str) -> Judgement {
    let trend = |contender| {
        let (trend, label) = (trial.trend(contender)?, trial.view.methods.label(contender));
        let text = format!("{label} vs. {}: the speedup {}", trial.rival.name(), trend.in_words());
        Some((trend.factor_per_doubling, text))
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
    let rulings = [ruling(&first)?, ruling(&second)?];
    let verdict = match rulings.each_ref().map(Ruling::firm_side) {
        // The order of our heaps says nothing about Boost's.
        _ if trial.rival == Rival::Ours || first.len() < trial.groups.len() => WITHHELD.into(),
        [Some(true), Some(true)] => HOLDS.into(),
        [Some(false), _] | [_, Some(false)] => NOT_REPRODUCED.into(),
        _ => rulings.iter().find_map(Ruling::dependence).unwrap_or_else(|| OPEN.into()),
    };
    let evidence = format!(
        "In {}, the relaxed heap takes {} times as long as the 4-ary heap. The Fibonacci heap, in turn, takes {} \
         times as long as the relaxed heap. The claim needs both ratios to be above 1.{}{} Groups whose mean times are \
         in the claimed order: {in_order} of {}. The paper does not say which Fibonacci heap or which graph \
         representation it used, and other choices may give another order.",
        trial.rival.name(),
        rulings[0].figure.with_interval(),
        rulings[1].figure.with_interval(),
        rulings[0].caveat("the first ratio"),
        rulings[1].caveat("the second ratio"),
        first.len()
    );
    Some((verdict, evidence))
}
