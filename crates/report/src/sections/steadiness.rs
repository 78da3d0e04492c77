//! How steady the machine was, by the probe: a fixed piece of work that is timed beside every timing.

use reknit_records::Run;

use crate::document::Document;
use crate::number::{change, counted, rounded};

/// A probe that takes this many times its quiet time marks a busy spell.
const BUSY: f64 = 1.15;
/// A run is steady if no more than this share of its timings fell into busy spells.
const TOLERATED: f64 = 0.1;

pub fn add(document: &mut Document, run: &Run) {
    document.heading("How steady the machine was");
    let mut probes: Vec<_> =
        run.measurements.iter().filter_map(|row| row.probe_seconds).filter(|&it| it > 0.0).collect();
    if probes.is_empty() {
        return document.paragraph("This run has no probe of the processor, so that is not known.");
    }
    probes.sort_by(f64::total_cmp);
    let [quiet, median, worst] = [0.05, 0.5, 0.95].map(|share| probes[(share * probes.len() as f64) as usize]);
    let busy = probes.iter().filter(|&&probe| probe > quiet * BUSY).count() as f64 / probes.len() as f64;
    let (share, timings) = (format!("{:.0}%", busy * 100.0), counted(probes.len(), "timing"));
    let state = if busy > TOLERATED { "not steady" } else { "steady" };
    document.finding(format!("The machine was {state}: other load slowed it during {share} of {timings}."));
    document.paragraph(&format!(
        "A probe, which is a small fixed task, is timed beside every timing. The machine counts as slowed where the \
         probe took over {BUSY} times its quiet time, as it did for {share} of the timings. \
         The quiet time, which is the probe's 5th percentile, is {} µs. Its median is {} and its 95th percentile {}. \
         Load slows the contenders unequally, so a run on an unsteady machine can differ from the next by more than \
         its intervals show.",
        rounded(quiet * 1e6),
        change(median / quiet),
        change(worst / quiet),
    ));
}
