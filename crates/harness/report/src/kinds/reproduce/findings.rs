//! What a run of the paper's experiment found, in a few plain sentences.

use super::evidence::Evidence;
use crate::basis::Basis;
use crate::document::Document;
use crate::figure::{Figure, geometric_mean, mean};
use crate::group::combined;
use crate::number::{counted, exact, listed, rounded, significant};
use crate::published::{BOOST_FACTOR, CLAIMED_SPEEDUP};
use crate::setup::{HEAP_NAMES, PAPER, PAPER_LITERAL, Rival, SWEEP};

const THE_PAPER: &str = "The paper (Timeryaev and Sherykhalina, 2014)";

pub fn add(document: &mut Document, evidence: &Evidence) {
    document.macros.define("Rival", evidence.rival.name());
    document.macros.define("PublishedSpeedup", &exact(CLAIMED_SPEEDUP));
    if let Some(reason) = evidence.unfit_for_speed() {
        document.finding(format!("This run cannot judge the paper's claims about speed, since {reason}."));
    }
    add_speedups(document, evidence);
    for finding in [trend(evidence), heap_order(evidence), exactness(evidence)].into_iter().flatten() {
        document.finding(finding);
    }
}

/// The paper's method as the subject of a sentence.
fn method(evidence: &Evidence) -> String {
    evidence.view.methods.given_label(PAPER).unwrap_or_else(|| "the paper's method".into())
}

fn add_speedups(document: &mut Document, evidence: &Evidence) {
    let (rival, method) = (evidence.rival, method(evidence));
    if let Some(speedup) = evidence.mean_speedup(rival, PAPER) {
        document.macros.define_figure("PaperSpeedup", &speedup);
        let groups = counted(evidence.speedups(rival, PAPER).len(), "group");
        let found = format!("On average over {groups}, {method} {} {}.", speedup.as_comparison(), rival.name());
        if rival == Rival::Boost {
            let over_ours = evidence.mean_speedup(Rival::Ours, PAPER).map(|speedup| {
                format!(" Against our own Dijkstra, a different rival, the method reaches {}.", speedup.marked())
            });
            let verdict = verdict_on_speedup(evidence, PAPER);
            let claim = format!("{THE_PAPER} claims {CLAIMED_SPEEDUP} against that same rival{verdict}.");
            document.finding(format!("{found} {claim}{}", over_ours.unwrap_or_default()));
        } else {
            // Two digits, since the factor comes from another run and perhaps another processor.
            let (factor, report) = (BOOST_FACTOR.boost_time_over_ours, &BOOST_FACTOR.report);
            let estimate = significant(speedup.value * factor, 2);
            document.macros.define("EstimatedSpeedupOverBoost", &estimate);
            document.finding(found);
            document.finding(format!(
                "{THE_PAPER} claims {CLAIMED_SPEEDUP}, but against a slower rival: Boost's Dijkstra. Against Boost, \
                 this run's speedup would be about {estimate}. That is an estimate, because Boost was not timed here: \
                 it took {factor} times as long as our Dijkstra in our published run ({report}). To measure it, run: \
                 just reproduce-boost"
            ));
        }
    }
    if let Some(speedup) = evidence.mean_speedup(rival, PAPER_LITERAL) {
        document.macros.define_figure("LiteralSpeedup", &speedup);
        let verdict = verdict_on_speedup(evidence, PAPER_LITERAL);
        let claim = if verdict.is_empty() { verdict } else { format!(" The paper claims {CLAIMED_SPEEDUP}{verdict}.") };
        document.finding(format!(
            "If the paper's recursive removal is read literally, without our cap on it, the method {} {}.{claim}",
            speedup.as_comparison(),
            rival.name(),
        ));
    }
    if let Some(speedup) = evidence.mean_speedup(rival, SWEEP) {
        document.macros.define_figure("SweepSpeedup", &speedup);
        let (sweep, comparison) = (evidence.view.methods.label(SWEEP), speedup.as_comparison());
        let mut finding = format!("Our vectorised form of the method, {sweep}, {comparison} {}.", rival.name());
        let over_phast: Vec<_> =
            evidence.groups.iter().filter_map(|it| Basis::of_paper().sweep_over_phast(it)).collect();
        if let Some(speedup) = Figure::combine(&over_phast, mean) {
            document.macros.define_figure("SweepSpeedupOverPhast", &speedup);
            finding += &format!(" It {} PHAST, our strongest rival.", speedup.as_comparison());
        }
        document.finding(finding);
    }
}

/// The end of a sentence about the paper's claimed speedup: what this run says of it. It is empty without a verdict.
fn verdict_on_speedup(evidence: &Evidence, method: &str) -> String {
    let can_judge = evidence.rival == Rival::Boost && evidence.unfit_for_speed().is_none();
    let Some(speedup) = evidence.claimed_speedup(method).filter(|_| can_judge) else { return String::new() };
    match (speedup.dependence(), speedup.is_above) {
        (Some(dependence), _) => format!(", and whether its claim holds {dependence}"),
        (None, Some(true)) => ", so its claim holds".into(),
        (None, Some(false)) => ", so its claim does not hold here".into(),
        (None, None) => ", which this run neither confirms nor rules out".into(),
    }
}

fn trend(evidence: &Evidence) -> Option<String> {
    let trend = evidence.trend(PAPER)?;
    Some(format!(
        "The speedup of {} over {} goes {}. The paper found that it falls with size.{}",
        method(evidence),
        evidence.rival.name(),
        trend.span,
        trend.factor_per_doubling.caveat("the factor for each doubling of the size"),
    ))
}

fn heap_order(evidence: &Evidence) -> Option<String> {
    let over_four_ary = |heap: usize| combined(&evidence.heap_ratios(heap, 0), geometric_mean);
    let mut heaps =
        (0..3).map(|heap| Some((HEAP_NAMES[heap], over_four_ary(heap)?.value))).collect::<Option<Vec<_>>>()?;
    heaps.sort_by(|a, b| a.1.total_cmp(&b.1));
    let (order, fastest) = (heaps.iter().map(|heap| heap.0).collect::<Vec<_>>(), heaps[0]);
    let factors: Vec<_> = heaps[1..].iter().map(|heap| rounded(heap.1 / fastest.1)).collect();
    let (whose, theirs) =
        if evidence.rival == Rival::Boost { ("Boost's", "") } else { ("our own", " for Boost's heaps") };
    let paper = if order == HEAP_NAMES { "the same order".into() } else { HEAP_NAMES.join(", ") };
    Some(format!(
        "From fastest to slowest, {whose} heaps are {}; the last two take {} times as long as the first. The paper \
         found {paper}{theirs}.",
        order.join(", "),
        listed(&factors),
    ))
}

fn exactness(evidence: &Evidence) -> Option<String> {
    // A wrong result has a warning of its own.
    let checks = evidence.checks(PAPER).filter(|checks| checks.wrong + checks.unverified == 0)?;
    let (checked, all) = (exact(checks.rows_checked), exact(checks.rows));
    let share = if checked == all { "all".into() } else { format!("{checked} of the") };
    Some(format!("The verifier checked {share} {all} rows that {} computed, and found no error.", method(evidence)))
}
