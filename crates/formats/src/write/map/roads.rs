//! Draws the roads that lie inside a frame, as SVG paths.

use std::collections::{BTreeMap, HashSet};
use std::fmt::Write as _;
use std::io::{self, Write};

use reknit_network::Point;
use reknit_network::internal::Map;

use super::classes::{Class, Classes};
use super::frame::{Frame, Position};

const BACKGROUND_COLOUR: &str = "#c6c6c6";
/// A bend that is closer than this to the previous point cannot be seen, and is left out. This is in frame units.
const SHORTEST_SEGMENT: f64 = 6.0;
/// The length at which a new `<path>` is started. XML parsers limit the length of an attribute, and viewers are slow on
/// very long paths.
const PATH_BYTES: usize = 1 << 16;

/// The side of a grid cell, in frame units. We estimate the area that has roads by counting the cells that they touch.
const CELL: i32 = 160;
/// The share of that area which the roads' strokes should cover. With more, dense streets would run into one another.
const COVERED_SHARE: f64 = 0.24;

/// The SVG path data of all lines that share one colour and width.
#[derive(Default)]
pub struct Paths {
    /// The paths that have reached `PATH_BYTES`.
    full: Vec<String>,
    /// The path that is being extended.
    open: String,
    /// The position at which the last line ended.
    pen: Position,
    /// The total length of all lines, in frame units.
    length: f64,
    /// The grid cells that the lines run through.
    cells: HashSet<Position>,
}

impl Paths {
    fn add_road(&mut self, map: &Map, road: usize, frame: &Frame) {
        self.add_points(map.line(road).filter_map(|place| frame.locate(place)), frame);
    }

    /// Adds a line through these points, clipped to the frame. The points are in frame units.
    pub fn add_points(&mut self, points: impl Iterator<Item = Point>, frame: &Frame) {
        if self.open.len() > PATH_BYTES {
            self.full.push(std::mem::take(&mut self.open));
        }
        let mut points = points.peekable();
        let Some(mut last) = points.next() else { return };
        while let Some(point) = points.next() {
            let is_near = (0..2).all(|axis| (point[axis] - last[axis]).abs() < SHORTEST_SEGMENT);
            if is_near && points.peek().is_some() {
                continue;
            }
            if let Some(line) = frame.clip(std::mem::replace(&mut last, point), point) {
                self.add_line(line);
            }
        }
    }

    pub fn write(&self, colour: &str, width: f64, output: &mut dyn Write) -> io::Result<()> {
        let mut paths = self.full.iter().chain([&self.open]).filter(|path| !path.is_empty());
        paths.try_for_each(|path| writeln!(output, r#"<path stroke="{colour}" stroke-width="{width:.0}" d="{path}"/>"#))
    }

    /// Appends one segment. Its coordinates are written relative to the pen, because that takes fewer digits.
    fn add_line(&mut self, [from, to]: [Position; 2]) {
        let [x, y] = [to[0] - from[0], to[1] - from[1]];
        let _ = match from {
            _ if self.open.is_empty() => write!(self.open, "M{} {}l{x} {y}", from[0], from[1]),
            _ if from == self.pen => write!(self.open, "l{x} {y}"),
            _ => write!(self.open, "m{} {}l{x} {y}", from[0] - self.pen[0], from[1] - self.pen[1]),
        };
        self.pen = to;
        self.length += f64::from(x).hypot(f64::from(y));
        let samples = x.abs().max(y.abs()) / CELL + 1;
        self.cells.extend(
            (1..=samples)
                .map(|sample| [from[0] + x * sample / samples, from[1] + y * sample / samples].map(|it| it / CELL)),
        );
    }
}

/// Writes the `roads`, each coloured by the values at its ends. `by_vertex` holds the value of each vertex. If it is
/// `None`, all roads are drawn in grey as a background.
pub fn write_roads(
    (map, roads): (&Map, &[usize]),
    by_vertex: Option<&[f64]>,
    classes: &Classes,
    frame: &Frame,
    output: &mut dyn Write,
) -> io::Result<()> {
    let mut layers = BTreeMap::<Class, Paths>::new();
    for &road in roads {
        let value = by_vertex.map_or(f64::NAN, |values| road_value(map.ends(road).map(|end| values[end as usize])));
        layers.entry(classes.of_value(value)).or_default().add_road(map, road, frame);
    }
    let length: f64 = layers.values().map(|paths| paths.length).sum();
    let cells: HashSet<_> = layers.values().flat_map(|paths| &paths.cells).collect();
    let width = (COVERED_SHARE * cells.len() as f64 * f64::from(CELL * CELL) / length.max(1.0)).clamp(7.0, 32.0);

    writeln!(output, r#"<g id="roads" fill="none" stroke-linecap="round" stroke-linejoin="round">"#)?;
    for (&class, paths) in &layers {
        let (colour, width) = match class {
            Class::NoValue if by_vertex.is_none() => (BACKGROUND_COLOUR, (width / 2.0).max(6.0)),
            Class::NoValue => (classes.colour(class), (width / 2.0).max(6.0)),
            // If many roads have no path, we draw them thinner, so that they do not drown the other colours and can be
            // told apart without colour. If few have no path, the full width makes them easy to find.
            Class::NoPath if paths.length > length / 10.0 => (classes.colour(class), (width / 2.5).max(5.0)),
            _ => (classes.colour(class), width),
        };
        paths.write(colour, width, output)?;
    }
    writeln!(output, "</g>")
}

/// Writes the `roads` as thin grey lines.
pub fn write_background((map, roads): (&Map, &[usize]), frame: &Frame, output: &mut dyn Write) -> io::Result<()> {
    let mut paths = Paths::default();
    roads.iter().for_each(|&road| paths.add_road(map, road, frame));
    writeln!(output, r#"<g id="roads" fill="none">"#)?;
    paths.write(BACKGROUND_COLOUR, 5.0, output)?;
    writeln!(output, "</g>")
}

/// Returns the value of a road, which is the mean over those of its ends that have a value. If either end has no path,
/// the road has none, so that it cannot look well served.
fn road_value([a, b]: [f64; 2]) -> f64 {
    if a.is_infinite() || b.is_infinite() {
        f64::INFINITY
    } else if a.is_nan() || b.is_nan() {
        a.max(b)
    } else {
        a.midpoint(b)
    }
}
