//! The line search, which finds the step size: how far the flows move towards a target.

use crate::delay::LinkTimes;

/// The search ends when a round changes the step size by less than this share. Newton's method converges so fast that
/// the remaining error is then far smaller.
const TOLERANCE: f64 = 1e-4;
const MOST_ROUNDS: usize = 100;

/// Returns the step size that minimises the objective, as a share of `change` from 0 to 1. It uses Newton's method,
/// starting from `guess`, and bisects where that would leave the known bounds.
///
/// `times` are the links' times at `flows`. `descent` is the objective's slope at a step size of 0, and must be
/// negative.
pub fn best_step_size(
    links: &LinkTimes,
    (flows, times): (&[f64], &[f64]),
    change: &[f64],
    descent: f64,
    guess: f64,
) -> f64 {
    let (mut low, mut high, mut step_size) = (0.0, f64::INFINITY, guess);
    for _ in 0..MOST_ROUNDS {
        let (mut slope, mut curvature) = (descent, 0.0);
        for (link, curve) in &links.curves {
            let change = change[*link];
            let (time, of_time) = curve.time_and_slope(flows[*link] + step_size * change);
            slope += change * (time - times[*link]);
            curvature += change * change * of_time;
        }
        // If the slope has overflowed to NaN, the step size counts as too large.
        if slope <= 0.0 {
            low = step_size
        } else {
            high = step_size
        }
        let newton = (step_size - slope / curvature).min(1.0);
        let next = if low <= newton && newton < high { newton } else { low.midpoint(high.min(1.0)) };
        if (next - step_size).abs() <= TOLERANCE * next {
            return next;
        }
        step_size = next;
    }
    low
}
