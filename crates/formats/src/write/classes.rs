//! The classes that a map sorts its values into, with their colours and labels.

/// From the viridis scale, which keeps its order in grey and for the colour-blind. Its palest end is left out.
const COLOURS: [&str; 6] = ["#440154", "#414487", "#2a788e", "#22a884", "#7ad151", "#e3cf1c"];
const GREY: &str = "#c8c8c8";

struct Class {
    /// A class reaches from its bound to under the next one.
    bound: f64,
    least: f64,
    greatest: f64,
}

/// A class for each value if they are few, and otherwise classes with about as many values each.
pub struct Classes(Vec<Class>);

impl Classes {
    pub fn of(values: impl Iterator<Item = f64>) -> Self {
        let mut values: Vec<_> = values.filter(|value| value.is_finite()).collect();
        values.sort_unstable_by(f64::total_cmp);
        let are_few = values.chunk_by(|a, b| a == b).nth(COLOURS.len()).is_none();
        let (mut classes, mut rest) = (Vec::new(), &values[..]);
        let mut next_bound = values.first().copied();
        while let Some(bound) = next_bound {
            // A value that is very common fills a class, and the later classes share what is left.
            let classes_left = COLOURS.len() - classes.len();
            let share = if are_few { 0 } else { rest.len() / classes_left };
            let alike = rest.partition_point(|&value| rounded(value) <= rounded(rest[0]));
            next_bound = rest.get(share.max(alike)).map(|&value| rounded(value).min(value));
            let own;
            (own, rest) = rest.split_at(rest.partition_point(|&value| next_bound.is_none_or(|next| value < next)));
            classes.push(Class { bound, least: own[0], greatest: own[own.len() - 1] });
        }
        Self(classes)
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn of_value(&self, value: f64) -> Option<usize> {
        value.is_finite().then(|| self.0.partition_point(|class| class.bound <= value).saturating_sub(1))
    }

    pub fn colour(&self, class: Option<usize>) -> &'static str {
        class.map_or(GREY, |class| COLOURS[class * (COLOURS.len() - 1) / (self.count() - 1).max(1)])
    }

    pub fn label(&self, class: usize) -> String {
        let Class { bound, least, greatest } = self.0[class];
        match self.0.get(class + 1) {
            _ if rounded(least) == rounded(greatest) => rounded(least).to_string(),
            Some(next) => format!("{} to under {}", rounded(bound), rounded(next.bound)),
            None => format!("{} to {}", rounded(bound), rounded(greatest)),
        }
    }
}

/// To three digits.
fn rounded(value: f64) -> f64 {
    format!("{value:.2e}").parse().unwrap_or(value)
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    fn labels(values: impl Iterator<Item = u32>) -> Vec<String> {
        let classes = Classes::of(values.map(f64::from));
        (0..classes.count()).map(|class| classes.label(class)).collect()
    }

    #[test]
    fn few_values_have_a_class_each_however_rare() {
        assert_eq!(labels([0; 100].into_iter().chain([1])), ["0", "1"]);
        assert_eq!(labels([1236; 100].into_iter().chain([0, 5, 9000])), ["0", "5", "1240", "9000"]);
        assert!(labels(std::iter::empty()).is_empty());
    }

    #[test]
    fn a_common_value_leaves_the_other_colours_to_the_rest() {
        assert_eq!(
            labels([0; 900].into_iter().chain(10..60)),
            ["0", "10 to under 20", "20 to under 30", "30 to under 40", "40 to under 50", "50 to 59"]
        );
    }

    #[test]
    fn every_value_lies_in_its_class_and_no_class_lacks_a_colour() {
        let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for _ in 0..2000 {
            let (start, step) = (random.random_range(-2000.0..2000.0), 10f64.powi(random.random_range(-2..3)));
            let count = random.random_range(1..30);
            let values: Vec<_> = (0..count).map(|_| start + step * f64::from(random.random_range(0..12))).collect();
            let classes = Classes::of(values.iter().copied());
            assert!(classes.count() <= COLOURS.len(), "{values:?}");
            for value in &values {
                let class = &classes.0[classes.of_value(*value).unwrap()];
                assert!((class.least..=class.greatest).contains(value), "{values:?}");
            }
        }
    }
}
