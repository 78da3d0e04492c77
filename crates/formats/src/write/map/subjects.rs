//! The constructors of [`Drawing`], one for each kind of answer that can be mapped. Each decides which value is shown,
//! in which unit, and under which title.

use super::drawing::{Better, Drawing};
use super::measure::{Measure, Unit};
use super::numbers::{quantile, readable};
use super::scene::Scene;

/// The columns of a summary, each with an entry for each source.
#[derive(Clone, Copy)]
pub struct Totals<'a> {
    /// The number of targets that the source reaches, not counting itself.
    pub reachable: &'a [u64],
    /// The sum of the distances to those targets.
    pub total: &'a [f64],
    /// Whether each source is itself one of the targets. `reachable` does not count that target.
    pub is_target: &'a [bool],
    /// The sum of the masses of the targets in reach, if the targets have masses.
    pub mass: Option<&'a [f64]>,
    /// The decay rate, if each mass was weighted by exp(-rate × distance).
    pub decay: Option<f64>,
}

impl Drawing {
    /// Creates a drawing of values that the user has computed. They are shown unchanged, under `heading` and without a
    /// title.
    pub fn of_values(values: &[f64], better: Better, heading: Option<&str>) -> Self {
        Self {
            title: String::new(),
            heading: heading.unwrap_or_default().to_owned(),
            values: values.to_vec(),
            better,
            are_counts: are_whole(values),
            no_path_label: Measure::default().no_path_label(),
        }
    }

    /// Creates a drawing of each source's distance to its nearest target. A distance is infinite if the source reaches
    /// no target.
    pub fn of_nearest(distances: &[f64], measure: &Measure) -> Self {
        let quantity = measure.unit.quantity();
        let title = phrase([Some(quantity), measure.means(), Some("to the nearest destination")]);
        let drawing = Self::of_distances(distances, quantity, measure);
        Self { title, are_counts: measure.unit == Unit::Links, ..drawing }
    }

    /// Creates a drawing of a summary. It shows the mass in reach if the summary has masses. Otherwise it shows the
    /// number of targets in reach if there is a radius, and the mean distance if there is none.
    pub fn of_summary(totals: Totals<'_>, measure: &Measure, scene: &Scene<'_>) -> Self {
        match totals.mass {
            Some(mass) => Self::of_mass(mass, totals, measure),
            None if measure.within().is_some() => Self::of_reach(totals, measure, scene),
            None => Self::of_mean_distance(totals, measure, scene),
        }
    }

    fn of_distances(distances: &[f64], quantity: &str, measure: &Measure) -> Self {
        // We go by the 90th percentile, so that a few long trips do not decide the unit.
        let usual_longest = quantile(distances.iter().copied().filter(|distance| distance.is_finite()), 0.9);
        let (unit, divisor) = measure.unit.suited_to(usual_longest);
        // A formula gets a line of its own, so that it is not wrapped at its first space.
        let in_unit = unit.name().map(|name| format!("{}({name})", if name.contains(' ') { '\n' } else { ' ' }));
        Self {
            title: String::new(),
            heading: phrase([Some(quantity)]) + &in_unit.unwrap_or_default(),
            values: distances.iter().map(|distance| distance / divisor).collect(),
            better: Better::Low,
            are_counts: false,
            no_path_label: measure.no_path_label(),
        }
    }

    fn of_mass(mass: &[f64], Totals { reachable, decay, .. }: Totals<'_>, measure: &Measure) -> Self {
        // A source that reaches no other target still has its own mass, if it is a target.
        let value = |(&mass, &reachable)| if reachable == 0 && mass == 0.0 { f64::INFINITY } else { mass };
        let values: Vec<_> = mass.iter().zip(reachable).map(value).collect();
        let (mut title, mut heading) = in_reach("mass", measure);
        if let Some(rate) = decay {
            let distance = match &measure.unit {
                Unit::Named(name) if !name.chars().all(|it| it.is_alphanumeric() || it == '_') => format!("({name})"),
                unit => unit.name().unwrap_or("distance").to_owned(),
            };
            title += &format!(", discounted by {}", measure.unit.quantity());
            heading += &format!(", each amount weighted by exp(−{} × {distance})", readable(rate));
        }
        let (are_counts, no_path_label) = (are_whole(&values), measure.no_path_label());
        Self { title, heading, values, better: Better::High, are_counts, no_path_label }
    }

    fn of_reach(Totals { reachable, is_target, .. }: Totals<'_>, measure: &Measure, scene: &Scene<'_>) -> Self {
        // A summary does not count the source itself. But a junction that has a clinic has that clinic in reach, so
        // the map counts it.
        let are_separate = !scene.separate_destinations().is_empty();
        let value = |(&others, &is_target): (&u64, &bool)| match others + u64::from(is_target && are_separate) {
            0 => f64::INFINITY,
            count => count as f64,
        };
        let values = reachable.iter().zip(is_target).map(value).collect();
        let (title, heading) = in_reach(targets_noun(scene), measure);
        Self { title, heading, values, better: Better::High, are_counts: true, no_path_label: measure.no_path_label() }
    }

    fn of_mean_distance(Totals { reachable, total, .. }: Totals<'_>, measure: &Measure, scene: &Scene<'_>) -> Self {
        // A source on a small island reaches only its neighbours, so its mean would be the best on the map. We show
        // such a source as cut off. The upper quartile stands for the typical source, because it lies on the mainland
        // even if half the sources are on islands.
        let typical = quantile(reachable.iter().filter(|&&count| count > 0).map(|&count| count as f64), 0.75);
        let is_on_island = |count: u64| count > 0 && (count as f64) < typical / 2.0;
        let has_one_destination = scene.destinations.is_some_and(|places| places.len() == 1);
        let mean = |((&count, &total), is_destination): ((&u64, &f64), bool)| match count {
            0 if is_destination && has_one_destination => 0.0,
            _ if count == 0 || is_on_island(count) => f64::INFINITY,
            _ => total / count as f64,
        };
        let means: Vec<_> = reachable.iter().zip(total).zip(scene.sources_on_destinations()).map(mean).collect();

        let quantity = format!("mean {}", measure.unit.quantity());
        let targets =
            if has_one_destination { "the destination".into() } else { format!("all {}", targets_noun(scene)) };
        let mut drawing = Self::of_distances(&means, &quantity, measure);
        drawing.title = phrase([Some(&*quantity), measure.means(), Some("to"), Some(&targets)]);
        if reachable.iter().any(|&count| is_on_island(count)) {
            let most = if scene.destinations.is_some() { "most destinations" } else { "the main network" };
            drawing.no_path_label = format!("cut off from {most}");
        }
        drawing
    }
}

fn targets_noun(scene: &Scene<'_>) -> &'static str {
    if scene.destinations.is_some() { "destinations" } else { "junctions" }
}

/// Returns the title and the legend's heading for a map of how much of `what` is in reach.
fn in_reach(what: &str, measure: &Measure) -> (String, String) {
    let reach = measure.within().unwrap_or_else(|| "in reach".to_owned());
    let heading = phrase([Some(what), Some(&reach)]);
    let title = phrase([Some(&*heading), measure.means()]);
    match &measure.unit {
        // If the unit is unknown, the radius is just a number, so we add the weight's name to explain it.
        Unit::Named(name) if measure.within().is_some() => {
            (format!("{title}, measured in {name}"), format!("{heading}\n({name})"))
        }
        _ => (title, heading),
    }
}

/// Joins the parts that are present with spaces, and capitalises the first letter.
fn phrase<'a>(parts: impl IntoIterator<Item = Option<&'a str>>) -> String {
    let mut phrase = parts.into_iter().flatten().collect::<Vec<_>>().join(" ");
    if let Some(first) = phrase.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    phrase
}

fn are_whole(values: &[f64]) -> bool {
    values.iter().all(|value| !value.is_finite() || value.fract() == 0.0)
}
