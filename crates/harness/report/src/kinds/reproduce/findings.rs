//! What a run of the paper's experiment found, in a few plain sentences.

use super::evidence::Evidence;
use crate::basis::Basis;
use crate::document::Document;
use crate::figure::{Figure, geometric_mean, mean};
use crate::group::combined;
use crate::number::{counted, exact, listed, rounded, significant};
use crate::published::{BOOST_FACTOR, CLAIMED_SPEEDUP, TABLE_2};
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
        let same_groups = published_for_same_groups(evidence).unwrap_or_default();
        if rival == Rival::Boost {
            let over_ours = evidence
                .mean_speedup(Rival::Ours, PAPER)
                .map(|speedup| format!(" Against reknit's Dijkstra, the method's speedup is {}.", speedup.marked()));
            let verdict = verdict_on_speedup(evidence, PAPER).unwrap_or_else(|| ".".into());
            let claim = format!("{THE_PAPER} claims a speedup of {CLAIMED_SPEEDUP} over Boost's Dijkstra{verdict}");
            document.finding(format!("{found} {claim}{same_groups}{}", over_ours.unwrap_or_default()));
        } else {
            // Two digits, since the factor comes from another run and perhaps another processor.
            let (factor, report) = (BOOST_FACTOR.boost_time_over_ours, &BOOST_FACTOR.report);
            let estimate = significant(speedup.value * factor, 2);
            document.macros.define("EstimatedSpeedupOverBoost", &estimate);
            document.finding(found);
            document.finding(format!(
                "{THE_PAPER} claims a speedup of {CLAIMED_SPEEDUP}, but over Boost's Dijkstra, not \
                 reknit's.{same_groups} Over Boost's, this run's speedup would be about {estimate}. That is an \
                 estimate, from our published run ({report}), in which Boost's Dijkstra took {factor} times as long as \
                 reknit's. To measure it, run: just reproduce-boost"
            ));
        }
    }
    if let Some(speedup) = evidence.mean_speedup(rival, PAPER_LITERAL) {
        document.macros.define_figure("LiteralSpeedup", &speedup);
        let verdict = verdict_on_speedup(evidence, PAPER_LITERAL);
        let claim = verdict.map(|verdict| format!(" The paper claims {CLAIMED_SPEEDUP}{verdict}")).unwrap_or_default();
        document.finding(format!(
            "The paper's order of removing vertices can be read in two ways. With the literal reading in place of \
             ours, the method {} {}.{claim}",
            speedup.as_comparison(),
            rival.name(),
        ));
    }
    if let Some(speedup) = evidence.mean_speedup(rival, SWEEP) {
        document.macros.define_figure("SweepSpeedup", &speedup);
        let (sweep, comparison) = (evidence.view.methods.label(SWEEP), speedup.as_comparison());
        let mut finding = format!("Our vectorised (SIMD) form of the method, {sweep}, {comparison} {}.", rival.name());
        let over_phast: Vec<_> =
            evidence.groups.iter().filter_map(|it| Basis::of_paper().sweep_over_phast(it)).collect();
        if let Some(speedup) = Figure::combine(&over_phast, mean) {
            document.macros.define_figure("SweepSpeedupOverPhast", &speedup);
            finding += &format!(" It {} PHAST, a method that uses a contraction hierarchy.", speedup.as_comparison());
        }
        document.finding(finding);
    }
}

/// Returns sentences, with a space before them, that give the paper's figure for a run of only some of its groups.
fn published_for_same_groups(evidence: &Evidence) -> Option<String> {
    let (measured, all) = (evidence.speedups(evidence.rival, PAPER).len(), TABLE_2.len());
    let speedup = rounded(evidence.published_mean_speedup(PAPER).filter(|_| measured < all)?);
    let (groups, average) = if measured == 1 { ("group", "") } else { ("groups", " on average") };
    Some(format!(
        " That claim is an average, and the paper has {all} groups. For the {groups} measured here, its Table 2 gives \
         {speedup}{average}."
    ))
}

/// Ends a sentence about the paper's claimed speedup with this run's verdict on it, if the run can give one.
fn verdict_on_speedup(evidence: &Evidence, method: &str) -> Option<String> {
    let can_judge = evidence.rival == Rival::Boost && evidence.unfit_for_speed().is_none();
    let speedup = evidence.claimed_speedup(method).filter(|_| can_judge)?;
    Some(match (speedup.dependence(), speedup.is_above) {
        (Some(_), _) => format!(", which this run cannot settle.{}", speedup.caveat("the mean speedup")),
        (None, Some(true)) => ", so its claim holds.".into(),
        (None, Some(false)) => ", so its claim does not hold here.".into(),
        (None, None) => ", which this run neither confirms nor rules out.".into(),
    })
}

fn trend(evidence: &Evidence) -> Option<String> {
    let trend = evidence.trend(PAPER)?;
    Some(format!(
        "The paper found that the speedup falls as the graphs grow. Here the speedup of {} over {} {}",
        method(evidence),
        evidence.rival.name(),
        trend.in_words(),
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
        if evidence.rival == Rival::Boost { ("Boost's", "") } else { ("reknit's", " for Boost's heaps") };
    let paper =
        if order == HEAP_NAMES { "the same order".into() } else { format!("the order {}", HEAP_NAMES.join(", ")) };
    Some(format!(
        "From fastest to slowest, the heaps of {whose} Dijkstra are {}. The second and third take {} times as long as \
         the first. The paper found {paper}{theirs}.",
        order.join(", "),
        listed(&factors),
    ))
}

fn exactness(evidence: &Evidence) -> Option<String> {
    // A wrong result has a warning of its own.
    let checks = evidence.checks(PAPER).filter(|checks| checks.wrong + checks.unverified == 0)?;
    let (checked, all) = (exact(checks.rows_checked), exact(checks.rows));
    let share = if checked == all { "all".into() } else { format!("{checked} of the") };
    Some(format!("A check of {share} {all} matrix rows that {} computed found no error.", method(evidence)))
}
