//! A dot chart: one labelled row for each thing, with its values on a shared horizontal axis.

use plotters::coord::ranged1d::Ranged;
use plotters::style::BLACK;
use plotters::style::text_anchor::HPos;

use super::axis::{Axis, Room};
use super::canvas::{GRID, LINE_HEIGHT, WIDTH, bold_font, fitted, font, text_width, wrapped};
use super::pgfplots::{LINE_WIDTH, Plot, length};
use super::surround::marked;
use super::{Chart, Style, Surround};
use crate::Error;
use crate::escape::latex;
use crate::figure::Figure;
use crate::number::{exact, precise};
use crate::table::Role::{Measured, Plain};
use crate::table::{Table, cells};

const WIDEST_LABEL: i32 = WIDTH * 2 / 5;
const LABEL_LINE_HEIGHT: i32 = 34;
const HEADING_HEIGHT: i32 = LINE_HEIGHT + 8;
/// The distance between the marks of one row.
const STAGGER: i32 = 14;

#[derive(Debug, Default)]
pub struct DotChart {
    /// The horizontal axis's title, with its unit.
    pub quantity: &'static str,
    /// The labels of each row's dots. A single dot needs none.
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
    /// In the order of the legend.
    pub dots: Vec<Option<Dot>>,
}

pub type Dot = (Figure, Style);

/// Rows under one heading. Heights count down from the top of the plot.
struct Section<'a> {
    heading: String,
    top: i32,
    bottom: i32,
    rows: Vec<PlacedRow<'a>>,
}

struct PlacedRow<'a> {
    middle: i32,
    /// Each line of the label, and each dot, with its height.
    label: Vec<(String, i32)>,
    dots: Vec<(&'a Dot, i32)>,
}

impl DotRow {
    /// A label that is too wide for one line is broken before its bracket, if it has one.
    fn label_lines(&self) -> Vec<String> {
        let label = marked(&self.label, self.dots.iter().flatten().map(|dot| &dot.0));
        let bracket = label.find(" (").filter(|_| text_width(&label) > WIDEST_LABEL);
        let parts = bracket.map_or(vec![&label[..]], |at| vec![&label[..at], &label[at + 1..]]);
        parts.into_iter().flat_map(|part| wrapped(part, WIDEST_LABEL)).collect()
    }
}

impl DotChart {
    fn figures(&self) -> impl Iterator<Item = &Figure> + Clone {
        self.rows.iter().flat_map(|row| &row.dots).flatten().map(|dot| &dot.0)
    }

    /// The axis, and the room left of it.
    fn axis(&self) -> (Axis, i32) {
        let labels = self.rows.iter().flat_map(|row| row.label_lines());
        let left = labels.map(|line| text_width(&line)).max().unwrap_or(0) + 48;
        (Axis::for_figures(self.figures(), self.level, Room::Across(WIDTH - left - 50)), left)
    }

    fn sections(&self) -> Vec<Section<'_>> {
        let (spread, mut y) = (STAGGER * self.legend.len().saturating_sub(1) as i32, 0);
        let mut sections = Vec::new();
        for rows in self.rows.chunk_by(|a, b| a.heading == b.heading) {
            y += HEADING_HEIGHT;
            let (top, mut placed) = (y, Vec::new());
            for row in rows {
                let lines = row.label_lines();
                let label_spread = LABEL_LINE_HEIGHT * (lines.len() as i32 - 1);
                let height = (label_spread + LINE_HEIGHT + 4).max(spread + 32);
                let middle = y + height / 2;
                let label = lines.into_iter().zip((middle - label_spread / 2..).step_by(LABEL_LINE_HEIGHT as usize));
                let dots = row.dots.iter().zip((middle - spread / 2..).step_by(STAGGER as usize));
                let dots = dots.filter_map(|(dot, level)| Some((dot.as_ref()?, level))).collect();
                placed.push(PlacedRow { middle, label: label.collect(), dots });
                y += height;
            }
            sections.push(Section { heading: fitted(&rows[0].heading, WIDTH - 32), top, bottom: y, rows: placed });
        }
        sections
    }
}

impl Chart for DotChart {
    fn surround(&self) -> Surround {
        Surround { legend: self.legend.clone(), notes: self.notes.clone(), ..Surround::default() }
            .explaining(self.figures())
    }

    fn points(&self) -> Table {
        let columns = [("section", "", Plain), ("row", "", Plain), ("series", "", Plain), ("value", "", Measured)];
        let mut table = Table::new(self.quantity, &columns);
        for row in &self.rows {
            for (position, dot) in row.dots.iter().enumerate() {
                let Some((figure, _)) = dot else { continue };
                let series = self.legend.get(position).map(|entry| entry.0.as_str());
                table.row(cells![row.heading.as_str(), row.label.as_str(), series, figure.clone()]);
            }
        }
        table
    }

    fn svg(&self, surround: &Surround) -> Result<String, Error> {
        let ((axis, left), sections) = (self.axis(), self.sections());
        let right = WIDTH - text_width(&axis.longest_label()) / 2 - 8;
        let x = |value: f64| axis.map(&value, (left, right));
        let height = sections.last().map_or(0, |section| section.bottom);

        surround.draw(height + 100, |canvas, y| {
            for section in &sections {
                canvas.text(&section.heading, (16, y + section.top - 23), HPos::Left, bold_font())?;
                let rules = axis.ticks.iter().map(|&tick| (tick, GRID)).chain(self.level.map(|at| (at, BLACK)));
                for (value, colour) in rules {
                    canvas.rule((x(value), y + section.top), (x(value), y + section.bottom), colour)?;
                }
                for row in &section.rows {
                    for (line, level) in &row.label {
                        canvas.text(line, (32, y + level), HPos::Left, font())?;
                    }
                    canvas.rule((left, y + row.middle), (right, y + row.middle), GRID)?;
                    for ((figure, style), level) in &row.dots {
                        canvas.figure(figure, *style, |value| (x(value), y + level))?;
                    }
                }
            }
            let y = y + height;
            canvas.rule((left, y), (right, y), BLACK)?;
            for &tick in &axis.ticks {
                canvas.rule((x(tick), y), (x(tick), y + 8), BLACK)?;
                canvas.text(&exact(tick), (x(tick), y + 30), HPos::Center, font())?;
            }
            let middle = ((left + right) / 2).min(WIDTH - text_width(self.quantity) / 2 - 8);
            canvas.text(self.quantity, (middle, y + 74), HPos::Center, font())
        })
    }

    fn pgfplots(&self, surround: &Surround) -> String {
        let ((axis, left), sections) = (self.axis(), self.sections());
        let height = sections.last().map_or(HEADING_HEIGHT, |section| section.bottom);
        let mut plot = Plot::default();
        plot.option(format!("width={LINE_WIDTH}-{}, height={}", length(left + 60), length(height)));
        plot.axis('x', &axis, self.quantity);
        // The grid is drawn by hand, so that it stops at each heading.
        plot.option(format!("xmajorgrids=false, ymin=0, ymax={height}, y dir=reverse, hide y axis"));
        let text = |plot: &mut Plot, text: &str, indent: i32, level: i32, font: &str| {
            let place = format!("([xshift=-{}]axis cs:{},{level})", length(left - indent), precise(axis.low));
            plot.command(format!(r"\node[anchor=mid west, inner sep=0pt] at {place} {{{font}{}}};", latex(text)));
        };
        for section in &sections {
            text(&mut plot, &section.heading, 0, section.top - 23, r"\bfseries ");
            let rules = axis.ticks.iter().map(|&tick| (tick, "black!13")).chain(self.level.map(|at| (at, "black")));
            for (value, colour) in rules {
                plot.rule(colour, [(value, section.top.into()), (value, section.bottom.into())]);
            }
            for row in &section.rows {
                row.label.iter().for_each(|(line, level)| text(&mut plot, line, 16, *level, ""));
                plot.rule("black!13", [(axis.low, row.middle.into()), (axis.high, row.middle.into())]);
                for &((figure, style), level) in &row.dots {
                    plot.figure(figure, *style, |value| (value, level.into()));
                }
            }
        }
        plot.finish(surround, &length(left), "0pt")
    }
}
