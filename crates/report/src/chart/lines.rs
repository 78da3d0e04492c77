//! A quantity against the number of vertices.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::axis::Axis;
use super::canvas::{GRID, Surround, WIDTH, font, small_font, text_width};
use super::{Chart, Style};
use crate::Error;
use crate::figure::Figure;

const HEIGHT: i32 = 660;

#[derive(Debug)]
pub struct LineChart {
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
            notes: self.notes.iter().map(String::as_str).collect(),
            synthetic,
        };
        surround.explain(figures.clone());
        let across = Axis::covering(self.points().map(|point| point.vertices.max(1.0)), 6);
        let up = Axis::for_figures(figures, self.level, 9);

        surround.draw(HEIGHT, |canvas, top| {
            let area = canvas.area.clone().shrink((0, top), (WIDTH, HEIGHT));
            let mut plot = ChartBuilder::on(&area)
                .margin_top(20)
                .margin_right(text_width(&across.longest_label()) / 4 + 16)
                .margin_left(8)
                .x_label_area_size(96)
                .y_label_area_size(text_width(&up.longest_label()) + 68)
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
