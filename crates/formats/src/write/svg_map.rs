//! A map of the network in SVG, coloured by a value of each source.

use std::fmt::Write as _;
use std::io::{self, Write};

use quick_xml::escape::escape;
use reknit_network::internal::Map;
use reknit_network::{Network, Point};

use super::classes::Classes;

/// The longer side of the drawing, in the units of its coordinates. A pixel is ten of them.
const SIDE: f64 = 8000.0;
const MARGIN: f64 = 200.0;
const LEGEND_WIDTH: f64 = 2300.0;
const LEGEND_STEP: f64 = 240.0;

/// What a map shows. NaN is no value.
pub enum Shading<'a> {
    /// By vertex. A road gets the mean of its ends.
    Roads(&'a [f64]),
    /// Dots on grey roads.
    Dots(&'a [(Point, f64)]),
}

/// From the map's coordinates to the drawing's.
struct View<'a> {
    map: &'a Map,
    centre: f64,
    top_left: Point,
    scale: f64,
    size: Point,
}

impl<'a> View<'a> {
    fn of(map: &'a Map) -> Self {
        let (centre, mut low, mut high) = (map.centre(), [f64::INFINITY; 2], [f64::NEG_INFINITY; 2]);
        let points = (0..map.road_count()).flat_map(|road| map.line(road)).chain(map.places().iter().copied());
        for [x, y] in points.map(|point| map.space().flattened(point, centre)) {
            (low, high) = ([low[0].min(x), low[1].min(y)], [high[0].max(x), high[1].max(y)]);
        }
        let extent = [high[0] - low[0], high[1] - low[1]];
        let scale = SIDE / extent[0].max(extent[1]).max(1e-12);
        Self {
            map,
            centre,
            top_left: [low[0], high[1]],
            scale,
            size: extent.map(|length| (length * scale + 2.0 * MARGIN).ceil()),
        }
    }

    fn at(&self, point: Point) -> [i64; 2] {
        let [x, y] = self.map.space().flattened(point, self.centre);
        [x - self.top_left[0], self.top_left[1] - y].map(|offset| (offset * self.scale + MARGIN).round() as i64)
    }

    fn trace(&self, road: usize, path: &mut String) {
        let mut last: Option<[i64; 2]> = None;
        for [x, y] in self.map.line(road).map(|point| self.at(point)) {
            let _ = match last.replace([x, y]) {
                None => write!(path, "M{x} {y}"),
                Some(before) if before == [x, y] => Ok(()),
                Some([from_x, from_y]) => write!(path, "l{} {}", x - from_x, y - from_y),
            };
        }
    }
}

/// XML forbids most control characters, U+FFFE and U+FFFF, even as references.
fn printable(character: char) -> char {
    match character {
        '\n' => character,
        '\t' | '\r' => ' ',
        '\0'..' ' | '\u{FFFE}' | '\u{FFFF}' => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

/// Writes the map with a legend under `title`, whose lines stand between line breaks.
pub fn write_svg_map(network: &Network, shading: &Shading<'_>, title: &str, mut output: impl Write) -> io::Result<()> {
    let (map, roads) = network.map().and_then(|map| Ok((map, network.open_roads()?))).map_err(io::Error::other)?;
    let title: String = title.chars().map(printable).collect();
    let (view, dots) = (View::of(map), if let Shading::Dots(dots) = shading { *dots } else { &[] });
    let classes = match shading {
        Shading::Roads(values) => Classes::of(values.iter().copied()),
        Shading::Dots(dots) => Classes::of(dots.iter().map(|&(_, value)| value)),
    };
    // The first is for the roads without a value.
    let mut paths = vec![String::new(); 1 + classes.count()];
    for road in roads {
        let [a, b] = map
            .ends(road)
            .map(|end| if let Shading::Roads(values) = shading { values[end as usize] } else { f64::NAN });
        let class = classes.of_value(if a.is_nan() || b.is_nan() { a.max(b) } else { a.midpoint(b) });
        view.trace(road, &mut paths[class.map_or(0, |class| class + 1)]);
    }
    let lacks_values = if dots.is_empty() { !paths[0].is_empty() } else { dots.iter().any(|dot| !dot.1.is_finite()) };
    let entries: Vec<_> = (0..classes.count()).rev().map(Some).chain(lacks_values.then_some(None)).collect();
    let legend_height = (title.lines().count() + entries.len() + 3) as f64 * LEGEND_STEP;
    let (width, height) = (view.size[0] + LEGEND_WIDTH, view.size[1].max(legend_height));

    writeln!(
        output,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{}" height="{}" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="140">"#,
        width / 10.0,
        height / 10.0
    )?;
    writeln!(
        output,
        "<title>{}</title>\n<rect width=\"{width}\" height=\"{height}\" fill=\"white\"/>",
        escape(title.replace('\n', " "))
    )?;
    let stroke = (SIDE / 8.0 / (map.road_count() as f64).sqrt()).clamp(5.0, 30.0).round();
    writeln!(output, r#"<g fill="none" stroke-width="{stroke}" stroke-linecap="round" stroke-linejoin="round">"#)?;
    for (class, path) in paths.iter().enumerate().filter(|(_, path)| !path.is_empty()) {
        writeln!(output, r#"<path stroke="{}" d="{path}"/>"#, classes.colour(class.checked_sub(1)))?;
    }
    writeln!(output, "</g>")?;
    let radius = (SIDE / 8.0 / (dots.len() as f64).sqrt()).clamp(12.0, 60.0).round();
    for &(point, value) in dots {
        let ([x, y], colour) = (view.at(point), classes.colour(classes.of_value(value)));
        if (0..=view.size[0] as i64).contains(&x) && (0..=view.size[1] as i64).contains(&y) {
            writeln!(output, r#"<circle cx="{x}" cy="{y}" r="{radius}" fill="{colour}"/>"#)?;
        }
    }

    let (left, mut rows) = (view.size[0], (1..).map(|row| MARGIN / 2.0 + f64::from(row) * LEGEND_STEP));
    for (line, y) in title.lines().zip(&mut rows) {
        writeln!(output, r#"<text x="{left}" y="{y}" font-weight="bold">{}</text>"#, escape(line))?;
    }
    for (class, y) in entries.into_iter().zip(rows) {
        let label = class.map_or_else(|| "no value".to_owned(), |class| classes.label(class));
        writeln!(
            output,
            r#"<rect x="{left}" y="{}" width="240" height="140" fill="{}"/>"#,
            y - 120.0,
            classes.colour(class)
        )?;
        writeln!(output, r#"<text x="{}" y="{y}">{label}</text>"#, left + 320.0)?;
    }
    if map.is_osm() {
        let (x, y) = (width - MARGIN / 2.0, height - MARGIN / 2.0);
        writeln!(
            output,
            r#"<text x="{x}" y="{y}" text-anchor="end" font-size="110">© OpenStreetMap contributors, ODbL</text>"#
        )?;
    }
    writeln!(output, "</svg>")
}
