//! How often a timing is made.

use std::num::NonZeroUsize;

use reknit_records::{Measurement, Status};
use serde::{Deserialize, Serialize};

/// A first run of this many seconds needs neither a warm-up nor a repeat: a group's graphs give the spread.
pub(crate) const LONG_ENOUGH: f64 = 1.0;
/// The timings that follow a warm-up.
const FEWEST: usize = 3;
/// Very short timings go on until they add up to this many seconds.
const ENOUGH_IN_ALL: f64 = 0.1;

/// How many runs go unrecorded, if the first took so long.
///
/// Each contender's first run watches memory, which empties the allocator and so undoes the warm-ups before it. A very
/// short timing would feel that, and gets a second warm-up.
pub(crate) fn warm_ups(first_seconds: f64) -> usize {
    usize::from(first_seconds < LONG_ENOUGH) + usize::from(first_seconds < ENOUGH_IN_ALL)
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[serde(try_from = "toml::Value")]
pub enum Repeats {
    Exactly(usize),
    /// One long timing. Or else three, and more until they add up to a tenth of a second or there are this many.
    AtMost(usize),
}

/// The key and the count of a table such as `{ at_most = 5 }`.
pub(crate) fn only_count(value: &toml::Value) -> Option<(&str, NonZeroUsize)> {
    let (key, count) = value.as_table().filter(|table| table.len() == 1)?.iter().next()?;
    Some((key, count.clone().try_into().ok()?))
}

impl TryFrom<toml::Value> for Repeats {
    type Error = String;

    fn try_from(value: toml::Value) -> Result<Self, String> {
        match (only_count(&value), value.clone().try_into::<NonZeroUsize>()) {
            (_, Ok(count)) | (Some(("exactly", count)), _) => Ok(Self::Exactly(count.get())),
            (Some(("at_most", count)), _) if count.get() >= FEWEST => Ok(Self::AtMost(count.get())),
            _ => Err(format!("give the repeats as a number of 1 or more, or as {{ at_most = N }} with N ≥ {FEWEST}")),
        }
    }
}

impl Repeats {
    /// Whether a job with these rows is done. `had_warm_up` says that a run before them was short.
    pub(crate) fn are_made(self, rows: &[Measurement], had_warm_up: bool) -> bool {
        let total: f64 = rows.iter().filter_map(Measurement::measured_seconds).sum();
        rows.iter().any(|row| row.status != Status::Ok)
            || match (self, rows.len()) {
                (Self::Exactly(count), made) => made >= count,
                (Self::AtMost(_), 1) => !had_warm_up && total >= LONG_ENOUGH,
                (Self::AtMost(count), made) => made >= FEWEST && (made >= count || total >= ENOUGH_IN_ALL),
            }
    }

    /// How many timings are to come after `made`, if each takes `seconds`.
    pub(crate) fn expected(self, made: usize, seconds: f64) -> usize {
        let all = match self {
            Self::Exactly(count) => count,
            Self::AtMost(_) if made == 0 && seconds >= LONG_ENOUGH => 1,
            Self::AtMost(count) => count.min((ENOUGH_IN_ALL / seconds).ceil() as usize).max(FEWEST),
        };
        all.saturating_sub(made).max(1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How many timings are made, if each is an estimate of `seconds` from so many of 100 sources.
    fn made(repeats: Repeats, seconds: f64, sources_timed: usize, had_warm_up: bool) -> usize {
        let row = Measurement { seconds: Some(seconds), sources_timed, sources: 100, ..Measurement::default() };
        (0..).find(|&count| repeats.are_made(&vec![row.clone(); count], had_warm_up)).unwrap()
    }

    #[test]
    fn whatever_takes_under_a_second_is_timed_at_least_three_times() {
        let counts = [1.0, 0.99, 0.6, 0.03, 0.001].map(|seconds| made(Repeats::AtMost(5), seconds, 100, false));
        assert_eq!(counts, [1, 3, 3, 4, 5]);
        assert_eq!(made(Repeats::AtMost(5), 1.2, 100, true), 3, "one slow timing must not end the repeats");
        assert_eq!(made(Repeats::Exactly(2), 1.2, 100, false), 2);
    }

    #[test]
    fn a_very_short_run_is_warmed_up_again_after_the_round_that_watches_memory() {
        assert_eq!([1.0, 0.5, 0.002].map(warm_ups), [0, 1, 2]);
    }

    #[test]
    fn the_time_measured_decides_and_not_the_estimate() {
        assert_eq!(made(Repeats::AtMost(5), 6.0, 10, false), 3);
    }

    #[test]
    fn a_failure_is_not_repeated() {
        assert!(Repeats::Exactly(5).are_made(&[Measurement { status: Status::Crash, ..Measurement::default() }], true));
    }
}
