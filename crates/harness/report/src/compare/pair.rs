//! One result of the old run beside the same result of the new run, and the verdict on it.

use reknit_harness_records::{Measurement, Status};

use crate::series::{Series, graph_key, has_failed};
use crate::setup::FILL;

/// Few timings give a wide interval or none. They still show a change if, on every graph, all the old
/// and all the new timings are more than this factor apart.
pub const PLAIN_FACTOR: f64 = 1.5;
/// If the probe's time changes by less than this factor, the machine's load counts as unchanged.
pub const PROBE_NOISE: f64 = 1.05;
/// An interval that reaches this factor beyond the threshold could hide a large slowdown.
const TOO_WIDE: f64 = 1.2;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    Broken,
    Slower,
    /// Slower, but by no more than other load explains.
    Busier,
    /// Other load has fallen by enough to explain a gain, or to hide a loss.
    Quieter,
    /// The timings neither show a slowdown nor rule one out.
    Noisy,
    Faster,
    Fixed,
    Same,
}

/// What is known of the two runs as a whole.
pub struct Conditions {
    /// The factor beyond which a change counts.
    pub threshold: f64,
    /// Whether the probe's times in the two runs can be compared.
    pub has_probe: bool,
    /// Whether many timings of the old run waited for a core, and whether many of the new run did.
    pub are_crowded: [bool; 2],
}

pub struct Pair<'g> {
    pub group: &'g str,
    pub old: Series<'g>,
    pub new: Series<'g>,
    /// The new probe's time over the old one's.
    pub load: Option<f64>,
    pub outcome: String,
    pub change: Change,
}

impl<'g> Pair<'g> {
    /// Returns `None` if the two series have no result on the same graph, and no graph has begun or ceased to fail.
    pub fn of(group: &'g str, old: &Series<'g>, new: &Series<'g>, conditions: &Conditions) -> Option<Self> {
        let (shared_old, shared_new) = old.on_shared_graphs(new);
        let probe = |series: &Series| Some(series.mean_of(|row| row.probe_seconds)?.value);
        let load =
            probe(&shared_new).zip(probe(&shared_old)).map(|(new, old)| new / old).filter(|_| conditions.has_probe);
        let in_time = change_in_time(&shared_old, &shared_new, load.unwrap_or(1.0), conditions);
        // A wrong result is never acceptable, whatever came before.
        let change = if has_broken(old, new) || new.rows.iter().any(|row| row.status == Status::Wrong) {
            Change::Broken
        } else if has_broken(new, old) && in_time.is_none_or(|change| change >= Change::Faster) {
            Change::Fixed
        } else {
            in_time?
        };
        Some(Self { group, old: shared_old, new: shared_new, load, outcome: new.outcome(), change })
    }

    /// Whether its time can fail a build. `fill` measures the machine's memory, and two graphs give no interval.
    pub fn time_counts(&self) -> bool {
        self.new.setup.contender != FILL && self.new.timings().len() != 2
    }

    pub fn is_regression(&self) -> bool {
        self.change == Change::Broken || (self.change == Change::Slower && self.time_counts())
    }

    pub fn is_unjudged(&self) -> bool {
        matches!(self.change, Change::Busier | Change::Quieter | Change::Noisy) && self.time_counts()
    }
}

fn change_in_time(old: &Series, new: &Series, load: f64, conditions: &Conditions) -> Option<Change> {
    let (ratio, threshold) = (new.time_over(old)?, conditions.threshold);
    // `excuse` is the factor that the machine accounts for.
    let is_slower = |slow: &Series, fast: &Series, excuse: f64| {
        slow.time_over(fast).is_some_and(|ratio| ratio.is_above(threshold * excuse) == Some(true))
            || is_plainly_slower(slow, fast, threshold.max(PLAIN_FACTOR) * excuse)
    };
    // Waiting for a core can explain a slowdown of any size, unless CPU time has replaced the wall clock.
    let excuse = |load: f64, series: &Series, is_crowded: bool| match load {
        _ if is_crowded && series.may_include_waits() => f64::INFINITY,
        ..PROBE_NOISE => 1.0,
        load => load,
    };
    let [was_crowded, is_crowded] = conditions.are_crowded;
    let (for_new, for_old) = (excuse(load, new, is_crowded), excuse(load.recip(), old, was_crowded));
    let is_open = ratio.interval().map_or(ratio.value > threshold, |(_, high)| high > threshold * TOO_WIDE);
    // If the old run met more load, `for_old.recip()` is below 1, and shows a slowdown that this load would hide.
    Some(if is_slower(new, old, 1.0) {
        if is_slower(new, old, for_new) { Change::Slower } else { Change::Busier }
    } else if is_slower(old, new, for_old) {
        Change::Faster
    } else if is_slower(old, new, 1.0) || is_slower(new, old, for_old.recip()) {
        Change::Quieter
    } else if is_open {
        Change::Noisy
    } else {
        Change::Same
    })
}

/// Whether some graph that worked in `before` fails, is unsupported or has lost its verification in `after`.
fn has_broken(before: &Series, after: &Series) -> bool {
    after.rows.iter().any(|&row| {
        let earlier: Vec<&&Measurement> = before.rows.iter().filter(|old| graph_key(old) == graph_key(row)).collect();
        let worked = !earlier.is_empty() && earlier.iter().all(|old| old.status == Status::Ok);
        let lost_its_check = row.status == Status::Ok && !row.verified && earlier.iter().all(|old| old.verified);
        worked && (has_failed(row) || row.status == Status::Unsupported || lost_its_check)
    })
}

/// Whether, on every graph, each of the first series' timings exceeds each of the second's by the factor.
fn is_plainly_slower(slow: &Series, fast: &Series, factor: f64) -> bool {
    let seconds = |rows: Vec<&Measurement>| rows.into_iter().filter_map(|row| row.seconds).collect::<Vec<_>>();
    let mut graphs = slow.timings().into_values().map(seconds).zip(fast.timings().into_values().map(seconds));
    graphs.all(|(slow, fast)| slow.iter().all(|slow| fast.iter().all(|fast| *slow > fast * factor)))
}
