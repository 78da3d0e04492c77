//! A quantity for each of a list of named things.

use plotters::coord::ranged1d::{BoldPoints, Ranged};
use plotters::style::BLACK;
use plotters::style::text_anchor::HPos;

use super::Style;
use super::axis::{Axis, Room};
use super::canvas::{Chart, GRID, LINE_HEIGHT, Surround, WIDTH, bold_font, fitted, font, text_width};
use crate::Error;
use crate::figure::Figure;
use crate::number::exact;

const WIDEST_LABEL: i32 = WIDTH * 2 / 5;
/// The distance between the marks of one row.
const STAGGER: i32 = 14;

#[derive(Debug)]
pub struct DotChart {
    /// The horizontal axis's title, with its unit.
    pub quantity: &'static str,
    /// The labels of each row's figures. A single figure needs none.
    pub legend: Vec<(String, Style)>,
    pub rows: Vec<DotRow>,
    pub notes: Vec<String>,
    /// A value to rule down the plot.
    pub level: Option<f64>,
}

#[derive(Debug)]
pub struct DotRow {
    /// Shown above the first of the rows that share it.
    pub heading: String,
    pub label: String,
    pub figures: Vec<Option<Figure>>,
}

impl DotChart {
    fn figures(&self) -> impl Iterator<Item = &Figure> + Clone {
        self.rows.iter().flat_map(|row| &row.figures).flatten()
    }
}

/// A label on one line, or broken at its last comma if it is too wide for that.
fn wrapped(label: &str) -> Vec<String> {
    match label.rsplit_once(", ").filter(|_| text_width(label) > WIDEST_LABEL) {
        Some((first, second)) => vec![fitted(&format!("{first},"), WIDEST_LABEL), fitted(second, WIDEST_LABEL)],
        None => vec![fitted(label, WIDEST_LABEL)],
    }
}

impl Chart for DotChart {
    fn is_empty(&self) -> bool {
        self.figures().next().is_none()
    }

    fn svg(&self, synthetic: bool) -> Result<String, Error> {
        let mut surround = Surround {
            legend: self.legend.iter().map(|(label, style)| (label.as_str(), *style)).collect(),
            notes: self.notes.iter().map(String::as_str).collect(),
            synthetic,
        };
        surround.explain(self.figures());
        let labels = self.rows.iter().flat_map(|row| wrapped(&row.label));
        let left = labels.map(|line| text_width(&line)).max().unwrap_or(0) + 48;
        let axis = Axis::for_figures(self.figures(), self.level, Room::Across(WIDTH - left - 50));
        let right = WIDTH - text_width(&axis.longest_label()) / 2 - 8;
        let x = |value: f64| axis.map(&value, (left, right));
        let ticks = axis.key_points(BoldPoints(usize::MAX));

        let spread = STAGGER * self.legend.len().saturating_sub(1) as i32;
        let row_height = |row: &DotRow| (LINE_HEIGHT * wrapped(&row.label).len() as i32).max(spread + 32);
        let height_of = |rows: &[DotRow]| rows.iter().map(row_height).sum::<i32>();
        let sections: Vec<_> = self.rows.chunk_by(|a, b| a.heading == b.heading).collect();
        let rows_height = sections.len() as i32 * (LINE_HEIGHT + 8) + height_of(&self.rows);

        surround.draw(rows_height + 100, |canvas, mut y| {
            for rows in sections {
                let heading = fitted(&rows[0].heading, WIDTH * 5 / 6);
                canvas.text(&heading, (16, y + LINE_HEIGHT / 2 + 6), HPos::Left, bold_font())?;
                y += LINE_HEIGHT + 8;
                let bottom = y + height_of(rows);
                for (value, colour) in ticks.iter().map(|&tick| (tick, GRID)).chain(self.level.map(|at| (at, BLACK))) {
                    canvas.rule((x(value), y), (x(value), bottom), colour)?;
                }
                for row in rows {
                    let middle = y + row_height(row) / 2;
                    let lines = wrapped(&row.label);
                    for (position, line) in lines.iter().enumerate() {
                        let offset = (2 * position as i32 + 1 - lines.len() as i32) * 17;
                        canvas.text(line, (32, middle + offset), HPos::Left, font())?;
                    }
                    canvas.rule((left, middle), (right, middle), GRID)?;
                    for (position, figure) in row.figures.iter().enumerate() {
                        let Some(figure) = figure else { continue };
                        let style = self.legend.get(position).map_or(Style::SWEEP, |entry| entry.1);
                        let level = middle - spread / 2 + STAGGER * position as i32;
                        canvas.figure(figure, style, |at| ((x(at), level), axis.contains(at)))?;
                    }
                    y += row_height(row);
                }
            }
            canvas.rule((left, y), (right, y), BLACK)?;
            for &tick in &ticks {
                canvas.rule((x(tick), y), (x(tick), y + 8), BLACK)?;
                canvas.text(&exact(tick), (x(tick), y + 30), HPos::Center, font())?;
            }
            let middle = ((left + right) / 2).min(WIDTH - text_width(self.quantity) / 2 - 8);
            canvas.text(self.quantity, (middle, y + 74), HPos::Center, font())
        })
    }
}
