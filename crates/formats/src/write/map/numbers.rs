//! Numeric helpers for maps: round numbers, quantiles, and the formatting of numbers for people to read.

/// The spacing of a series of round numbers, like that of the ticks on an axis. It is 1, 2, 2.5 or 5 times a power of
/// ten.
#[derive(Clone, Copy)]
pub struct Interval {
    tenths: i64,
    exponent: i32,
}

impl Interval {
    /// Yields intervals in descending order. They cover `powers` powers of ten, starting with the power in which `size`
    /// lies.
    pub fn falling_from(size: f64, powers: i32) -> impl Iterator<Item = Self> {
        let top = size.log10().floor().clamp(-300.0, 308.0) as i32;
        let intervals =
            (0..powers).flat_map(move |fall| [50, 25, 20, 10].map(|tenths| Self { tenths, exponent: top - fall }));
        intervals.filter(|interval| interval.size().is_normal())
    }

    pub fn size(self) -> f64 {
        self.times(1)
    }

    /// Returns `count` times the interval. The result is parsed from its decimal digits, because 3 × 0.1 in binary
    /// would not print as 0.3.
    pub fn times(self, count: i64) -> f64 {
        format!("{}e{}", count.saturating_mul(self.tenths), self.exponent - 1).parse().unwrap_or(f64::NAN)
    }

    /// Returns the largest count whose multiple of the interval is at most `value`.
    pub fn count_up_to(self, value: f64) -> i64 {
        let nearest = (value / self.size()).round().clamp(-1e16, 1e16) as i64;
        nearest - i64::from(self.times(nearest) > value)
    }

    /// Whether the interval is itself a power of ten.
    pub fn is_power(self) -> bool {
        self.tenths == 10
    }

    /// Whether the interval is 2.5 times a power of ten. Its multiples then need one more digit than those of the
    /// others.
    pub fn is_quarter(self) -> bool {
        self.tenths == 25
    }
}

/// Returns the quantile at `share`, which is between 0 and 1. The position among the sorted values is rounded down,
/// without interpolation. The result is 0 if there are no values.
pub fn quantile(values: impl Iterator<Item = f64>, share: f64) -> f64 {
    let mut values: Vec<_> = values.collect();
    let Some(last) = values.len().checked_sub(1) else { return 0.0 };
    *values.select_nth_unstable_by((last as f64 * share) as usize, f64::total_cmp).1
}

/// Formats a number with all its digits, and with commas as thousands separators. Very large and very small numbers get
/// an exponent instead.
pub fn readable(number: f64) -> String {
    let size = number.abs();
    if size != 0.0 && !(1e-6..1e15).contains(&size) {
        return format!("{number:e}");
    }
    let mut text = size.to_string();
    let whole_digits = text.find('.').unwrap_or(text.len());
    (1..whole_digits)
        .rev()
        .filter(|place| (whole_digits - place).is_multiple_of(3))
        .for_each(|place| text.insert(place, ','));
    if number < 0.0 { format!("−{text}") } else { text }
}

/// Formats a count with its noun, such as "1,200 junctions".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", readable(count as f64), if count == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thousands_are_set_apart_and_extremes_get_an_exponent() {
        let texts = [-0.0, 999.0, 1000.0, 1_234_567.25, -25_000.0, 0.0025, 2.5e20, 1e-9].map(readable);
        assert_eq!(texts, ["0", "999", "1,000", "1,234,567.25", "−25,000", "0.0025", "2.5e20", "1e-9"]);
    }
}
