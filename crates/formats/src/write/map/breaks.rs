//! Chooses the class breaks of a map, which are the round numbers at which one class of values ends and the next
//! begins.
//!
//! Equal intervals, such as 5, 10 and 15 minutes, are the easiest to read. But if the values are skewed, equal
//! intervals would give most sources the same colour. The breaks are then the roundest numbers near the quantiles.

use super::numbers::Interval;

pub const MOST_CLASSES: usize = 6;
/// Equal intervals are used only if their classes have at least this share of the entropy that the quantiles give.
const ENOUGH_INFORMATION: f64 = 0.85;
/// Equal intervals may put at most this share of the values into one class.
const LARGEST_CLASS: f64 = 0.35;
/// The corresponding limit for the last class. It is lower because that class hides the long tail in one colour.
const LARGEST_TAIL: f64 = 0.25;
/// Values that differ by less than this share of their size differ only by rounding, so no break separates them.
const NOISE: f64 = 1e-7;

/// Returns the breaks for `sorted`, in ascending order. The values must be finite. If `are_whole` is set, the breaks
/// are integers too.
///
/// A value that equals a break belongs to the class above it. No class is empty.
pub fn round_breaks(sorted: &[f64], are_whole: bool) -> Vec<f64> {
    let by_quantile = near_quantiles(sorted, are_whole);
    let enough = ENOUGH_INFORMATION * information(sorted, &by_quantile);
    let is_good = |breaks: &Vec<f64>| {
        let shares: Vec<_> = class_sizes(sorted, breaks).map(|size| size as f64 / sorted.len() as f64).collect();
        information(sorted, breaks) >= enough
            && shares.iter().all(|&share| share <= LARGEST_CLASS)
            && shares.last().is_some_and(|&share| share <= LARGEST_TAIL)
    };
    equal_intervals(sorted, are_whole).find(is_good).unwrap_or(by_quantile)
}

fn intervals(size: f64, powers: i32, are_whole: bool) -> impl Iterator<Item = Interval> {
    Interval::falling_from(size, powers).filter(move |interval| !are_whole || interval.size().fract() == 0.0)
}

/// Yields candidate lists of equally spaced breaks that leave no class empty, starting with the largest interval. The
/// first and the last class are open-ended, and take the tails.
fn equal_intervals(sorted: &[f64], are_whole: bool) -> impl Iterator<Item = Vec<f64>> {
    let [low, high] = [1, 19].map(|twentieths| sorted.get(sorted.len() * twentieths / 20).copied().unwrap_or(0.0));
    let greatest = sorted.last().copied().unwrap_or(0.0);
    let run = move |interval: Interval, skipped: i64| {
        let counts = (interval.count_up_to(low) + 1 + skipped..).take(MOST_CLASSES - 1);
        counts.map(|count| interval.times(count)).take_while(|&bound| bound <= greatest).collect::<Vec<_>>()
    };
    let intervals = intervals(high - low, 3, are_whole).filter(move |interval| interval.size() > NOISE * low.abs());
    let runs = intervals.flat_map(move |interval| [0, 1].map(|skipped| run(interval, skipped)));
    runs.filter(|breaks| class_sizes(sorted, breaks).all(|size| size > 0))
}

fn near_quantiles(sorted: &[f64], are_whole: bool) -> Vec<f64> {
    let (mut breaks, mut rest) = (Vec::new(), sorted);
    for classes_left in (2..=MOST_CLASSES).rev() {
        // A very common value fills a class by itself, so each break divides only the values that are left.
        let share = rest.len() as f64 / classes_left as f64;
        let [Some(&early), Some(&ideal), Some(&late)] = [0.5, 1.0, 1.5].map(|it| rest.get((share * it) as usize))
        else {
            break;
        };
        let next_above = |value: f64| rest.get(rest.partition_point(|&it| it <= value + NOISE * value.abs())).copied();
        // If the common value is the greatest, the break has to come before it.
        let last_below = || rest.iter().copied().rfind(|&value| value + NOISE * value.abs() < early);
        let window = next_above(early).map(|next| [early, late.max(next)]).or_else(|| Some([last_below()?, early]));
        let Some(bound) = window.and_then(|window| roundest(window, ideal, are_whole)) else { break };
        breaks.push(bound);
        rest = &rest[rest.partition_point(|&value| value < bound)..];
    }
    breaks
}

/// Returns the roundest number that is above `low` and at most `high`. Among equally round numbers, it takes the
/// nearest to `ideal`.
fn roundest([low, high]: [f64; 2], ideal: f64, are_whole: bool) -> Option<f64> {
    // Among breaks that are not evenly spaced, a reader finds 120 rounder than 125.
    intervals(low.abs().max(high.abs()), 10, are_whole).filter(|interval| !interval.is_quarter()).find_map(|interval| {
        let (first, last) = (interval.count_up_to(low) + 1, interval.count_up_to(high));
        let count = ((ideal / interval.size()).round() as i64).max(first).min(last);
        (first <= last).then(|| interval.times(count))
    })
}

fn class_sizes(sorted: &[f64], breaks: &[f64]) -> impl Iterator<Item = usize> {
    let ends = breaks.iter().map(|&bound| sorted.partition_point(|&value| value < bound)).chain([sorted.len()]);
    ends.scan(0, |start, end| Some(end - std::mem::replace(start, end)))
}

/// Returns the entropy of the classes, which measures how much a source's colour tells the reader. It is greatest if
/// all classes have the same size.
fn information(sorted: &[f64], breaks: &[f64]) -> f64 {
    let shares = class_sizes(sorted, breaks).filter(|&size| size > 0).map(|size| size as f64 / sorted.len() as f64);
    shares.map(|share| -share * share.ln()).sum()
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    fn sorted(values: impl Iterator<Item = f64>) -> Vec<f64> {
        let mut values: Vec<_> = values.collect();
        values.sort_by(f64::total_cmp);
        values
    }

    fn sizes(values: &[f64], breaks: &[f64]) -> Vec<usize> {
        let class = |value: f64| breaks.iter().filter(|&&bound| bound <= value).count();
        (0..=breaks.len()).map(|wanted| values.iter().filter(|&&value| class(value) == wanted).count()).collect()
    }

    #[test]
    fn even_values_get_equal_intervals() {
        let values = sorted((0..300).map(|tenths| f64::from(tenths) / 10.0));
        assert_eq!(round_breaks(&values, false), [5.0, 10.0, 15.0, 20.0, 25.0]);
    }

    #[test]
    fn skewed_values_get_short_breaks_and_use_the_colours() {
        let mut random = ChaCha8Rng::seed_from_u64(1);
        for _ in 0..300 {
            let (size, skew) = (10f64.powf(random.random_range(-4.0..9.0)), random.random_range(1.0..8.0));
            let values = sorted((0..500).map(|_| size * (-random.random_range(1e-9..1f64).ln()).powf(skew)));
            let breaks = round_breaks(&values, false);
            let digits = |bound: &f64| format!("{bound:e}").split('e').next().unwrap().replace('.', "");
            assert!(breaks.iter().map(digits).all(|it| it.len() <= 2 || it == "125"), "{breaks:?}");
            let sizes = sizes(&values, &breaks);
            assert!(sizes.len() >= 5 && sizes.iter().all(|&size| size < 200), "{breaks:?} {sizes:?}");
        }
    }

    #[test]
    fn any_values_get_ascending_breaks_and_no_empty_class() {
        let mut random = ChaCha8Rng::seed_from_u64(2);
        let extremes = [f64::MAX, f64::MIN, 5e-324, 0.0, -0.0, 0.3, 0.1 + 0.2, 1e300, -1e-300, 9e15];
        for round in 0..3000 {
            let (start, interval) = (random.random_range(-2000.0..2000.0), 10f64.powi(random.random_range(-12..9)));
            let (count, are_whole) = (random.random_range(0..40), round % 2 == 0);
            let values = (0..count).map(|_| match random.random_range(0..12u8) {
                pick @ 0..10 if round % 3 == 0 => extremes[usize::from(pick)],
                pick => start + interval * f64::from(pick),
            });
            let values = sorted(values.map(|value| if are_whole { value.round() } else { value }));
            let breaks = round_breaks(&values, are_whole);
            assert!(breaks.len() < MOST_CLASSES && breaks.is_sorted_by(|a, b| a < b), "{values:?} {breaks:?}");
            assert!(values.is_empty() || !sizes(&values, &breaks).contains(&0), "{values:?} {breaks:?}");
            assert!(!are_whole || breaks.iter().all(|bound| bound.fract() == 0.0), "{values:?} {breaks:?}");
        }
    }

    #[test]
    fn a_rare_value_is_parted_from_a_common_one_but_rounding_noise_is_not() {
        assert_eq!(round_breaks(&sorted([0.0; 100].into_iter().chain([1.0])), true), [1.0]);
        assert_eq!(round_breaks(&sorted([9.0; 100].into_iter().chain([1.0])), true), [5.0]);
        assert!(round_breaks(&[0.3, 0.3, 0.1 + 0.2, 0.1 + 0.2], false).is_empty());
    }
}
