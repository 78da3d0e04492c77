//! A line chart of a quantity against the number of vertices.

use plotters::coord::ranged1d::Ranged;
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::axis::{Axis, Room};
use super::canvas::{GRID, WIDTH, fitted, font, small_font, text_width};
use super::pgfplots::{LINE_WIDTH, Plot, length};
use super::surround::marked;
use super::{Chart, Style, Surround};
use crate::Error;
use crate::escape::latex;
use crate::figure::Figure;
use crate::group::distinct;
use crate::number::precise;
use crate::table::Role::{Measured, Plain};
use crate::table::{Cell, Table, cells};

/// The height of the plot with its axes, but without the names of its bands.
const HEIGHT: i32 = 640;
const BAND_NAME_HEIGHT: i32 = 32;
/// More names than this would bury the plot.
const MOST_BANDS: usize = 6;
const SIZE_TITLE: &str = "Vertices in the graph";

#[derive(Debug)]
pub struct LineChart {
    pub title: Option<String>,
    /// The vertical axis's title, with its unit.
    pub quantity: &'static str,
    pub lines: Vec<Line>,
    pub notes: Vec<String>,
    /// A value to rule across the plot.
    pub level: Option<f64>,
}

#[derive(Debug)]
pub struct Line {
    pub label: String,
    pub style: Style,
    pub points: Vec<Point>,
}

#[derive(Debug)]
pub struct Point {
    pub group: String,
    pub vertices: f64,
    pub figure: Figure,
    /// A group of another kind than the line's stands off the line, on a band with this name.
    pub band: Option<String>,
}

/// A stripe behind the points of one group.
struct Band {
    name: String,
    vertices: f64,
    /// How many lines above the plot its name stands, so that names do not overlap.
    tier: i32,
    /// How far right of the stripe the name's middle is, so that the name stays inside the chart.
    shift: i32,
}

impl Line {
    /// The coordinates that the line passes through, from left to right.
    fn path(&self) -> Vec<(f64, f64)> {
        let joined = self.points.iter().filter(|point| point.band.is_none());
        let mut path: Vec<_> = joined.map(|point| (point.vertices, point.figure.value)).collect();
        path.sort_by(|a, b| a.0.total_cmp(&b.0));
        path
    }
}

impl LineChart {
    fn all_points(&self) -> impl Iterator<Item = &Point> + Clone {
        self.lines.iter().flat_map(|line| &line.points)
    }

    /// The horizontal and the vertical axis, and the room left of the plot.
    fn axes(&self) -> (Axis, Axis, i32) {
        let up = Axis::for_figures(self.all_points().map(|point| &point.figure), self.level, Room::Up(HEIGHT - 110));
        let left = text_width(&up.longest_label()) + 68;
        (Axis::covering(self.all_points().map(|point| point.vertices), Room::Across(WIDTH - left - 60)), up, left)
    }

    fn bands(&self, across: &Axis, left: i32) -> Vec<Band> {
        // A group's band is where the last line has it, since the published figures come first and have other sizes.
        let names = distinct(self.all_points().filter_map(|point| point.band.as_ref()));
        let place = |name: &String| self.all_points().filter(|point| point.band.as_ref() == Some(name)).last();
        let mut places: Vec<_> = names.into_iter().filter_map(|name| Some((name, place(name)?.vertices))).collect();
        if places.len() > MOST_BANDS {
            return Vec::new();
        }
        places.sort_by(|a, b| a.1.total_cmp(&b.1));
        let mut ends_of_tiers = Vec::new();
        let band = |(name, vertices): (&String, f64)| {
            let name = fitted(name, WIDTH * 3 / 4);
            let (x, half) = (across.map(&vertices, (left + 8, WIDTH - 40)), text_width(&name) * 2 / 5);
            let middle = x.clamp(left + half, WIDTH - half - 8);
            let tier = ends_of_tiers.iter().position(|&end| end + 16 < middle - half).unwrap_or(ends_of_tiers.len());
            ends_of_tiers.resize(ends_of_tiers.len().max(tier + 1), 0);
            ends_of_tiers[tier] = middle + half;
            Band { name, vertices, tier: tier as i32, shift: middle - x }
        };
        places.into_iter().map(band).collect()
    }
}

fn room_above(bands: &[Band]) -> i32 {
    bands.iter().map(|band| (band.tier + 1) * BAND_NAME_HEIGHT).max().unwrap_or(0)
}

impl Chart for LineChart {
    fn surround(&self) -> Surround {
        let drawn = self.lines.iter().filter(|line| !line.points.is_empty());
        let label = |line: &Line| marked(&line.label, line.points.iter().map(|point| &point.figure));
        let legend = drawn.map(|line| (label(line), line.style)).collect();
        Surround { title: self.title.clone(), legend, notes: self.notes.clone(), ..Surround::default() }
            .explaining(self.all_points().map(|point| &point.figure))
    }

    fn points(&self) -> Table {
        let columns = [("series", "", Plain), ("group", "", Plain), ("vertices", "", Plain), ("value", "", Measured)];
        let mut table = Table::new(self.quantity, &columns);
        for line in &self.lines {
            for Point { group, vertices, figure, .. } in &line.points {
                table.row(cells![line.label.as_str(), group.as_str(), Cell::Exact(*vertices), figure.clone()]);
            }
        }
        table
    }

    fn svg(&self, surround: &Surround) -> Result<String, Error> {
        let (across, up, left) = self.axes();
        let bands = self.bands(&across, left);
        let height = HEIGHT + room_above(&bands);
        surround.draw(height, |canvas, top| {
            let area = canvas.area.clone().shrink((0, top), (WIDTH, height));
            let mut plot = ChartBuilder::on(&area)
                .margin_top(14 + room_above(&bands))
                .margin_right(text_width(&across.longest_label()) / 3 + 16)
                .margin_left(8)
                .x_label_area_size(96)
                .y_label_area_size(left)
                .build_cartesian_2d(across.clone(), up.clone())?;
            plot.configure_mesh()
                .bold_line_style(GRID.stroke_width(2))
                .axis_style(BLACK.stroke_width(2))
                .set_all_tick_mark_size(8)
                .label_style(font())
                .axis_desc_style(font())
                .x_desc(SIZE_TITLE)
                .y_desc(self.quantity)
                .draw()?;

            let pixel = |vertices: f64, value: f64| plot.backend_coord(&(vertices, value));
            let tip = |band: &Band| {
                let (x, y) = pixel(band.vertices, up.high);
                (x, y - band.tier * BAND_NAME_HEIGHT)
            };
            for band in &bands {
                let stripe = [tip(band), pixel(band.vertices, up.low)];
                canvas.area.draw(&PathElement::new(stripe, GRID.mix(0.5).stroke_width(22)))?;
            }
            for band in &bands {
                canvas.text(&band.name, (tip(band).0 + band.shift, tip(band).1 - 16), HPos::Center, small_font())?;
            }
            if let Some(level) = self.level {
                canvas.rule(pixel(across.low, level), pixel(across.high, level), BLACK)?;
            }
            if self.all_points().next().is_none() {
                canvas.text("No measurements", (WIDTH / 2, top + HEIGHT / 3), HPos::Center, small_font())?;
            }
            // The first line is drawn last, so that nothing covers it.
            for line in self.lines.iter().rev() {
                let mut through: Vec<_> = line.path().into_iter().map(|(x, y)| pixel(x, y)).collect();
                through.dedup();
                canvas.line(through, line.style)?;
                for point in &line.points {
                    canvas.figure(&point.figure, line.style, |value| pixel(point.vertices, value))?;
                }
            }
            Ok(())
        })
    }

    fn pgfplots(&self, surround: &Surround) -> String {
        let (across, up, left) = self.axes();
        let (bands, mut plot) = (self.bands(&across, left), Plot::default());
        plot.option(format!("width={LINE_WIDTH}-{}, height=0.52*{LINE_WIDTH}, axis on top=false", length(left + 72)));
        plot.axis('x', &across, SIZE_TITLE);
        plot.axis('y', &up, self.quantity);
        let tip = |band: &Band, shift: i32| {
            let (x, y) = (length(shift), length(band.tier * BAND_NAME_HEIGHT));
            format!("([xshift={x}, yshift={y}]axis cs:{},{})", precise(band.vertices), precise(up.high))
        };
        for band in &bands {
            let foot = format!("(axis cs:{},{})", precise(band.vertices), precise(up.low));
            plot.command(format!(r"\draw[black, opacity=0.07, line width=5.5pt] {foot} -- {};", tip(band, 0)));
            let (place, name) = (tip(band, band.shift), latex(&band.name));
            plot.command(format!(
                r"\node[anchor=base, yshift=2.5pt, inner sep=0pt, font=\scriptsize] at {place} {{{name}}};"
            ));
        }
        if let Some(level) = self.level {
            plot.rule("black", [(across.low, level), (across.high, level)]);
        }
        for line in self.lines.iter().rev() {
            plot.line(line.style, &line.path());
            line.points
                .iter()
                .for_each(|point| plot.figure(&point.figure, line.style, |value| (point.vertices, value)));
        }
        plot.finish(surround, &length(left), &length(room_above(&bands) + 4))
    }
}
