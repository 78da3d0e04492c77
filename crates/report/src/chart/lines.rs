//! A quantity against the number of vertices.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::Style;
use super::axis::{Axis, Room};
use super::canvas::{Chart, GRID, Surround, WIDTH, fitted, font, small_font, text_width};
use crate::Error;
use crate::figure::Figure;

const HEIGHT: i32 = 660;

#[derive(Debug)]
pub struct LineChart {
    /// The vertical axis's title, with its unit.
    pub quantity: &'static str,
    pub lines: Vec<Line>,
    /// The size and the name of the group whose points stand off the lines.
    pub unjoined: Option<(f64, String)>,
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
    pub vertices: f64,
    pub figure: Figure,
    /// A graph of another kind than the line's stands off it.
    pub is_joined: bool,
}

impl LineChart {
    fn points(&self) -> impl Iterator<Item = &Point> + Clone {
        self.lines.iter().flat_map(|line| &line.points)
    }
}

impl Chart for LineChart {
    fn is_empty(&self) -> bool {
        self.points().next().is_none()
    }

    fn svg(&self, synthetic: bool) -> Result<String, Error> {
        let lines = || self.lines.iter().filter(|line| !line.points.is_empty());
        let figures = self.points().map(|point| &point.figure);
        let mut surround = Surround {
            legend: lines().map(|line| (line.label.as_str(), line.style)).collect(),
            notes: Vec::new(),
            synthetic,
        };
        surround.explain(figures.clone());
        let up = Axis::for_figures(figures, self.level, Room::Up(HEIGHT - 126));
        let left = text_width(&up.longest_label()) + 68;
        let sizes = self.points().map(|point| point.vertices.max(1.0));
        let across = Axis::covering(sizes, Room::Across(WIDTH - left - 60));

        surround.draw(HEIGHT, |canvas, top| {
            let area = canvas.area.clone().shrink((0, top), (WIDTH, HEIGHT));
            let mut plot = ChartBuilder::on(&area)
                .margin_top(30)
                .margin_right(text_width(&across.longest_label()) / 4 + 16)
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
                .x_desc("Vertices")
                .y_desc(self.quantity)
                .draw()?;

            let pixel = |vertices: f64, value: f64| plot.backend_coord(&(vertices, value));
            if let Some(level) = self.level {
                canvas.rule(pixel(0.0, level), pixel(f64::MAX, level), BLACK)?;
            }
            if let Some((vertices, name)) = self.unjoined.as_ref().filter(|(vertices, _)| across.contains(*vertices)) {
                let (x, y) = pixel(*vertices, f64::MAX);
                canvas.area.draw(&PathElement::new([(x, y), pixel(*vertices, 0.0)], GRID.mix(0.5).stroke_width(22)))?;
                canvas.text(&fitted(name, WIDTH / 4), (x, y - 16), HPos::Center, small_font())?;
            }
            if self.is_empty() {
                canvas.text("No measurements", (WIDTH / 2, top + HEIGHT / 3), HPos::Center, small_font())?;
            }
            for line in lines() {
                let joined = line.points.iter().filter(|point| point.is_joined);
                let mut through: Vec<_> = joined.map(|point| pixel(point.vertices, point.figure.value)).collect();
                through.sort_unstable();
                through.dedup();
                canvas.line(through, line.style)?;
                for point in &line.points {
                    canvas.figure(&point.figure, line.style, |at| (pixel(point.vertices, at), up.contains(at)))?;
                }
            }
            Ok(())
        })
    }
}
