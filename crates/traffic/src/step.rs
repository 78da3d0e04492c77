//! The line search: how far the flows move towards a target.

use crate::delay::LinkTimes;

/// The search ends when a round changes the step by less than this share. Newton's method has then made it far more exact.
const TOLERANCE: f64 = 1e-4;
const MOST_ROUNDS: usize = 100;

/// The share of `change`, from 0 to 1, after which moving further would no longer lower the objective.
///
/// `times` are those at `flows`. `descent` is the objective's slope at the start, and is below 0.
pub fn best_step(links: &LinkTimes, (flows, times): (&[f64], &[f64]), change: &[f64], descent: f64, guess: f64) -> f64 {
    let (mut low, mut high, mut step) = (0.0, f64::INFINITY, guess);
    for _ in 0..MOST_ROUNDS {
        let (mut slope, mut curvature) = (descent, 0.0);
        for (link, curve) in &links.curves {
            let change = change[*link];
            let (time, of_time) = curve.time_and_slope(flows[*link] + step * change);
            slope += change * (time - times[*link]);
            curvature += change * change * of_time;
        }
        // A slope that has overflowed to NaN counts as too far.
        if slope <= 0.0 {
            low = step
        } else {
            high = step
        }
        let newton = (step - slope / curvature).min(1.0);
        let next = if low <= newton && newton < high { newton } else { low.midpoint(high.min(1.0)) };
        if (next - step).abs() <= TOLERANCE * next {
            return next;
        }
        step = next;
    }
    low
}
