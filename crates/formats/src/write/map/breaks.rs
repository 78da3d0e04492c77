//! Chooses the round numbers at which one class of values ends and the next begins.
//!
//! Equal steps, such as 5, 10 and 15 minutes, are the easiest to read. On skewed values they would give most sources
//! one colour, so the breaks are then the roundest numbers near the quantiles.

use super::numbers::Step;

pub const MOST_CLASSES: usize = 6;
/// Equal steps are kept if they tell this share of what the quantiles tell.
const ENOUGH_INFORMATION: f64 = 0.85;
/// Equal steps may give one class at most this share of the values.
const LARGEST_CLASS: f64 = 0.35;
/// The last class hides the long tail in one colour, so its share must be smaller.
const LARGEST_TAIL: f64 = 0.25;
/// Values that differ by less than this share of their size differ by rounding, and no break parts them.
const NOISE: f64 = 1e-7;

/// The ascending breaks for finite, `sorted` values. A break belongs to the class above it, and no class is empty.
pub fn round_breaks(sorted: &[f64], are_whole: bool) -> Vec<f64> {
    let by_quantile = near_quantiles(sorted, are_whole);
    let enough = ENOUGH_INFORMATION * information(sorted, &by_quantile);
    let is_good = |breaks: &Vec<f64>| {
        let shares: Vec<_> = class_sizes(sorted, breaks).map(|size| size as f64 / sorted.len() as f64).collect();
        information(sorted, breaks) >= enough
            && shares.iter().all(|&share| share <= LARGEST_CLASS)
            && shares.last().is_some_and(|&share| share <= LARGEST_TAIL)
    };
    equal_steps(sorted, are_whole).find(is_good).unwrap_or(by_quantile)
}

fn steps(size: f64, powers: i32, are_whole: bool) -> impl Iterator<Item = Step> {
    Step::falling_from(size, powers).filter(move |step| !are_whole || step.size().fract() == 0.0)
}

/// Runs of multiples of one step that leave no class empty, from the largest step down. The first and the last class
/// take the tails.
fn equal_steps(sorted: &[f64], are_whole: bool) -> impl Iterator<Item = Vec<f64>> {
    let [low, high] = [1, 19].map(|twentieths| sorted.get(sorted.len() * twentieths / 20).copied().unwrap_or(0.0));
    let greatest = sorted.last().copied().unwrap_or(0.0);
    let run = move |step: Step, skipped: i64| {
        let counts = (step.count_up_to(low) + 1 + skipped..).take(MOST_CLASSES - 1);
        counts.map(|count| step.times(count)).take_while(|&bound| bound <= greatest).collect::<Vec<_>>()
    };
    let steps = steps(high - low, 3, are_whole).filter(move |step| step.size() > NOISE * low.abs());
    let runs = steps.flat_map(move |step| [0, 1].map(|skipped| run(step, skipped)));
    runs.filter(|breaks| class_sizes(sorted, breaks).all(|size| size > 0))
}

fn near_quantiles(sorted: &[f64], are_whole: bool) -> Vec<f64> {
    let (mut breaks, mut rest) = (Vec::new(), sorted);
    for classes_left in (2..=MOST_CLASSES).rev() {
        // A value that is very common fills a class, and the later classes share what is left.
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

/// The roundest number above `low` and up to `high`. Of several that are as round, it is the nearest to `ideal`.
fn roundest([low, high]: [f64; 2], ideal: f64, are_whole: bool) -> Option<f64> {
    // Among breaks that are not evenly spaced, a reader finds 120 rounder than 125.
    steps(low.abs().max(high.abs()), 10, are_whole).filter(|step| !step.is_quarter()).find_map(|step| {
        let (first, last) = (step.count_up_to(low) + 1, step.count_up_to(high));
        let count = ((ideal / step.size()).round() as i64).max(first).min(last);
        (first <= last).then(|| step.times(count))
    })
}

fn class_sizes(sorted: &[f64], breaks: &[f64]) -> impl Iterator<Item = usize> {
    let ends = breaks.iter().map(|&bound| sorted.partition_point(|&value| value < bound)).chain([sorted.len()]);
    ends.scan(0, |start, end| Some(end - std::mem::replace(start, end)))
}

/// How much a source's colour tells, which is the entropy of the classes. It is greatest if all are of one size.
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
    fn even_values_get_equal_steps() {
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
            let (start, step) = (random.random_range(-2000.0..2000.0), 10f64.powi(random.random_range(-12..9)));
            let (count, are_whole) = (random.random_range(0..40), round % 2 == 0);
            let values = (0..count).map(|_| match random.random_range(0..12u8) {
                pick @ 0..10 if round % 3 == 0 => extremes[usize::from(pick)],
                pick => start + step * f64::from(pick),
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
