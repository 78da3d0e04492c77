//! A logarithmic axis with round ticks. All charts use it, both for times and for ratios.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

use super::canvas::{LINE_HEIGHT, text_width};
use crate::figure::Figure;
use crate::number::exact;

/// The ticks of a decade, from the finest choice to the coarsest.
const TICKS_OF_A_DECADE: [&[f64]; 6] = [
    &[1.0, 1.05, 1.1, 1.15, 1.2, 1.3, 1.4, 1.5, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 8.5, 9.0, 9.5],
    &[1.0, 1.2, 1.5, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0],
    &[1.0, 1.5, 2.0, 3.0, 5.0, 7.0],
    &[1.0, 2.0, 5.0],
    &[1.0, 3.0],
    &[1.0],
];

#[derive(Clone, Debug)]
pub struct Axis {
    pub low: f64,
    pub high: f64,
    pub ticks: Vec<f64>,
}

/// An axis's direction and its least length, which decide how many labels fit.
#[derive(Clone, Copy)]
pub enum Room {
    Across(i32),
    Up(i32),
}

impl Axis {
    pub fn covering(values: impl IntoIterator<Item = f64>, room: Room) -> Self {
        let (low, high) = values.into_iter().fold((f64::MAX, 0.0), |(low, high), at| (at.min(low), at.max(high)));
        let (low, high) = if low > high { (1.0, 10.0) } else { (low.max(1e-30), high.clamp(1e-30, 1e30)) };
        let margin = (high / low).powf(0.06).max(if high / low < 1.01 { 2.1 } else { 1.06 });
        let (low, high) = (low.min(high) / margin, high * margin);

        let ticks_of = |factors: &[f64]| -> Vec<f64> {
            let decades = low.log10().floor() as i32..=high.log10().ceil() as i32;
            let ticks = decades.flat_map(|decade| factors.iter().map(move |factor| factor * 10f64.powi(decade)));
            ticks.filter(|tick| (low..=high).contains(tick)).collect()
        };
        let are_apart = |pair: &[f64]| {
            let (length, needed) = match room {
                Room::Across(length) => (length, (text_width(&exact(pair[0])) + text_width(&exact(pair[1]))) / 2 + 20),
                Room::Up(length) => (length, LINE_HEIGHT),
            };
            (pair[1] / pair[0]).ln() / (high / low).ln() * f64::from(length) >= f64::from(needed)
        };
        let every_nth_decade = (2..).map(|nth| ticks_of(&[1.0]).into_iter().step_by(nth).collect());
        let mut choices = TICKS_OF_A_DECADE.into_iter().map(ticks_of).chain(every_nth_decade);
        let ticks = choices.find(|ticks| ticks.windows(2).all(are_apart)).unwrap_or_default();
        let ticks = if ticks.len() < 2 { vec![round(low * margin), round(high / margin)] } else { ticks };
        Self { low, high, ticks }
    }

    /// Covers the figures with the whole of their intervals, so that no bar runs off the plot.
    pub fn for_figures<'a>(figures: impl Iterator<Item = &'a Figure>, level: Option<f64>, room: Room) -> Self {
        let ends = |figure: &Figure| figure.interval().map_or([figure.value; 2], <[f64; 2]>::from);
        Self::covering(figures.flat_map(ends).chain(level), room)
    }

    pub fn longest_label(&self) -> String {
        self.ticks.iter().map(Self::format).max_by_key(String::len).unwrap_or_default()
    }
}

fn round(value: f64) -> f64 {
    format!("{value:.1e}").parse().unwrap_or(value)
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (start, end): (i32, i32)) -> i32 {
        let share = (value.clamp(self.low, self.high) / self.low).ln() / (self.high / self.low).ln();
        start + (share * f64::from(end - start)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() { Vec::new() } else { self.ticks.clone() }
    }

    fn range(&self) -> Range<f64> {
        self.low..self.high
    }
}

impl ValueFormatter<f64> for Axis {
    fn format(value: &f64) -> String {
        exact(*value)
    }
}
