//! How steady the machine was: by the probe, a fixed piece of work beside every timing, and by the CPU time.

use reknit_harness_records::{Measurement, Run, SLOW_PROBE, Status};

use crate::document::Document;
use crate::group::distinct;
use crate::number::{change, counted, exact, listed, rounded};
use crate::view::View;

/// A run is steady if no more than this share of its timings fell into busy spells.
const TOLERATED: f64 = 0.1;

pub fn add(document: &mut Document, view: &View) {
    document.heading("How steady the machine was");
    add_probe(document, view.run);
    if let Some(retakes) = retakes(view.run) {
        document.finding(format!("In this run, {retakes}"));
        document.paragraph(
            "A timing, or a block of one, is taken again if it waited for a core or if the probe beside it was slow. \
             The number of retakes is bounded, and the least disturbed take is kept. If a kept timing on one thread \
             waited for a core, this report uses its CPU time.",
        );
    }
    let inflated = view.groups.iter().flat_map(|group| &group.series).filter(|series| series.may_include_waits());
    let labels = distinct(inflated.filter(|it| !it.timings().is_empty()).map(|series| view.label(&series.setup)));
    if is_crowded(view.run) && !labels.is_empty() {
        document.warning(format!(
            "Other programs competed for the cores, which makes these contenders look too slow: {}. A wait for a core \
             can be left out only for a contender that runs on one thread and reports its CPU time.",
            listed(&labels)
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

/// The end of a sentence that says how many timings were retaken. Runs of 0.1 and 0.2 retook none, and have no such record.
pub fn retakes(run: &Run) -> Option<String> {
    let retakes: Vec<_> = results(run).map(|row| row.retakes).collect::<Option<_>>()?;
    (!retakes.is_empty()).then(|| {
        format!(
            "{} of {} had to be retaken, whole or in part, because of other load. Of the timings that were kept, {} \
             waited for a core.",
            exact(retakes.iter().filter(|&&count| count > 0).count() as f64),
            counted(retakes.len(), "timing"),
            exact(results(run).filter(|row| row.descheduled).count() as f64),
        )
    })
}

fn add_probe(document: &mut Document, run: &Run) {
    let mut probes: Vec<_> =
        run.measurements.iter().filter_map(|row| row.probe_seconds).filter(|&it| it > 0.0).collect();
    if probes.is_empty() {
        return document.paragraph("This run has no probe of the processor, so that is not known.");
    }
    probes.sort_by(f64::total_cmp);
    let [quiet, median, worst] = [0.05, 0.5, 0.95].map(|share| probes[(share * probes.len() as f64) as usize]);
    let busy = probes.iter().filter(|&&probe| probe > quiet * SLOW_PROBE).count() as f64 / probes.len() as f64;
    let (share, timings) = (format!("{:.0}%", busy * 100.0), counted(probes.len(), "timing"));
    document.finding(match (busy > TOLERATED, is_crowded(run)) {
        (true, _) => format!("The machine was not steady: other load slowed it during {share} of {timings}."),
        (false, true) => "The machine was not steady: other programs competed for its cores.".into(),
        (false, false) => format!("The machine was steady: other load slowed it during {share} of {timings}."),
    });
    document.paragraph(&format!(
        "A probe, which is a small fixed task, is timed beside every timing. The machine counts as slowed where the \
         probe took over {SLOW_PROBE} times its quiet time, as it did for {share} of the timings. \
         The quiet time, which is the probe's 5th percentile, is {} µs. Its median is {} and its 95th percentile {}. \
         The intervals include the variation between the rounds, but not a slowdown that lasts for the whole run.",
        rounded(quiet * 1e6),
        change(median / quiet),
        change(worst / quiet),
    ));
}
