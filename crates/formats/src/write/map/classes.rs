//! Sorts a map's values into classes, and gives each class its colour and its label.

use super::breaks::{MOST_CLASSES, round_breaks};
use super::drawing::{Better, Drawing};
use super::numbers::{Interval, readable};

/// The colours from the best class to the worst. This is the viridis scale, which keeps its order in greyscale and for
/// colour-blind readers. Its yellow is darkened so that it shows on white.
const SCALE: [&str; MOST_CLASSES] = ["#e6c700", "#74c94d", "#1fa187", "#2c728e", "#433e85", "#35043f"];
const NO_PATH_COLOUR: &str = "#f0442c";
const NO_VALUE_COLOUR: &str = "#a6a6a6";

/// The class of a source or a road, which decides how it is drawn. Later classes are drawn on top, so that nothing
/// hides the places that are badly served.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    NoValue,
    /// A range of finite values. The number is its *grade*, which counts from 0 for the best range.
    Graded(usize),
    NoPath,
}

pub struct Classes {
    breaks: Vec<f64>,
    /// The least and the greatest finite value, or `None` if there is no finite value.
    span: Option<[f64; 2]>,
    better: Better,
    are_counts: bool,
}

impl Classes {
    pub fn of(&Drawing { ref values, better, are_counts, .. }: &Drawing) -> Self {
        let mut sorted: Vec<_> = values.iter().copied().filter(|value| value.is_finite()).collect();
        sorted.sort_unstable_by(f64::total_cmp);
        let span = sorted.first().zip(sorted.last()).map(|(&least, &greatest)| [least, greatest]);
        let breaks = match span {
            // If the counts span only a few values, each value gets its own class, however rare it is.
            Some([least, greatest]) if are_counts && greatest - least < MOST_CLASSES as f64 => {
                (1..=(greatest - least) as u8).map(|offset| least + f64::from(offset)).collect()
            }
            _ => round_breaks(&sorted, are_counts),
        };
        Self { breaks, span, better, are_counts }
    }

    /// Returns the number of graded classes.
    pub fn count(&self) -> usize {
        self.span.map_or(0, |_| self.breaks.len() + 1)
    }

    pub fn of_value(&self, value: f64) -> Class {
        match value {
            _ if value.is_nan() => Class::NoValue,
            _ if value.is_infinite() => Class::NoPath,
            _ => Class::Graded(self.turned(self.breaks.partition_point(|&bound| bound <= value))),
        }
    }

    pub fn colour(&self, class: Class) -> &'static str {
        match class {
            Class::NoValue => NO_VALUE_COLOUR,
            Class::NoPath => NO_PATH_COLOUR,
            // If there is only one class, it is neither good nor bad, so it gets a colour from the middle.
            Class::Graded(_) if self.breaks.is_empty() => SCALE[2],
            Class::Graded(grade) => SCALE[grade * (SCALE.len() - 1) / self.breaks.len()],
        }
    }

    pub fn label(&self, grade: usize) -> String {
        let ([least, greatest], range) = (self.span.unwrap_or_default(), self.turned(grade));
        let (from, to) = (range.checked_sub(1).map(|below| self.breaks[below]), self.breaks.get(range).copied());
        // Beyond this size, subtracting 1 from a break might not change it.
        if self.are_counts && least.abs().max(greatest.abs()) < 1e15 {
            let (first, last) = (from.unwrap_or(least), to.map_or(greatest, |to| to - 1.0));
            if first == last {
                return readable(first);
            }
            return format!("{} to {}", readable(first), readable(last));
        }
        match (from.map(readable), to.map(readable)) {
            (Some(from), Some(to)) => format!("{from} to under {to}"),
            (Some(from), None) if from == readable(greatest) => from,
            (Some(from), None) => format!("{from} to {}", readable(self.upper_end(greatest))),
            (None, Some(to)) => format!("under {to}"),
            (None, None) => {
                readable(format!("{least:.3e}").parse().ok().filter(|it: &f64| it.is_finite()).unwrap_or(least))
            }
        }
    }

    /// Rounds the greatest value up for the last label. It keeps about as many digits as are needed to tell the value
    /// from the last break.
    fn upper_end(&self, greatest: f64) -> f64 {
        let last_width = greatest - self.breaks.last().unwrap_or(&0.0);
        let fine = Interval::falling_from(last_width, 3)
            .find(|interval| interval.is_power() && interval.size() <= last_width / 3.0);
        let rounded = fine.map(|interval| interval.times(-interval.count_up_to(-greatest)));
        rounded.filter(|&it| it.is_finite() && it >= greatest).unwrap_or(greatest)
    }

    /// Converts a range's position in ascending order to its grade, or a grade to its position.
    fn turned(&self, position: usize) -> usize {
        if self.better == Better::Low { position } else { self.breaks.len() - position }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn classes(values: impl IntoIterator<Item = impl Into<f64>>, better: Better) -> Classes {
        Classes::of(&Drawing::of_values(&values.into_iter().map(Into::into).collect::<Vec<_>>(), better, None))
    }

    fn labels(values: impl IntoIterator<Item = impl Into<f64>>) -> Vec<String> {
        let classes = classes(values, Better::Low);
        (0..classes.count()).map(|grade| classes.label(grade)).collect()
    }

    #[test]
    fn few_counts_have_a_class_each_however_rare() {
        assert_eq!(labels([2; 100].into_iter().chain([1, 3])), ["1", "2", "3"]);
        assert_eq!(labels([2.0 / 3.0]), ["0.6667"]);
        assert!(labels([f64::NAN, f64::INFINITY]).is_empty());
    }

    #[test]
    fn counts_have_whole_ranges_and_other_values_meet_at_their_breaks() {
        assert_eq!(labels(0..3000)[..3], ["0 to 499", "500 to 999", "1,000 to 1,499"]);
        let labels = labels((0..300).map(|hundredths| f64::from(hundredths) / 100.0));
        assert_eq!([&labels[0], &labels[1], &labels[5]], ["under 0.5", "0.5 to under 1", "2.5 to 3"]);
    }

    #[test]
    fn the_last_label_says_how_far_the_values_go() {
        assert_eq!(labels([14.5, 14.5, 23.123]), ["under 20", "20 to 24"]);
    }

    #[test]
    fn a_common_value_leaves_the_other_colours_to_the_rest() {
        assert_eq!(
            labels([0; 900].into_iter().chain(10..60)),
            ["0 to 9", "10 to 19", "20 to 29", "30 to 39", "40 to 49", "50 to 59"]
        );
    }

    #[test]
    fn the_best_values_have_one_colour_at_whichever_end_they_lie() {
        for (better, best, worst) in [(Better::Low, 0.0, 99.0), (Better::High, 99.0, 0.0)] {
            let classes = classes(0..100, better);
            let colours = [best, worst, f64::INFINITY].map(|value| classes.colour(classes.of_value(value)));
            assert_eq!(colours, [SCALE[0], SCALE[5], NO_PATH_COLOUR]);
        }
    }
}
