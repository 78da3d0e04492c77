//! The roads inside a frame, as SVG paths.

use std::collections::{BTreeMap, HashSet};
use std::fmt::Write as _;
use std::io::{self, Write};

use reknit_network::Point;
use reknit_network::internal::Map;

use super::classes::{Class, Classes};
use super::frame::{Frame, Position};

const BACKGROUND_COLOUR: &str = "#c6c6c6";
/// A bend that is closer than this to the point before it cannot be seen, and is left out.
const LEAST_STEP: f64 = 6.0;
/// XML parsers limit the length of an attribute, and viewers are slow on very long paths.
const PATH_BYTES: usize = 1 << 16;

/// The side of the squares by which the area that the roads run through is measured.
const CELL: i32 = 160;
/// The share of that area which the roads cover. With more, dense streets would run into one another.
const COVERED_SHARE: f64 = 0.24;

/// The data of the paths of one colour.
#[derive(Default)]
pub struct Paths {
    full: Vec<String>,
    open: String,
    pen: Position,
    /// The length of all lines, in the frame's units.
    length: f64,
    /// The squares that the lines run through.
    cells: HashSet<Position>,
}

impl Paths {
    fn add_road(&mut self, map: &Map, road: usize, frame: &Frame) {
        self.add_points(map.line(road).filter_map(|place| frame.locate(place)), frame);
    }

    /// Adds the part inside the frame of a line through these located points.
    pub fn add_points(&mut self, points: impl Iterator<Item = Point>, frame: &Frame) {
        if self.open.len() > PATH_BYTES {
            self.full.push(std::mem::take(&mut self.open));
        }
        let mut points = points.peekable();
        let Some(mut last) = points.next() else { return };
        while let Some(point) = points.next() {
            let is_near = (0..2).all(|axis| (point[axis] - last[axis]).abs() < LEAST_STEP);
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

    /// Steps are relative to the pen, since those take fewer digits.
    fn add_line(&mut self, [from, to]: [Position; 2]) {
        let [x, y] = [to[0] - from[0], to[1] - from[1]];
        let _ = match from {
            _ if self.open.is_empty() => write!(self.open, "M{} {}l{x} {y}", from[0], from[1]),
            _ if from == self.pen => write!(self.open, "l{x} {y}"),
            _ => write!(self.open, "m{} {}l{x} {y}", from[0] - self.pen[0], from[1] - self.pen[1]),
        };
        self.pen = to;
        self.length += f64::from(x).hypot(f64::from(y));
        let steps = x.abs().max(y.abs()) / CELL + 1;
        self.cells.extend(
            (1..=steps).map(|step| [from[0] + x * step / steps, from[1] + y * step / steps].map(|it| it / CELL)),
        );
    }
}

/// Writes the `roads` in the colours of the values at their ends. Without `by_vertex`, all are a grey background.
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
            // Where many roads have no path, thinner lines keep them from drowning the scale, and tell them apart
            // without colour. Where few have, the full width makes them easy to find.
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

/// The mean of the ends that have a value. A road with an end that has no path has none either, so that it cannot look
/// well served.
fn road_value([a, b]: [f64; 2]) -> f64 {
    if a.is_infinite() || b.is_infinite() {
        f64::INFINITY
    } else if a.is_nan() || b.is_nan() {
        a.max(b)
    } else {
        a.midpoint(b)
    }
}
