//! A quantity for each of a list of named things.

use plotters::coord::ranged1d::{BoldPoints, Ranged};
use plotters::style::BLACK;
use plotters::style::text_anchor::HPos;

use super::axis::Axis;
use super::canvas::{GRID, LINE_HEIGHT, Surround, WIDTH, bold_font, fitted, font, text_width};
use super::{Chart, Style};
use crate::Error;
use crate::figure::Figure;
use crate::number::exact;

const WIDEST_LABEL: i32 = WIDTH / 2;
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
        let axis = Axis::for_figures(self.figures(), self.level, 5);
        let labels = self.rows.iter().map(|row| text_width(&row.label).min(WIDEST_LABEL));
        let (left, right) = (labels.max().unwrap_or(0) + 48, WIDTH - text_width(&axis.longest_label()) / 2 - 8);
        let x = |value: f64| axis.map(&value, (left, right));
        let ticks = axis.key_points(BoldPoints(usize::MAX));

        let spread = STAGGER * self.legend.len().saturating_sub(1) as i32;
        let row_height = LINE_HEIGHT.max(spread + 32);
        let sections: Vec<_> = self.rows.chunk_by(|a, b| a.heading == b.heading).collect();
        let rows_height = sections.len() as i32 * (LINE_HEIGHT + 8) + self.rows.len() as i32 * row_height;

        surround.draw(rows_height + 100, |canvas, mut y| {
            for rows in sections {
                let heading = fitted(&rows[0].heading, WIDTH * 5 / 6);
                canvas.text(&heading, (16, y + LINE_HEIGHT / 2 + 6), HPos::Left, bold_font())?;
                y += LINE_HEIGHT + 8;
                let bottom = y + rows.len() as i32 * row_height;
                for (value, colour) in ticks.iter().map(|&tick| (tick, GRID)).chain(self.level.map(|at| (at, BLACK))) {
                    canvas.rule((x(value), y), (x(value), bottom), colour)?;
                }
                for row in rows {
                    let middle = y + row_height / 2;
                    canvas.text(&fitted(&row.label, WIDEST_LABEL), (32, middle), HPos::Left, font())?;
                    canvas.rule((left, middle), (right, middle), GRID)?;
                    for (position, figure) in row.figures.iter().enumerate() {
                        let Some(figure) = figure else { continue };
                        let style = self.legend.get(position).map_or(Style::SWEEP, |entry| entry.1);
                        let level = middle - spread / 2 + STAGGER * position as i32;
                        canvas.figure(figure, style, |at| ((x(at), level), axis.contains(at)))?;
                    }
                    y += row_height;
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
