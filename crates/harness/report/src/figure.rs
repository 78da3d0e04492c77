//! Measured quantities with their bootstrap intervals.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use statrs::distribution::{ContinuousCDF, Normal, StudentsT};

pub const RESAMPLES: usize = 2000;
pub const SEED: u64 = 2014;
/// The share of resamples beyond each end of a 95% interval.
const TAIL: f64 = 0.025;
/// Two values say next to nothing about their spread.
const FEWEST_FOR_AN_INTERVAL: usize = 3;

/// A positive quantity, and what it was in each resample of the measurements.
#[derive(Clone, Debug, Default)]
pub struct Figure {
    pub value: f64,
    /// The value in each resample. The list is empty if there were too few measurements to show a spread.
    resamples: Vec<f64>,
    /// Whether the figure uses a timing that was scaled up from sampled sources.
    pub estimated: bool,
    /// Whether such a timing is of a peer that reported no preprocessing, so that any preprocessing was scaled up too.
    pub scaled_whole: bool,
    /// Whether the figure leaves out a timing that failed.
    pub partial: bool,
}

impl Figure {
    pub fn without_interval(value: f64) -> Self {
        Self { value, ..Self::default() }
    }

    /// The mean of one or more positive values.
    ///
    /// Samples with the same `pairing` and length draw the same positions, so their ratio is a paired bootstrap.
    pub fn mean(sample: &[f64], pairing: &str) -> Self {
        let value = mean(sample);
        if sample.len() < FEWEST_FOR_AN_INTERVAL {
            return Self::without_interval(value);
        }
        let mut random = ChaCha8Rng::seed_from_u64(SEED);
        random.set_stream(pairing.bytes().fold(0, |stream: u64, byte| stream.wrapping_mul(257) ^ u64::from(byte)));
        let widening = small_sample_widening(sample.len());
        let resample = |_| {
            // A `usize` would draw differently on 32-bit platforms.
            let total: f64 = sample.iter().map(|_| sample[random.random_range(0..sample.len() as u32) as usize]).sum();
            value * (total / sample.len() as f64 / value).powf(widening)
        };
        Self { value, resamples: (0..RESAMPLES).map(resample).collect(), ..Self::default() }
    }

    /// Applies a formula to the figures' values, and to each of their resamples.
    pub fn combine(figures: &[Self], formula: impl Fn(&[f64]) -> f64) -> Option<Self> {
        let count = figures.iter().map(|figure| figure.resamples.len()).min()?;
        let apply = |pick: &dyn Fn(&Self) -> f64| formula(&figures.iter().map(pick).collect::<Vec<_>>());
        Some(Self {
            value: apply(&|figure| figure.value),
            resamples: (0..count).map(|index| apply(&|figure| figure.resamples[index])).collect(),
            estimated: figures.iter().any(|figure| figure.estimated),
            scaled_whole: figures.iter().any(|figure| figure.scaled_whole),
            partial: figures.iter().any(|figure| figure.partial),
        })
    }

    /// A value that has the same relative spread as `other`.
    pub fn spread_like(value: f64, other: &Self) -> Self {
        let resamples = other.resamples.iter().map(|resample| value * resample / other.value).collect();
        Self { value, resamples, ..Self::default() }
    }

    /// Adds the relative spread of `other`, if that has one, to this figure's own.
    pub fn widened_by(mut self, other: &Self) -> Self {
        self.resamples.iter_mut().zip(&other.resamples).for_each(|(own, resample)| *own *= resample / other.value);
        self
    }

    /// Removes the marks of an estimate.
    pub fn measured(self) -> Self {
        Self { estimated: false, scaled_whole: false, ..self }
    }

    pub fn over(self, divisor: Self) -> Self {
        Self::combine(&[self, divisor], |pair| pair[0] / pair[1]).expect("there are two figures")
    }

    /// Returns the 95% confidence interval, which spans the central 95% of the resamples.
    pub fn interval(&self) -> Option<(f64, f64)> {
        let last = self.resamples.len().checked_sub(1)?;
        let mut sorted = self.resamples.clone();
        sorted.sort_by(f64::total_cmp);
        let outside = (TAIL * sorted.len() as f64) as usize;
        Some((sorted[outside].min(self.value), sorted[last - outside].max(self.value)))
    }

    /// Whether the figure is above `level`, or `None` if its interval includes `level` or it has none.
    pub fn is_above(&self, level: f64) -> Option<bool> {
        let (low, high) = self.interval()?;
        (low > level || high < level).then_some(low > level)
    }
}

/// A plain percentile interval is too narrow for a few values, because it takes their spread as known.
/// This factor stretches it, on the log scale, as Student's interval stretches the normal one.
fn small_sample_widening(count: usize) -> f64 {
    let freedom = (count - 1) as f64;
    let student = StudentsT::new(0.0, 1.0, freedom).expect("there are two values or more");
    (count as f64 / freedom).sqrt() * student.inverse_cdf(TAIL) / Normal::standard().inverse_cdf(TAIL)
}

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

pub fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_interval_agrees_with_students_on_a_narrow_sample() {
        let sample = [98.0, 101.0, 99.0, 103.0, 100.0, 97.0, 102.0, 100.0, 99.0, 101.0];
        // The standard error is sqrt(30 / 9 / 10), and tables give 2.262 for nine degrees of freedom.
        let half_width = 2.262 * (1.0f64 / 3.0).sqrt();
        let (low, high) = Figure::mean(&sample, "").interval().unwrap();
        assert!((100.0 - low - half_width).abs() < 0.15 && (high - 100.0 - half_width).abs() < 0.15, "{low} {high}");
    }

    #[test]
    fn about_95_of_100_intervals_hold_the_true_mean() {
        let mut random = ChaCha8Rng::seed_from_u64(1);
        for count in [3, 5, 10] {
            let covers = |_: &usize| {
                let mut bell = |_| (0..6).map(|_| random.random_range(0.8..1.2)).sum();
                let sample: Vec<f64> = (0..count).map(&mut bell).collect();
                Figure::mean(&sample, "").is_above(6.0).is_none()
            };
            let covered = (0..400).filter(covers).count();
            assert!((360..=394).contains(&covered), "{covered} of 400 with {count} values");
        }
    }

    #[test]
    fn pairing_cancels_what_two_samples_share() {
        let (slow, fast) = ([3.0, 30.0, 12.0, 6.0], [1.0, 10.0, 4.0, 2.0]);
        let (low, high) = Figure::mean(&slow, "a").over(Figure::mean(&fast, "a")).interval().unwrap();
        assert!(high - low < 1e-9 && (low - 3.0).abs() < 1e-9);
        let (low, high) = Figure::mean(&slow, "a").over(Figure::mean(&fast, "b")).interval().unwrap();
        assert!(low < 1.5 && high > 6.0);
    }

    #[test]
    fn two_values_give_no_interval_nor_does_a_ratio_with_them() {
        let three = Figure::mean(&[1.0, 2.0, 4.0], "");
        assert!(three.interval().is_some());
        assert_eq!(Figure::mean(&[1.0, 2.0], "").over(three).interval(), None);
    }
}
