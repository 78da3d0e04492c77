//! The section on how steady the machine was.
//!
//! Two things reveal other load: the *probe*, a small fixed task that is timed beside every timing, and a wall-clock
//! time that exceeds the CPU time.

use reknit_harness_records::{Measurement, Run, SLOW_PROBE, Status};

use crate::document::Document;
use crate::group::distinct;
use crate::number::{counted, exact, rounded};
use crate::view::View;

/// A run is steady if no more than this share of its timings fell into busy spells.
const TOLERATED: f64 = 0.1;

pub fn add(document: &mut Document, view: &View) {
    document.heading("How steady the machine was");
    document.paragraph(
        "A run is divided into rounds, in which the contenders take turns on each graph. The confidence intervals \
         include the variation between the rounds, but not a slowdown that lasts for the whole run.",
    );
    add_probe(document, view.run);
    if let Some(retakes) = retakes(view.run) {
        document.finding(format!("In this run, {retakes}"));
        document.paragraph(
            "A timing is taken again if its process had to wait for a free CPU core, or if the probe beside it was \
             slow. These are the two signs of other load. reknit's Dijkstra is timed in batches of sources, and only \
             the disturbed batch is taken again. The number of attempts is limited, and the least disturbed one \
             becomes the final timing. If even that one waited for a core and ran on one thread, this report uses its \
             CPU time in place of its wall-clock time.",
        );
    }
    let inflated = view.groups.iter().flat_map(|group| &group.series).filter(|series| series.may_include_waits());
    let labels = distinct(inflated.filter(|it| !it.timings().is_empty()).map(|series| view.label(&series.setup)));
    if is_crowded(view.run) && !labels.is_empty() {
        document.warning(format!(
            "Other programs competed for the CPU cores, which can make these contenders look too slow: {}. Time spent \
             waiting for a core can be subtracted only if a contender runs on one thread and reports its CPU time.",
            labels.join("; ")
        ));
    }
}

fn results(run: &Run) -> impl Iterator<Item = &Measurement> + Clone {
    run.measurements.iter().filter(|row| row.status == Status::Ok)
}

/// Whether many timings waited for a core, even after their retakes.
pub fn is_crowded(run: &Run) -> bool {
    let known = results(run).filter(|row| row.cpu_seconds.is_some());
    known.clone().filter(|row| row.descheduled).count() as f64 > TOLERATED * known.count() as f64
}

/// Returns the end of a sentence that says how many timings were retaken. Runs of 0.1 and 0.2 have no such record.
pub fn retakes(run: &Run) -> Option<String> {
    let retakes: Vec<_> = results(run).map(|row| row.retakes).collect::<Option<_>>()?;
    if retakes.is_empty() {
        return None;
    }
    let mut text = format!(
        "{} of {} were taken again, in whole or in part, because a first attempt showed signs of other load.",
        exact(retakes.iter().filter(|&&count| count > 0).count() as f64),
        counted(retakes.len(), "timing"),
    );
    if results(run).any(|row| row.descheduled) {
        text += &format!(" In the end, {} still waited for a CPU core.", count_final(run, |row| row.descheduled));
    }
    Some(text)
}

/// Counts the final timings that pass a test, as in "3 of the 25 final timings".
fn count_final(run: &Run, test: impl Fn(&Measurement) -> bool) -> String {
    let count = results(run).filter(|row| test(row)).count();
    format!("{} of the {}", exact(count as f64), counted(results(run).count(), "final timing"))
}

fn add_probe(document: &mut Document, run: &Run) {
    let mut probes: Vec<_> =
        run.measurements.iter().filter_map(|row| row.probe_seconds).filter(|&it| it > 0.0).collect();
    if probes.is_empty() {
        return document.paragraph("This run did not record how much other load slowed the machine.");
    }
    probes.sort_by(f64::total_cmp);
    let [quiet, median, worst] = [0.05, 0.5, 0.95].map(|share| probes[(share * probes.len() as f64) as usize]);
    let is_slow = |probe: f64| probe > quiet * SLOW_PROBE;
    let busy = probes.iter().filter(|&&probe| is_slow(probe)).count() as f64 / probes.len() as f64;
    let share = format!("{:.0}%", busy * 100.0);
    let disturbed = count_final(run, |row| row.descheduled || row.probe_seconds.is_some_and(is_slow));
    document.finding(if busy > TOLERATED || is_crowded(run) {
        format!("The machine was not steady: {disturbed} showed signs of other load, so the figures are less certain.")
    } else {
        format!("The machine was steady: {disturbed} showed signs of other load.")
    });
    document.paragraph(&format!(
        "To detect other load on the machine, a small fixed task, the *probe*, is timed beside every timing. In quiet \
         moments it took {} µs (its 5th percentile). Its median was {} times that, and its 95th percentile {} times. \
         The probe counts as slow above {SLOW_PROBE} times its quiet time, and it was slow beside {share} of the \
         timings.",
        rounded(quiet * 1e6),
        rounded(median / quiet),
        rounded(worst / quiet),
    ));
}
