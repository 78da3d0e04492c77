//! Decides whether to repeat a timing that other load on the machine has disturbed. Each attempt is a *take*, and a
//! repeated attempt is a *retake*.

use reknit_harness_records::SLOW_PROBE;
use reknit_harness_timing::Timing;

/// The most retakes of one timing or batch.
const MOST_RETAKES: usize = 2;
/// All retakes together may take this share of the time of the first takes, and this many seconds more.
const SHARE_OF_THE_RUN: f64 = 0.15;
const SPARE_SECONDS: f64 = 1.0;

#[derive(Default)]
pub(crate) struct Retakes {
    /// The probe's times so far, ascending.
    probes: Vec<f64>,
    seconds_of_first_takes: f64,
    seconds_of_retakes: f64,
}

impl Retakes {
    /// Notes a take. `cost` is all the time that it needed, with verifying and with starting a peer.
    pub fn note(&mut self, take: &Timing, cost: f64, is_retake: bool) {
        self.probes.insert(self.probes.partition_point(|&probe| probe < take.probe_seconds), take.probe_seconds);
        *if is_retake { &mut self.seconds_of_retakes } else { &mut self.seconds_of_first_takes } += cost;
    }

    /// Whether a timing whose best take so far is this one is to be taken again, at this cost.
    pub fn is_wanted(&self, best: &Timing, cost: f64, retakes: usize) -> bool {
        let allowance = SPARE_SECONDS + SHARE_OF_THE_RUN * self.seconds_of_first_takes;
        let is_disturbed = best.has_waited() || best.probe_seconds > SLOW_PROBE * self.usual_probe();
        is_disturbed && retakes < MOST_RETAKES && self.seconds_of_retakes + cost <= allowance
    }

    /// The lower quartile of the probe's times. With the fastest time as the standard, nearly every timing would be
    /// retaken in vain on a machine that is slow for minutes.
    fn usual_probe(&self) -> f64 {
        self.probes.get(self.probes.len() / 4).copied().unwrap_or(f64::INFINITY)
    }
}

/// Returns the less disturbed of two takes. It does not simply keep the faster, since that would bias the result.
pub(crate) fn calmer(first: Timing, second: Timing) -> Timing {
    let disturbance = |take: &Timing| {
        let waiting = take.cpu_seconds.filter(|_| take.has_waited()).map_or(1.0, |cpu| take.seconds / cpu);
        take.probe_seconds * waiting
    };
    if disturbance(&second) < disturbance(&first) { second } else { first }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn take(seconds: f64, cpu_seconds: f64, probe_seconds: f64) -> Timing {
        Timing { seconds, cpu_seconds: Some(cpu_seconds), probe_seconds, ..Timing::default() }
    }

    fn after_a_quiet_start() -> Retakes {
        let mut retakes = Retakes::default();
        (0..10).for_each(|_| retakes.note(&take(1.0, 1.0, 1.0), 1.0, false));
        retakes
    }

    #[test]
    fn a_wait_or_a_slow_probe_calls_for_at_most_two_retakes() {
        let retakes = after_a_quiet_start();
        assert!(!retakes.is_wanted(&take(0.101, 0.1, 1.1), 0.1, 0));
        for disturbed in [take(0.2, 0.1, 1.0), take(0.1, 0.1, 1.2)] {
            assert_eq!([0, 1, 2].map(|made| retakes.is_wanted(&disturbed, 0.1, made)), [true, true, false]);
        }
    }

    #[test]
    fn retakes_stop_when_they_have_used_their_share_of_the_run() {
        let (mut retakes, disturbed) = (after_a_quiet_start(), take(0.2, 0.1, 1.0));
        retakes.note(&disturbed, 1.0, true);
        assert!(retakes.is_wanted(&disturbed, 1.0, 0));
        retakes.note(&disturbed, 1.0, true);
        assert!(!retakes.is_wanted(&disturbed, 1.0, 0));
    }

    #[test]
    fn the_calmer_take_is_kept_even_if_it_is_the_slower() {
        assert_eq!(calmer(take(0.1, 0.1, 1.3), take(0.3, 0.3, 1.0)).seconds, 0.3);
        assert_eq!(calmer(take(0.3, 0.3, 1.1), take(0.2, 0.1, 1.0)).seconds, 0.3);
    }
}
