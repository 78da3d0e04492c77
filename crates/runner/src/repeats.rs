//! How often a timing is made.

use reknit_records::{Measurement, Status};
use serde::{Deserialize, Serialize};

/// A timing of this many seconds needs neither a warm-up nor a repeat: a group's graphs give the spread.
pub(crate) const LONG_ENOUGH: f64 = 0.1;

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Repeats {
    Exactly(usize),
    /// Until the timings add up to a tenth of a second, or there are this many.
    AtMost(usize),
}

impl Repeats {
    /// Whether a job with these rows is done. The rows alone decide, so a resumed run goes on where it stopped.
    pub(crate) fn are_made(self, rows: &[Measurement]) -> bool {
        let measured = |row: &Measurement| row.seconds.unwrap_or(0.0) * row.sources_timed as f64 / row.sources as f64;
        rows.iter().any(|row| row.status != Status::Ok)
            || match self {
                Self::Exactly(count) => rows.len() >= count,
                Self::AtMost(count) => rows.len() >= count || rows.iter().map(measured).sum::<f64>() >= LONG_ENOUGH,
            }
    }

    /// How many timings are to come after `made`, if each takes `seconds`.
    pub(crate) fn expected(self, made: usize, seconds: f64) -> usize {
        let all = match self {
            Self::Exactly(count) => count,
            Self::AtMost(count) => count.min((LONG_ENOUGH / seconds).ceil() as usize),
        };
        all.saturating_sub(made).max(1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn row(seconds: f64, sources_timed: usize) -> Measurement {
        Measurement { seconds: Some(seconds), sources_timed, sources: 100, ..Measurement::default() }
    }

    #[test]
    fn the_time_measured_decides_and_not_the_estimate() {
        assert!(Repeats::AtMost(5).are_made(&[row(0.2, 100)]));
        assert!(!Repeats::AtMost(5).are_made(&[row(0.6, 10)]));
        assert!(Repeats::AtMost(5).are_made(&[row(0.6, 10), row(0.6, 10)]));
        assert!(Repeats::AtMost(2).are_made(&[row(0.001, 100), row(0.001, 100)]));
        assert!(!Repeats::Exactly(2).are_made(&[row(9.0, 100)]));
    }

    #[test]
    fn a_failure_is_not_repeated() {
        assert!(Repeats::Exactly(3).are_made(&[Measurement { status: Status::Timeout, ..Measurement::default() }]));
    }
}
